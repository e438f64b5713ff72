/* A model's densities at the nodes of the lattice in x, where the profiles need them. */
#ifndef US_LATTICE_NODE_TABLE_H
#define US_LATTICE_NODE_TABLE_H

#include "lattice/profile.h"
#include "model/inversion.h"

struct us_node_table {
    size_t x_count;
    double *x;
    double *components; /* [scale][x node][US_COMPONENTS] of x (K f) */
};

/* The request's x values are the nodes of the window; x[] and components[] still count from 0. */
bool us_node_table_make(struct us_node_table *table, const struct us_lattice *lattice,
                        struct us_window window, const struct us_inversion *request,
                        struct us_pool *pool, us_error *error);

/* The same for many kernels in place of the request's, which then share the evolution. */
bool us_node_tables_make(struct us_node_table *tables, const struct us_kernels *kernels,
                         size_t kernel_count, const struct us_lattice *lattice,
                         struct us_window window, const struct us_inversion *request,
                         struct us_pool *pool, us_error *error);

static inline const double *us_node_table_at(const struct us_node_table *table, size_t scale,
                                             int node)
{
    return table->components + (scale * table->x_count + (size_t)node) * US_COMPONENTS;
}

#endif

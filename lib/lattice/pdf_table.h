/* A model's evolved densities and coupling in x space, tabulated as far as the rows reach. */
#ifndef US_LATTICE_PDF_TABLE_H
#define US_LATTICE_PDF_TABLE_H

#include "lattice/lattice.h"
#include "lattice/layout.h"
#include "model/leg.h"

struct us_pdf_table_request {
    struct us_leg leg;
    const struct us_layout *layout; /* its terms name the kernels */

    double tolerance;
    double x_step; /* that of a lattice, if only its nodes will be looked up; else 0 */
};

/* x (K f) for one kernel: columns[scale node][x node][stride]; NULL where not yet needed. */
struct us_kernel_table {
    const struct us_kernel *kernel;
    double **columns;
};

struct us_pdf_table {
    struct us_pool pool;
    struct us_pdf_table_request request;
    struct us_lattice lattice;
    struct us_basis basis;
    size_t stride; /* components in use, padded to whole vectors */
    int x_count;
    double *alphas; /* [scale node]; 0 where not yet needed */
    size_t table_count;
    struct us_kernel_table *tables;
    const struct us_kernel_table **of_term; /* [term][leg] */
};

/* The region that some rows cover. */
struct us_region {
    double x_low;
    struct us_interval mur, muf;
};

#define US_EMPTY_REGION ((struct us_region){1, {INFINITY, 0}, {INFINITY, 0}})

static inline void us_region_add(struct us_region *reach, double x, double mur, double muf)
{
    reach->x_low = x < reach->x_low ? x : reach->x_low;
    reach->mur.low = mur < reach->mur.low ? mur : reach->mur.low;
    reach->mur.high = mur > reach->mur.high ? mur : reach->mur.high;
    reach->muf.low = muf < reach->muf.low ? muf : reach->muf.low;
    reach->muf.high = muf > reach->muf.high ? muf : reach->muf.high;
}

/* What the request points to must outlive the table. Free it with us_pool_free(&densities->pool).
 */
bool us_pdf_table_init(struct us_pdf_table *densities, const struct us_pdf_table_request *request,
                       us_error *error);
/* Extends the table. The look-ups below serve only what has been covered. */
bool us_pdf_table_cover(struct us_pdf_table *densities, const struct us_region *reach,
                        us_error *error);

US_INLINE double us_pdf_table_alphas(const struct us_pdf_table *densities,
                                     const struct us_stencil *scale)
{
    double alphas = 0;
    for (int s = 0; s < densities->lattice.in_scale.order; s++)
        alphas += scale->weights[s] * densities->alphas[scale->first + s];
    return alphas;
}

/* Fills xf with `stride` components. */
US_INLINE void us_pdf_table_look_up(const struct us_pdf_table *densities,
                                    const struct us_kernel_table *table, double x_coordinate,
                                    const struct us_stencil *scale, double *xf)
{
    const size_t stride = densities->stride;
    const int x_order = densities->lattice.in_x.order;
    struct us_stencil x;
    us_x_stencil(&densities->lattice, x_coordinate, &x);
    us_doubles sums[US_COMPONENT_STRIDE / US_DOUBLE_LANES] = {{0}};
    for (int s = 0; s < densities->lattice.in_scale.order; s++) {
        const double *node = table->columns[scale->first + s] + (size_t)x.first * stride;
        for (int i = 0; i < x_order; i++, node += stride) {
            const double weight = scale->weights[s] * x.weights[i];
            const us_doubles *vectors = (const us_doubles *)node;
            sums[0] += weight * vectors[0];
            sums[1] += weight * vectors[1];
            sums[2] += weight * vectors[2];
            if (stride == US_COMPONENT_STRIDE)
                sums[3] += weight * vectors[3];
        }
    }
    us_doubles *out = (us_doubles *)xf;
    out[0] = sums[0];
    out[1] = sums[1];
    out[2] = sums[2];
    out[3] = sums[3];
}

/* alphas(mur)^power. */
double us_pdf_table_coupling(const struct us_pdf_table *densities, double mur,
                             const struct us_term *term);

#endif

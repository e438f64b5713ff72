#include "lattice/node_table.h"

bool us_node_tables_make(struct us_node_table *tables, const struct us_kernels *kernels,
                         size_t kernel_count, const struct us_lattice *lattice,
                         struct us_window window, const struct us_inversion *request,
                         struct us_pool *pool, us_error *error)
{
    const size_t first = (size_t)window.first, count = (size_t)window.count, end = first + count;
    const size_t rows = kernel_count * request->scale_count;
    double *x = US_NEW(pool, end, double, error);
    double *components = US_NEW(pool, rows * end * US_COMPONENTS, double, error);
    double *xf = US_NEW(pool, rows * count * US_PARTONS, double, error);
    if (!x || !components || !xf)
        return false;
    for (size_t node = first; node < end; node++)
        x[node] = us_lattice_x(lattice, (int)node);
    struct us_inversion inversion = *request;
    inversion.x = x + first;
    inversion.x_count = count;
    if (!us_invert_many(&inversion, kernels, kernel_count, xf, error))
        return false;
    struct us_basis basis;
    us_basis_init(&basis, request->leg.theory);
    for (size_t row = 0; row < rows; row++)
        us_components_by_row(&basis, xf + row * count * US_PARTONS, count, US_COMPONENTS,
                             components + (row * end + first) * US_COMPONENTS);
    for (size_t k = 0; k < kernel_count; k++)
        tables[k] = (struct us_node_table){
            end, x, components + k * request->scale_count * end * US_COMPONENTS};
    us_pool_release(pool, xf);
    return true;
}

bool us_node_table_make(struct us_node_table *table, const struct us_lattice *lattice,
                        struct us_window window, const struct us_inversion *request,
                        struct us_pool *pool, us_error *error)
{
    return us_node_tables_make(table, &request->kernels, 1, lattice, window, request, pool, error);
}

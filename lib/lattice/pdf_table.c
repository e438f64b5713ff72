#include "lattice/pdf_table.h"

#include "math/loops.h"
#include "model/inversion.h"
#include "qcd/coupling.h"

#include <gsl/gsl_math.h>

/* Whenever a row falls below the table, it is remade down to this part of that row's x. */
static const double X_MARGIN = 0.1;

static const struct us_kernel_table *table_for(struct us_pdf_table *densities,
                                               const struct us_kernel *kernel, us_error *error)
{
    for (size_t t = 0; t < densities->table_count; t++)
        if (densities->tables[t].kernel == kernel)
            return &densities->tables[t];
    struct us_kernel_table *table = &densities->tables[densities->table_count++];
    table->kernel = kernel;
    table->columns = US_NEW(&densities->pool, densities->lattice.scale_count, double *, error);
    return table->columns ? table : NULL;
}

bool us_pdf_table_init(struct us_pdf_table *densities, const struct us_pdf_table_request *request,
                       us_error *error)
{
    *densities = (struct us_pdf_table){.request = *request};
    struct us_spacing spacing = us_spacing_for_table(request->tolerance);
    if (request->x_step > 0)
        spacing.x_step = request->x_step;
    us_lattice_init(&densities->lattice, &spacing, request->leg.theory);
    us_basis_init(&densities->basis, request->leg.theory);
    const bool top = us_theory_nf(request->leg.theory, US_HIGHEST_SCALE) == US_MAX_NF ||
                     request->layout->nf == US_MAX_NF;
    densities->stride = us_round_up(top ? US_COMPONENTS : US_COMPONENTS_NO_TOP, US_DOUBLE_LANES);

    const struct us_layout *layout = request->layout;
    const size_t slots = layout->term_count * US_MAX_LEGS;
    struct us_pool *pool = &densities->pool;
    densities->alphas = US_NEW(pool, densities->lattice.scale_count, double, error);
    densities->tables = US_NEW(pool, slots, struct us_kernel_table, error);
    densities->of_term = US_NEW(pool, slots, const struct us_kernel_table *, error);
    if (!densities->alphas || !densities->tables || !densities->of_term)
        return false;
    for (size_t t = 0; t < layout->term_count; t++)
        for (size_t leg = 0; leg < layout->leg_count; leg++) {
            const struct us_kernel *kernel = layout->terms[t].term.kernels[leg];
            densities->of_term[t * US_MAX_LEGS + leg] = table_for(densities, kernel, error);
            if (!densities->of_term[t * US_MAX_LEGS + leg])
                return false;
        }
    return true;
}

struct node_range {
    int first, end;
};

static struct node_range nodes_for(const struct us_lattice *lattice, struct us_interval scales)
{
    struct us_stencil low, high;
    us_scale_stencil(lattice, scales.low, us_scale_coordinate(scales.low), &low);
    us_scale_stencil(lattice, scales.high, us_scale_coordinate(scales.high), &high);
    return (struct node_range){low.first, high.first + lattice->in_scale.order};
}

static bool store_column(struct us_pdf_table *densities, const double *xf, double **column,
                         us_error *error)
{
    const size_t count = (size_t)densities->x_count;
    *column = US_NEW(&densities->pool, count * densities->stride, double, error);
    if (*column)
        us_components_by_row(&densities->basis, xf, count, densities->stride, *column);
    return *column != NULL;
}

/* All kernels have the same columns. This fills the next few that are missing. */
static bool fill_columns(struct us_pdf_table *densities, struct node_range *nodes,
                         struct us_pool *work, us_error *error)
{
    int missing[US_SCALES_AT_ONCE];
    double scales[US_SCALES_AT_ONCE];
    size_t count = 0;
    for (; nodes->first < nodes->end && count < US_SCALES_AT_ONCE; nodes->first++)
        if (!densities->tables[0].columns[nodes->first]) {
            missing[count] = nodes->first;
            scales[count++] = us_lattice_scale(&densities->lattice, nodes->first);
        }
    if (count == 0)
        return true;

    const size_t x_count = (size_t)densities->x_count, tables = densities->table_count;
    double *x = US_NEW(work, x_count, double, error);
    double *xf = US_NEW(work, tables * count * x_count * US_PARTONS, double, error);
    struct us_kernels *kernels = US_NEW(work, tables, struct us_kernels, error);
    if (!x || !xf || !kernels)
        return false;
    for (size_t i = 0; i < x_count; i++)
        x[i] = us_lattice_x(&densities->lattice, (int)i);
    for (size_t t = 0; t < tables; t++)
        kernels[t] =
            (struct us_kernels){{densities->tables[t].kernel}, densities->request.layout->nf};
    const struct us_inversion inversion = {.leg = densities->request.leg,
                                           .x = x,
                                           .x_count = x_count,
                                           .scales = scales,
                                           .scale_count = count};
    bool ok = us_invert_many(&inversion, kernels, tables, xf, error);
    for (size_t i = 0; ok && i < tables * count; i++)
        ok = store_column(densities, xf + i * x_count * US_PARTONS,
                          &densities->tables[i / count].columns[missing[i % count]], error);
    return ok;
}

static void lengthen(struct us_pdf_table *densities, double x_low)
{
    densities->x_count = us_lattice_x_count(&densities->lattice, X_MARGIN * x_low);
    for (size_t t = 0; t < densities->table_count; t++)
        for (int s = 0; s < densities->lattice.scale_count; s++) {
            us_pool_release(&densities->pool, densities->tables[t].columns[s]);
            densities->tables[t].columns[s] = NULL;
        }
}

bool us_pdf_table_cover(struct us_pdf_table *densities, const struct us_region *reach,
                        us_error *error)
{
    if (reach->muf.low > reach->muf.high)
        return true;
    const struct node_range mur = nodes_for(&densities->lattice, reach->mur);
    for (int s = mur.first; s < mur.end; s++)
        if (densities->alphas[s] == 0 &&
            !us_alphas(densities->request.leg.theory, us_lattice_scale(&densities->lattice, s),
                       &densities->alphas[s], error))
            return false;

    if (us_lattice_x_count(&densities->lattice, reach->x_low) > densities->x_count)
        lengthen(densities, reach->x_low);
    struct node_range muf = nodes_for(&densities->lattice, reach->muf);
    bool ok = true;
    while (ok && muf.first < muf.end) {
        struct us_pool work = {0};
        ok = fill_columns(densities, &muf, &work, error);
        us_pool_free(&work);
    }
    return ok;
}

double us_pdf_table_coupling(const struct us_pdf_table *densities, double mur,
                             const struct us_term *term)
{
    struct us_stencil stencil;
    us_scale_stencil(&densities->lattice, mur, us_scale_coordinate(mur), &stencil);
    const double alphas = us_pdf_table_alphas(densities, &stencil);
    return gsl_pow_int(alphas, term->alphas) / us_divisor(term->over, alphas);
}

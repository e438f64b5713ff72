/* Planes are taken in the order of their factorisation scales, so that each table of PDFs is made
 * once. A channel's cells are a matrix C, and its value is the sum over its factors of u^T C v,
 * where u and v combine the partons of each leg. All factors and all PDFs go through one matrix
 * product. */
#include "grid/x_sum.h"

#include "grid/direct.h"
#include "grid/masses.h"
#include "grid/x_tables.h"
#include "lattice/channel_factors.h"

#include <gsl/gsl_cblas.h>
#include <stdlib.h>
#include <string.h>

/* These bound the memory: PDFs at once, and PDFs times scales in the tables. */
enum { PDFS_AT_ONCE = 64, TABLES_AT_ONCE = 256 };

struct job {
    const struct us_stored_plane *plane;
    size_t bin;
    size_t serial;
};

/* The work on one calculation. */
struct summer {
    struct us_pool pool;
    const struct us_x_sum *sum;
    const struct us_calculation *calculation;
    struct us_term_plan plan;
    struct us_channel_factors *factors; /* [channel] */
    size_t job_count;
    struct job *jobs;

    const struct us_pdf *pdfs;
    size_t pdf_count;
    double *values, *sizes;
    double alphas_scale, alphas[PDFS_AT_ONCE];
    /* One channel's cells, and [node][factor][PDF] for u, v and C v. */
    double *cells, *legs[US_MAX_LEGS], *product;
};

static int compare_jobs(const void *one, const void *other)
{
    const struct job *first = one, *second = other;
    if (first->plane->muf != second->plane->muf)
        return first->plane->muf < second->plane->muf ? -1 : 1;
    return (first->serial > second->serial) - (first->serial < second->serial);
}

static bool prepare(struct summer *summer, us_error *error)
{
    const struct us_calculation *calculation = summer->calculation;
    const struct us_layout *layout = &calculation->layout;
    struct us_pool *pool = &summer->pool;
    for (size_t b = 0; b < calculation->bin_count; b++)
        summer->job_count += calculation->bins[b].plane_count;
    summer->jobs = US_NEW(pool, summer->job_count, struct job, error);
    summer->factors = US_NEW(pool, layout->channel_count, struct us_channel_factors, error);
    summer->plan.variation = summer->sum->variation;
    if (!summer->jobs || !summer->factors ||
        !us_plan_terms(&summer->plan, summer->sum->grid, calculation, pool, error))
        return false;
    for (size_t c = 0; c < layout->channel_count; c++)
        if (!summer->sum->selection.one_family ||
            us_channel_family(layout, c) == summer->sum->selection.family)
            us_channel_factorise(layout, c, &summer->factors[c]);

    size_t serial = 0, most_cells = 0, most_nodes = 0;
    for (size_t b = 0; b < calculation->bin_count; b++)
        for (size_t p = 0; p < calculation->bins[b].plane_count; p++, serial++) {
            const struct us_stored_plane *plane = &calculation->bins[b].planes[p];
            const size_t rows = (size_t)plane->windows[0].count,
                         columns = (size_t)plane->windows[1].count;
            summer->jobs[serial] = (struct job){plane, calculation->first_bin + b, serial};
            most_cells = GSL_MAX(most_cells, rows * columns);
            most_nodes = GSL_MAX(most_nodes, GSL_MAX(rows, columns));
        }
    qsort(summer->jobs, summer->job_count, sizeof *summer->jobs, compare_jobs);
    const size_t size = most_nodes * US_PARTONS * PDFS_AT_ONCE;
    summer->cells = US_NEW(pool, most_cells, double, error);
    summer->legs[0] = US_NEW(pool, size, double, error);
    summer->legs[1] = US_NEW(pool, size, double, error);
    summer->product = US_NEW(pool, size, double, error);
    return summer->cells && summer->legs[0] && summer->legs[1] && summer->product;
}

/* Those of a plane that the selection has. */
static size_t list_contributions(const struct summer *summer, const struct us_stored_plane *plane,
                                 struct us_contribution list[US_MAX_CONTRIBUTIONS])
{
    const struct us_term_at at = {plane->term, plane->mur, plane->muf};
    const size_t all = us_contributions(&summer->plan, summer->pdfs->theory, at, list);
    size_t count = 0;
    for (size_t i = 0; i < all; i++)
        if (us_term_is_listed(summer->sum->selection.terms, summer->plan.names[list[i].name]))
            list[count++] = list[i];
    return count;
}

/* One channel of one plane, with the tables of one contribution. */
struct product {
    const struct us_channel_factors *factors;
    const double *tables[US_MAX_LEGS]; /* the second is NULL for one hadron */
    size_t nodes[US_MAX_LEGS];
};

US_INLINE void combine_partons(const struct summer *summer, const struct product *product,
                               size_t leg)
{
    const size_t rank = product->factors->rank, width = summer->pdf_count;
    double *combined = summer->legs[leg];
    for (size_t i = 0; i < product->nodes[leg] * rank * width; i++)
        combined[i] = product->tables[leg] ? 0 : 1;
    for (size_t r = 0; product->tables[leg] && r < rank; r++)
        for (size_t parton = 0; parton < US_PARTONS; parton++) {
            const double weight = product->factors->partons[leg][r][parton];
            for (size_t i = 0; weight != 0 && i < product->nodes[leg]; i++)
                us_add_scaled(combined + (i * rank + r) * width, weight,
                              product->tables[leg] + (i * US_PARTONS + parton) * width, width);
        }
}

US_INLINE void multiply_body(const struct summer *summer, const struct product *product,
                             double *sums)
{
    const size_t width = summer->pdf_count;
    const int rows = (int)product->nodes[0], inner = (int)product->nodes[1],
              columns = (int)(product->factors->rank * width);
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
        combine_partons(summer, product, leg);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, 1, summer->cells,
                inner, summer->legs[1], columns, 0, summer->product, columns);
    memset(sums, 0, width * sizeof *sums);
    for (size_t i = 0; i < (size_t)rows * (size_t)columns; i += width)
#pragma omp simd
        for (size_t p = 0; p < width; p++)
            sums[p] += summer->legs[0][i + p] * summer->product[i + p];
}

US_DISPATCH(multiply, (const struct summer *summer, const struct product *product, double *sums),
            (summer, product, sums))

/* The channel's cells are at hand. */
static void add_contribution(const struct summer *summer, const struct job *job,
                             const struct product *product,
                             const struct us_contribution *contribution)
{
    const size_t bins = summer->sum->grid->contour.binning.bin_count;
    const double factor = contribution->coefficient / (double)summer->calculation->tally.trials;
    double sums[PDFS_AT_ONCE];
    multiply(summer, product, sums);
    for (size_t p = 0; p < summer->pdf_count; p++) {
        sums[p] *= factor * us_contribution_coupling(contribution, summer->alphas[p]);
        summer->values[p * bins + job->bin] += sums[p];
    }
    if (summer->sizes)
        summer->sizes[job->bin] += fabs(sums[0]);
}

static bool find_alphas(struct summer *summer, double scale, us_error *error)
{
    for (size_t p = 0; scale != summer->alphas_scale && p < summer->pdf_count; p++)
        if (!summer->pdfs[p].alphas(&summer->pdfs[p], scale, &summer->alphas[p], error))
            return false;
    summer->alphas_scale = scale;
    return true;
}

static struct us_x_need need_of(const struct us_stored_plane *plane,
                                const struct us_contribution *contribution, size_t leg,
                                size_t scale)
{
    return (struct us_x_need){&contribution->kernels[leg], scale, plane->windows[leg],
                              plane->own_x[leg]};
}

static bool add_plane(struct summer *summer, const struct job *job,
                      const struct us_x_tables *tables, size_t scale, struct us_pool *work,
                      us_error *error)
{
    const struct us_stored_plane *plane = job->plane;
    const struct us_layout *layout = &summer->calculation->layout;
    struct us_contribution list[US_MAX_CONTRIBUTIONS];
    const size_t count = list_contributions(summer, plane, list);
    if (count == 0)
        return true;
    if (!find_alphas(summer, summer->sum->variation.xmur * plane->mur, error))
        return false;
    struct product products[US_MAX_CONTRIBUTIONS] = {0};
    for (size_t i = 0; i < count; i++)
        for (size_t leg = 0; leg < US_MAX_LEGS; leg++) {
            products[i].nodes[leg] = (size_t)plane->windows[leg].count;
            if (leg >= layout->leg_count)
                continue;
            products[i].tables[leg] =
                us_x_tables_at(tables, need_of(plane, &list[i], leg, scale), work, error);
            if (!products[i].tables[leg])
                return false;
        }
    struct us_plane_cursor cursor = us_plane_cursor(plane, layout);
    for (size_t c = 0; c < layout->channel_count; c++) {
        if (!us_cursor_next_channel(&cursor))
            continue;
        const bool wanted = summer->factors[c].rank > 0;
        memset(summer->cells, 0, cursor.shape.count * cursor.shape.length * sizeof(double));
        us_cursor_add_cells(&cursor, wanted ? summer->cells : NULL, cursor.shape.length, 1);
        for (size_t i = 0; wanted && i < count; i++) {
            products[i].factors = &summer->factors[c];
            add_contribution(summer, job, &products[i], &list[i]);
        }
    }
    return true;
}

static bool want_tables(const struct summer *summer, const struct us_stored_plane *plane,
                        struct us_x_tables *tables, us_error *error)
{
    struct us_contribution list[US_MAX_CONTRIBUTIONS];
    const size_t count = list_contributions(summer, plane, list);
    for (size_t i = 0; i < count; i++)
        for (size_t leg = 0; leg < summer->calculation->layout.leg_count; leg++)
            if (!us_x_tables_want(tables, need_of(plane, &list[i], leg, tables->scale_count - 1),
                                  error))
                return false;
    return true;
}

static bool starts_scale(const struct summer *summer, size_t first, size_t job)
{
    return job == first || summer->jobs[job].plane->muf != summer->jobs[job - 1].plane->muf;
}

/* Runs the jobs from *next on whose tables fit in memory together. A failure is most likely that of
 * the lowest scale, so it names the first job's bin. */
static bool run_batch(struct summer *summer, struct us_convolver *convolver, size_t *next,
                      us_error *error)
{
    const size_t first = *next,
                 most = GSL_MIN(TABLES_AT_ONCE / summer->pdf_count, US_SCALES_AT_ONCE);
    struct us_x_tables tables = {.pdfs = summer->pdfs,
                                 .pdf_count = summer->pdf_count,
                                 .convolver = convolver,
                                 .on_lattice = summer->sum->on_lattice};
    bool ok = true;
    for (; ok && *next < summer->job_count; ++*next) {
        const struct us_stored_plane *plane = summer->jobs[*next].plane;
        if (starts_scale(summer, first, *next)) {
            if (tables.scale_count == most)
                break;
            tables.scales[tables.scale_count++] = summer->sum->variation.xmuf * plane->muf;
        }
        ok = want_tables(summer, plane, &tables, error);
    }
    ok = ok && us_x_tables_fill(&tables, error);
    size_t bin = summer->jobs[first].bin;
    for (size_t j = first, scales = 0; ok && j < *next; j++) {
        scales += starts_scale(summer, first, j);
        bin = summer->jobs[j].bin;
        struct us_pool work = {0};
        ok = add_plane(summer, &summer->jobs[j], &tables, scales - 1, &work, error);
        us_pool_free(&work);
    }
    if (!ok)
        us_error_prefix(error, "%s", us_bin_label(&summer->sum->grid->contour.binning, bin).text);
    us_pool_free(&tables.pool);
    return ok;
}

/* How many of the first PDFs have the same flavour numbers, and so the same kernels. */
static size_t count_alike(const struct us_pdf *pdfs, size_t count)
{
    for (size_t p = 1;; p++) {
        if (p >= count || pdfs[p].theory->fixed_nf != pdfs->theory->fixed_nf)
            return p;
        for (size_t quark = 0; quark < US_HEAVY_QUARKS; quark++)
            if (pdfs[p].theory->masses[quark] != pdfs->theory->masses[quark])
                return p;
    }
}

static bool check_finite(const struct us_binning *binning, const struct us_pdf *pdfs,
                         size_t pdf_count, const double *values, us_error *error)
{
    for (size_t i = 0; i < pdf_count * binning->bin_count; i++)
        if (!isfinite(values[i]))
            return us_fail(error, "the sum for %s overflows with %s",
                           us_bin_label(binning, i % binning->bin_count).text,
                           pdfs[i / binning->bin_count].name);
    return true;
}

bool us_x_sum(const struct us_x_sum *sum, const struct us_pdf *pdfs, size_t pdf_count,
              double *values, double *sizes, us_error *error)
{
    const struct us_grid *grid = sum->grid;
    const size_t bins = grid->contour.binning.bin_count;
    memset(values, 0, pdf_count * bins * sizeof *values);
    if (sizes)
        memset(sizes, 0, bins * sizeof *sizes);
    struct us_lattice lattice;
    us_grid_lattice(grid, &lattice);
    struct us_convolver convolver = {.lattice = &lattice};
    bool ok = us_grid_supports(grid, US_LOOSEST_TOLERANCE, grid->contour.folded, error) &&
              us_check_terms(grid, sum->selection.terms, error) &&
              us_variation_check(sum->variation, error) &&
              us_check_masses(grid, pdfs, sum->variation, error);
    for (size_t c = 0; ok && c < grid->calculation_count; c++) {
        struct summer summer = {.sum = sum, .calculation = grid->calculations[c]};
        ok = prepare(&summer, error);
        for (size_t first = 0; ok && first < pdf_count; first += summer.pdf_count) {
            summer.pdfs = pdfs + first;
            summer.pdf_count = count_alike(summer.pdfs, GSL_MIN(pdf_count - first, PDFS_AT_ONCE));
            summer.values = values + first * bins;
            summer.sizes = first == 0 ? sizes : NULL;
            summer.alphas_scale = 0;
            for (size_t next = 0; ok && next < summer.job_count;)
                ok = run_batch(&summer, &convolver, &next, error);
        }
        us_pool_free(&summer.pool);
    }
    us_pool_free(&convolver.pool);
    if (ok && check_finite(&grid->contour.binning, pdfs, pdf_count, values, error))
        return true;
    us_error_prefix(error, "%s", sum->name);
    return false;
}

bool us_x_prediction(const struct us_x_sum *sum, double *values, bool with_covariance,
                     struct us_pool *pool, struct us_prediction *prediction, us_error *error)
{
    bool **chosen = us_choose_terms(sum->grid, sum->selection.terms, pool, error);
    if (!chosen ||
        !us_direct_prediction(sum->grid, chosen, with_covariance, pool, prediction, error))
        return false;
    us_direct_rescale(prediction, values);
    return true;
}

/* Each error is found by summing the grid once more, with PDFs that are disturbed by it. */
#include "grid/lattice_error.h"

#include <string.h>

enum { PLAIN, ROUGH_IN_X, ROUGH_IN_SCALE, INSIDE_RANGE, VERSIONS };

/* Interpolation is exact at the nodes and worst between them. Rows that lie anywhere between two
 * nodes see this part of the worst, on average: the mean of sin from 0 to pi. */
static const double MEAN_PART = 2 / M_PI;

struct disturbance {
    const struct us_pdf *pdf;
    struct us_lattice lattice;
    const struct us_theory *reference;
    struct us_variation variation;
    double x_part; /* of the worst error: the single x of a structure function may lie at the worst
                      place */
};

static bool own_alphas(const struct us_pdf *pdf, double scale, double *alphas, us_error *error)
{
    const struct disturbance *of = pdf->context;
    return of->pdf->alphas(of->pdf, scale, alphas, error);
}

/* Adds what interpolation gives half a step from each node, less the PDF itself there. */
static bool rough_in_x(const struct us_pdf *pdf, const struct us_pdf_query *query, double *xf,
                       us_error *error)
{
    const struct disturbance *of = pdf->context;
    if (query->own_nodes)
        return of->pdf->table(of->pdf, query, xf, error);
    const struct us_lattice *lattice = &of->lattice;
    const int order = lattice->in_x.order,
              own_first = (int)lround(us_x_coordinate(query->x[0]) * lattice->x_density);
    const int first = GSL_MAX(own_first - order / 2, 0);
    /* The nodes that the stencils reach, then the points between. */
    const size_t nodes = query->x_count + 2 * (size_t)order;
    const size_t rows = query->kernel_count * query->scale_count;
    struct us_pdf_query wide = *query;
    wide.x_count = nodes + query->x_count;
    struct us_pool pool = {0};
    double *x = US_NEW(&pool, wide.x_count, double, error);
    double *table = US_NEW(&pool, rows * wide.x_count * US_PARTONS, double, error);
    for (size_t i = 0; x && i < wide.x_count; i++)
        x[i] = us_x_at((i < nodes ? first + (double)i : own_first + (double)(i - nodes) + 0.5) *
                       lattice->spacing.x_step);
    wide.x = x;
    const bool ok = x && table && of->pdf->table(of->pdf, &wide, table, error);
    for (size_t i = 0; ok && i < query->x_count; i++) {
        struct us_stencil stencil;
        us_x_stencil(lattice, (own_first + (double)i + 0.5) * lattice->spacing.x_step, &stencil);
        for (size_t s = 0; s < rows; s++) {
            const double *row = table + s * wide.x_count * US_PARTONS;
            double *out = xf + (s * query->x_count + i) * US_PARTONS;
            memcpy(out, row + ((size_t)(own_first - first) + i) * US_PARTONS,
                   US_PARTONS * sizeof *out);
            us_add_scaled(out, -of->x_part, row + (nodes + i) * US_PARTONS, US_PARTONS);
            for (int k = 0; k < order; k++)
                us_add_scaled(out, of->x_part * stencil.weights[k],
                              row + (stencil.first - first + k) * US_PARTONS, US_PARTONS);
        }
    }
    us_pool_free(&pool);
    return ok;
}

/* A node of the scales, the point half a step from it, and the nodes of that point's stencil; with
 * the weights that make the first the value at the node, disturbed. */
struct scale_samples {
    size_t count;
    double scales[2 + US_MAX_STENCIL], weights[2 + US_MAX_STENCIL];
};

static struct scale_samples sample_scales(const struct us_lattice *lattice, double varied,
                                          double factor)
{
    /* Undoing the factor must not carry a node that lies on a mass across it. */
    const double node = varied / factor, just_below = 1 - 1e-14;
    const struct us_scale_segment *segment = us_scale_segment(lattice, node * just_below);
    double middle = us_scale_coordinate(node) + 0.5 / segment->density;
    if (us_scale_at(middle) > segment->high)
        middle -= 1 / segment->density;
    struct us_stencil stencil;
    us_scale_stencil(lattice, us_scale_at(middle), middle, &stencil);
    struct scale_samples samples = {2, {varied, factor * us_scale_at(middle)}, {1, -MEAN_PART}};
    for (int k = 0; k < lattice->in_scale.order; k++) {
        samples.scales[samples.count] = factor * us_lattice_scale(lattice, stencil.first + k);
        samples.weights[samples.count++] = MEAN_PART * stencil.weights[k];
    }
    for (size_t k = 1; k < samples.count; k++)
        if (samples.scales[k] < US_LOWEST_SCALE)
            samples.count = 1;
    return samples;
}

/* What was interpolated is alphas over that of the reference model. */
static bool alphas_rough_in_scale(const struct us_pdf *pdf, double scale, double *alphas,
                                  us_error *error)
{
    const struct disturbance *of = pdf->context;
    const struct scale_samples samples = sample_scales(&of->lattice, scale, of->variation.xmur);
    double ratio = 0, at_node = 0;
    for (size_t k = 0; k < samples.count; k++) {
        double own, reference;
        if (!of->pdf->alphas(of->pdf, samples.scales[k], &own, error) ||
            !us_alphas(of->reference, fmax(samples.scales[k] / of->variation.xmur, US_LOWEST_SCALE),
                       &reference, error))
            return false;
        ratio += samples.weights[k] * own / reference;
        at_node = k == 0 ? reference : at_node;
    }
    *alphas = ratio * at_node;
    return true;
}

static bool rough_in_scale(const struct us_pdf *pdf, const struct us_pdf_query *query, double *xf,
                           us_error *error)
{
    const struct disturbance *of = pdf->context;
    const size_t size = query->x_count * US_PARTONS;
    struct us_pool pool = {0};
    double *table = US_NEW(&pool, query->kernel_count * (2 + US_MAX_STENCIL) * size, double, error);
    memset(xf, 0, query->kernel_count * query->scale_count * size * sizeof *xf);
    bool ok = table != NULL;
    for (size_t s = 0; ok && s < query->scale_count; s++) {
        const struct scale_samples samples =
            sample_scales(&of->lattice, query->scales[s], of->variation.xmuf);
        struct us_pdf_query around = *query;
        around.scales = samples.scales;
        around.scale_count = samples.count;
        around.wanted = NULL;
        ok = of->pdf->table(of->pdf, &around, table, error);
        for (size_t row = 0; ok && row < query->kernel_count * samples.count; row++)
            us_add_scaled(xf + (row / samples.count * query->scale_count + s) * size,
                          samples.weights[row % samples.count], table + row * size, size);
    }
    us_pool_free(&pool);
    return ok;
}

static bool is_inside(const struct us_pdf *pdf, double scale)
{
    /* A table's lowest scale is often the set's, rounded. */
    const double slack = 1 + 1e-6;
    return scale * slack >= pdf->scales.low && scale <= pdf->scales.high * slack;
}

static bool alphas_inside(const struct us_pdf *pdf, double scale, double *alphas, us_error *error)
{
    *alphas = 0;
    return !is_inside(pdf, scale) || own_alphas(pdf, scale, alphas, error);
}

static bool inside_range(const struct us_pdf *pdf, const struct us_pdf_query *query, double *xf,
                         us_error *error)
{
    const struct disturbance *of = pdf->context;
    if (!of->pdf->table(of->pdf, query, xf, error))
        return false;
    for (size_t i = 0; i < query->kernel_count * query->scale_count * query->x_count; i++)
        if (query->x[i % query->x_count] < pdf->lowest_x ||
            !is_inside(pdf, query->scales[i / query->x_count % query->scale_count]))
            memset(xf + i * US_PARTONS, 0, US_PARTONS * sizeof *xf);
    return true;
}

static bool has_exact_scales(const struct us_grid *grid)
{
    bool exact = true;
    for (size_t c = 0; c < grid->calculation_count; c++)
        exact = exact && grid->calculations[c]->header.exact_scales;
    return exact;
}

/* The worst bin, and how many exceed a limit. */
struct excess {
    size_t count, bin;
    double worst;
};

static void note(struct excess *excess, size_t bin, double value, double limit)
{
    excess->count += value > limit;
    if (value > excess->worst)
        *excess = (struct excess){excess->count, bin, value};
}

static void judge(const struct us_x_sum *sum, const struct us_pdf *pdf,
                  double *const versions[VERSIONS], const double *sizes, double *errors,
                  const us_error *error)
{
    const struct us_binning *binning = &sum->grid->contour.binning;
    const double tolerance = sum->grid->lattice_tolerance;
    struct excess rough = {0}, outside = {0};
    for (size_t bin = 0; bin < binning->bin_count; bin++) {
        const double value = versions[PLAIN][bin],
                     size = fmax(fabs(value), US_ERROR_FLOOR * sizes[bin]);
        double changes[VERSIONS] = {0};
        for (size_t v = 0; size > 0 && v < VERSIONS; v++)
            changes[v] = fabs(versions[v][bin] - value) / size;
        const double estimate = changes[ROUGH_IN_X] + changes[ROUGH_IN_SCALE];
        note(&rough, bin, estimate, (sum->is_edge ? US_VARIATION_ALLOWANCE : 1) * tolerance);
        note(&outside, bin, changes[INSIDE_RANGE], tolerance);
        if (errors)
            errors[bin] = estimate;
    }
    if (outside.count > 0)
        us_notice(error,
                  "warning: %s: %zu of %zu bins reach beyond the range of %s (x from %g, scales "
                  "from %g to %g GeV), "
                  "where it is extrapolated; %s takes %.2g%% of its value from there",
                  sum->name, outside.count, binning->bin_count, pdf->name, pdf->lowest_x,
                  pdf->scales.low, pdf->scales.high, us_bin_label(binning, outside.bin).text,
                  100 * outside.worst);
    if (rough.count > 0)
        us_notice(error,
                  "warning: %s: its lattice cannot follow %s to the tolerance %g in %zu of %zu "
                  "bins; the estimated error is %.2g in %s. "
                  "For more, accumulate the events again with a smaller --tol, and a model of the "
                  "same quark masses",
                  sum->name, pdf->name, tolerance, rough.count, binning->bin_count, rough.worst,
                  us_bin_label(binning, rough.bin).text);
}

bool us_x_sum_checked(const struct us_x_sum *sum, const struct us_pdf *pdf, double *values,
                      double *errors, us_error *error)
{
    const size_t bins = sum->grid->contour.binning.bin_count;
    struct disturbance disturbance = {.pdf = pdf,
                                      .reference = us_model_theory(us_grid_reference(sum->grid)),
                                      .variation = sum->variation,
                                      .x_part = sum->grid->contour.leg_count == 1 ? 1 : MEAN_PART};
    us_grid_lattice(sum->grid, &disturbance.lattice);
    struct us_pdf kinds[VERSIONS] = {*pdf, *pdf, *pdf, *pdf};
    for (size_t v = ROUGH_IN_X; v < VERSIONS; v++)
        kinds[v].context = &disturbance;
    kinds[ROUGH_IN_X].alphas = own_alphas;
    kinds[ROUGH_IN_X].table = rough_in_x;
    kinds[ROUGH_IN_SCALE].alphas = alphas_rough_in_scale;
    kinds[ROUGH_IN_SCALE].table = rough_in_scale;
    kinds[INSIDE_RANGE].alphas = alphas_inside;
    kinds[INSIDE_RANGE].table = inside_range;
    const bool needed[VERSIONS] = {true, true, !has_exact_scales(sum->grid), pdf->lowest_x > 0};

    struct us_pool pool = {0};
    double *all = US_NEW(&pool, (VERSIONS + 1) * bins, double, error);
    if (!all)
        return false;
    struct us_pdf pdfs[VERSIONS];
    double *versions[VERSIONS], *sizes = all + VERSIONS * bins;
    size_t count = 0;
    for (size_t v = 0; v < VERSIONS; v++) {
        versions[v] = needed[v] ? all + count * bins : all;
        pdfs[count] = kinds[v];
        count += needed[v];
    }
    const bool ok = us_x_sum(sum, pdfs, count, all, sizes, error);
    if (ok) {
        memcpy(values, all, bins * sizeof *values);
        judge(sum, pdf, versions, sizes, errors, error);
    }
    us_pool_free(&pool);
    return ok;
}

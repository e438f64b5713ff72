#include "contour/probe.h"

#include "grid/contour.h"
#include "math/elementary.h"
#include "math/loops.h"

#include <gsl/gsl_cblas.h>
#include <string.h>

enum { MEMBERS = US_PROBE_MEMBERS, WIDTH = US_PARTONS * MEMBERS };

/* The production run will have higher orders that the pilot lacks. Their collinear terms reach
 * from a Born point to every larger x, with up to this weight for each unit of ln x; and they
 * bring in the gluon with about this part of the quarks' weight. */
static const double COLLINEAR_TAIL = 1;
static const double GLUON_MIXING = 0.02;

/* The members' x (K f) at one scale: [node of the window][parton][member]. */
struct table {
    size_t scale;
    struct us_kernels kernels;
    struct us_window window, needed; /* by any bin, and by those at hand */
    double *exact, *difference;
};

static size_t place_of(const struct table *table, int node)
{
    return (size_t)(node - table->window.first) * WIDTH;
}

struct piece {
    size_t table;
    struct us_window window;
    double *weights; /* [node][parton] */
    double size;     /* the sum of the sizes of its products with member 0 */
};

struct side {
    size_t piece_count;
    struct piece *pieces;
    struct us_window window;
    bool is_final; /* see has_final_weights */
    double depth;
    double inverse_sizes[MEMBERS];
};

struct us_probe {
    struct us_pool pool;
    const struct us_pilot *pilot;
    struct us_theory theory;
    const us_input *members[MEMBERS];
    size_t scale_count;
    double scales[US_MAX_CLASSES];
    us_operator *op;
    size_t table_count, table_capacity;
    struct table *tables;
    struct side *sides; /* [bin][leg] */
    struct us_window window;

    double *moments; /* [input][re, im][node][member] */
    double *evolved; /* [re, im][node][parton][member] */
    double *factors; /* [x node][re, im][node] */
};

static void find_moments(us_probe *probe, const struct us_rule *rule)
{
    const size_t n = rule->count;
    double parts[2 * US_MAX_NODES], own[US_INPUTS * 2 * US_MAX_NODES];
    const struct us_nodes nodes = us_rule_nodes(rule, parts);
    for (size_t m = 0; m < MEMBERS; m++) {
        us_input_moments(probe->members[m], &nodes, own);
        for (size_t i = 0; i < US_INPUTS * 2 * n; i++)
            probe->moments[i * MEMBERS + m] = own[i];
    }
}

/* As us_operator_moments, with the members side by side in the lanes of a vector. */
US_INLINE void evolve_members_body(us_probe *probe, const struct us_evolution *evolution,
                                   size_t node, size_t n)
{
    const size_t inputs = us_theory_input_count(&probe->theory);
    for (size_t parton = 0; parton < US_PARTONS; parton++)
        for (size_t m = 0; m < MEMBERS; m += US_DOUBLE_LANES) {
            us_doubles re = {0}, im = {0};
            for (size_t i = 0; i < inputs; i++) {
                const double complex element = evolution->element[parton][i];
                const double *moment = probe->moments + (2 * i * n + node) * MEMBERS + m;
                const us_doubles real = *(const us_doubles *)moment;
                const us_doubles imaginary = *(const us_doubles *)(moment + n * MEMBERS);
                re += creal(element) * real - cimag(element) * imaginary;
                im += creal(element) * imaginary + cimag(element) * real;
            }
            double *out = probe->evolved + node * WIDTH + parton * MEMBERS + m;
            *(us_doubles *)out = re;
            *(us_doubles *)(out + n * WIDTH) = im;
        }
}

US_DISPATCH(evolve_members,
            (us_probe * probe, const struct us_evolution *evolution, size_t node, size_t n),
            (probe, evolution, node, n))

static void invert_table(us_probe *probe, const struct us_rule *rule, struct table *table)
{
    const size_t n = rule->count;
    for (size_t j = 0; j < n; j++)
        evolve_members(probe, us_operator_matrix(probe->op, &table->kernels, table->scale, j), j,
                       n);
    const size_t first = (size_t)table->needed.first, count = (size_t)table->needed.count;
    const size_t place = place_of(table, table->needed.first);
    double *difference = table->difference + place;
    memcpy(difference, table->exact + place, count * WIDTH * sizeof *difference);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)count, WIDTH, 2 * (int)n, 1,
                probe->factors + first * 2 * n, 2 * (int)n, probe->evolved, WIDTH, -1, difference,
                WIDTH);
}

/* Sets each needed table's difference: what the rule gives, less the exact densities. */
static bool invert(us_probe *probe, const struct us_rule *rule, struct us_window window,
                   us_error *error)
{
    if (!us_operator_set_rule(probe->op, rule, error))
        return false;
    find_moments(probe, rule);
    for (int i = window.first; i < window.first + window.count; i++)
        us_rule_factors(rule, probe->pilot->x_nodes[i],
                        probe->factors + (size_t)i * 2 * rule->count);
    for (size_t t = 0; t < probe->table_count; t++)
        if (probe->tables[t].needed.count > 0)
            invert_table(probe, rule, &probe->tables[t]);
    return true;
}

US_INLINE void sum_side_body(const us_probe *probe, const struct side *side, double *errors)
{
    enum { VECTORS = MEMBERS / US_DOUBLE_LANES };
    us_doubles sizes[VECTORS] = {{0}};
    for (int i = side->window.first; i < side->window.first + side->window.count; i++) {
        us_doubles sums[VECTORS] = {{0}};
        for (size_t p = 0; p < side->piece_count; p++) {
            const struct piece *piece = &side->pieces[p];
            const int node = i - piece->window.first;
            if (node < 0 || node >= piece->window.count)
                continue;
            const double *weights = piece->weights + node * US_PARTONS;
            const struct table *table = &probe->tables[piece->table];
            const us_doubles *difference =
                (const us_doubles *)(table->difference + place_of(table, i));
            for (int parton = 0; parton < US_PARTONS; parton++)
#pragma GCC unroll 3
                for (int v = 0; v < VECTORS; v++)
                    sums[v] += weights[parton] * difference[parton * VECTORS + v];
        }
#pragma GCC unroll 3
        for (int v = 0; v < VECTORS; v++)
            sizes[v] += side->is_final ? sums[v] : us_abs(sums[v]);
    }
    for (size_t m = 0; m < MEMBERS; m++) {
        const double size = fabs(sizes[m / US_DOUBLE_LANES][m % US_DOUBLE_LANES]);
        errors[m] = isfinite(size) ? size * side->inverse_sizes[m] : INFINITY;
    }
}

US_DISPATCH(sum_side, (const us_probe *probe, const struct side *side, double *errors),
            (probe, side, errors))

void us_probe_errors(us_probe *probe, const struct us_probe_target *target,
                     const struct us_rule *rule, double *errors)
{
    struct us_window window = {0};
    for (size_t t = 0; t < probe->table_count; t++)
        probe->tables[t].needed = window;
    for (size_t b = 0; b < target->bin_count; b++) {
        const struct side *side = &probe->sides[target->bins[b] * US_MAX_LEGS + target->leg];
        window = us_window_union(window, side->window);
        for (size_t p = 0; p < side->piece_count; p++) {
            struct table *table = &probe->tables[side->pieces[p].table];
            table->needed = us_window_union(table->needed, side->pieces[p].window);
        }
    }
    us_error overflow = {0};
    const bool finite = invert(probe, rule, window, &overflow);
    for (size_t b = 0; b < target->bin_count; b++) {
        for (size_t m = 0; m < MEMBERS; m++)
            errors[b * MEMBERS + m] = INFINITY;
        if (finite)
            sum_side(probe, &probe->sides[target->bins[b] * US_MAX_LEGS + target->leg],
                     errors + b * MEMBERS);
    }
}

static bool find_table(us_probe *probe, size_t scale, const struct us_kernel *kernel, size_t *table,
                       us_error *error)
{
    for (*table = 0; *table < probe->table_count; ++*table)
        if (probe->tables[*table].scale == scale &&
            probe->tables[*table].kernels.factors[0] == kernel)
            return true;
    if (!US_RESERVE(&probe->pool, probe->tables, probe->table_capacity, *table + 1, error))
        return false;
    probe->tables[probe->table_count++] = (struct table){
        .scale = scale, .kernels = {{kernel}, probe->pilot->grid->calculations[0]->layout.nf}};
    return true;
}

/* Structure functions come from quadrature. At points, or once they have their kernels, their rows
 * are those of the production run, and no second leg reweights them, so the errors at different x
 * may be left to cancel. They must be: massive terms have rows all the way up to x = 1, where no
 * rule for a small x is accurate row by row. */
static bool has_final_weights(const struct us_grid *grid, size_t bin)
{
    const struct us_binning *binning = &grid->contour.binning;
    const struct us_interval *edges = binning->edges + bin * binning->observable_count;
    bool exact = grid->contour.leg_count == 1, has_kernel = false, is_point = true;
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_calculation *calculation = grid->calculations[c];
        if (!us_calculation_bin(calculation, bin))
            continue;
        exact = exact && calculation->tally.trials == 1;
        for (size_t t = 0; t < calculation->header.term_count; t++)
            has_kernel = has_kernel || calculation->header.terms[t].kernels[0];
    }
    for (size_t o = 0; o < binning->observable_count; o++)
        is_point = is_point && edges[o].low == edges[o].high;
    return exact && (is_point || has_kernel);
}

/* A part that is wider than one stencil gets the collinear tail, up to x = 1. */
static bool has_tail(const us_probe *probe, const struct side *side, struct us_window window)
{
    return !side->is_final && window.count > probe->pilot->lattice.in_x.order;
}

static bool add_piece(us_probe *probe, const struct us_profile_part *part, size_t scale,
                      struct side *side, us_error *error)
{
    struct piece *piece = &side->pieces[side->piece_count++];
    piece->window = has_tail(probe, side, part->window)
                        ? us_window_union(part->window, (struct us_window){1, 1})
                        : part->window;
    piece->weights = US_NEW(&probe->pool, piece->window.count * US_PARTONS, double, error);
    if (!piece->weights || !find_table(probe, scale, part->kernel, &piece->table, error))
        return false;
    const struct us_basis *basis = &probe->pilot->basis;
    double *weights = piece->weights + (part->window.first - piece->window.first) * US_PARTONS;
    for (int i = 0; i < part->window.count; i++)
        for (int a = 0; a < US_COMPONENTS; a++)
            if (part->weights[i * US_COMPONENTS + a] != 0)
                us_add_scaled(weights + i * US_PARTONS, part->weights[i * US_COMPONENTS + a],
                              basis->component[a], US_PARTONS);
    struct table *table = &probe->tables[piece->table];
    table->window = us_window_union(table->window, piece->window);
    side->window = us_window_union(side->window, piece->window);
    probe->window = us_window_union(probe->window, piece->window);
    return true;
}

static bool add_sides(us_probe *probe, const struct us_probe_request *request, us_error *error)
{
    const size_t bins = probe->pilot->grid->contour.binning.bin_count;
    double *coordinates = US_NEW(&probe->pool, bins, double, error);
    size_t *classes = US_NEW(&probe->pool, bins, size_t, error);
    probe->sides = US_NEW(&probe->pool, bins * US_MAX_LEGS, struct side, error);
    if (!coordinates || !classes || !probe->sides)
        return false;
    size_t filled = 0;
    for (size_t bin = 0; bin < bins; bin++)
        if (request->pilot->profiles[bin].size > 0)
            coordinates[filled++] = us_profile_scale(&request->pilot->profiles[bin]);
    probe->scale_count =
        us_scale_classes(coordinates, filled, request->class_width, classes, probe->scales);
    for (size_t bin = 0; bin < bins; bin++) {
        const struct us_profile *profile = &request->pilot->profiles[bin];
        if (profile->size == 0)
            continue;
        /* A bin at a single x has nothing to cancel, and keeps the stricter measure. */
        for (size_t p = 0; p < profile->part_count; p++)
            if (profile->parts[p].window.count > request->pilot->lattice.in_x.order)
                probe->sides[bin * US_MAX_LEGS].is_final =
                    has_final_weights(request->pilot->grid, bin);
        for (size_t p = 0; p < profile->part_count; p++) {
            struct side *side = &probe->sides[bin * US_MAX_LEGS + profile->parts[p].leg];
            if (!side->pieces)
                side->pieces = US_NEW(&probe->pool, profile->part_count, struct piece, error);
            if (!side->pieces || !add_piece(probe, &profile->parts[p], *classes, side, error))
                return false;
        }
        classes++;
    }
    return true;
}

static bool find_exact(us_probe *probe, us_error *error)
{
    const size_t end = (size_t)probe->window.first + (size_t)probe->window.count;
    struct us_pool *pool = &probe->pool;
    probe->moments = US_NEW(pool, US_INPUTS * 2 * US_MAX_NODES * MEMBERS, double, error);
    probe->evolved = US_NEW(pool, 2 * US_MAX_NODES * WIDTH, double, error);
    probe->factors = US_NEW(pool, end * 2 * US_MAX_NODES, double, error);
    probe->op = us_operator_new((struct us_leg){.theory = &probe->theory}, error);
    if (!probe->moments || !probe->evolved || !probe->factors || !probe->op ||
        !us_operator_set_scales(probe->op, probe->scales, probe->scale_count, error))
        return false;
    for (size_t t = 0; t < probe->table_count; t++) {
        struct table *table = &probe->tables[t];
        table->needed = table->window;
        table->exact = US_NEW(pool, table->window.count * WIDTH, double, error);
        table->difference = US_NEW(pool, table->window.count * WIDTH, double, error);
        if (!table->exact || !table->difference)
            return false;
    }
    const double *x = probe->pilot->x_nodes;
    struct us_rule generous;
    double pole =
        us_leg_pole((struct us_leg){&probe->theory, probe->members[0]}) + US_VARIATION_POLE_SHIFT;
    for (size_t m = 1; m < MEMBERS; m++)
        pole = fmax(pole, us_leg_pole((struct us_leg){&probe->theory, probe->members[m]}));
    if (!us_inversion_rule(pole, x[end - 1], x[probe->window.first], pool, &generous, error))
        return false;
    if (generous.count > US_MAX_NODES)
        return us_fail(error, "the events cover too wide a range of x for one contour file");
    if (!invert(probe, &generous, probe->window, error))
        return false;
    for (struct table *table = probe->tables; table < probe->tables + probe->table_count; table++)
        memcpy(table->exact, table->difference, table->window.count * WIDTH * sizeof(double));
    return true;
}

/* Sets the pieces' sizes, the depth, and what each member's errors are relative to. */
static void measure_side(const us_probe *probe, struct side *side)
{
    double values[MEMBERS] = {0}, sizes[MEMBERS] = {0}, depth = 0;
    for (size_t p = 0; p < side->piece_count; p++) {
        struct piece *piece = &side->pieces[p];
        const struct table *table = &probe->tables[piece->table];
        const double *weight = piece->weights,
                     *exact = table->exact + place_of(table, piece->window.first);
        for (int node = piece->window.first; node < piece->window.first + piece->window.count;
             node++) {
            const double before = sizes[0];
            for (int parton = 0; parton < US_PARTONS; parton++, weight++, exact += MEMBERS)
#pragma omp simd
                for (size_t m = 0; m < MEMBERS; m++) {
                    values[m] += *weight * exact[m];
                    sizes[m] += fabs(*weight * exact[m]);
                }
            piece->size += sizes[0] - before;
            depth -= (sizes[0] - before) * log(probe->pilot->x_nodes[node]);
        }
    }
    side->depth = sizes[0] > 0 ? depth / sizes[0] : 1;
    for (size_t m = 0; m < MEMBERS; m++) {
        const double size =
            fmax(fabs(values[m]), (m == 0 ? US_DESIGN_FLOOR : US_ERROR_FLOOR) * sizes[m]);
        side->inverse_sizes[m] = size > 0 ? 1 / (size * (m == 0 ? 1 : US_VARIATION_ALLOWANCE)) : 0;
    }
}

/* It is worth while only for more kernels than massless DIS has. */
static void drop_small_pieces(struct side *side, double least_part)
{
    enum { FEW_PIECES = 7 };
    if (side->piece_count <= FEW_PIECES)
        return;
    double largest = 0;
    for (size_t p = 0; p < side->piece_count; p++)
        largest = fmax(largest, side->pieces[p].size);
    size_t kept = 0;
    for (size_t p = 0; p < side->piece_count; p++)
        if (side->pieces[p].size >= least_part * largest)
            side->pieces[kept++] = side->pieces[p];
    side->piece_count = kept;
}

/* Adds the collinear tail and the gluon to the weights. */
static void add_margin(const us_probe *probe, const struct side *side, struct piece *piece)
{
    const double *x = probe->pilot->x_nodes + piece->window.first;
    double below[US_PARTONS] = {0};
    for (int i = piece->window.count - 1; i >= 0; i--) {
        double *weights = piece->weights + i * US_PARTONS;
        const double tail =
            has_tail(probe, side, piece->window) ? COLLINEAR_TAIL * log(x[i] / x[i + 1]) : 0;
        double quarks = 0;
        for (int parton = 0; parton < US_PARTONS; parton++) {
            const double own = weights[parton];
            weights[parton] += tail * below[parton];
            below[parton] += own;
            quarks += parton == US_GLUON ? 0 : weights[parton];
        }
        if (!probe->tables[piece->table].kernels.factors[0])
            weights[US_GLUON] += GLUON_MIXING * quarks;
    }
}

us_probe *us_probe_new(const struct us_probe_request *request, us_error *error)
{
    us_probe *probe = US_NEW_OWNER(us_probe, error);
    if (!probe)
        return NULL;
    probe->pilot = request->pilot;
    probe->theory = request->theory;
    bool ok = true;
    for (size_t m = 0; ok && m < MEMBERS; m++) {
        probe->members[m] =
            m > 0 && request->extremes && m <= request->extremes->count
                ? request->extremes->inputs[m - 1]
                : us_input_variation(request->input, m == 0 ? 0 : request->first_member + m,
                                     &probe->pool, error);
        ok = probe->members[m] != NULL;
    }
    if (!ok || !add_sides(probe, request, error) || !find_exact(probe, error)) {
        us_probe_free(probe);
        return NULL;
    }
    for (size_t s = 0; s < probe->pilot->grid->contour.binning.bin_count * US_MAX_LEGS; s++) {
        measure_side(probe, &probe->sides[s]);
        drop_small_pieces(&probe->sides[s], request->least_part);
        for (size_t p = 0; p < probe->sides[s].piece_count; p++)
            add_margin(probe, &probe->sides[s], &probe->sides[s].pieces[p]);
    }
    return probe;
}

double us_probe_depth(const us_probe *probe, size_t bin, size_t leg)
{
    return probe->sides[bin * US_MAX_LEGS + leg].depth;
}

void us_probe_free(us_probe *probe)
{
    if (!probe)
        return;
    us_operator_free(probe->op);
    us_pool_free(&probe->pool);
}

#include "grid/logarithms.h"

#include "grid/masses.h"

#include <math.h>
#include <string.h>

static size_t name_place(struct us_term_plan *plan, const char *name)
{
    size_t place = 0;
    while (place < plan->name_count && strcmp(plan->names[place], name) != 0)
        place++;
    if (place == plan->name_count)
        plan->names[plan->name_count++] = name;
    return place;
}

/* The first term in the same bins with this name or, if that is NULL, with this power. */
static const struct us_term *find_term(const struct us_grid *grid,
                                       const struct us_calculation *calculation, int power,
                                       const char *name)
{
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_calculation *other = grid->calculations[c];
        for (size_t t = 0;
             us_calculations_overlap(calculation, other) && t < other->header.term_count; t++) {
            const struct us_term *term = &other->header.terms[t];
            if (name ? strcmp(term->name, name) == 0 : term->alphas == power)
                return term;
        }
    }
    return NULL;
}

static bool find_powers(const struct us_grid *grid, const struct us_calculation *calculation,
                        struct us_term_plan *plan, us_error *error)
{
    if (!us_masses_allow_variation(&calculation->header, error))
        return false;
    const struct us_term *born = find_term(grid, calculation, 0, "born");
    if (!born)
        return us_fail(error, "the scales of higher orders cannot be varied without the term born; "
                              "merge the raw grid with a Born run first");
    plan->lowest_power = plan->highest_power = born->alphas;
    while (find_term(grid, calculation, plan->highest_power + 1, NULL))
        plan->highest_power++;
    for (size_t t = 0; t < calculation->header.term_count; t++) {
        const struct us_term *term = &calculation->header.terms[t];
        if (!us_term_is_fixed_order(term) || term->alphas < plan->lowest_power ||
            term->alphas > plan->highest_power ||
            plan->highest_power > plan->lowest_power + US_MAX_LOG_ORDER)
            return us_fail(
                error,
                "the scale logarithms of the term %s cannot be rebuilt: that needs fixed "
                "orders from born up to NNLO at most, with none missing; an imported table may "
                "store them, for the importer's own --xmur and --xmuf",
                term->name);
    }
    return true;
}

bool us_plan_terms(struct us_term_plan *plan, const struct us_grid *grid,
                   const struct us_calculation *calculation, struct us_pool *pool, us_error *error)
{
    const struct us_layout *layout = plan->layout = &calculation->layout;
    const bool varied = plan->variation.xmur != 1 || plan->variation.xmuf != 1;
    plan->names = US_NEW(pool, layout->name_count + US_MAX_LOG_ORDER, const char *, error);
    if (!plan->names || (varied && !find_powers(grid, calculation, plan, error)))
        return false;
    for (size_t name = 0; name < layout->name_count; name++)
        name_place(plan, plan->sum_names ? "all" : layout->names[name]);
    for (int order = 1; !plan->sum_names && order <= plan->highest_power - plan->lowest_power;
         order++) {
        const struct us_term *term = find_term(grid, calculation, plan->lowest_power + order, NULL);
        const char *name = term ? us_pool_string(pool, term->name, error) : NULL;
        if (!name)
            return false;
        plan->name_of_order[order] = name_place(plan, name);
    }
    return true;
}

/* The renormalisation group, d alphas / d ln mu^2 = -b0 alphas^2 - b1 alphas^3, gives
 *
 *     alphas(mur) = a [1 + b0 R a + (b1 R + b0^2 R^2) a^2],  a = alphas(xmur mur),  R = ln xmur^2.
 *
 * This is the coefficient of a^order in the bracket to the term's power, times the legs' own factor
 * of alphas(xmuf muf)^leg_order, which is a^leg_order [1 + leg_order b0 ln(mur'^2 / muf'^2) a]. */
static double coupling_factor(const struct us_term_plan *plan, struct us_term_at at, int nf,
                              int leg_order, int order)
{
    const struct us_running running = us_running_of(US_NLO, nf);
    const struct us_variation variation = plan->variation;
    const double log_r = 2 * log(variation.xmur);
    const double first = running.b[0] * log_r, second = running.b[1] * log_r + first * first;
    const double power = plan->layout->terms[at.term].term.alphas;
    const double ratio = variation.xmur * at.mur / (variation.xmuf * at.muf);
    switch (order - leg_order) {
    case 0:
        return 1;
    case 1:
        return power * first + leg_order * running.b[0] * 2 * log(ratio);
    default:
        return power * second + power * (power - 1) / 2 * first * first;
    }
}

/* One term of a leg's series, in a = alphas(xmuf muf) and L = ln xmuf^2, from the DGLAP equation:
 *
 *     f(muf) = [1 - a L p0 + a^2 (L^2 p0 p0 / 2 - L^2 b0 p0 / 2 - L p1)] f(xmuf muf). */
struct leg_term {
    int order;
    double factor;
    const struct us_kernel *splitting[US_MAX_FACTORS - 1];
};

static struct us_kernels kernels_of(const struct us_kernel *own, const struct leg_term *term,
                                    int nf)
{
    return (struct us_kernels){{own, term->splitting[0], term->splitting[1]},
                               own || term->order > 0 ? nf : 0};
}

size_t us_contributions(const struct us_term_plan *plan, const struct us_theory *theory,
                        struct us_term_at at, struct us_contribution list[US_MAX_CONTRIBUTIONS])
{
    const struct us_layout *layout = plan->layout;
    const struct us_layout_term *term = &layout->terms[at.term];
    const int nf = us_kernel_nf(layout->nf, theory, at.muf), power = term->term.alphas;
    const int beta_nf = us_kernel_nf(layout->nf, theory, at.mur);
    const struct us_kernel *const *p = us_kinds[theory->kind].splitting;
    const double log_f = 2 * log(plan->variation.xmuf), b0 = us_running_of(US_LO, nf).b[0];
    const struct leg_term series[] = {{0, 1, {NULL}},
                                      {1, -log_f, {p[0]}},
                                      {2, log_f * log_f / 2, {p[0], p[0]}},
                                      {2, -log_f * log_f / 2 * b0, {p[0]}},
                                      {2, -log_f, {p[1]}}};
    const size_t length = log_f == 0 ? 1 : US_COUNT(series);
    /* A divisor that reaches alphas^2 has its own logarithm there. */
    const double *over = term->term.over;
    const double over_log =
        over[1] == 0 ? 0
                     : over[0] * us_running_of(US_LO, beta_nf).b[0] * 2 * log(plan->variation.xmur);
    size_t count = 0;
    for (int order = 0; order == 0 || power + order <= plan->highest_power; order++) {
        const size_t name =
            order == 0 ? term->name : plan->name_of_order[power + order - plan->lowest_power];
        for (size_t i = 0; i < length * (layout->leg_count == 2 ? length : 1); i++) {
            const struct leg_term *first = &series[i % length], *second = &series[i / length];
            const int leg_order = first->order + second->order;
            const double factor =
                leg_order <= order ? coupling_factor(plan, at, beta_nf, leg_order, order) : 0;
            if (factor != 0)
                list[count++] = (struct us_contribution){
                    .name = plan->sum_names ? 0 : name,
                    .coefficient = factor * first->factor * second->factor,
                    .power = power + order,
                    .kernels = {kernels_of(term->term.kernels[0], first, nf),
                                kernels_of(term->term.kernels[1], second, nf)},
                    .over = {over[0], over[1] + over_log}};
        }
    }
    return count;
}

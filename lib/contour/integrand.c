#include "contour/integrand.h"

#include "math/arithmetic.h"

#include <string.h>

typedef double complex components[US_COMPONENTS];

/* Returns [plane][node] for one leg. */
static components *evolve_leg(const struct us_integrand *integrand, const struct us_planes *planes,
                              const struct us_rule *rule, size_t leg, struct us_pool *pool,
                              us_error *error)
{
    const struct us_sample *sample = integrand->sample;
    const struct us_theory *theory = us_model_theory(sample->request.model);
    double *scales = US_NEW(pool, double, planes->count, error);
    double *moments = US_NEW(pool, double, US_INPUTS * 2 * rule->count, error);
    struct us_evolution *operators = US_NEW(pool, struct us_evolution, planes->count, error);
    components *evolved = US_NEW(pool, components, planes->count * rule->count, error);
    struct us_nodes nodes;
    if (!scales || !moments || !operators || !evolved || !us_rule_nodes(rule, &nodes, pool, error))
        return NULL;
    for (size_t p = 0; p < planes->count; p++)
        scales[p] = planes->items[p].muf;
    us_input_moments(integrand->input, &nodes, moments);

    us_evolver *evolver = us_evolver_new(theory, scales, planes->count, error);
    bool ok = evolver != NULL;
    for (size_t j = 0; ok && j < rule->count; j++) {
        ok = us_evolver_at(evolver, rule->z[j], operators, error);
        for (size_t p = 0; ok && p < planes->count; p++) {
            const struct us_kernel *kernel =
                sample->layout.terms[planes->items[p].term].term.kernels[leg];
            const int nf = us_kernel_nf(sample->header->nf, theory, scales[p]);
            const struct us_flavour_matrix matrix =
                kernel ? kernel->moments(rule->z[j], nf) : (struct us_flavour_matrix){0};
            us_evolved_components(&sample->densities.basis, &operators[p], kernel ? &matrix : NULL,
                                  nf, (struct us_node_moments){moments, rule->count, j},
                                  evolved[p * rule->count + j]);
        }
    }
    us_evolver_free(evolver);
    return ok ? evolved : NULL;
}

static void add_plane(const struct us_layout *layout, const struct us_pairs *pairs,
                      const double *moments, components *const evolved[US_MAX_LEGS], double *values)
{
    for (size_t p = 0; p < pairs->count; p++) {
        const struct us_pair *pair = &pairs->items[p];
        double complex sum = 0;
        for (size_t c = 0; c < layout->channel_count; c++) {
            double complex luminosity = 0;
            for (size_t e = 0; e < layout->channels[c].entry_count; e++) {
                const struct us_coupling_entry *entry = &layout->channels[c].entries[e];
                double complex product = entry->factor;
                for (size_t leg = 0; leg < US_MAX_LEGS && evolved[leg]; leg++)
                    product = us_cmul(
                        product,
                        us_pair_pick(pair, leg,
                                     evolved[leg][pair->nodes[leg]][entry->components[leg]]));
                luminosity += product;
            }
            const double *moment = moments + c * 2 * pairs->count + p;
            sum += us_cmul(luminosity, us_complex(moment[0], moment[pairs->count]));
        }
        values[p] += creal(sum);
        values[pairs->count + p] += cimag(sum);
    }
}

bool us_integrand_add(const struct us_integrand *integrand, size_t bin,
                      const struct us_group *group, double factor, double *values, us_error *error)
{
    const struct us_layout *layout = &integrand->sample->layout;
    const struct us_planes *planes = &integrand->sample->planes[bin];
    struct us_pool pool = {0};
    struct us_transform transform;
    const size_t size = layout->channel_count * 2 * us_pair_count(group, layout->leg_count);
    double *moments = US_NEW(&pool, double, size, error);
    components *evolved[US_MAX_LEGS] = {0};
    bool ok = moments && us_transform_init(&transform, integrand->sample, bin, group, &pool, error);
    for (size_t leg = 0; ok && leg < US_MAX_LEGS && leg < layout->leg_count; leg++)
        ok = (evolved[leg] = evolve_leg(integrand, planes, &group->rules[leg], leg, &pool, error));
    for (size_t p = 0; ok && p < planes->count; p++) {
        const struct us_plane *plane = &planes->items[p];
        if (integrand->born_only && layout->terms[plane->term].term.alphas > layout->lowest_power)
            continue;
        memset(moments, 0, size * sizeof *moments);
        us_transform_plane(&transform, plane, factor, moments);
        components *const own[US_MAX_LEGS] = {evolved[0] + p * group->rules[0].count,
                                              evolved[1] ? evolved[1] + p * group->rules[1].count
                                                         : NULL};
        add_plane(layout, &transform.pairs, moments, own, values);
    }
    us_pool_free(&pool);
    return ok;
}

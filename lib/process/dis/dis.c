/* Inclusive deep-inelastic scattering. It needs no Monte Carlo: the stream is one exact trial. */
#include "process/common/point_sets.h"
#include "process/dis/points.h"
#include "process/dis/rows.h"
#include "process/dis/survey.h"

#include <gsl/gsl_integration.h>
#include <math.h>

struct state {
    struct us_dis_setup setup;
    struct us_dis_points points;
    struct us_dis_survey survey;
};

/* The context of the output that writes one point's rows. */
struct emission {
    const struct us_dis_survey *survey;
    us_sink *sink;
    uint32_t bin;
    double scale;
};

static void emit_row(void *context, const struct us_dis_row *row)
{
    const struct emission *emission = context;
    const struct us_dis_survey *survey = emission->survey;
    double weights[US_PARTONS];
    for (size_t channel = 0; channel < survey->channel_count; channel++)
        weights[channel] = row->weights[survey->partons[channel]];
    const struct us_row place = {.bin = emission->bin,
                                 .term = us_dis_term_place(survey, row->term),
                                 .x = {row->x},
                                 .mur = emission->scale,
                                 .muf = emission->scale};
    us_emit(emission->sink, &place, weights, row->x);
}

static void evaluate(const void *context, int variant, const double *u, us_sink *sink)
{
    (void)variant, (void)u;
    const struct state *state = context;
    for (size_t bin = 0; bin < state->points.count; bin++) {
        const struct us_dis_point *point = &state->points.items[bin];
        struct emission emission = {&state->survey, sink, (uint32_t)bin, sqrt(point->q2)};
        us_dis_rows(&state->setup, point, (struct us_dis_output){emit_row, &emission});
    }
}

static bool make_rule(size_t count, struct us_dis_node *nodes, us_error *error)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    if (!table)
        return us_fail(error, "out of memory");
    for (size_t k = 0; k < count; k++)
        gsl_integration_glfixed_point(0, 1, k, &nodes[k].t, &nodes[k].weight, table);
    gsl_integration_glfixed_table_free(table);
    return true;
}

static bool describe_bins(const struct us_request *request, const struct us_dis_points *points,
                          struct us_binning *binning, us_error *error)
{
    static const char *const names[] = {"x", "q2", "y"};
    const enum us_dis_quantity first = points->items[0].quantity;
    bool has_y = false, one_quantity = true;
    for (size_t i = 0; i < points->count; i++) {
        has_y |= points->items[i].y > 0;
        one_quantity &= points->items[i].quantity == first;
    }
    const size_t count = US_COUNT(names) - !has_y;
    *binning = (struct us_binning){
        .title = "inclusive deep-inelastic scattering",
        .unit = one_quantity ? us_dis_unit(first) : "",
        .observable_count = count,
        .observables = us_pool_copy(request->pool, names, count, sizeof *names, error),
        .bin_count = points->count,
        .edges = US_NEW(request->pool, points->count * count, struct us_interval, error),
    };
    if (!binning->observables || !binning->edges)
        return false;
    for (size_t i = 0; i < points->count; i++) {
        const double at[] = {points->items[i].x, points->items[i].q2, points->items[i].y};
        for (size_t k = 0; k < count; k++)
            binning->edges[i * count + k] = (struct us_interval){at[k], at[k]};
    }
    return true;
}

/* g1 belongs to polarised PDFs, and all else to unpolarised ones. */
static bool set_kind(const struct us_node *card, struct state *state,
                     struct us_event_header *header, us_error *error)
{
    const struct us_dis_points *points = &state->points;
    const bool polarised = points->items[0].polarised;
    for (size_t i = 1; i < points->count; i++)
        if (points->items[i].polarised != polarised)
            return us_node_fail(
                card, error,
                "g1 needs polarised PDFs, and the other quantities unpolarised ones; "
                "put them in separate cards");
    header->kind = polarised ? US_POLARISED : US_UNPOLARISED;
    return true;
}

static bool prepare(const struct us_request *request, struct us_generator *generator,
                    us_error *error)
{
    struct us_event_header *header = &generator->header;
    struct state *state = US_NEW(request->pool, 1, struct state, error);
    static const char *const unused[] = {"bins", "observables", "divide", "unit", "select", NULL};
    if (!state ||
        !us_refuse_keys(request->card, unused,
                        "it is computed at 'points: [[x, q2], ...]' "
                        "or at those of 'data', with cross sections in pb/GeV^2",
                        error) ||
        !us_dis_electroweak_read(request->card, &state->setup.electroweak, error) ||
        !us_dis_points_read(request, &state->points, header, error) ||
        !set_kind(request->card, state, header, error) ||
        !make_rule(US_DIS_NODES, state->setup.nodes, error) ||
        !make_rule(US_DIS_TARGET_NODES, state->setup.target_nodes, error))
        return false;
    state->setup.order = request->order;
    state->setup.masses = header->masses;
    for (size_t i = 0; i < state->points.count; i++)
        us_dis_rows(&state->setup, &state->points.items[i],
                    (struct us_dis_output){us_dis_survey_row, &state->survey});

    header->leg_count = 1;
    header->beams[0] = US_PROTON;
    header->exact_scales = true;
    generator->state = state;
    us_add_integrand(generator, (struct us_mc_integrand){.name = "points", .evaluate = evaluate});
    return describe_bins(request, &state->points, &header->binning, error) &&
           us_dis_survey_describe(&state->survey, request->pool, header, error);
}

static const char *const keys[] = {US_DIS_SET_KEYS, "sets", "electroweak", NULL};

const struct us_process us_dis_process = {
    .name = "dis", .keys = keys, .highest_order = US_NNLO, .prepare = prepare};

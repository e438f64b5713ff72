/* The derivatives of a step by the parameters; see struct us_chain. */
#include "math/loops.h"
#include "predict/predictor_internal.h"

#include <string.h>

/* The free parameters. */
struct columns {
    size_t count, padded;
    size_t parameters[US_MAX_PARAMETERS];
    double *targets[US_MAX_PARAMETERS];
};

/* A fixed parameter has no derivatives. */
static void list_columns(const us_model *model, size_t bins, double *derivatives,
                         struct columns *columns)
{
    columns->count = 0;
    for (size_t p = 0; p < us_model_parameter_count(model); p++) {
        if (us_model_parameter(model, p)->fixed) {
            memset(derivatives + p * bins, 0, bins * sizeof *derivatives);
            continue;
        }
        columns->parameters[columns->count] = p;
        columns->targets[columns->count++] = derivatives + p * bins;
    }
    columns->padded = us_round_up(columns->count, US_COLUMNS);
}

/* By the product rule, with the model at place 0 and its derivative at place 1. */
static bool differentiate_full(us_predictor *predictor, size_t g, double *target)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_step_group *step = &shared->groups[g];
    const double *own = predictor->eigen, *slope = own + us_eigen_size(shared);
    struct us_luminosity *luminosity = &predictor->luminosities[g];
    us_luminosity_clear(luminosity);
    us_luminosity_add(luminosity, us_step_moments(shared, step, 0, slope),
                      us_step_moments(shared, step, 1, own));
    if (luminosity->leg_count == 2)
        us_luminosity_add(luminosity, us_step_moments(shared, step, 0, own),
                          us_step_moments(shared, step, 1, slope));
    return us_step_set_full(step, luminosity, predictor->weights.values, target);
}

/* Finishes the full groups, and finds the derivatives of the packed ones' coordinates. */
static bool take_column(us_predictor *predictor, const struct columns *columns, size_t c)
{
    const struct us_contraction *shared = &predictor->shared;
    us_step_load(predictor, 1,
                 predictor->moments + (1 + columns->parameters[c]) * us_eigen_size(shared));
    bool finite = true;
    for (size_t g = 0; g < shared->grid->contour.group_count; g++) {
        const struct us_step_group *step = &shared->groups[g];
        if (!step->packing->packed) {
            finite &= differentiate_full(predictor, g, columns->targets[c]);
            continue;
        }
        const size_t lane = c % US_COLUMNS;
        float *column = predictor->columns + step->first_coordinate * columns->padded +
                        (c - lane) * us_step_coordinates(step) + lane;
        for (size_t leg = 0; leg < shared->grid->contour.leg_count; leg++) {
            us_step_project_column(predictor, step, leg, 1, column);
            column += step->projections[leg].coordinate_count * US_COLUMNS;
        }
    }
    return finite;
}

/* With one leg and one order, a row is its own gradient, and the features are coordinates. */
static bool differentiate_linear(us_predictor *predictor, const struct us_step_group *step,
                                 const struct us_chain *chain)
{
    bool finite = true;
    for (size_t first = 0; first < chain->column_count; first += US_COLUMNS) {
        const float *block = chain->columns + first * chain->pairing.counts[0];
        for (size_t f = 0; f < step->packing->feature_count; f++)
            memcpy(predictor->features + f * US_COLUMNS,
                   block + step->features[f].first * US_COLUMNS, US_COLUMNS * sizeof *block);
        memset(predictor->features + step->packing->feature_count * US_COLUMNS, 0,
               (step->feature_count - step->packing->feature_count) * US_COLUMNS * sizeof *block);
        struct us_outputs outputs = {0};
        for (size_t c = first; c < chain->column_count && outputs.count < US_COLUMNS; c++) {
            outputs.weights[outputs.count] = chain->weights;
            outputs.targets[outputs.count++] = chain->targets[c];
        }
        finite &=
            predictor->shared.loops->times_matrix(&step->tiles, predictor->features, &outputs);
    }
    return finite;
}

/* The group's values must have just been set, which leaves its coordinates. */
static bool differentiate_packed(us_predictor *predictor, const struct us_step_group *step,
                                 const struct columns *columns)
{
    const struct us_chain chain = {.pairing = us_step_pairing(predictor, step),
                                   .weights = predictor->weights.values,
                                   .column_count = columns->count,
                                   .columns = predictor->columns +
                                              step->first_coordinate * columns->padded,
                                   .targets = columns->targets,
                                   .gradients = predictor->gradients};
    if (step->group->rules[1].count == 0 && step->tiles.order_count == 1)
        return differentiate_linear(predictor, step, &chain);
    return predictor->shared.loops->differentiate(&step->tiles, &chain);
}

bool us_step_differentiate(us_predictor *predictor, const us_model *model, double *values,
                           double *derivatives, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const size_t bins = us_predictor_bin_count(predictor), size = us_eigen_size(shared);
    const size_t all_moments = (1 + us_model_parameter_count(model)) * size;
    struct columns columns;
    list_columns(model, bins, derivatives, &columns);
    if (!US_RESERVE(&predictor->pool, predictor->moments, predictor->moments_capacity,
                    all_moments + bins, error) ||
        !US_RESERVE(&predictor->pool, predictor->features, predictor->features_capacity,
                    shared->most_features * (shared->grid->contour.leg_count == 1 ? US_COLUMNS : 1),
                    error) ||
        !US_RESERVE(&predictor->pool, predictor->columns, predictor->columns_capacity,
                    shared->all_coordinates * columns.padded + 1, error))
        return false;
    struct us_outputs own = {.count = 1,
                             .weights = {predictor->weights.values, predictor->weights.slopes}};
    own.targets[0] = values;
    own.targets[1] = predictor->moments + all_moments;
    double of_alphas[US_MAX_PARAMETERS] = {0};
    for (size_t c = 0; c < columns.count; c++)
        if ((of_alphas[c] = us_model_alphas_derivative(model, columns.parameters[c])) != 0)
            own.count = 2;
    if (own.count == 2 && shared->grid->contour.evolution.alphas_range.high == 0)
        return us_fail(error,
                       "%s holds one coupling only; to fit alphas, evolve the raw grid with "
                       "--alphas-range",
                       shared->name);
    us_model_moment_derivatives(model, &shared->nodes, predictor->moments,
                                predictor->moments + size);
    us_step_load(predictor, 0, predictor->moments);

    bool finite = true;
    for (size_t c = 0; c < columns.count; c++)
        finite &= take_column(predictor, &columns, c);
    for (size_t g = 0; finite && g < shared->grid->contour.group_count; g++)
        finite = us_step_set_values(predictor, g, &own) &&
                 (!shared->groups[g].packing->packed ||
                  differentiate_packed(predictor, &shared->groups[g], &columns));
    for (size_t c = 0; finite && c < columns.count; c++)
        if (of_alphas[c] != 0)
            us_add_scaled(columns.targets[c], of_alphas[c], own.targets[1], bins);
    return finite || us_step_overflows(predictor, error);
}

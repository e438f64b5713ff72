/* The step of a fit, eq. 3.3 of hep-ph/9708392:
 *
 *     value = Re sum over A, B, z1, z2 of f_A^z1(q0) f_B^z2(q0) Sigma_AB(z1, z2).
 *
 * For packed Sigma (sigma/pack.h), each leg's moments are projected on its bases to give its
 * coordinates; a feature is a product of two coordinates; and the values of all bins are one
 * matrix times the features. */
#include "predict/predictor_internal.h"

#include "math/vector.h"

void us_step_load(us_predictor *predictor, size_t place, const double *moments)
{
    const struct us_contraction *shared = &predictor->shared;
    us_eigen_moments(&shared->basis, moments, 2 * shared->nodes.count,
                     predictor->eigen + place * us_eigen_size(shared));
}

static void project(us_predictor *predictor, const struct us_step_group *step, size_t leg,
                    size_t place, float *coordinates)
{
    const struct us_contraction *shared = &predictor->shared;
    const double *eigen = predictor->eigen + place * us_eigen_size(shared);
    shared->loops->project(&step->projections[leg], us_step_moments(shared, step, leg, eigen),
                           coordinates);
}

void us_step_project_column(us_predictor *predictor, const struct us_step_group *step, size_t leg,
                            size_t place, float *column)
{
    float *scratch = predictor->gradients;
    project(predictor, step, leg, place, scratch);
    for (size_t i = 0; i < step->projections[leg].coordinate_count; i++)
        column[i * US_COLUMNS] = scratch[i];
}

bool us_step_set_full(const struct us_step_group *step, const struct us_luminosity *luminosity,
                      const double *weights, double *target)
{
    const struct us_sigma *sigma = step->sigmas;
    bool finite = true;
    for (size_t place = 0; place < step->group->bin_count; place++) {
        double value = 0;
        for (size_t order = 0; order < step->tiles.order_count; order++)
            value += weights[order] * us_sigma_value(sigma++, luminosity);
        target[step->group->bins[place]] = value;
        finite &= isfinite(value) != 0;
    }
    return finite;
}

static const struct us_luminosity *find_luminosity(us_predictor *predictor, size_t g, size_t place)
{
    const struct us_contraction *shared = &predictor->shared;
    const double *eigen = predictor->eigen + place * us_eigen_size(shared);
    struct us_luminosity *luminosity = &predictor->luminosities[g];
    us_luminosity_clear(luminosity);
    us_luminosity_add(luminosity, us_step_moments(shared, &shared->groups[g], 0, eigen),
                      us_step_moments(shared, &shared->groups[g], 1, eigen));
    return luminosity;
}

bool us_step_set_values(us_predictor *predictor, size_t group, const struct us_outputs *outputs)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_step_group *step = &shared->groups[group];
    if (step->packing->packed) {
        predictor->own[1][0] = 1;
        for (size_t leg = 0; leg < shared->grid->contour.leg_count; leg++)
            project(predictor, step, leg, 0, predictor->own[leg]);
        if (predictor->smooth)
            return us_step_set_smooth(predictor, step, outputs);
        const struct us_feature_list pairing = us_step_pairing(predictor, step);
        shared->loops->pair(&pairing, predictor->features);
        return shared->loops->times_vector(&step->tiles, predictor->features, outputs);
    }
    const struct us_luminosity *luminosity = find_luminosity(predictor, group, 0);
    bool finite = true;
    for (size_t c = 0; c < outputs->count; c++)
        finite &= us_step_set_full(step, luminosity, outputs->weights[c], outputs->targets[c]);
    return finite;
}

bool us_step_overflows(const us_predictor *predictor, us_error *error)
{
    return us_fail(error,
                   "%s: the prediction overflows with this model; run mkcontour with it on the raw "
                   "grid, and evolve again",
                   predictor->shared.name);
}

bool us_predict(us_predictor *predictor, const us_model *model, double *values, double *derivatives,
                us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    if (!us_predictor_admit(predictor, model, error))
        return false;
    if (derivatives)
        return us_step_differentiate(predictor, model, values, derivatives, error);
    struct us_outputs own = {.count = 1, .weights = {predictor->weights.values}};
    own.targets[0] = values;
    us_input_moments(us_model_input(model), &shared->nodes, predictor->moments);
    us_step_load(predictor, 0, predictor->moments);
    for (size_t g = 0; g < shared->grid->contour.group_count; g++)
        if (!us_step_set_values(predictor, g, &own))
            return us_step_overflows(predictor, error);
    return true;
}

US_INLINE void find_column_features_body(us_predictor *predictor, const struct us_step_group *step)
{
    _Static_assert((int)US_COLUMNS == (int)US_FLOAT_LANES, "the columns are one vector");
    const us_floats *first = (us_floats *)predictor->coordinates[0];
    const us_floats *second = (us_floats *)predictor->coordinates[1];
    const struct us_feature_list pairing = us_step_pairing(predictor, step);
    us_floats *features = (us_floats *)predictor->features;
    for (size_t f = 0; f < pairing.count; f++)
        features[f] = first[pairing.features[f].first] * second[pairing.features[f].second];
}

US_DISPATCH(find_column_features, (us_predictor * predictor, const struct us_step_group *step),
            (predictor, step))

/* For the models from place 1 on. */
static bool set_columns(us_predictor *predictor, size_t g, const struct us_outputs *outputs)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_step_group *step = &shared->groups[g];
    bool finite = true;
    for (size_t c = 0; c < outputs->count; c++) {
        predictor->coordinates[1][c] = 1;
        for (size_t leg = 0; step->packing->packed && leg < shared->grid->contour.leg_count; leg++)
            us_step_project_column(predictor, step, leg, 1 + c, predictor->coordinates[leg] + c);
        if (!step->packing->packed)
            finite &= us_step_set_full(step, find_luminosity(predictor, g, 1 + c),
                                       outputs->weights[c], outputs->targets[c]);
    }
    if (!step->packing->packed)
        return finite;
    find_column_features(predictor, step);
    return shared->loops->times_matrix(&step->tiles, predictor->features, outputs);
}

bool us_predict_many(us_predictor *predictor, const us_model *const *models, size_t model_count,
                     double *values, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    if (!US_RESERVE(&predictor->pool, predictor->features, predictor->features_capacity,
                    shared->most_features * US_COLUMNS, error))
        return false;
    for (size_t next = 0; next < model_count;) {
        struct us_outputs outputs = {0};
        struct us_series_weights weights[US_COLUMNS];
        for (; next < model_count && outputs.count < US_COLUMNS; next++) {
            if (!us_predictor_admit(predictor, models[next], error))
                return false;
            weights[outputs.count] = predictor->weights;
            outputs.weights[outputs.count] = weights[outputs.count].values;
            outputs.targets[outputs.count++] = values + next * us_predictor_bin_count(predictor);
            us_input_moments(us_model_input(models[next]), &shared->nodes, predictor->moments);
            us_step_load(predictor, outputs.count, predictor->moments);
        }
        for (size_t g = 0; g < shared->grid->contour.group_count; g++)
            if (!set_columns(predictor, g, &outputs))
                return us_step_overflows(predictor, error);
    }
    return true;
}

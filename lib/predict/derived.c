#include "predict/derived.h"

#include "grid/pdf.h"

#include <string.h>

bool us_derive_with_model(const us_derivation *derivation, const us_model *model,
                          struct us_bin_values joined, size_t rows, struct us_bin_values derived,
                          us_error *error)
{
    double derivatives[US_MAX_PARAMETERS];
    struct us_derive_alphas alphas = {0};
    if (us_derivation_needs_alphas(derivation)) {
        alphas = (struct us_derive_alphas){us_model_alphas_at_z(model), derivatives};
        if (rows > 0)
            us_model_alphas_at_z_derivatives(model, derivatives);
    }
    return us_derive(derivation, joined, alphas, rows, derived, error);
}

static bool new_values(size_t bins, size_t rows, struct us_pool *pool, struct us_bin_values *values,
                       us_error *error)
{
    values->values = US_NEW(pool, bins, double, error);
    values->derivatives = US_NEW(pool, bins * rows, double, error);
    return values->values && values->derivatives;
}

const double *us_joined_derivatives(us_predictor *const *predictors, size_t count,
                                    const us_derivation *derivation, const us_model *model,
                                    struct us_pool *pool, us_error *error)
{
    const size_t rows = us_model_parameter_count(model);
    size_t total = 0;
    for (size_t k = 0; k < count; k++)
        total += us_predictor_bin_count(predictors[k]);
    struct us_bin_values joined, derived;
    double *own = US_NEW(pool, total * rows, double, error);
    if (!own || !new_values(total, rows, pool, &joined, error))
        return NULL;
    for (size_t k = 0, first = 0; k < count; k++) {
        const size_t bins = us_predictor_bin_count(predictors[k]);
        if (!us_predict(predictors[k], model, joined.values + first, own, error))
            return NULL;
        for (size_t row = 0; row < rows; row++)
            memcpy(joined.derivatives + row * total + first, own + row * bins, bins * sizeof *own);
        first += bins;
    }
    if (!derivation)
        return joined.derivatives;
    return new_values(us_derivation_binning(derivation)->bin_count, rows, pool, &derived, error) &&
                   us_derive_with_model(derivation, model, joined, rows, derived, error)
               ? derived.derivatives
               : NULL;
}

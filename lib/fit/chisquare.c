/* A fit's objective for outside minimisers; see unisigma-chisquare(3). GSL's default handler would
 * end the user's program on a matrix that is not positive, so each call turns it off meanwhile. */
#include "fit/objective.h"
#include "fit/study_card.h"

#include <gsl/gsl_errno.h>

struct us_chisquare {
    struct us_pool pool;
    struct us_study *study;
    struct us_objective *objective;
};

static bool make_smooth(const us_chisquare *chisquare, us_error *error)
{
    const us_calculator *calculator = chisquare->objective->calculator;
    for (size_t g = 0; g < chisquare->study->grid_count; g++)
        if (!us_predictor_make_smooth(us_calculator_supply(calculator, g)->predictor, error))
            return false;
    return true;
}

bool us_chisquare_settle(us_chisquare *chisquare, const double *parameters, us_error *error)
{
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    bool is_renewed;
    const bool adapted = us_objective_adapt(chisquare->objective, parameters, US_DEMAND_OF_RESULT,
                                            &is_renewed, error);
    /* Even a failure may have renewed some grids. */
    const bool ok = make_smooth(chisquare, error) && adapted &&
                    us_objective_refresh(chisquare->objective, parameters, error);
    gsl_set_error_handler(handler);
    return ok;
}

static bool set_up(us_chisquare *chisquare, const char *path, const char *model_path,
                   us_error *error)
{
    const struct us_study_changes changes = {.model_path = model_path, .threads = 1};
    if (!(chisquare->study = us_study_read(path, &changes, error)) ||
        !(chisquare->objective = us_objective_new(chisquare->study, 1, error)))
        return false;
    double start[US_MAX_PARAMETERS];
    us_objective_position(chisquare->objective, start);
    return us_chisquare_settle(chisquare, start, error);
}

us_chisquare *us_chisquare_read(const char *path, const char *model_path, us_error *error)
{
    us_chisquare *chisquare = US_NEW_OWNER(us_chisquare, error);
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    const bool ok = chisquare && set_up(chisquare, path, model_path, error);
    gsl_set_error_handler(handler);
    if (ok)
        return chisquare;
    us_chisquare_free(chisquare);
    return NULL;
}

size_t us_chisquare_parameter_count(const us_chisquare *chisquare)
{
    return chisquare->objective->problem.parameter_count;
}

const char *us_chisquare_parameter(const us_chisquare *chisquare, size_t parameter, double *start,
                                   double *low, double *high)
{
    if (parameter >= us_chisquare_parameter_count(chisquare))
        return NULL;
    const struct us_objective *objective = chisquare->objective;
    *start = us_model_parameter_value(chisquare->study->model, objective->free[parameter]);
    *low = objective->low[parameter];
    *high = objective->high[parameter];
    return us_model_parameter_name(chisquare->study->model, objective->free[parameter]);
}

bool us_chisquare_evaluate(us_chisquare *chisquare, const double *parameters, double *value,
                           double *gradient, us_error *error)
{
    const struct us_problem *problem = &chisquare->objective->problem;
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    const bool ok = problem->sum(problem->context, parameters, value, error) &&
                    (!gradient || problem->slopes(problem->context, parameters,
                                                  (struct us_slopes){gradient, NULL}, error));
    gsl_set_error_handler(handler);
    for (size_t p = 0; ok && gradient && p < problem->parameter_count; p++)
        gradient[p] *= 2;
    return ok;
}

void us_chisquare_free(us_chisquare *chisquare)
{
    if (!chisquare)
        return;
    us_objective_free(chisquare->objective);
    us_study_free(chisquare->study);
    us_pool_free(&chisquare->pool);
}

#include "predict/contract.h"

#include "grid/grid_file.h"
#include "grid/lattice_error.h"
#include "grid/masses.h"
#include "grid/planes.h"
#include "predict/derived.h"

#include <stdio.h>
#include <string.h>

struct member {
    struct us_grid *grid;
    const char *name;
    us_predictor *predictor; /* NULL for a raw grid in x */
};

/* One further column. */
struct part {
    const char *label;
    struct us_selection selection;
};

struct us_contractor {
    struct us_pool pool;
    struct us_contract_request request;
    size_t count, capacity;
    struct member *members;
    size_t part_count, part_capacity;
    struct part *parts;
    const us_derivation *derivation;
    bool warned;
};

static bool take_grid(struct us_grid *grid, const char *name, void *context, us_error *error)
{
    us_contractor *contractor = context;
    struct us_pool *pool = &contractor->pool;
    struct member *members = us_pool_reserve(pool, contractor->members, &contractor->capacity,
                                             contractor->count + 1, sizeof *members, error);
    if (!members)
        return false;
    contractor->members = members;
    struct member *member = &members[contractor->count];
    if (!(member->name = us_pool_string(pool, name, error)) ||
        !(member->grid = us_pool_copy(pool, grid, 1, sizeof *grid, error)))
        return false;
    contractor->count++;
    *grid = (struct us_grid){0};
    if (member->grid->in_x)
        return !contractor->request.derivatives ||
               us_fail(error, "%s: derivatives need Sigma; pass this raw grid through evolve",
                       name);
    if (contractor->request.variation.xmur != 1 || contractor->request.variation.xmuf != 1)
        return us_fail(error,
                       "%s: only a raw grid in x takes --xmur and --xmuf here; give them to evolve",
                       name);
    member->predictor = us_predictor_new(
        member->grid, name, (struct us_selection){.terms = contractor->request.terms}, error);
    return member->predictor &&
           (!contractor->request.is_smooth || us_predictor_make_smooth(member->predictor, error));
}

static bool add_part(us_contractor *contractor, const char *label, struct us_selection selection,
                     us_error *error)
{
    for (size_t p = 0; p < contractor->part_count; p++)
        if (strcmp(contractor->parts[p].label, label) == 0)
            return true;
    const char *copy = us_pool_string(&contractor->pool, label, error);
    if (!copy || !US_RESERVE(&contractor->pool, contractor->parts, contractor->part_capacity,
                             contractor->part_count + 1, error))
        return false;
    contractor->parts[contractor->part_count++] = (struct part){copy, selection};
    return true;
}

static bool add_terms(us_contractor *contractor, const struct us_calculation *calculation,
                      us_error *error)
{
    size_t count;
    const char *const *names = us_term_names(calculation, &count);
    for (size_t n = 0; n < count; n++) {
        const char *name = names[n];
        if (us_term_is_listed(contractor->request.terms, name) &&
            !add_part(contractor, name, (struct us_selection){.terms = name}, error))
            return false;
    }
    return true;
}

static bool add_channels(us_contractor *contractor, const struct us_calculation *calculation,
                         const struct us_calculation *first, us_error *error)
{
    if (!us_same_channels(&calculation->header, &first->header))
        return us_fail(error,
                       "the runs have different channels, so they cannot be split by channel "
                       "together; contract each by itself");
    const size_t count = calculation->header.channel_count;
    for (size_t c = 0; c < count; c++) {
        const size_t mirror = calculation->layout.channels[c].mirror;
        char label[sizeof "channel+" + 2 * sizeof "18446744073709551615"];
        snprintf(label, sizeof label,
                 mirror > c && mirror < count ? "channel%zu+%zu" : "channel%zu", c, mirror);
        if (mirror >= c &&
            !add_part(contractor, label, (struct us_selection){contractor->request.terms, true, c},
                      error))
            return false;
    }
    return true;
}

static bool list_parts(us_contractor *contractor, us_error *error)
{
    const enum us_breakdown breakdown = contractor->request.breakdown;
    if (breakdown == US_WHOLE)
        return true;
    const struct us_calculation *first = contractor->members[0].grid->calculations[0];
    for (size_t m = 0; m < contractor->count; m++) {
        const struct us_grid *grid = contractor->members[m].grid;
        for (size_t c = 0; c < grid->calculation_count; c++)
            if (!(breakdown == US_BY_TERM
                      ? add_terms(contractor, grid->calculations[c], error)
                      : add_channels(contractor, grid->calculations[c], first, error)))
                return false;
    }
    return true;
}

static bool read_derivation(us_contractor *contractor, us_error *error)
{
    struct us_pool *pool = &contractor->pool;
    if (!contractor->request.derive)
        return true;
    const struct us_node *card = us_card_read(pool, contractor->request.derive, error);
    struct us_binning *binnings = US_NEW(pool, contractor->count, struct us_binning, error);
    if (!card || !binnings)
        return false;
    for (size_t m = 0; m < contractor->count; m++)
        binnings[m] = contractor->members[m].grid->contour.binning;
    return (contractor->derivation =
                us_derivation_new(card, binnings, contractor->count, pool, error));
}

us_contractor *us_contractor_open(const char *const *paths, size_t path_count,
                                  const struct us_contract_request *request, us_error *error)
{
    us_contractor *contractor = US_NEW_OWNER(us_contractor, error);
    if (!contractor)
        return NULL;
    *contractor = (us_contractor){.pool = contractor->pool, .request = *request};
    if (us_grids_read(paths, path_count, take_grid, contractor, error) &&
        list_parts(contractor, error) && read_derivation(contractor, error))
        return contractor;
    us_contractor_free(contractor);
    return NULL;
}

void us_contractor_free(us_contractor *contractor)
{
    if (!contractor)
        return;
    for (size_t m = 0; m < contractor->count; m++) {
        us_predictor_free(contractor->members[m].predictor);
        us_grid_free(contractor->members[m].grid);
    }
    us_pool_free(&contractor->pool);
}

static bool has_term(const struct us_grid *grid, const char *name)
{
    return us_check_terms(grid, name, &(us_error){0});
}

static struct us_x_sum x_sum_of(const us_contractor *contractor, const struct member *member,
                                struct us_selection selection)
{
    return (struct us_x_sum){.grid = member->grid,
                             .name = member->name,
                             .selection = selection,
                             .variation = contractor->request.variation};
}

static bool sum_part(const us_contractor *contractor, const struct member *member,
                     struct us_selection selection, const struct us_contract_input *input,
                     double *values, us_error *error)
{
    if (!member->predictor) {
        const struct us_x_sum sum = x_sum_of(contractor, member, selection);
        return us_x_sum(&sum, &input->pdf, 1, values, NULL, error);
    }
    us_predictor *predictor = us_predictor_new(member->grid, member->name, selection, error);
    const bool ok =
        predictor &&
        (!contractor->request.is_smooth || us_predictor_make_smooth(predictor, error)) &&
        us_predict(predictor, input->model, values, NULL, error);
    us_predictor_free(predictor);
    return ok;
}

static bool fill_part(const us_contractor *contractor, const struct part *part,
                      const struct us_contract_input *input, double *column, us_error *error)
{
    bool ok = column != NULL;
    for (size_t m = 0; ok && m < contractor->count; m++) {
        const struct member *member = &contractor->members[m];
        if (part->selection.one_family || has_term(member->grid, part->label))
            ok = sum_part(contractor, member, part->selection, input, column, error);
        column += member->grid->contour.binning.bin_count;
    }
    return ok;
}

/* One grid's prediction, and the estimates of its error if they are asked for. */
struct result {
    bool with_covariance;
    struct us_prediction *prediction;
    double *errors;
};

static bool predict_in_x(const us_contractor *contractor, const struct member *member,
                         const struct us_contract_input *input, struct result result,
                         struct us_pool *pool, us_error *error)
{
    const struct us_contract_request *request = &contractor->request;
    const struct us_x_sum sum =
        x_sum_of(contractor, member, (struct us_selection){.terms = request->terms});
    double *values = US_NEW(pool, member->grid->contour.binning.bin_count, double, error);
    const bool checks = request->check || !contractor->warned;
    if (!values ||
        !(checks ? us_x_sum_checked(&sum, &input->pdf, values, result.errors, error)
                 : us_x_sum(&sum, &input->pdf, 1, values, NULL, error)) ||
        !us_x_prediction(&sum, values, result.with_covariance, pool, result.prediction, error))
        return false;
    if (!contractor->warned)
        us_notice_masses(member->grid, &input->pdf, error);
    if (input->model && !contractor->warned)
        us_leg_notice_dropped_quark(us_model_leg(input->model),
                                    request->variation.xmuf * us_grid_lowest_muf(member->grid),
                                    error);
    return true;
}

static bool predict_by_step(const us_contractor *contractor, const struct member *member,
                            const struct us_contract_input *input, struct result result,
                            struct us_pool *pool, us_error *error)
{
    if (!input->model)
        return us_fail(error,
                       "%s is Sigma, which takes only the inputs of a model; a published set needs "
                       "the raw grid",
                       member->name);
    if (!(result.with_covariance ? us_predictor_prediction : us_predictor_values)(
            member->predictor, input->model, pool, result.prediction, error))
        return false;
    if (contractor->request.check)
        return us_predictor_check(member->predictor, input->model, result.errors, error);
    if (!contractor->warned)
        us_predictor_warn(member->predictor, error);
    return true;
}

static bool add_derivatives(const us_contractor *contractor, const us_model *model,
                            const struct us_parameter_list *parameters, struct us_pool *pool,
                            struct us_prediction *prediction, us_error *error)
{
    us_predictor **predictors = US_NEW(pool, contractor->count, us_predictor *, error);
    for (size_t m = 0; predictors && m < contractor->count; m++)
        predictors[m] = contractor->members[m].predictor;
    const size_t bins = prediction->binning.bin_count;
    const double *derivatives =
        predictors ? us_joined_derivatives(predictors, contractor->count, contractor->derivation,
                                           model, pool, error)
                   : NULL;
    for (size_t k = 0; derivatives && k < parameters->count; k++) {
        struct us_text text = {0};
        us_text_printf(&text, "d/d%s", us_model_parameter_name(model, parameters->items[k]));
        const char *name = us_text_keep(&text, pool, error);
        double *column = name ? us_prediction_add_column(prediction, name, pool, error) : NULL;
        if (!column)
            return false;
        memcpy(column, derivatives + parameters->items[k] * bins, bins * sizeof *column);
    }
    return derivatives != NULL;
}

const struct us_contract_request *us_contractor_request(const us_contractor *contractor)
{
    return &contractor->request;
}

bool us_contractor_predict(us_contractor *contractor, const struct us_contract_input *input,
                           const struct us_parameter_list *parameters, struct us_pool *pool,
                           struct us_prediction *prediction, us_error *error)
{
    const struct us_contract_request *request = &contractor->request;
    size_t bins = 0;
    for (size_t m = 0; m < contractor->count; m++)
        bins += contractor->members[m].grid->contour.binning.bin_count;
    struct us_prediction *parts = US_NEW(pool, contractor->count, struct us_prediction, error);
    double *errors = US_NEW(pool, bins, double, error);
    if (!parts || !errors)
        return false;
    struct result result = {request->covariance || contractor->derivation, parts, errors};
    for (size_t m = 0; m < contractor->count; m++) {
        const struct member *member = &contractor->members[m];
        if (!(member->predictor ? predict_by_step : predict_in_x)(contractor, member, input, result,
                                                                  pool, error))
            return false;
        result.prediction->alphas = us_pdf_alphas_at_z(&input->pdf);
        result.prediction++;
        result.errors += member->grid->contour.binning.bin_count;
    }
    contractor->warned = true;
    if (!(contractor->derivation
              ? us_derivation_apply(contractor->derivation, parts, pool, prediction, error)
              : us_prediction_join(parts, contractor->count, pool, prediction, error)))
        return false;
    if (!request->covariance)
        prediction->mc_covariance = NULL;
    for (size_t p = 0; p < contractor->part_count; p++) {
        const struct part *part = &contractor->parts[p];
        if (!fill_part(contractor, part, input,
                       us_prediction_add_column(prediction, part->label, pool, error), error))
            return false;
    }
    /* The estimates become a column, unless the bins are derived ones. */
    if (request->check && !contractor->derivation) {
        double *column = us_prediction_add_column(prediction, "quadrature_error", pool, error);
        if (!column)
            return false;
        memcpy(column, errors, bins * sizeof *column);
    }
    return (!request->derivatives ||
            add_derivatives(contractor, input->model, parameters, pool, prediction, error)) &&
           us_prediction_record(prediction, request->command, pool, error);
}

bool us_contractor_write(us_contractor *contractor, struct us_contract_input input, FILE *file,
                         us_error *error)
{
    struct us_pool pool = {0};
    struct us_prediction prediction;
    struct us_parameter_list parameters = {0};
    for (size_t p = 0; input.model && p < us_model_parameter_count(input.model); p++)
        if (!us_model_parameter(input.model, p)->fixed)
            parameters.items[parameters.count++] = p;
    const bool ok =
        us_contractor_predict(contractor, &input, &parameters, &pool, &prediction, error) &&
        us_prediction_write(&prediction, file, error);
    us_pool_free(&pool);
    return ok;
}

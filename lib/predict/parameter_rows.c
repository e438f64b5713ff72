/* Lets an outside minimiser drive contract: rows of parameters in, predictions out. */
#include "base/fields.h"
#include "base/number.h"
#include "predict/contract.h"

struct table {
    us_source *source;
    struct us_parameter_list parameters;       /* of the columns */
    const char *fields[US_MAX_PARAMETERS + 1]; /* of the last row; one too many is a wrong name */
    size_t field_count;
};

static bool next_row(struct table *table, us_error *error)
{
    return us_source_fields(table->source, table->fields, US_COUNT(table->fields),
                            &table->field_count, error);
}

static bool read_names(struct table *table, const us_model *model, bool for_derivatives,
                       us_error *error)
{
    const size_t count = us_model_parameter_count(model);
    const char *names[US_MAX_PARAMETERS + 1] = {0};
    for (size_t p = 0; p < count; p++)
        names[p] = us_model_parameter_name(model, p);
    if (!next_row(table, error))
        return false;
    if (table->field_count == 0 || count == 0)
        return us_source_fail(
            table->source, error,
            "the first row must name entries of the model's section 'parameters'");
    bool taken[US_MAX_PARAMETERS] = {false};
    for (size_t column = 0; column < table->field_count; column++) {
        const char *word = table->fields[column];
        const int p = us_name_index(word, names);
        if (p < 0)
            return us_source_fail(table->source, error,
                                  "the model has no parameter '%s'; the nearest is '%s'. The first "
                                  "row holds the names",
                                  word, us_nearest_name(word, names));
        if (taken[p])
            return us_source_fail(table->source, error, "'%s' is named twice", word);
        if (for_derivatives && us_model_parameter(model, (size_t)p)->fixed)
            return us_source_fail(table->source, error,
                                  "the model card fixes '%s', so it has no derivatives", word);
        taken[p] = true;
        table->parameters.items[table->parameters.count++] = (size_t)p;
    }
    return true;
}

static bool set_parameters(const struct table *table, us_model *model, us_error *error)
{
    double values[US_MAX_PARAMETERS];
    for (size_t p = 0; p < us_model_parameter_count(model); p++)
        values[p] = us_model_parameter_value(model, p);
    for (size_t column = 0; column < table->parameters.count; column++)
        if (!us_parse_number(table->fields[column], &values[table->parameters.items[column]]))
            return us_fail(error, "'%.40s' is not a number", table->fields[column]);
    return us_model_set_parameters(model, values, error);
}

static bool write_refusal(FILE *file, us_error *error)
{
    struct us_text header = {0};
    us_text_add(&header, "reason: ");
    us_text_scalar(&header, us_error_message(error));
    us_text_add(&header, "\n");
    us_writer *writer = us_writer_open(file, "refused", 1, &header, false, error);
    us_text_free(&header);
    return writer && us_writer_close(writer, error);
}

static bool answer(us_contractor *contractor, const struct table *table, us_model *model,
                   FILE *file, us_error *error)
{
    if (table->field_count != table->parameters.count)
        return us_fail(error,
                       "the row has %zu values for %zu names; blanks, commas or semicolons "
                       "separate them",
                       table->field_count, table->parameters.count);
    struct us_pool pool = {0};
    struct us_prediction prediction;
    bool ok = set_parameters(table, model, error);
    const struct us_contract_input input = us_input_of_model(model);
    if (ok &&
        us_contractor_predict(contractor, &input, &table->parameters, &pool, &prediction, error) &&
        us_prediction_is_finite(&prediction, error))
        ok = us_prediction_write(&prediction, file, error);
    else
        ok = us_contractor_request(contractor)->keeps_going && write_refusal(file, error);
    us_pool_free(&pool);
    return ok;
}

bool us_contractor_serve(us_contractor *contractor, us_model *model, const char *path, FILE *file,
                         us_error *error)
{
    struct table table = {.source = us_source_open(path, error)};
    bool ok = table.source &&
              read_names(&table, model, us_contractor_request(contractor)->derivatives, error);
    while (ok && (ok = next_row(&table, error)) && table.field_count > 0)
        ok = answer(contractor, &table, model, file, error) ||
             us_source_fail(table.source, error, "%s", us_error_message(error));
    us_source_close(table.source);
    return ok;
}

#include "data/prediction.h"

#include "base/number.h"
#include "data/number_rows.h"

#include <math.h>
#include <string.h>

enum { VERSION = 1, BIN_COLUMN = 0, VALUE_COLUMN, ERROR_COLUMN, FIXED_COLUMNS };

/* Keeps the header to about a megabyte. */
enum { MAX_BINS_WITH_CORRELATIONS = 500 };

/* Smaller correlations are not written. */
static const double NEGLIGIBLE_CORRELATION = 1e-9;

static bool allocate_values(struct us_prediction *prediction, struct us_pool *pool, us_error *error)
{
    prediction->values = US_NEW(pool, prediction->binning.bin_count, double, error);
    prediction->mc_errors = US_NEW(pool, prediction->binning.bin_count, double, error);
    return prediction->values && prediction->mc_errors;
}

bool us_prediction_record(struct us_prediction *prediction, const char *last, struct us_pool *pool,
                          us_error *error)
{
    const size_t count = prediction->history_count;
    const char **lines = US_NEW(pool, count + 1, const char *, error);
    for (size_t i = 0; lines && i < count; i++)
        if (!(lines[i] = us_pool_string(pool, prediction->history[i], error)))
            return false;
    if (lines && last)
        lines[prediction->history_count++] = last;
    prediction->history = lines;
    return lines != NULL;
}

double *us_prediction_add_column(struct us_prediction *prediction, const char *name,
                                 struct us_pool *pool, us_error *error)
{
    const size_t count = prediction->extra_count;
    const char **names = US_NEW(pool, count + 1, const char *, error);
    double **columns = US_NEW(pool, count + 1, double *, error);
    if (!names || !columns)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        names[i] = prediction->extra_names[i];
        columns[i] = prediction->extras[i];
    }
    names[count] = us_pool_string(pool, name, error);
    columns[count] = US_NEW(pool, prediction->binning.bin_count, double, error);
    if (!names[count] || !columns[count])
        return NULL;
    prediction->extra_names = names;
    prediction->extras = columns;
    prediction->extra_count++;
    return columns[count];
}

/* Rows `bin value [mc_error]` with no header. Bins count up by one, from anywhere. */
static bool read_bare(us_source *source, struct us_pool *pool, struct us_prediction *prediction,
                      us_error *error)
{
    struct us_table rows = {0};
    char *line = NULL;
    for (;;) {
        if (!us_source_line(source, &line, error))
            return false;
        if (!line)
            break;
        const char first = line[strspn(line, " \t")];
        if (first == '#' || first == '\0')
            continue;
        if (!us_rows_add(&rows, line, source, pool, error))
            return false;
        if (rows.width <= VALUE_COLUMN)
            return us_source_fail(source, error, "a prediction needs rows of `bin value`");
        const double *row = us_table_row(&rows, rows.count - 1);
        const double due = rows.numbers[BIN_COLUMN] + (double)(rows.count - 1);
        if (row[BIN_COLUMN] != due || due != floor(due))
            return us_source_fail(source, error,
                                  "bin %g is out of order; number the rows 0, 1, 2 and so on",
                                  row[BIN_COLUMN]);
    }
    if (rows.count == 0)
        return us_fail(error, "%s: the input is empty, but a prediction is needed",
                       us_source_name(source));
    prediction->binning = (struct us_binning){.title = "", .unit = "", .bin_count = rows.count};
    if (!allocate_values(prediction, pool, error))
        return false;
    us_rows_column(&rows, VALUE_COLUMN, prediction->values);
    if (rows.width > ERROR_COLUMN)
        us_rows_column(&rows, ERROR_COLUMN, prediction->mc_errors);
    return true;
}

static bool read_history(const struct us_node *list, struct us_pool *pool,
                         struct us_prediction *prediction, us_error *error)
{
    if (!list || list->kind != US_NODE_LIST)
        return true;
    prediction->history = US_NEW(pool, list->count, const char *, error);
    if (!prediction->history)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind == US_NODE_SCALAR)
            prediction->history[prediction->history_count++] = list->items[i].text;
    return true;
}

/* Each bin's list holds its correlations with the bins just before it. */
static bool read_correlations(const struct us_node *list, struct us_pool *pool,
                              struct us_prediction *prediction, us_error *error)
{
    const size_t bins = prediction->binning.bin_count;
    if (!list)
        return true;
    if (list->kind != US_NODE_LIST || list->count != bins || bins > US_MAX_MATRIX_POINTS)
        return us_node_fail(list, error, "mc_correlations needs one list for each bin (%d at most)",
                            US_MAX_MATRIX_POINTS);
    double *matrix = US_NEW(pool, (bins * bins), double, error);
    if (!matrix)
        return false;
    const double *errors = prediction->mc_errors;
    for (size_t i = 0; i < bins; i++) {
        const struct us_node *row = &list->items[i];
        if (row->count > i)
            return us_node_fail(row, error, "bin %zu has more correlations than earlier bins", i);
        if (!us_node_numbers(row, &matrix[i * bins + i - row->count], row->count, error))
            return false;
        matrix[i * bins + i] = 1;
        for (size_t j = 0; j <= i; j++) {
            matrix[i * bins + j] *= errors[i] * errors[j];
            matrix[j * bins + i] = matrix[i * bins + j];
        }
    }
    prediction->mc_covariance = matrix;
    return true;
}

static bool read_incomplete(const struct us_node *list, struct us_pool *pool,
                            struct us_prediction *prediction, us_error *error)
{
    const size_t bins = prediction->binning.bin_count;
    if (!list)
        return true;
    prediction->incomplete = US_NEW(pool, bins, bool, error);
    if (!prediction->incomplete || !us_node_expect(list, US_NODE_LIST, error))
        return false;
    for (size_t k = 0; k < list->count; k++) {
        int64_t bin = 0;
        if (!us_node_integer(&list->items[k], 0, (int64_t)bins - 1, &bin, error))
            return false;
        prediction->incomplete[bin] = true;
    }
    return true;
}

static bool read_extras(const struct us_node *columns, const struct us_table *rows,
                        struct us_pool *pool, struct us_prediction *prediction, us_error *error)
{
    const size_t first = FIXED_COLUMNS + 2 * prediction->binning.observable_count;
    if (!columns || columns->kind != US_NODE_LIST || columns->count != rows->width)
        return true;
    for (size_t column = first; column < rows->width; column++) {
        const char *name = NULL;
        if (!us_node_string(&columns->items[column], &name, error))
            return false;
        double *extra = us_prediction_add_column(prediction, name, pool, error);
        if (!extra)
            return false;
        us_rows_column(rows, column, extra);
    }
    return true;
}

/* A header without the key `bins` leaves the edges to the rows. */
static bool binning_from_rows(const struct us_node *header, const struct us_table *rows,
                              struct us_pool *pool, struct us_binning *binning, us_error *error)
{
    const struct us_node *names = us_node_find(header, "observables");
    const size_t count = names ? names->count : 0;
    *binning = (struct us_binning){.title = "", .unit = "", .bin_count = rows->count};
    if (!us_node_optional_string(header, "title", &binning->title, error) ||
        !us_node_optional_string(header, "unit", &binning->unit, error))
        return false;
    if (rows->width < FIXED_COLUMNS + 2 * count)
        return true;
    binning->observables = US_NEW(pool, count, const char *, error);
    binning->edges = US_NEW(pool, rows->count * count, struct us_interval, error);
    if (!binning->observables || !binning->edges)
        return false;
    binning->observable_count = count;
    for (size_t k = 0; k < count; k++) {
        if (!us_node_string(&names->items[k], &binning->observables[k], error))
            return false;
        for (size_t bin = 0; bin < rows->count; bin++) {
            const double *edges = us_table_row(rows, bin) + FIXED_COLUMNS + 2 * k;
            binning->edges[bin * count + k] = (struct us_interval){edges[0], edges[1]};
        }
    }
    const struct us_node *sizes = us_node_find(header, "sizes");
    if (!sizes)
        return true;
    binning->sizes = US_NEW(pool, rows->count, double, error);
    return binning->sizes && us_node_numbers(sizes, binning->sizes, rows->count, error);
}

static bool read_body(us_reader *reader, us_source *source, struct us_pool *pool,
                      struct us_prediction *prediction, us_error *error)
{
    const struct us_node *header = us_reader_header(reader);
    const struct us_node *names = us_node_find(header, "observables");
    struct us_table rows = {.edge_columns =
                                us_column_bits(FIXED_COLUMNS, names ? 2 * names->count : 0)};
    if (!us_rows_read(&rows, reader, source, pool, error))
        return false;
    if (rows.width <= VALUE_COLUMN)
        return us_source_fail(source, error, "a prediction needs rows of `bin value mc_error`");
    if (!binning_from_rows(header, &rows, pool, &prediction->binning, error) ||
        !allocate_values(prediction, pool, error))
        return false;
    us_rows_column(&rows, VALUE_COLUMN, prediction->values);
    if (rows.width > ERROR_COLUMN)
        us_rows_column(&rows, ERROR_COLUMN, prediction->mc_errors);
    return us_node_optional_number(header, "alphas", &prediction->alphas, error) &&
           read_extras(us_node_find(header, "columns"), &rows, pool, prediction, error) &&
           read_history(us_node_find(header, "history"), pool, prediction, error) &&
           read_incomplete(us_node_find(header, "incomplete"), pool, prediction, error) &&
           read_correlations(us_node_find(header, "mc_correlations"), pool, prediction, error);
}

bool us_prediction_read(us_source *source, struct us_pool *pool, struct us_prediction *prediction,
                        us_error *error)
{
    char kind[US_KIND_SIZE];
    *prediction = (struct us_prediction){0};
    if (!us_stream_peek_kind(source, kind, error))
        return false;
    if (kind[0] == '\0')
        return read_bare(source, pool, prediction, error);
    us_reader *reader = us_reader_open(source, "prediction", VERSION, pool, error);
    const bool ok = reader && read_body(reader, source, pool, prediction, error);
    us_reader_free(reader);
    return ok;
}

static bool read_until_end(us_source *source, struct us_pool *pool, struct us_predictions *all,
                           us_error *error)
{
    size_t capacity = 0;
    for (bool at_end = false; !at_end; all->count++) {
        if (!US_RESERVE(pool, all->items, capacity, all->count + 1, error) ||
            !us_prediction_read(source, pool, &all->items[all->count], error) ||
            !us_source_at_end(source, &at_end, error))
            return false;
    }
    return true;
}

bool us_predictions_read(const char *path, struct us_pool *pool, struct us_predictions *all,
                         us_error *error)
{
    *all = (struct us_predictions){0};
    us_source *source = us_source_open(path, error);
    const bool ok = source && read_until_end(source, pool, all, error);
    us_source_close(source);
    return ok;
}

static double correlation(const struct us_prediction *prediction, size_t i, size_t j)
{
    const size_t bins = prediction->binning.bin_count;
    const double *matrix = prediction->mc_covariance;
    const double scale = sqrt(matrix[i * bins + i]) * sqrt(matrix[j * bins + j]);
    const double value = scale > 0 ? matrix[i * bins + j] / scale : 0;
    return fabs(value) > NEGLIGIBLE_CORRELATION ? value : 0;
}

static void write_correlations(const struct us_prediction *prediction, struct us_text *yaml)
{
    const size_t bins = prediction->binning.bin_count;
    if (!prediction->mc_covariance || bins > MAX_BINS_WITH_CORRELATIONS)
        return;
    bool begun = false;
    for (size_t i = 0; i < bins; i++) {
        size_t first = 0;
        while (first < i && correlation(prediction, i, first) == 0)
            first++;
        if (!begun && first == i)
            continue;
        for (size_t j = 0; !begun && j < i; j++)
            us_text_printf(yaml, "%s  - []\n", j == 0 ? "mc_correlations:\n" : "");
        begun = true;
        us_text_printf(yaml, "  - [");
        for (size_t j = first; j < i; j++)
            us_text_printf(yaml, "%s%.8g", j > first ? ", " : "", correlation(prediction, i, j));
        us_text_printf(yaml, "]\n");
    }
}

static void write_incomplete(const struct us_prediction *prediction, struct us_text *yaml)
{
    size_t count = 0;
    for (size_t bin = 0; prediction->incomplete && bin < prediction->binning.bin_count; bin++)
        if (prediction->incomplete[bin])
            us_text_printf(yaml, "%s%zu", count++ == 0 ? "incomplete: [" : ", ", bin);
    if (count > 0)
        us_text_add(yaml, "]\n");
}

static void write_header(const struct us_prediction *prediction, struct us_text *yaml)
{
    const struct us_binning *binning = &prediction->binning;
    us_write_entry(yaml, "title", binning->title);
    us_write_entry(yaml, "unit", binning->unit);
    us_write_names(yaml, "observables", binning->observables, binning->observable_count);
    us_text_printf(yaml, "columns: [bin, value, mc_error");
    for (size_t k = 0; k < binning->observable_count; k++)
        us_write_edge_names(yaml, binning->observables[k]);
    for (size_t i = 0; i < prediction->extra_count; i++) {
        us_text_printf(yaml, ", ");
        us_text_scalar(yaml, prediction->extra_names[i]);
    }
    us_text_printf(yaml, "]\n");
    for (size_t i = 0; i < prediction->history_count; i++) {
        us_text_printf(yaml, "%s  - ", i == 0 ? "history:\n" : "");
        us_text_scalar(yaml, prediction->history[i]);
        us_text_printf(yaml, "\n");
    }
    if (binning->sizes) {
        us_text_printf(yaml, "sizes: ");
        us_text_numbers(yaml, binning->sizes, binning->bin_count);
        us_text_printf(yaml, "\n");
    }
    if (prediction->alphas > 0)
        us_text_printf(yaml, "alphas: %.12g\n", prediction->alphas);
    write_incomplete(prediction, yaml);
    write_correlations(prediction, yaml);
}

bool us_prediction_is_finite(const struct us_prediction *prediction, us_error *error)
{
    for (size_t bin = 0; bin < prediction->binning.bin_count; bin++) {
        bool finite = isfinite(prediction->values[bin]) && isfinite(prediction->mc_errors[bin]);
        for (size_t i = 0; i < prediction->extra_count; i++)
            finite = finite && isfinite(prediction->extras[i][bin]);
        if (!finite)
            return us_fail(error, "the prediction for %s is not finite; check the model",
                           us_bin_label(&prediction->binning, bin).text);
    }
    return true;
}

bool us_prediction_write(const struct us_prediction *prediction, FILE *file, us_error *error)
{
    if (!us_prediction_is_finite(prediction, error))
        return false;
    struct us_text header = {0};
    write_header(prediction, &header);
    us_writer *writer = us_writer_open(file, "prediction", VERSION, &header, false, error);
    us_text_free(&header);
    if (!writer)
        return false;
    for (size_t bin = 0; bin < prediction->binning.bin_count; bin++) {
        us_writer_printf(writer, "%zu %.14e %.14e", bin, prediction->values[bin],
                         prediction->mc_errors[bin]);
        us_write_edges(writer, &prediction->binning, bin);
        for (size_t i = 0; i < prediction->extra_count; i++)
            us_writer_printf(writer, " %.14e", prediction->extras[i][bin]);
        us_writer_printf(writer, "\n");
    }
    return us_writer_close(writer, error);
}

/* HEPData's YAML tables; see unisigma-data(5). */
#include "formats/error_matrix.h"
#include "formats/hepdata/qualifiers.h"

#include "base/number.h"
#include "data/edges.h"
#include "formats/hepdata/montblanc.h"

#include <string.h>
#include <strings.h>

struct table {
    const struct us_reading *reading;
    bool *measured; /* [point] */
    struct us_lost_entries lost_points, lost_errors;
};

bool us_is_hepdata(const struct us_lines *lines)
{
    return us_has_line(lines, "dependent_variables") || us_has_line(lines, "independent_variables");
}

static const struct us_node *parse(const struct us_lines *lines, const struct us_reading *reading)
{
    struct us_text yaml = {0};
    for (size_t i = 0; i < lines->count; i++)
        us_text_printf(&yaml, "%s\n", lines->items[i]);
    const struct us_node *table =
        us_text_ok(&yaml, reading->error)
            ? us_card_parse(reading->scratch, lines->name, 1, us_text_string(&yaml), reading->error)
            : NULL;
    us_text_free(&yaml);
    return table;
}

static const struct us_node *list_at(const struct us_node *map, const char *key, us_error *error)
{
    const struct us_node *list = map ? us_node_require(map, key, error) : NULL;
    return us_node_expect(list, US_NODE_LIST, error) ? list : NULL;
}

static const struct us_node *choose_variable(const struct us_node *table, const char *wanted,
                                             us_error *error)
{
    const struct us_node *list = list_at(table, "dependent_variables", error);
    const struct us_node *chosen = NULL;
    struct us_text names = {0};
    int64_t number = wanted ? 0 : 1;
    if (!list)
        return NULL;
    if (wanted && !us_parse_integer(wanted, &number))
        number = 0;
    for (size_t k = 0; k < list->count; k++) {
        const char *name = us_text_at(&list->items[k], "header", "name");
        us_text_printf(&names, "%s%zu (%s)", k > 0 ? ", " : "", k + 1, name);
        if (!chosen && (number == (int64_t)k + 1 || (wanted && strcasecmp(name, wanted) == 0)))
            chosen = &list->items[k];
    }
    if (!chosen)
        us_node_error(list, error, "there is no dependent variable %s; --select takes %s",
                      wanted ? wanted : "at all", us_text_string(&names));
    else if (!wanted && list->count > 1)
        us_notice(error, "%s: taking the first dependent variable; --select takes %s", list->file,
                  us_text_string(&names));
    us_text_free(&names);
    return chosen;
}

static bool read_bin(const char *name, const struct us_node *bin, double *low, double *high)
{
    struct us_interval range;
    if (us_parse_edge(us_text_at(bin, "low", NULL), low) &&
        us_parse_edge(us_text_at(bin, "high", NULL), high))
        return true;
    if (us_parse_range(name, us_text_at(bin, "value", NULL), &range) == US_NO_RANGE)
        return false;
    *low = range.low;
    *high = range.high;
    return true;
}

/* An independent variable. Where a bin is a text, `low` is NaN. */
struct variable {
    const char *name;
    const struct us_node *bins;
    double *low, *high;
    size_t text_count;
};

static bool read_variable(const struct us_node *node, size_t count,
                          const struct us_reading *reading, struct variable *variable)
{
    *variable = (struct variable){
        .name = us_text_at(node, "header", "name"),
        .bins = list_at(node, "values", reading->error),
        .low = US_NEW(reading->scratch, count, double, reading->error),
        .high = US_NEW(reading->scratch, count, double, reading->error),
    };
    if (!variable->bins || !variable->low || !variable->high)
        return false;
    if (variable->bins->count != count)
        return us_node_fail(
            variable->bins, reading->error,
            "%s has %zu values, but the dependent variable has %zu; is the file complete?",
            variable->name, variable->bins->count, count);
    for (size_t i = 0; i < count; i++) {
        const struct us_node *bin = &variable->bins->items[i];
        if (read_bin(variable->name, bin, &variable->low[i], &variable->high[i]))
            continue;
        if (!us_node_find(bin, "value") && !(us_node_find(bin, "low") && us_node_find(bin, "high")))
            return us_node_fail(bin, reading->error,
                                "a bin needs the numbers `low` and `high`, or a `value`");
        variable->low[i] = NAN;
        variable->text_count++;
    }
    return true;
}

/* The first of a bin's entries that is no number. */
static const char *text_of(const struct us_node *bin)
{
    double unused = 0;
    if (us_node_find(bin, "value"))
        return us_text_at(bin, "value", NULL);
    return us_text_at(bin, us_parse_edge(us_text_at(bin, "low", NULL), &unused) ? "high" : "low",
                      NULL);
}

/* A few texts among a variable's bins lose their points. With more, the variable is not used. */
static bool read_independent(const struct us_node *node, struct table *table)
{
    const struct us_reading *reading = table->reading;
    const size_t count = reading->set->binning.bin_count;
    struct variable variable;
    if (!read_variable(node, count, reading, &variable))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct us_node *bin = &variable.bins->items[i];
        if (!isnan(variable.low[i]))
            continue;
        if (2 * variable.text_count > count) {
            us_notice(reading->error,
                      "%s:%zu: '%s' is no number or range, so %s is not used as a variable",
                      bin->file, bin->line, text_of(bin), variable.name);
            return true;
        }
        if (table->measured[i])
            us_lose_entry(&table->lost_points, bin->line, text_of(bin));
        table->measured[i] = false;
    }
    return us_dataset_add_observable(reading->set, variable.name, variable.low, variable.high,
                                     reading->pool, reading->error);
}

static bool read_qualifiers(const struct us_node *list, const struct us_reading *reading)
{
    const size_t count = list ? list->count : 0;
    struct us_qualifier *qualifiers =
        US_NEW(reading->scratch, count, struct us_qualifier, reading->error);
    for (size_t k = 0; qualifiers && k < count; k++)
        qualifiers[k] = (struct us_qualifier){us_text_at(&list->items[k], "name", NULL),
                                              us_text_at(&list->items[k], "value", NULL)};
    return qualifiers && us_add_qualifiers(qualifiers, count, reading);
}

/* An empty side of a one-sided error is zero. */
static bool read_size(const struct us_node *node, double value, double *size, struct table *table)
{
    const char *text = "";
    if (node && !us_node_string(node, &text, table->reading->error))
        return false;
    const char *end = us_scan_number(us_skip_blanks(text), size);
    end = end ? us_skip_blanks(end) : "?";
    if (*end == '%')
        *size *= US_PERCENT * value;
    if (*us_skip_blanks(end + (*end == '%')) == '\0')
        return true;
    *size = 0;
    if (node && !us_is_missing(text))
        us_lose_entry(&table->lost_errors, node->line, text);
    return true;
}

static bool read_error(const struct us_node *node, double value, double *size, struct table *table)
{
    us_error *error = table->reading->error;
    static const char *const keys[] = {"label", "symerror", "asymerror", NULL};
    static const char *const sides[] = {"plus", "minus", NULL};
    const struct us_node *pair = us_node_find(node, "asymerror");
    double plus = 0;
    double minus = 0;
    if (!us_node_keys(node, keys, error))
        return false;
    if (!pair) {
        const struct us_node *symmetric = us_node_require(node, "symerror", error);
        return symmetric && read_size(symmetric, value, size, table);
    }
    if (!us_node_keys(pair, sides, error) ||
        !read_size(us_node_find(pair, "plus"), value, &plus, table) ||
        !read_size(us_node_find(pair, "minus"), value, &minus, table))
        return false;
    *size = us_symmetrise(plus, minus);
    return true;
}

/* A label's second use in a point goes to its second column. users[column] is the last point that
 * filled it, plus one. */
static double *column_for(const char *label, size_t point, size_t *users,
                          const struct us_reading *reading)
{
    struct us_dataset *set = reading->set;
    const struct us_uncertainty kind =
        us_uncorrelated_kind(us_one_word(label, "error", reading->scratch, reading->error));
    if (!kind.name)
        return NULL;
    size_t k = 0;
    while (k < set->uncertainty_count &&
           (users[k] == point + 1 || strcasecmp(set->uncertainties[k].name, kind.name) != 0))
        k++;
    if (k == set->uncertainty_count &&
        !us_dataset_add_uncertainty(set, kind, reading->pool, reading->error))
        return NULL;
    users[k] = point + 1;
    return set->uncertainties[k].sizes;
}

static bool read_points(const struct us_node *points, struct table *table)
{
    const struct us_reading *reading = table->reading;
    static const char *const keys[] = {"value", "errors", NULL};
    us_error *error = reading->error;
    size_t *users = US_NEW(reading->scratch, US_MAX_UNCERTAINTIES, size_t, error);
    for (size_t i = 0; users && i < points->count; i++) {
        const struct us_node *point = &points->items[i];
        const struct us_node *errors = us_node_find(point, "errors");
        double *value = &reading->set->values[i];
        if (!us_node_keys(point, keys, error) || !us_node_require(point, "value", error))
            return false;
        const char *text = us_text_at(point, "value", NULL);
        table->measured[i] = us_parse_number(text, value);
        if (!table->measured[i] && !us_is_missing(text))
            us_lose_entry(&table->lost_points, us_node_find(point, "value")->line, text);
        if (!table->measured[i] || !errors ||
            (errors->kind == US_NODE_SCALAR && us_is_missing(errors->text)))
            continue;
        if (!us_node_expect(errors, US_NODE_LIST, error))
            return false;
        for (size_t k = 0; k < errors->count; k++) {
            const struct us_node *node = &errors->items[k];
            double *sizes = column_for(us_text_at(node, "label", NULL), i, users, reading);
            if (!sizes || !read_error(node, *value, &sizes[i], table))
                return false;
        }
    }
    return users != NULL;
}

bool us_hepdata_read(const struct us_lines *lines, const struct us_reading *reading)
{
    struct us_dataset *set = reading->set;
    us_error *error = reading->error;
    const struct us_node *root = parse(lines, reading);
    const struct us_node *variable = choose_variable(root, reading->options->select, error);
    const struct us_node *points = list_at(variable, "values", error);
    const struct us_node *independent =
        points ? list_at(root, "independent_variables", error) : NULL;
    if (!independent || !us_dataset_init(set, lines->name, points->count, reading->pool, error))
        return false;
    if (us_is_montblanc(variable))
        return us_montblanc_read(variable, independent, reading);
    struct table table = {.reading = reading,
                          .measured = US_NEW(reading->scratch, points->count, bool, error)};
    set->binning.title =
        us_pool_string(reading->pool, us_text_at(variable, "header", "name"), error);
    set->binning.unit = us_pool_string(
        reading->pool, us_plain_unit(us_text_at(variable, "header", "units")).text, error);
    if (!table.measured || !set->binning.title || !set->binning.unit ||
        !read_points(points, &table))
        return false;
    for (size_t k = 0; k < independent->count; k++)
        if (!read_independent(&independent->items[k], &table))
            return false;
    us_keep_measured(set, table.measured);
    us_tell_of_lost(reading, &table.lost_points, &table.lost_errors);
    if (!read_qualifiers(us_node_find(variable, "qualifiers"), reading) ||
        !us_settle_totals(reading))
        return false;
    us_tell_of_sources(reading);
    return true;
}

/* The variables of the rows come before those of the columns, or alternate with them. */
static bool read_sides(const struct us_node *variables, const struct us_reading *reading,
                       struct us_matrix_entries *entries)
{
    const size_t count = variables->count;
    const bool alternate =
        count > 2 && us_same_variable(us_text_at(&variables->items[0], "header", "name"),
                                      us_text_at(&variables->items[1], "header", "name"));
    struct us_dataset sides[2];
    sides[0] = sides[1] =
        (struct us_dataset){.path = entries->file, .binning.bin_count = entries->count};
    for (size_t k = 0; k < count; k++) {
        struct variable variable;
        if (!read_variable(&variables->items[k], entries->count, reading, &variable))
            return false;
        if (variable.text_count > 0 || count % 2 == 1) {
            us_notice(reading->error,
                      "%s: '%s' does not give the bins of the entries, so they are taken row by "
                      "row, in the data's order",
                      entries->file, variable.name);
            return true;
        }
        if (!us_dataset_add_observable(&sides[alternate ? k % 2 : k >= count / 2], variable.name,
                                       variable.low, variable.high, reading->scratch,
                                       reading->error))
            return false;
    }
    memcpy(entries->sides, sides, sizeof sides);
    return true;
}

bool us_hepdata_entries(const struct us_lines *lines, const struct us_reading *reading,
                        struct us_matrix_entries *entries)
{
    us_error *error = reading->error;
    const struct us_node *root = parse(lines, reading);
    const struct us_node *variable = choose_variable(root, "1", error);
    const struct us_node *points = list_at(variable, "values", error);
    const struct us_node *independent = us_node_find(root, "independent_variables");
    if (!points)
        return false;
    *entries = (struct us_matrix_entries){
        .file = lines->name,
        .heading = us_text_at(variable, "header", "name"),
        .unit = us_text_at(variable, "header", "units"),
        .count = points->count,
        .values = US_NEW(reading->scratch, points->count, double, error),
    };
    if (us_node_find(root, "dependent_variables")->count > 1)
        us_notice(error, "%s: taking the first of its matrices, '%s'", lines->name,
                  entries->heading);
    size_t texts = 0;
    for (size_t i = 0; entries->values && i < points->count; i++) {
        const struct us_node *value = us_node_require(&points->items[i], "value", error);
        const char *text = NULL;
        if (!us_node_string(value, &text, error))
            return false;
        if (us_parse_number(text, &entries->values[i]))
            continue;
        entries->values[i] = NAN;
        if (!us_is_missing(text) && texts++ == 0)
            us_notice(error,
                      "%s:%zu: '%s' is not a number, so this entry is left out, and so are others "
                      "like it",
                      value->file, value->line, text);
    }
    return entries->values && (!independent || read_sides(independent, reading, entries));
}

/* The meaning of each key is that which the class DataHandler of NangaParbat gives it. */
#include "formats/hepdata/montblanc.h"

#include <math.h>
#include <strings.h>

enum process { ANNIHILATION, SIDIS };
static const char *const PROCESSES[] = {"SIA", "SIDIS", NULL};

enum label { UNCORRELATED, ADDITIVE, MULTIPLICATIVE, LABELS };
static const char *const LABEL_NAMES[] = {"unc", "add", "mult", NULL};
enum { MOST_SOURCES = 1000, DECIMAL = 10 };

struct table {
    const struct us_reading *reading;
    const struct us_node *variable, *independent;
};

static const struct us_node *qualifier(const struct us_node *variable, const char *name)
{
    const struct us_node *list = us_node_find(variable, "qualifiers");
    for (size_t k = 0; list && list->kind == US_NODE_LIST && k < list->count; k++)
        if (strcasecmp(us_text_at(&list->items[k], "name", NULL), name) == 0)
            return &list->items[k];
    return NULL;
}

bool us_is_montblanc(const struct us_node *variable)
{
    return qualifier(variable, "Vs") &&
           us_name_index(us_text_at(qualifier(variable, "process"), "value", NULL), PROCESSES) >= 0;
}

static bool number_at(const struct us_node *map, const char *key, double *value, us_error *error)
{
    return us_node_number(us_node_require(map, key, error), value, error);
}

/* An absent qualifier leaves *value as it is. */
static bool read_number(const struct table *table, const char *name, double *value)
{
    const struct us_node *node = qualifier(table->variable, name);
    return !node || number_at(node, "value", value, table->reading->error);
}

static bool add_range(const struct table *table, const char *name, double low, double high)
{
    const struct us_reading *reading = table->reading;
    return us_dataset_add_condition(reading->set, name, (struct us_interval){low, high},
                                    reading->pool, reading->error);
}

static bool add_number(const struct table *table, const char *name, double value)
{
    return add_range(table, name, value, value);
}

/* The n-th error of a label is one source at all points. Uncorrelated ones add in quadrature. */
static double *column_of(const struct table *table, enum label label, size_t n,
                         double *columns[LABELS][MOST_SOURCES])
{
    const struct us_reading *reading = table->reading;
    const struct us_uncertainty kind = {
        .name = LABEL_NAMES[label],
        .reach = label == UNCORRELATED ? US_UNCORRELATED : US_WITHIN_SET,
        .growth = label == MULTIPLICATIVE ? US_MULTIPLICATIVE : US_ADDITIVE};
    if (!columns[label][n])
        columns[label][n] =
            us_dataset_add_uncertainty(reading->set, kind, reading->pool, reading->error);
    return columns[label][n];
}

static bool read_point(const struct table *table, const struct us_node *point, size_t index,
                       double *columns[LABELS][MOST_SOURCES])
{
    us_error *error = table->reading->error;
    double *value = &table->reading->set->values[index];
    const struct us_node *errors = us_node_require(point, "errors", error);
    if (!us_node_expect(errors, US_NODE_LIST, error) || !number_at(point, "value", value, error))
        return false;
    if (errors->count > MOST_SOURCES)
        return us_node_fail(errors, error, "a point has at most %d errors", MOST_SOURCES);
    size_t seen[LABELS] = {0};
    for (const struct us_node *node = errors->items; node < errors->items + errors->count; node++) {
        int label;
        double size;
        if (!us_node_choice(us_node_require(node, "label", error), LABEL_NAMES, &label, error) ||
            !number_at(node, "value", &size, error))
            return false;
        double *sizes =
            column_of(table, (enum label)label, label == UNCORRELATED ? 0 : seen[label]++, columns);
        if (!sizes)
            return false;
        sizes[index] = label == UNCORRELATED ? hypot(sizes[index], size) : size * *value;
    }
    return true;
}

/* NULL if the file has no such variable. */
static const struct us_node *values_of(const struct table *table, const char *name)
{
    for (size_t k = 0; k < table->independent->count; k++)
        if (strcasecmp(us_text_at(&table->independent->items[k], "header", "name"), name) == 0)
            return us_node_find(&table->independent->items[k], "values");
    return NULL;
}

static bool check_length(const struct table *table, const struct us_node *values, const char *name)
{
    const size_t count = table->reading->set->binning.bin_count;
    if (!values)
        return us_node_fail(table->independent, table->reading->error, "the variable %s is missing",
                            name);
    return (values->kind == US_NODE_LIST && values->count == count) ||
           us_node_fail(values, table->reading->error,
                        "%s needs one entry for each of the %zu values", name, count);
}

static bool is_integrated(const struct table *table, const char *name, bool *integrated)
{
    *integrated = false;
    return us_node_optional_flag(qualifier(table->variable, name), "integrate", integrated,
                                 table->reading->error);
}

/* A variable is a bin if it is integrated and has edges, and else its listed value. */
static bool read_variable(const struct table *table, const char *name, bool integrated)
{
    const struct us_reading *reading = table->reading;
    const struct us_node *values = values_of(table, name);
    if (!check_length(table, values, name))
        return false;
    double *low = US_NEW(reading->scratch, 2 * values->count, double, reading->error);
    for (size_t i = 0; low && i < values->count; i++) {
        const struct us_node *item = &values->items[i];
        const bool is_bin = integrated && (us_node_find(item, "low") || us_node_find(item, "high"));
        if (!number_at(item, is_bin ? "low" : "value", &low[i], reading->error) ||
            !number_at(item, is_bin ? "high" : "value", &low[values->count + i], reading->error))
            return false;
    }
    return low && us_dataset_add_observable(reading->set, name, low, low + values->count,
                                            reading->pool, reading->error);
}

/* The Jacobian to the variable that was measured stands beside the first variable. */
static bool read_factors(const struct table *table)
{
    const struct us_reading *reading = table->reading;
    const struct us_node *values = us_node_find(table->independent->items, "values");
    double prefactor = 1;
    double *factors =
        us_dataset_add_correction(reading->set, "factor", reading->pool, reading->error);
    if (!factors || !read_number(table, "prefactor", &prefactor) ||
        !check_length(table, values, "the first variable"))
        return false;
    for (size_t i = 0; i < values->count; i++) {
        factors[i] = 1;
        if (!us_node_optional_number(&values->items[i], "factor", &factors[i], reading->error))
            return false;
        factors[i] *= prefactor;
    }
    return true;
}

/* The ids of the primary quarks, rising, as the digits of a number; all five by default. */
static bool read_tag(const struct table *table)
{
    static const char *const quarks[] = {"d", "u", "s", "c", "b", NULL};
    us_error *error = table->reading->error;
    const struct us_node *node = qualifier(table->variable, "tagging");
    const struct us_node *list = node ? us_node_require(node, "value", error) : NULL;
    if (node && !us_node_expect(list, US_NODE_LIST, error))
        return false;
    bool tagged[US_COUNT(quarks)] = {false};
    for (size_t k = 0; list && k < list->count; k++) {
        int quark;
        if (!us_node_choice(&list->items[k], quarks, &quark, error))
            return false;
        tagged[quark] = true;
    }
    double digits = 0;
    for (size_t quark = 0; quarks[quark]; quark++)
        digits = !list || tagged[quark] ? DECIMAL * digits + (double)quark + 1 : digits;
    return digits > 0 ? add_number(table, "tag", digits)
                      : us_node_fail(list, error, "tagging names no quark");
}

static bool read_annihilation(const struct table *table, double sqrts)
{
    const struct us_reading *reading = table->reading;
    const size_t count = reading->set->binning.bin_count;
    bool normalised = true;
    double *energies = US_NEW(reading->scratch, count, double, reading->error);
    for (size_t i = 0; energies && i < count; i++)
        energies[i] = sqrts;
    return energies &&
           us_dataset_add_observable(reading->set, "q", energies, energies, reading->pool,
                                     reading->error) &&
           us_node_optional_flag(qualifier(table->variable, "normalised"), "value", &normalised,
                                 reading->error) &&
           add_number(table, "normalised", normalised) && read_tag(table);
}

static bool read_limits(const struct table *table, bool binned_in_y)
{
    us_error *error = table->reading->error;
    const struct us_node *q = qualifier(table->variable, "Q"),
                         *cuts = qualifier(table->variable, "PS_reduction");
    double low, high, w;
    if (q && binned_in_y &&
        !(number_at(q, "low", &low, error) && number_at(q, "high", &high, error) &&
          add_range(table, "q2_limits", low * low, high * high)))
        return false;
    return !cuts ||
           (number_at(cuts, "W", &w, error) && add_range(table, "w_limits", w, US_OPEN_BIN_EDGE) &&
            (binned_in_y ||
             (number_at(cuts, "ymin", &low, error) && number_at(cuts, "ymax", &high, error) &&
              add_range(table, "y_limits", low, high))));
}

static bool read_sidis(const struct table *table, double sqrts)
{
    static const char *const observables[] = {"dsigma/dxdydz", "dsigma/dxdQdz", "multiplicity",
                                              NULL};
    us_error *error = table->reading->error;
    const struct us_node *observable = qualifier(table->variable, "observable");
    int choice;
    bool in_x, in_q;
    double protons = 1;
    if (!observable)
        return us_node_fail(table->variable, error, "the qualifier 'observable' is missing");
    return us_node_choice(us_node_require(observable, "value", error), observables, &choice,
                          error) &&
           is_integrated(table, "x", &in_x) && is_integrated(table, "Q", &in_q) &&
           read_variable(table, "x", in_x) &&
           ((choice != 0 && !values_of(table, "y")) ||
            read_variable(table, "y", in_q && choice == 0)) &&
           read_variable(table, "Q2", in_q && choice != 0) &&
           read_number(table, "target_isoscalarity", &protons) &&
           add_number(table, "neutrons", 1 - protons) && add_number(table, "sqrts", sqrts) &&
           read_limits(table, choice == 0);
}

bool us_montblanc_read(const struct us_node *variable, const struct us_node *independent,
                       const struct us_reading *reading)
{
    const struct table table = {reading, variable, independent};
    const struct us_node *points = us_node_find(variable, "values");
    struct us_binning *binning = &reading->set->binning;
    double *(*columns)[MOST_SOURCES] =
        us_pool_alloc(reading->scratch, LABELS, sizeof *columns, reading->error);
    binning->title =
        us_pool_string(reading->pool, us_text_at(variable, "header", "title"), reading->error);
    if (!columns || !binning->title)
        return false;
    for (size_t i = 0; i < points->count; i++)
        if (!read_point(&table, &points->items[i], i, columns))
            return false;
    double sqrts = 0, charge = 0;
    bool in_z;
    const int process =
        us_name_index(us_text_at(qualifier(variable, "process"), "value", NULL), PROCESSES);
    return is_integrated(&table, "z", &in_z) && read_variable(&table, "z", in_z) &&
           read_factors(&table) && read_number(&table, "Vs", &sqrts) &&
           read_number(&table, "charge", &charge) && add_number(&table, "charge", charge) &&
           (process == ANNIHILATION ? read_annihilation : read_sidis)(&table, sqrts);
}

/* A number is the moment of a valence density at z = 1, which the evolution conserves, and so it is
 * taken from the input. A momentum is an evolved moment at z = 2, and the first moment of a
 * polarised density one at z = 1. */
#include "model/integrals.h"

#include "model/densities.h"
#include "model/expression.h"

#include <math.h>
#include <string.h>

/* Off the axis by this much, the poles of s and sbar at z = 1 leave the real part alone. */
static const double OFF_AXIS = 1e-6;
/* A number converges if x f falls from the first of these x to the second, or has cancelled. */
static const double SMALL_X = 1e-30, SMALLER_X = 1e-60, CANCELLED = 1e-10;

struct sum {
    const char *name, *formula;
};

static const struct sum MOMENTA[] = {
    {"total", "g+d+u+s+c+b+t+sea/2"},
    {"g", NULL},
    {"quarks", "d+u+s+c+b+t+sea/2"},
    {"u+ubar", NULL},
    {"d+dbar", NULL},
    {"s+sbar", NULL},
    {"c+cbar", NULL},
    {"b+bbar", NULL},
    {"t+tbar", NULL},
    {"uv", NULL},
    {"dv", NULL},
    {"ubar", NULL},
    {"dbar", NULL},
    {"s-sbar", NULL},
};

/* `spin` is what the helicities give to the proton's spin of 1/2. */
static const struct sum FIRST_MOMENTS[] = {
    {"a3", "u+ubar-d-dbar"},
    {"a8", "u+ubar+d+dbar-2*(s+sbar)"},
    {"quarks", "d+u+s+c+b+t+sea/2"},
    {"g", NULL},
    {"spin", "g+(d+u+s+c+b+t+sea/2)/2"},
    {"u+ubar", NULL},
    {"d+dbar", NULL},
    {"s+sbar", NULL},
    {"c+cbar", NULL},
    {"uv", NULL},
    {"dv", NULL},
};

/* The evolved moments that are given, with the words for one and for all of them. */
static const struct moments {
    double z;
    const char *word, *key;
    const struct sum *sums;
    size_t count;
} OF_MOMENTUM = {2, "momentum", "momenta", MOMENTA, US_COUNT(MOMENTA)},
  OF_HELICITY = {1, "helicity", "helicities", FIRST_MOMENTS, US_COUNT(FIRST_MOMENTS)};

enum { MAX_ROWS = US_MAX_SUM_RULES + US_COUNT(MOMENTA), NAME_SIZE = 32 };

static const struct moments *moments_of(const us_model *model)
{
    return us_model_theory(model)->kind == US_POLARISED ? &OF_HELICITY : &OF_MOMENTUM;
}

struct row {
    bool is_number;
    char name[NAME_SIZE];
    const struct us_sum_rule *rule; /* of a number */
    struct us_expression formula;   /* of an evolved moment */
    double *values;                 /* [member] */
    struct us_band band;
};

struct table {
    struct us_pool pool;
    const us_model *model;
    const struct us_members *members; /* or NULL */
    size_t count;
    struct row rows[MAX_ROWS];
};

static size_t member_count(const struct table *table)
{
    return table->members ? table->members->count + 1 : 1;
}

/* Leaves out the flavours that are not active at q0. */
static void add_number(struct table *table, const struct us_sum_rule *rule)
{
    struct row row = {.is_number = true, .rule = rule};
    for (size_t i = 0; i < us_theory_input_count(us_model_theory(table->model)); i++) {
        const size_t length = strlen(row.name);
        if (rule->weights[i] != 0)
            snprintf(row.name + length, NAME_SIZE - length, "%s%s",
                     rule->weights[i] < 0 ? "-"
                     : length             ? "+"
                                          : "",
                     us_input_name(i));
    }
    if (row.name[0])
        table->rows[table->count++] = row;
}

static bool list_rows(struct table *table, us_error *error)
{
    const struct us_sum_rule *rules = us_kinds[us_model_theory(table->model)->kind].sum_rules;
    const struct moments *moments = moments_of(table->model);
    for (size_t r = 0; r < US_MAX_SUM_RULES && moments == &OF_MOMENTUM; r++)
        if (rules[r].kind == US_NUMBER_RULE)
            add_number(table, &rules[r]);
    for (const struct sum *sum = moments->sums; sum < moments->sums + moments->count; sum++) {
        struct row *row = &table->rows[table->count++];
        const struct us_node node = {
            .kind = US_NODE_SCALAR, .file = "", .text = sum->formula ? sum->formula : sum->name};
        snprintf(row->name, NAME_SIZE, "%s", sum->name);
        if (!us_expression_read(&node, us_parton_names, &table->pool, &row->formula, error))
            return false;
    }
    for (size_t r = 0; r < table->count; r++)
        if (!(table->rows[r].values = US_NEW(&table->pool, member_count(table), double, error)))
            return false;
    return true;
}

/* The rule's combination of x f, or 0 if it has cancelled. */
static double combination(const us_input *input, const struct us_sum_rule *rule, double x)
{
    double xf[US_INPUTS], sum = 0, size = 0;
    us_input_densities(input, x, xf);
    for (size_t i = 0; i < US_INPUTS; i++)
        if (rule->weights[i] != 0) {
            sum += rule->weights[i] * xf[i];
            size += fabs(xf[i]);
        }
    return fabs(sum) > CANCELLED * size ? sum : 0;
}

/* A moment is continued analytically past a divergence, so that must be looked for in x. */
static double number_of(const us_input *input, const struct us_sum_rule *rule)
{
    const double end = combination(input, rule, SMALLER_X);
    if (end != 0 && fabs(end) >= fabs(combination(input, rule, SMALL_X)))
        return copysign(INFINITY, end);
    const double one = 1;
    double moments[US_INPUTS][2], sum = 0;
    us_input_moments(input, &(struct us_nodes){1, &one, &OFF_AXIS}, moments[0]);
    for (size_t i = 0; i < US_INPUTS; i++)
        if (rule->weights[i] != 0)
            sum += rule->weights[i] * moments[i][0];
    return sum;
}

static bool find_moments(const us_model *model, double scale, double named[US_PARTON_NAMES],
                         us_error *error)
{
    const struct us_leg leg = us_model_leg(model);
    const struct moments *wanted = moments_of(model);
    if (us_leg_pole(leg) >= wanted->z)
        return us_fail(error, "the %s diverges, since a PDF grows as 1/x^%g or faster",
                       wanted->word, wanted->z);
    double complex z = wanted->z, weight = 1;
    us_operator *op = us_operator_new(leg, error);
    const bool ok = op && us_operator_set_scales(op, &scale, 1, error) &&
                    us_operator_set_rule(op, &(struct us_rule){1, &z, &weight}, error);
    if (ok) {
        double moments[2 * US_PARTONS], shares[US_PARTONS];
        us_operator_moments(op, &(struct us_kernels){0}, 0, moments);
        for (size_t parton = 0; parton < US_PARTONS; parton++)
            shares[parton] = moments[2 * parton];
        us_parton_values(shares, named);
    }
    us_operator_free(op);
    return ok;
}

static bool evaluate(struct table *table, double scale, us_error *error)
{
    us_model *model = us_model_copy(table->model, error);
    bool ok = model != NULL;
    for (size_t m = 0; ok && m < member_count(table); m++) {
        double named[US_PARTON_NAMES];
        ok = (m == 0 || us_members_select(table->members, m, model, error)) &&
             find_moments(model, scale, named, error);
        for (struct row *row = table->rows; ok && row < table->rows + table->count; row++)
            row->values[m] = row->is_number ? number_of(us_model_input(model), row->rule)
                                            : us_expression_value(&row->formula, named);
    }
    us_model_free(model);
    for (struct row *row = table->rows; ok && table->members && row < table->rows + table->count;
         row++) {
        row->band = us_members_band(table->members, row->values, 1);
        for (size_t m = 0; m < member_count(table); m++)
            if (isinf(row->values[m]))
                row->band = (struct us_band){-INFINITY, INFINITY};
    }
    return ok;
}

static void write_rows(const struct table *table, double scale, struct us_text *text)
{
    for (const struct row *row = table->rows; row < table->rows + table->count; row++) {
        us_text_printf(text, "%-8.6g %-8s %-7s %11.8f", scale,
                       row->is_number ? "number" : moments_of(table->model)->word, row->name,
                       row->values[0]);
        if (table->members)
            us_text_printf(text, " %11.8f %11.8f", row->band.low, row->band.high);
        us_text_printf(text, "\n");
    }
}

bool us_integrals_write(const us_model *model, const struct us_members *members, const char *scales,
                        FILE *file, us_error *error)
{
    double list[US_MAX_LISTED_SCALES] = {us_model_theory(model)->q0};
    size_t count = 1;
    struct table table = {.model = model, .members = members};
    struct us_text text = {0};
    bool ok = (!scales || us_scales_parse(scales, list, &count, error)) &&
              (!members || us_members_require(members, error)) && list_rows(&table, error);
    us_text_printf(&text, "# q      integral partons       value%s\n",
                   members ? "         low        high" : "");
    for (size_t s = 0; ok && s < count; s++) {
        ok = evaluate(&table, list[s], error);
        if (!ok)
            break;
        us_leg_notice_dropped_quark(us_model_leg(model), list[s], error);
        write_rows(&table, list[s], &text);
    }
    ok = ok && us_text_ok(&text, error) &&
         (fputs(us_text_string(&text), file) != EOF || us_fail(error, "cannot write the table"));
    us_text_free(&text);
    us_pool_free(&table.pool);
    return ok;
}

static void describe_value(double value, struct us_text *yaml)
{
    if (isinf(value))
        us_text_add(yaml, value < 0 ? "-.inf" : ".inf");
    else
        us_text_printf(yaml, "%.5f", value);
}

static void describe_rows(const struct table *table, bool of_numbers, struct us_text *yaml)
{
    for (const struct row *row = table->rows; row < table->rows + table->count; row++) {
        if (row->is_number != of_numbers || (!of_numbers && row->values[0] == 0))
            continue;
        us_text_printf(yaml, "    %s: {value: ", row->name);
        describe_value(row->values[0], yaml);
        if (table->members) {
            us_text_add(yaml, ", low: ");
            describe_value(row->band.low, yaml);
            us_text_add(yaml, ", high: ");
            describe_value(row->band.high, yaml);
        }
        us_text_add(yaml, "}\n");
    }
}

void us_integrals_describe(const us_model *model, const struct us_members *members,
                           struct us_text *yaml)
{
    us_error ignored = {0};
    struct table table = {.model = model,
                          .members = us_members_require(members, &ignored) ? members : NULL};
    if (list_rows(&table, &ignored) && evaluate(&table, us_model_theory(model)->q0, &ignored)) {
        us_text_add(yaml, table.rows[0].is_number ? "  numbers:\n" : "");
        describe_rows(&table, true, yaml);
        us_text_printf(yaml, "  %s:\n", moments_of(model)->key);
        describe_rows(&table, false, yaml);
    }
    us_pool_free(&table.pool);
}

/* The sum rules: linear conditions on the moments at z = 1 and z = 2, each of which fixes a norm.
 */
#include "model/internal.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Indexed by the rule's kind. */
static const double rule_points[] = {1, 2};

static double weight_of(const us_model *model, const struct us_sum_rule *rule, size_t term)
{
    const struct us_shares shares =
        us_card_flavour_shares(model->input.terms[term].flavour, model->input.whole);
    double weight = 0;
    for (size_t i = 0; i < shares.count; i++)
        weight += shares.weights[i] * rule->weights[shares.inputs[i]];
    return weight;
}

static bool is_named(const struct us_sum_rule *rule, const char *word)
{
    return rule->word && strcasecmp(rule->word, word) == 0;
}

bool us_is_rule_word(enum us_kind_name kind, const char *word)
{
    for (size_t r = 0; r < US_MAX_SUM_RULES; r++)
        if (is_named(&us_kinds[kind].sum_rules[r], word))
            return true;
    return false;
}

/* The one rule of this name that the term enters. */
static const struct us_sum_rule *find_rule(const us_model *model, const char *word, size_t term,
                                           us_error *error)
{
    const struct us_kind *kind = &us_kinds[model->theory.kind];
    const struct us_sum_rule *found = NULL, *named = NULL;
    size_t count = 0;
    for (const struct us_sum_rule *rule = kind->sum_rules;
         rule < kind->sum_rules + US_MAX_SUM_RULES; rule++) {
        if (!is_named(rule, word))
            continue;
        named = rule;
        if (weight_of(model, rule, term) != 0) {
            found = rule;
            count++;
        }
    }
    const char *name = us_card_flavour_names[model->input.terms[term].flavour];
    if (!named)
        us_error_set(error, "%s have no %s sum rule; give the norm a number or a parameter",
                     kind->plural, word);
    else if (count > 1)
        us_error_set(error, "%s enters two number sum rules; leave them the norms of u and d",
                     name);
    else if (count == 0 && is_named(named, "number"))
        us_error_set(
            error,
            "%s has no number sum rule; there are those of uv, dv, s - sbar, c - cbar and b - bbar",
            name);
    else if (count == 0)
        us_error_set(error, "%s does not enter the %s sum rule; leave it a norm of %s", name,
                     named->word, named->kind == US_MOMENTUM_RULE ? "g" : "u or d");
    return count == 1 ? found : NULL;
}

bool us_sum_rule_add(us_model *model, const char *word, size_t term, us_error *error)
{
    const struct us_sum_rule *rule = find_rule(model, word, term, error);
    if (!rule)
        return false;
    for (size_t r = 0; r < model->fixed_norm_count; r++) {
        const struct us_fixed_norm *other = &model->fixed_norms[r];
        if (other->rule == rule)
            return us_fail(
                error, "this %s sum rule already fixes a norm of %s; it can fix only one",
                rule->word, us_card_flavour_names[model->input.terms[other->term].flavour]);
        if (other->rule->kind != rule->kind && weight_of(model, other->rule, term) != 0 &&
            weight_of(model, rule, other->term) != 0)
            return us_fail(error,
                           "the momentum sum rule cannot fix a flavour that is under a number "
                           "sum rule; leave it a norm of g");
    }
    model->fixed_norms[model->fixed_norm_count++] =
        (struct us_fixed_norm){.rule = rule, .term = term};
    return true;
}

void us_sum_rules_weigh(us_model *model)
{
    for (size_t r = 0; r < model->fixed_norm_count; r++)
        for (size_t t = 0; t < model->input.term_count; t++)
            model->fixed_norms[r].weights[t] = weight_of(model, model->fixed_norms[r].rule, t);
}

static bool check_convergence(const struct us_sum_rule *rule, const struct us_input_term *term,
                              us_error *error)
{
    const double limit = 1 - rule_points[rule->kind];
    for (size_t k = 0; k < term->power_count; k++)
        if (!(term->a + term->powers[k] > limit))
            return us_fail(error,
                           "the %s sum rule diverges, since x %s goes as x^%g; the power must be "
                           "above %g",
                           rule->word, us_card_flavour_names[term->flavour],
                           term->a + term->powers[k], limit);
    return true;
}

static const struct us_rule_total *total_of(const us_model *model, const struct us_sum_rule *rule)
{
    return &model->totals[rule - us_kinds[model->theory.kind].sum_rules];
}

/* What each term adds to each rule that is imposed, for a norm of 1. */
typedef double term_sums[US_MAX_INPUT_TERMS][US_MAX_SUM_RULES];

static void weigh_term(const us_model *model, size_t term,
                       const double integrals[US_SUM_RULE_KINDS], double sums[US_MAX_SUM_RULES])
{
    memset(sums, 0, US_MAX_SUM_RULES * sizeof *sums);
    for (size_t r = 0; r < model->fixed_norm_count; r++) {
        const struct us_sum_rule *rule = model->fixed_norms[r].rule;
        const double weight = model->fixed_norms[r].weights[term];
        /* The integral of a term that the rule leaves out may diverge. */
        sums[r] = weight != 0 ? weight * integrals[rule->kind] : 0;
    }
}

/* The inverse of the rules' equations for the norms that they fix. */
struct system {
    size_t count;
    double rows[US_MAX_SUM_RULES][2 * US_MAX_SUM_RULES]; /* the matrix, then its inverse */
};

static void eliminate(struct system *system, size_t k, size_t pivot)
{
    const size_t width = 2 * system->count;
    const double over = 1 / system->rows[pivot][k];
    for (size_t j = k; j < width; j++) {
        const double scaled = system->rows[pivot][j] * over;
        system->rows[pivot][j] = system->rows[k][j];
        system->rows[k][j] = scaled;
    }
    for (size_t r = 0; r < system->count; r++) {
        const double factor = r == k ? 0 : system->rows[r][k];
        for (size_t j = k; factor != 0 && j < width; j++)
            system->rows[r][j] -= factor * system->rows[k][j];
    }
}

/* Gauss and Jordan's method; GSL's would call the error handler of the user's program. Returns the
 * place of a norm that the rules cannot fix, or else their number. */
static size_t factorise(const us_model *model, term_sums sums, struct system *system)
{
    const size_t count = system->count = model->fixed_norm_count;
    for (size_t r = 0; r < count; r++)
        for (size_t k = 0; k < count; k++) {
            system->rows[r][k] = sums[model->fixed_norms[k].term][r];
            system->rows[r][count + k] = r == k;
        }
    for (size_t k = 0; k < count; k++) {
        size_t pivot = k;
        for (size_t r = k + 1; r < count; r++)
            pivot = fabs(system->rows[r][k]) > fabs(system->rows[pivot][k]) ? r : pivot;
        if (!isnormal(system->rows[pivot][k]))
            return k;
        eliminate(system, k, pivot);
    }
    return count;
}

static void solve(const struct system *system, double *sides, size_t stride)
{
    double norms[US_MAX_SUM_RULES] = {0};
    for (size_t k = 0; k < system->count; k++)
        for (size_t r = 0; r < system->count; r++)
            norms[k] += system->rows[k][system->count + r] * sides[r * stride];
    for (size_t k = 0; k < system->count; k++)
        sides[k * stride] = norms[k];
}

bool us_sum_rules_solve(us_model *model, us_error *error)
{
    const size_t count = model->fixed_norm_count;
    if (count == 0)
        return true;
    struct us_input_term *terms = model->input.terms;
    double rests[US_MAX_SUM_RULES];
    for (size_t r = 0; r < count; r++) {
        rests[r] = total_of(model, model->fixed_norms[r].rule)->value;
        terms[model->fixed_norms[r].term].norm = 0;
    }
    struct us_last_beta last = {0};
    term_sums sums;
    for (size_t t = 0; t < model->input.term_count; t++) {
        double integrals[US_SUM_RULE_KINDS];
        us_term_integrals(&terms[t], &last, integrals);
        weigh_term(model, t, integrals, sums[t]);
        for (size_t r = 0; r < count; r++) {
            const struct us_sum_rule *rule = model->fixed_norms[r].rule;
            if (model->fixed_norms[r].weights[t] != 0 && !check_convergence(rule, &terms[t], error))
                return false;
            rests[r] -= terms[t].norm * sums[t][r];
        }
    }
    struct system system;
    const size_t failed = factorise(model, sums, &system);
    if (failed < count)
        return us_fail(
            error,
            "the %s sum rule cannot fix a term of %s whose integral is zero, or one that "
            "another rule has the same hold on",
            model->fixed_norms[failed].rule->word,
            us_card_flavour_names[terms[model->fixed_norms[failed].term].flavour]);
    solve(&system, rests, 1);
    for (size_t r = 0; r < count; r++)
        terms[model->fixed_norms[r].term].norm = rests[r];
    return true;
}

/* The first two lanes of a block of integrals are those of the two kinds of rule. */
static void weigh_partial(const us_model *model, size_t term,
                          const struct us_complex_batch *partial, double sums[US_MAX_SUM_RULES])
{
    const double integrals[] = {partial->re[0][US_NUMBER_RULE], partial->re[0][US_MOMENTUM_RULE]};
    weigh_term(model, term, integrals, sums);
}

/* The fixed norms make up for the change of each total, less that of each sum with them held. */
void us_sum_rule_slopes(const us_model *model, double slopes[][US_MAX_PARAMETERS])
{
    const size_t count = model->fixed_norm_count;
    if (count == 0)
        return;
    for (size_t r = 0; r < count; r++) {
        const struct us_rule_total *total = total_of(model, model->fixed_norms[r].rule);
        for (size_t p = 0; p < model->parameter_count; p++)
            slopes[r][p] = total->is_given && !model->parameters[p].fixed
                               ? us_expression_slope(&total->expression, model->values, p)
                               : 0;
    }
    struct us_node_block block;
    struct us_complex_batch partials[US_TERM_NUMBERS];
    us_node_block_load_integrals(&block, true);
    term_sums sums;
    for (size_t t = 0, next = 0; t < model->input.term_count; t++) {
        us_model_term_partials(model, t, next, &block, partials);
        weigh_partial(model, t, &partials[US_TERM_NORM], sums[t]);
        for (; next < model->link_count && model->links[next].term == t; next++) {
            const struct us_term_link *link = &model->links[next];
            const double factor = us_term_link_factor(model, link);
            double changes[US_MAX_SUM_RULES];
            weigh_partial(model, t, &partials[link->number], changes);
            for (size_t r = 0; r < count; r++)
                slopes[r][link->parameter] -= factor * changes[r];
        }
    }
    struct system system;
    const bool regular = factorise(model, sums, &system) == count;
    for (size_t p = 0; regular && p < model->parameter_count; p++)
        solve(&system, &slopes[0][p], US_MAX_PARAMETERS);
}

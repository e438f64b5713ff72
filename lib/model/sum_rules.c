/* The number and momentum sum rules: linear conditions on the moments at z = 1 and z = 2. */
#include "model/internal.h"

#include <math.h>
#include <string.h>

enum { RULE_KINDS = 2 };

/* Indexed by the rule's kind. */
static const double rule_points[] = {1, 2};
static const double on_axis[] = {0, 0};
static const struct us_nodes rule_nodes = {US_COUNT(rule_points), rule_points, on_axis};
static const char *const rule_names[] = {"number", "momentum"};

/* u = uv + ubar, and so for d. */
static const struct us_sum_rule momentum_rule = {
    US_MOMENTUM_RULE, 0, {1, 1, 1, 2, 2, 1, 1, 1, 1}, 1};
static const struct us_sum_rule number_rules[] = {
    {US_NUMBER_RULE, 0, {[US_INPUT_UV] = 1}, 2},
    {US_NUMBER_RULE, 0, {[US_INPUT_DV] = 1}, 1},
    {US_NUMBER_RULE, 0, {[US_INPUT_S] = 1, [US_INPUT_SBAR] = -1}, 0},
    {US_NUMBER_RULE, 0, {[US_INPUT_C] = 1, [US_INPUT_CBAR] = -1}, 0},
};

static const struct us_sum_rule *find_rule(int kind, enum us_input_flavour flavour)
{
    if (kind == US_MOMENTUM_RULE)
        return &momentum_rule;
    for (size_t r = 0; r < US_COUNT(number_rules); r++)
        if (number_rules[r].weights[flavour] != 0)
            return &number_rules[r];
    return NULL;
}

static double weight_of(const us_model *model, const struct us_sum_rule *rule, size_t term)
{
    return rule->weights[model->input.terms[term].flavour];
}

bool us_sum_rule_add(us_model *model, int kind, size_t term, us_error *error)
{
    const enum us_input_flavour flavour = model->input.terms[term].flavour;
    const struct us_sum_rule *pattern = find_rule(kind, flavour);
    if (!pattern)
        return us_fail(error,
                       "%s has no number sum rule; there are those of uv, dv, s - sbar and "
                       "c - cbar",
                       us_input_names[flavour]);
    struct us_sum_rule rule = *pattern;
    rule.term = term;

    for (size_t r = 0; r < model->rule_count; r++) {
        const struct us_sum_rule *other = &model->rules[r];
        if (weight_of(model, other, term) == 0 || weight_of(model, &rule, other->term) == 0)
            continue;
        if (other->kind == rule.kind)
            return us_fail(
                error, "this %s sum rule already fixes a norm of %s; it can fix only one",
                rule_names[kind], us_input_names[model->input.terms[other->term].flavour]);
        return us_fail(error, "the momentum sum rule cannot fix a flavour that is under a number "
                              "sum rule; leave it a norm of g");
    }

    /* The momentum rule needs every other norm, so it stays last. */
    size_t place = model->rule_count++;
    if (place > 0 && model->rules[place - 1].kind == US_MOMENTUM_RULE) {
        model->rules[place] = model->rules[place - 1];
        place--;
    }
    model->rules[place] = rule;
    return true;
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
                           rule_names[rule->kind], us_input_names[term->flavour],
                           term->a + term->powers[k], limit);
    return true;
}

static bool solve(us_model *model, const struct us_sum_rule *rule, double integrals[][RULE_KINDS],
                  us_error *error)
{
    double rest = rule->total;
    for (size_t t = 0; t < model->input.term_count; t++) {
        const struct us_input_term *term = &model->input.terms[t];
        const double weight = rule->weights[term->flavour];
        if (weight == 0)
            continue;
        if (!check_convergence(rule, term, error))
            return false;
        if (t != rule->term)
            rest -= weight * term->norm * integrals[t][rule->kind];
    }
    struct us_input_term *term = &model->input.terms[rule->term];
    term->norm = rest / (rule->weights[term->flavour] * integrals[rule->term][rule->kind]);
    if (!isfinite(term->norm))
        return us_fail(error, "the %s sum rule cannot fix a term of %s whose integral is zero",
                       rule_names[rule->kind], us_input_names[term->flavour]);
    return true;
}

bool us_sum_rules_solve(us_model *model, us_error *error)
{
    if (model->rule_count == 0)
        return true;
    struct us_last_beta last = {0};
    double integrals[US_MAX_INPUT_TERMS][RULE_KINDS];
    for (size_t t = 0; t < model->input.term_count; t++)
        us_term_integrals(&model->input.terms[t], &last, integrals[t]);
    for (size_t r = 0; r < model->rule_count; r++)
        if (!solve(model, &model->rules[r], integrals, error))
            return false;
    return true;
}

/* Fills slopes[rule][parameter] with the change of each sum while the solved norms stand still. */
static void differentiate_sums(const us_model *model, double slopes[][US_MAX_PARAMETERS],
                               us_doubles *integrals)
{
    struct us_node_block block;
    struct us_block partials[US_TERM_NUMBERS];
    us_node_block_load(&block, &rule_nodes, 0, true);
    size_t next = 0;
    for (size_t t = 0; t < model->input.term_count; t++) {
        us_term_partials(&model->input.terms[t], &block, partials);
        integrals[t] = partials[US_TERM_NORM].re[0];
        for (; next < model->link_count && model->links[next].term == t; next++) {
            const struct us_link *link = &model->links[next];
            const us_doubles change = us_link_factor(model, link) * partials[link->number].re[0];
            for (size_t r = 0; r < model->rule_count; r++) {
                const double weight = weight_of(model, &model->rules[r], t);
                if (weight != 0)
                    slopes[r][link->parameter] += weight * change[model->rules[r].kind];
            }
        }
    }
}

void us_sum_rule_slopes(const us_model *model, double slopes[][US_MAX_PARAMETERS])
{
    if (model->rule_count == 0)
        return;
    us_doubles integrals[US_MAX_INPUT_TERMS];
    for (size_t r = 0; r < model->rule_count; r++)
        memset(slopes[r], 0, model->parameter_count * sizeof slopes[r][0]);
    differentiate_sums(model, slopes, integrals);

    for (size_t r = 0; r < model->rule_count; r++) {
        const struct us_sum_rule *rule = &model->rules[r];
        for (size_t earlier = 0; earlier < r && rule->kind == US_MOMENTUM_RULE; earlier++) {
            const size_t term = model->rules[earlier].term;
            const double share = weight_of(model, rule, term) * integrals[term][rule->kind];
            for (size_t p = 0; p < model->parameter_count; p++)
                slopes[r][p] += share * slopes[earlier][p];
        }
        const double response =
            -1 / (weight_of(model, rule, rule->term) * integrals[rule->term][rule->kind]);
        for (size_t p = 0; p < model->parameter_count; p++)
            slopes[r][p] *= response;
    }
}

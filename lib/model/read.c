/* Reads the model card; see unisigma-model(5). */
#include "model/internal.h"
#include "qcd/coupling.h"

#include <math.h>
#include <string.h>

static int find_word(const struct us_node *node, const char *const *words)
{
    return node->kind == US_NODE_SCALAR ? us_name_index(node->text, words) : -1;
}

static struct us_node key_as_node(const struct us_node *node)
{
    return (struct us_node){US_NODE_SCALAR, node->file, node->line, node->key, node->key, 0, NULL};
}

static bool failed_at(const struct us_node *node, us_error *error)
{
    char cause[US_MESSAGE_SIZE];
    memcpy(cause, error->message, sizeof cause);
    return us_node_fail(node, error, "%s", cause);
}

static bool read_bound(const struct us_node *node, double *bound, us_error *error)
{
    static const char *const open[] = {".inf", "+.inf", "-.inf", "inf", "+inf",
                                       "-inf", "null",  "~",     NULL};
    return find_word(node, open) >= 0 || us_node_number(node, bound, error);
}

static bool read_bounds(const struct us_node *node, struct us_parameter *parameter, us_error *error)
{
    if (node->kind != US_NODE_LIST || node->count != 2)
        return us_node_fail(node, error, "bounds are [low, high], with -.inf or .inf for none");
    if (!read_bound(&node->items[0], &parameter->low, error) ||
        !read_bound(&node->items[1], &parameter->high, error))
        return false;
    if (!(parameter->low < parameter->high))
        return us_node_fail(node, error, "the lower bound of %s must be below the upper one",
                            parameter->name);
    if (parameter->value < parameter->low || parameter->value > parameter->high)
        return us_node_fail(node, error, "%s = %g lies outside its bounds [%g, %g]",
                            parameter->name, parameter->value, parameter->low, parameter->high);
    return true;
}

static bool read_prior(const struct us_node *node, struct us_parameter *parameter, us_error *error)
{
    static const char *const keys[] = {"mean", "width", NULL};
    if (node->kind != US_NODE_MAP)
        return us_node_fail(node, error, "a prior is written as {mean: 1.5, width: 0.2}");
    if (!us_node_keys(node, keys, error) ||
        !us_node_number(us_node_require(node, "mean", error), &parameter->prior_mean, error) ||
        !us_node_number(us_node_require(node, "width", error), &parameter->prior_width, error))
        return false;
    if (!(parameter->prior_width > 0))
        return us_node_fail(node, error, "the width of a prior must be positive");
    return true;
}

static bool read_parameter(const struct us_node *node, struct us_parameter *parameter,
                           us_error *error)
{
    static const char *const keys[] = {"value", "bounds", "fixed", "prior", NULL};
    if (node->kind == US_NODE_SCALAR)
        return us_node_number(node, &parameter->value, error);
    const struct us_node *bounds = us_node_find(node, "bounds");
    const struct us_node *prior = us_node_find(node, "prior");
    return us_node_keys(node, keys, error) &&
           us_node_number(us_node_require(node, "value", error), &parameter->value, error) &&
           us_node_optional_flag(node, "fixed", &parameter->fixed, error) &&
           (!bounds || read_bounds(bounds, parameter, error)) &&
           (!prior || read_prior(prior, parameter, error));
}

static bool read_parameters(us_model *model, const struct us_node *section, us_error *error)
{
    if (!section)
        return true;
    if (!us_node_expect(section, US_NODE_MAP, error))
        return false;
    if (section->count > US_MAX_PARAMETERS)
        return us_node_fail(section, error, "a model has at most %d parameters", US_MAX_PARAMETERS);
    for (size_t p = 0; p < section->count; p++) {
        const struct us_node *node = &section->items[p];
        if (!us_expression_is_name(node->key) || us_is_rule_word(US_UNPOLARISED, node->key) ||
            us_is_rule_word(model->theory.kind, node->key))
            return us_node_fail(
                node, error,
                "'%s' cannot name a parameter; use up to 63 letters, digits and _, no digit "
                "first, and not a sum rule such as momentum or a function such as exp",
                node->key);
        model->names[p] = us_pool_string(&model->pool, node->key, error);
        model->parameters[p] =
            (struct us_parameter){.name = model->names[p], .low = -INFINITY, .high = INFINITY};
        if (!model->names[p] || !read_parameter(node, &model->parameters[p], error))
            return false;
        model->values[p] = model->parameters[p].value;
    }
    model->parameter_count = section->count;
    return true;
}

/* Sets the target now, and whenever the parameters change. */
static bool read_formula(us_model *model, const struct us_node *node, double *target,
                         struct us_expression *expression, us_error *error)
{
    if (!us_expression_read(node, model->names, &model->pool, expression, error))
        return false;
    *target = us_expression_value(expression, model->values);
    if (!isfinite(*target))
        return us_node_fail(node, error, "'%s' is not finite", node->text);

    bool constant = true;
    for (size_t p = 0; p < model->parameter_count; p++)
        constant = constant && !us_expression_uses(expression, p);
    if (constant)
        return true;
    const char *text = us_pool_string(&model->pool, node->text, error);
    if (!text || !US_RESERVE(&model->pool, model->bindings, model->binding_capacity,
                             model->binding_count + 1, error))
        return false;
    model->bindings[model->binding_count++] = (struct us_binding){target, *expression, text};
    return true;
}

static bool is_free_in(const us_model *model, const struct us_expression *expression, size_t p)
{
    return !model->parameters[p].fixed && us_expression_uses(expression, p);
}

/* A scale or a mass: these are part of a stored cross section, and so cannot be fitted. */
static bool read_scale(us_model *model, const struct us_node *node, double *target, us_error *error)
{
    struct us_expression expression;
    if (!read_formula(model, node, target, &expression, error))
        return false;
    for (size_t p = 0; p < model->parameter_count; p++)
        if (is_free_in(model, &expression, p))
            return us_node_fail(node, error, "%s cannot be fitted; give %s 'fixed: true'",
                                node->key, model->names[p]);
    return *target > 0 || us_node_fail(node, error, "%s must be positive, in GeV", node->key);
}

static bool read_alphas(us_model *model, const struct us_node *node, us_error *error)
{
    static const char *const keys[] = {"value", "scale", NULL};
    if (!node)
        return false;
    if (node->kind != US_NODE_MAP)
        return us_node_fail(node, error, "alphas is written as {value: 0.118, scale: 91.1876}");
    return us_node_keys(node, keys, error) &&
           read_formula(model, us_node_require(node, "value", error), &model->theory.alphas_value,
                        &model->alphas, error) &&
           read_scale(model, us_node_require(node, "scale", error), &model->theory.alphas_scale,
                      error);
}

static bool read_scheme(us_model *model, const struct us_node *section, us_error *error)
{
    struct us_theory *theory = &model->theory;
    const struct us_node *masses = us_node_find(section, "masses");
    const struct us_node *nf = us_node_find(section, "nf");
    if (!masses == !nf)
        return us_node_fail(section, error, "the theory needs either 'masses' or a fixed 'nf'%s",
                            nf ? ", not both" : "");
    for (int quark = 0; quark < US_HEAVY_QUARKS; quark++)
        theory->masses[quark] = INFINITY;

    int64_t fixed_nf = US_VARIABLE_NF;
    if (nf && !us_node_integer(nf, 0, US_MAX_NF, &fixed_nf, error))
        return false;
    theory->fixed_nf = (int)fixed_nf;
    if (nf)
        return true;
    const struct us_node *top = us_node_find(masses, "top");
    return us_node_keys(masses, us_heavy_quark_names, error) &&
           read_scale(model, us_node_require(masses, "charm", error), &theory->masses[0], error) &&
           read_scale(model, us_node_require(masses, "bottom", error), &theory->masses[1], error) &&
           (!top || read_scale(model, top, &theory->masses[2], error));
}

static bool read_kind(const struct us_node *node, struct us_theory *theory, us_error *error)
{
    int kind = US_UNPOLARISED;
    const bool ok = !node || us_node_choice(node, us_kind_names, &kind, error);
    theory->kind = (enum us_kind_name)kind;
    theory->bottom_input = kind == US_FRAGMENTATION;
    return ok;
}

/* The totals of the kind's sum rules, some of which the section may set. */
static bool read_totals(us_model *model, const struct us_node *section, us_error *error)
{
    const struct us_sum_rule *rules = us_kinds[model->theory.kind].sum_rules;
    for (size_t r = 0; r < US_MAX_SUM_RULES; r++) {
        const struct us_node *node = rules[r].key ? us_node_find(section, rules[r].key) : NULL;
        struct us_rule_total *total = &model->totals[r];
        *total = (struct us_rule_total){.value = rules[r].total, .is_given = node != NULL};
        if (node && !read_formula(model, node, &total->value, &total->expression, error))
            return false;
    }
    return true;
}

static bool check_theory_keys(const us_model *model, const struct us_node *section, us_error *error)
{
    enum { COMMON = 6 };
    const char *keys[COMMON + US_MAX_SUM_RULES + 1] = {"kind",   "order",  "q0",
                                                       "alphas", "masses", "nf"};
    for (size_t r = 0, count = COMMON; r < US_MAX_SUM_RULES; r++)
        if (us_kinds[model->theory.kind].sum_rules[r].key)
            keys[count++] = us_kinds[model->theory.kind].sum_rules[r].key;
    return us_node_keys(section, keys, error);
}

static bool read_theory(us_model *model, const struct us_node *section, us_error *error)
{
    int order = US_LO;
    if (!section || !check_theory_keys(model, section, error) ||
        !read_totals(model, section, error) ||
        !us_node_choice(us_node_require(section, "order", error), us_order_names, &order, error))
        return false;
    model->theory.order = (enum us_order)order;
    if (!read_scale(model, us_node_require(section, "q0", error), &model->theory.q0, error) ||
        !read_alphas(model, us_node_require(section, "alphas", error), error) ||
        !read_scheme(model, section, error))
        return false;
    double alphas = 0;
    return (us_model_evaluate(model, model->values, error) &&
            us_alphas(&model->theory, model->theory.q0, &alphas, error)) ||
           failed_at(section, error);
}

/* One number of the newest term. */
static bool read_term_number(us_model *model, const struct us_node *node, int number,
                             double *target, us_error *error)
{
    struct us_expression expression;
    if (!read_formula(model, node, target, &expression, error))
        return false;
    for (size_t p = 0; p < model->parameter_count; p++) {
        if (!is_free_in(model, &expression, p))
            continue;
        if (!US_RESERVE(&model->pool, model->links, model->link_capacity, model->link_count + 1,
                        error))
            return false;
        model->links[model->link_count++] =
            (struct us_term_link){model->input.term_count - 1, number, p, expression};
    }
    return true;
}

static bool read_norm(us_model *model, const struct us_node *node, double *norm, us_error *error)
{
    const bool by_rule = node && node->kind == US_NODE_SCALAR &&
                         (us_is_rule_word(US_UNPOLARISED, node->text) ||
                          us_is_rule_word(model->theory.kind, node->text));
    if (!by_rule)
        return read_term_number(model, node, US_TERM_NORM, norm, error);
    return us_sum_rule_add(model, node->text, model->input.term_count - 1, error) ||
           failed_at(node, error);
}

static bool read_polynomial(us_model *model, const struct us_node *poly, struct us_input_term *term,
                            us_error *error)
{
    if (!poly) {
        term->power_count = 1;
        term->coefficients[0] = 1;
        return true;
    }
    if (poly->kind != US_NODE_MAP || poly->count == 0 || poly->count > US_MAX_POWERS)
        return us_node_fail(poly, error,
                            "poly maps 1 to %d powers to their coefficients, as in {0: 1, 0.5: -2}",
                            US_MAX_POWERS);
    term->power_count = poly->count;
    for (int k = 0; k < (int)poly->count; k++) {
        const struct us_node power = key_as_node(&poly->items[k]);
        if (!read_term_number(model, &power, US_TERM_POWER + k, &term->powers[k], error) ||
            !read_term_number(model, &poly->items[k], US_TERM_COEFFICIENT + k,
                              &term->coefficients[k], error))
            return false;
    }
    return true;
}

/* A Chebyshev series starts with 1, which the card leaves out. */
static bool read_series(us_model *model, const struct us_node *list, struct us_input_term *term,
                        us_error *error)
{
    const int first = term->basis == US_CHEBYSHEV ? 1 : 0;
    if (list->kind != US_NODE_LIST || list->count + (size_t)first == 0 ||
        list->count + (size_t)first > US_MAX_POWERS)
        return us_node_fail(list, error, "%s is a list of coefficients, [c%d, c%d, ...], up to c%d",
                            us_polynomial_keys[term->basis], first, first + 1, US_MAX_POWERS - 1);
    term->power_count = list->count + (size_t)first;
    term->coefficients[0] = 1;
    for (int k = first; k < (int)term->power_count; k++) {
        term->powers[k] = 0.5 * k;
        if (!read_term_number(model, &list->items[k - first], US_TERM_COEFFICIENT + k,
                              &term->coefficients[k], error))
            return false;
    }
    return true;
}

static bool read_factor(us_model *model, const struct us_node *node, struct us_input_term *term,
                        us_error *error)
{
    const struct us_node *factor = NULL;
    for (enum us_polynomials basis = US_POWERS; basis < US_POLYNOMIAL_KINDS; basis++) {
        const struct us_node *found = us_node_find(node, us_polynomial_keys[basis]);
        if (found && factor)
            return us_node_fail(found, error, "a term has %s or %s, not both",
                                us_polynomial_keys[term->basis], us_polynomial_keys[basis]);
        if (found) {
            factor = found;
            term->basis = basis;
        }
    }
    return term->basis == US_POWERS ? read_polynomial(model, factor, term, error)
                                    : read_series(model, factor, term, error);
}

/* A term of bottom makes room for that input. */
static bool activate(us_model *model, int flavour)
{
    const struct us_shares shares = us_card_flavour_shares(flavour, model->input.whole);
    for (size_t i = 0; i < shares.count; i++) {
        model->theory.bottom_input |= shares.inputs[i] >= US_INPUT_B;
        if ((size_t)shares.inputs[i] >= us_theory_input_count(&model->theory))
            return false;
    }
    return true;
}

static bool read_term(us_model *model, const struct us_node *node, int flavour, us_error *error)
{
    static const char *const keys[] = {"norm", "a", "b", "poly", "chebyshev", "bernstein", NULL};
    if (model->input.term_count == US_MAX_INPUT_TERMS)
        return us_node_fail(node, error, "a model has at most %d terms", US_MAX_INPUT_TERMS);
    if (!activate(model, flavour))
        return us_node_fail(
            node, error, "%s cannot be an input: this theory has %d quark flavours at q0",
            us_card_flavour_names[flavour], us_theory_nf(&model->theory, model->theory.q0));
    struct us_input_term *term = &model->input.terms[model->input.term_count++];
    term->flavour = flavour;
    return us_node_keys(node, keys, error) &&
           read_norm(model, us_node_require(node, "norm", error), &term->norm, error) &&
           read_term_number(model, us_node_require(node, "a", error), US_TERM_A, &term->a, error) &&
           read_term_number(model, us_node_require(node, "b", error), US_TERM_B, &term->b, error) &&
           read_factor(model, node, term, error) &&
           (us_input_term_check(term, error) || failed_at(node, error));
}

static bool read_pdf(us_model *model, const struct us_node *section, us_error *error)
{
    if (!section || !us_card_flavours_read(section, &model->input.whole, error))
        return false;
    for (int flavour = US_INPUT_G; flavour < US_CARD_FLAVOURS; flavour++) {
        const struct us_node *terms = us_node_find(section, us_card_flavour_names[flavour]);
        if (!terms)
            continue;
        if (terms->kind != US_NODE_LIST)
            return us_node_fail(terms, error,
                                "%s must be a list of terms, as in [{norm: 1.7, a: -0.1, b: 5}]",
                                terms->key);
        for (size_t t = 0; t < terms->count; t++)
            if (!read_term(model, &terms->items[t], flavour, error))
                return false;
    }
    us_sum_rules_weigh(model);
    return us_model_evaluate(model, model->values, error) || failed_at(section, error);
}

static bool keep_text(us_model *model, const struct us_node *card, us_error *error)
{
    struct us_text yaml = {0};
    us_model_write_forms(card, &yaml);
    model->forms = us_pool_string(&model->pool, us_text_string(&yaml), error);
    us_text_free(&yaml);
    if (!model->forms)
        return false;
    us_model_write(model, &yaml);
    if (us_text_ok(&yaml, error))
        model->definition = us_pool_string(&model->pool, us_text_string(&yaml), error);
    us_text_free(&yaml);
    return model->definition != NULL;
}

us_model *us_model_from_card(const struct us_node *card, us_error *error)
{
    static const char *const keys[] = {"theory", "pdf", "parameters", "fit", "members", NULL};
    if (!card || !us_node_keys(card, keys, error))
        return NULL;
    us_model *model = US_NEW_OWNER(us_model, error);
    if (!model)
        return NULL;
    if (read_kind(us_node_find(us_node_find(card, "theory"), "kind"), &model->theory, error) &&
        read_parameters(model, us_node_find(card, "parameters"), error) &&
        read_theory(model, us_node_require(card, "theory", error), error) &&
        read_pdf(model, us_node_require(card, "pdf", error), error) &&
        keep_text(model, card, error))
        return model;
    us_model_free(model);
    return NULL;
}

us_model *us_model_read(const char *path, us_error *error)
{
    struct us_pool pool = {0};
    us_model *model = us_model_from_card(us_card_read(&pool, path, error), error);
    us_pool_free(&pool);
    return model;
}

us_model *us_model_parse(const char *yaml, us_error *error)
{
    struct us_pool pool = {0};
    us_model *model = us_model_from_card(us_card_parse(&pool, "model", 1, yaml, error), error);
    us_pool_free(&pool);
    return model;
}

us_model *us_model_copy(const us_model *model, us_error *error)
{
    us_model *copy = us_model_parse(model->definition, error);
    if (copy && !us_model_set_parameters(copy, model->values, error)) {
        us_model_free(copy);
        return NULL;
    }
    return copy;
}

us_model *us_model_resolve(const us_model *model, us_error *error)
{
    struct us_text yaml = {0};
    us_model_write_resolved(model, &yaml);
    us_model *resolved =
        us_text_ok(&yaml, error) ? us_model_parse(us_text_string(&yaml), error) : NULL;
    us_text_free(&yaml);
    return resolved;
}

/* A model once it is read: new parameter values, and derivatives by them. */
#include "model/internal.h"

#include <math.h>
#include <string.h>

size_t us_model_parameter_count(const us_model *model)
{
    return model->parameter_count;
}

const struct us_parameter *us_model_parameter(const us_model *model, size_t parameter)
{
    return parameter < model->parameter_count ? &model->parameters[parameter] : NULL;
}

const char *us_model_parameter_name(const us_model *model, size_t parameter)
{
    return parameter < model->parameter_count ? model->names[parameter] : NULL;
}

double us_model_parameter_value(const us_model *model, size_t parameter)
{
    return parameter < model->parameter_count ? model->values[parameter] : NAN;
}

const struct us_theory *us_model_theory(const us_model *model)
{
    return &model->theory;
}

const us_input *us_model_input(const us_model *model)
{
    return &model->input;
}

struct us_leg us_model_leg(const us_model *model)
{
    return (struct us_leg){&model->theory, &model->input};
}

void us_model_free(us_model *model)
{
    if (model)
        us_pool_free(&model->pool);
}

bool us_input_term_check(const struct us_input_term *term, us_error *error)
{
    if (!(term->b > -1))
        return us_fail(error, "a term of %s has b = %g, and so no moments; b must be above -1",
                       us_card_flavour_names[term->flavour], term->b);
    bool in_range = term->b <= US_MAX_EXPONENT;
    for (size_t k = 0; k < term->power_count; k++) {
        const double power = term->a + term->powers[k];
        in_range = in_range && power >= US_MIN_EXPONENT && power <= US_MAX_EXPONENT;
    }
    if (!in_range)
        return us_fail(error,
                       "a term of %s has a = %g and b = %g; powers of x must be at least %d, and "
                       "no exponent above %d",
                       us_card_flavour_names[term->flavour], term->a, term->b, US_MIN_EXPONENT,
                       US_MAX_EXPONENT);
    return true;
}

static bool check_theory(const struct us_theory *theory, us_error *error)
{
    if (!(theory->q0 > 0 && theory->alphas_scale > 0))
        return us_fail(error, "q0 and the scale of alphas must be positive, in GeV");
    if (!(theory->alphas_value > 0))
        return us_fail(error, "alphas is %g; it must be positive", theory->alphas_value);
    const double *masses = theory->masses;
    if (theory->fixed_nf == US_VARIABLE_NF &&
        !(masses[0] > 0 && masses[1] > masses[0] && masses[2] > masses[1]))
        return us_fail(error, "the masses must be positive, and rise from charm to top");
    return true;
}

bool us_model_evaluate(us_model *model, const double *values, us_error *error)
{
    for (size_t f = 0; f < model->binding_count; f++) {
        const struct us_binding *formula = &model->bindings[f];
        *formula->target = us_expression_value(&formula->expression, values);
        if (!isfinite(*formula->target))
            return us_fail(error, "'%s' is not finite at these parameter values", formula->text);
    }
    for (size_t t = 0; t < model->input.term_count; t++)
        if (!us_input_term_check(&model->input.terms[t], error))
            return false;
    return check_theory(&model->theory, error) && us_sum_rules_solve(model, error);
}

bool us_model_set_parameters(us_model *model, const double *values, us_error *error)
{
    for (size_t p = 0; p < model->parameter_count; p++)
        if (!isfinite(values[p]))
            return us_fail(error, "the parameter %s is not finite", model->names[p]);
    if (!us_model_evaluate(model, values, error)) {
        /* The old values passed before, so this leaves the message alone. */
        us_model_evaluate(model, model->values, error);
        return false;
    }
    for (size_t p = 0; p < model->parameter_count; p++)
        model->parameters[p].value = model->values[p] = values[p];
    return true;
}

double us_model_alphas_derivative(const us_model *model, size_t parameter)
{
    if (model->parameters[parameter].fixed)
        return 0;
    return us_expression_slope(&model->alphas, model->values, parameter);
}

void us_model_term_partials(const us_model *model, size_t term, size_t first_link,
                            struct us_node_block *block, struct us_complex_batch *partials)
{
    block->holds_exponent[0] = block->holds_exponent[1] = true;
    for (size_t k = first_link; k < model->link_count && model->links[k].term == term; k++) {
        block->holds_exponent[0] &= model->links[k].number != US_TERM_A;
        block->holds_exponent[1] &= model->links[k].number != US_TERM_B;
    }
    us_term_partials(&model->input.terms[term], block, partials);
}

/* Where the derivatives of one term at one block of nodes go. */
struct destination {
    const struct us_node_block *block;
    struct us_shares shares;
    double *derivatives; /* by the first parameter */
    size_t node_count;
};

static void add_derivative(const struct destination *to, size_t parameter, double factor,
                           const struct us_complex_batch *partial)
{
    if (factor != 0)
        us_node_block_add(to->block, &to->shares, factor, partial,
                          to->derivatives + parameter * 2 * US_INPUTS * to->node_count,
                          to->node_count);
}

void us_model_moment_derivatives(const us_model *model, const struct us_nodes *nodes,
                                 double *moments, double *derivatives)
{
    const size_t count = nodes->count;
    const size_t size = 2 * count * US_INPUTS * sizeof *moments;
    memset(moments, 0, size);
    if (model->parameter_count > 0)
        memset(derivatives, 0, model->parameter_count * size);
    double norm_slopes[US_MAX_SUM_RULES][US_MAX_PARAMETERS];
    us_sum_rule_slopes(model, norm_slopes);

    for (size_t first = 0; first < count; first += US_BATCH_POINTS) {
        struct us_node_block block;
        struct us_complex_batch partials[US_TERM_NUMBERS];
        us_node_block_load(&block, nodes, first, true);
        size_t next = 0;
        for (size_t t = 0; t < model->input.term_count; t++) {
            const struct us_input_term *term = &model->input.terms[t];
            const struct us_shares shares =
                us_card_flavour_shares(term->flavour, model->input.whole);
            us_model_term_partials(model, t, next, &block, partials);
            us_node_block_add(&block, &shares, term->norm, &partials[US_TERM_NORM], moments + first,
                              count);
            if (model->parameter_count == 0)
                continue;

            const struct destination to = {&block, shares, derivatives + first, count};
            for (; next < model->link_count && model->links[next].term == t; next++) {
                const struct us_term_link *link = &model->links[next];
                add_derivative(&to, link->parameter, us_term_link_factor(model, link),
                               &partials[link->number]);
            }
            for (size_t r = 0; r < model->fixed_norm_count; r++)
                for (size_t p = 0; model->fixed_norms[r].term == t && p < model->parameter_count;
                     p++)
                    add_derivative(&to, p, norm_slopes[r][p], &partials[US_TERM_NORM]);
        }
    }
}

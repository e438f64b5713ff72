/* The inside of a model, for this folder alone. */
#ifndef US_MODEL_INTERNAL_H
#define US_MODEL_INTERNAL_H

#include "model/expression.h"
#include "model/model.h"
#include "model/term.h"
#include "qcd/kind.h"

/* A number of the theory or the input that follows the parameters. */
struct us_binding {
    double *target;
    struct us_expression expression;
    const char *text;
};

/* A free parameter on which a number of an input term depends. Links are in the terms' order. */
struct us_term_link {
    size_t term;
    int number; /* US_TERM_NORM, ... */
    size_t parameter;
    struct us_expression expression;
};

/* A sum rule that fixes the norm of a term. */
struct us_fixed_norm {
    const struct us_sum_rule *rule;
    size_t term;
    double weights[US_MAX_INPUT_TERMS]; /* of each term in the rule */
};

/* What one of the kind's sum rules adds up to. */
struct us_rule_total {
    double value;
    bool is_given; /* by the card, as this expression */
    struct us_expression expression;
};

struct us_model {
    struct us_pool pool;
    struct us_theory theory;
    struct us_input input;

    size_t parameter_count;
    struct us_parameter parameters[US_MAX_PARAMETERS];
    const char *names[US_MAX_PARAMETERS + 1];
    double values[US_MAX_PARAMETERS];

    struct us_expression alphas;
    struct us_binding *bindings;
    size_t binding_count, binding_capacity;
    struct us_term_link *links;
    size_t link_count, link_capacity;
    struct us_fixed_norm fixed_norms[US_MAX_SUM_RULES];
    size_t fixed_norm_count;
    struct us_rule_total totals[US_MAX_SUM_RULES]; /* in the order of the kind's rules */

    const char *forms;      /* the card's theory and pdf, as YAML */
    const char *definition; /* the same, with the parameters as they were read */
};

/* Evaluates the bindings and solves the sum rules. A failure leaves theory and input half set. */
bool us_model_evaluate(us_model *model, const double *values, us_error *error);

/* Fails for a term that has no moments, or whose exponents are out of range. */
bool us_input_term_check(const struct us_input_term *term, us_error *error);

/* Whether the kind has a sum rule of this name. */
bool us_is_rule_word(enum us_kind_name kind, const char *word);
/* Leaves the norm of this term to the rule of that name; the message has no file and line. */
bool us_sum_rule_add(us_model *model, const char *word, size_t term, us_error *error);
/* To be called once all terms are read. */
void us_sum_rules_weigh(us_model *model);
bool us_sum_rules_solve(us_model *model, us_error *error);
/* Fills slopes[rule][parameter] with the derivatives of the norms that the rules fix. */
void us_sum_rule_slopes(const us_model *model, double slopes[][US_MAX_PARAMETERS]);

/* As us_term_partials, but only those that the term's links need, which start at first_link. */
void us_model_term_partials(const us_model *model, size_t term, size_t first_link,
                            struct us_node_block *block, struct us_complex_batch *partials);

/* The derivative of a term's moments by a link's parameter is this times the link's partial. */
static inline double us_term_link_factor(const us_model *model, const struct us_term_link *link)
{
    const double slope = us_expression_slope(&link->expression, model->values, link->parameter);
    return link->number == US_TERM_NORM ? slope : slope * model->input.terms[link->term].norm;
}

/* Appends the sections theory and pdf of a card, one line for each setting and term. */
void us_model_write_forms(const struct us_node *card, struct us_text *yaml);

#endif

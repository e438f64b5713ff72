/* The model card: theory, input densities, parameters and sum rules. */
#ifndef US_MODEL_MODEL_H
#define US_MODEL_MODEL_H

#include "base/card.h"
#include "model/leg.h"

enum { US_MAX_PARAMETERS = 256 };

/* As a card spells them, ended by NULL. */
extern const char *const us_order_names[];

struct us_parameter {
    const char *name;
    double value;
    double low, high; /* infinite if not bounded */
    bool fixed;
    double prior_mean, prior_width; /* a width of 0 means no prior */
};

us_model *us_model_from_card(const struct us_node *card, us_error *error);
us_model *us_model_parse(const char *yaml, us_error *error);
us_model *us_model_copy(const us_model *model, us_error *error);
/* A copy as a stream would give it back, in plain numbers. */
us_model *us_model_resolve(const us_model *model, us_error *error);
/* Whether two models have the same theory and input, number for number. */
bool us_model_equal(const us_model *first, const us_model *second);
/* Appends the card, with the present parameter values. */
void us_model_write(const us_model *model, struct us_text *yaml);
/* Appends a card of the theory and densities alone, all in numbers: what a stream carries. */
void us_model_write_resolved(const us_model *model, struct us_text *yaml);
/* Appends the section `theory` alone. */
void us_model_write_theory(const struct us_theory *theory, struct us_text *yaml);

const struct us_parameter *us_model_parameter(const us_model *model, size_t parameter);

/* These follow us_model_set_parameters. */
const struct us_theory *us_model_theory(const us_model *model);
const us_input *us_model_input(const us_model *model);
struct us_leg us_model_leg(const us_model *model);

/* Free parameters without bounds that enter as N (1 + c_1 P_1 + c_2 P_2 + ...). The PDFs are linear
 * in N and the N c_k, and the c_k pass through infinity where N changes its sign. */
enum { US_MAX_FAMILY = 16 };
struct us_family {
    size_t norm; /* SIZE_MAX if a sum rule or a formula gives N */
    size_t count;
    size_t coefficients[US_MAX_FAMILY];
};

/* Fills families[], which has room for one to each parameter, and returns how many there are. No
 * parameter comes twice. */
size_t us_model_families(const us_model *model, struct us_family *families);

/* d theory.alphas_value / d parameter; 0 for a fixed parameter. */
double us_model_alphas_derivative(const us_model *model, size_t parameter);
/* The moments as us_input_moments gives them, and derivatives[parameter][US_INPUTS][2][count],
 * sum rules included; zero for a fixed parameter. */
void us_model_moment_derivatives(const us_model *model, const struct us_nodes *nodes,
                                 double *moments, double *derivatives);

#endif

/* Writes the model card. */
#include "base/number.h"
#include "model/internal.h"

#include <math.h>
#include <string.h>

const char *const us_order_names[] = {"lo", "nlo", "nnlo", NULL};

static void write_section(const struct us_node *card, const char *name, struct us_text *yaml)
{
    const struct us_node *section = us_node_find(card, name);
    us_text_printf(yaml, "%s:%s\n", name, section->count == 0 ? " {}" : "");
    for (size_t i = 0; i < section->count; i++) {
        const struct us_node *entry = &section->items[i];
        us_text_printf(yaml, "  %s:", entry->key);
        if (entry->kind == US_NODE_LIST && entry->count > 1) {
            for (size_t t = 0; t < entry->count; t++) {
                us_text_printf(yaml, "\n    - ");
                us_node_write(&entry->items[t], yaml);
            }
        } else {
            us_text_printf(yaml, " ");
            us_node_write(entry, yaml);
        }
        us_text_printf(yaml, "\n");
    }
}

void us_model_write_forms(const struct us_node *card, struct us_text *yaml)
{
    write_section(card, "theory", yaml);
    write_section(card, "pdf", yaml);
}

static void write_parameter(const struct us_parameter *parameter, struct us_text *yaml)
{
    us_text_printf(yaml, "  ");
    us_text_scalar(yaml, parameter->name);
    us_text_printf(yaml, ": {value: %s", us_digits(parameter->value).text);
    if (isfinite(parameter->low) || isfinite(parameter->high))
        us_text_printf(yaml, ", bounds: [%s, %s]",
                       isfinite(parameter->low) ? us_digits(parameter->low).text : "-.inf",
                       isfinite(parameter->high) ? us_digits(parameter->high).text : ".inf");
    if (parameter->fixed)
        us_text_printf(yaml, ", fixed: true");
    if (parameter->prior_width > 0)
        us_text_printf(yaml, ", prior: {mean: %s, width: %s}",
                       us_digits(parameter->prior_mean).text,
                       us_digits(parameter->prior_width).text);
    us_text_printf(yaml, "}\n");
}

void us_model_write(const us_model *model, struct us_text *yaml)
{
    us_text_printf(yaml, "%s", model->forms);
    if (model->parameter_count > 0)
        us_text_printf(yaml, "parameters:\n");
    for (size_t p = 0; p < model->parameter_count; p++)
        write_parameter(&model->parameters[p], yaml);
}

void us_model_write_theory(const struct us_theory *theory, struct us_text *yaml)
{
    us_text_printf(yaml, "theory:\n  order: %s\n  q0: %s\n  alphas: {value: %s, scale: %s}\n",
                   us_order_names[theory->order], us_digits(theory->q0).text,
                   us_digits(theory->alphas_value).text, us_digits(theory->alphas_scale).text);
    if (theory->kind != US_UNPOLARISED)
        us_text_printf(yaml, "  kind: %s\n", us_kind_names[theory->kind]);
    if (theory->fixed_nf != US_VARIABLE_NF) {
        us_text_printf(yaml, "  nf: %d\n", theory->fixed_nf);
        return;
    }
    us_text_printf(yaml, "  masses: {charm: %s, bottom: %s", us_digits(theory->masses[0]).text,
                   us_digits(theory->masses[1]).text);
    if (isfinite(theory->masses[2]))
        us_text_printf(yaml, ", top: %s", us_digits(theory->masses[2]).text);
    us_text_printf(yaml, "}\n");
}

static void write_series(const struct us_input_term *term, struct us_text *yaml)
{
    const size_t first = term->basis == US_CHEBYSHEV ? 1 : 0;
    us_text_printf(yaml, ", %s: [", us_polynomial_keys[term->basis]);
    for (size_t k = first; k < term->power_count; k++)
        us_text_printf(yaml, "%s%s", k > first ? ", " : "", us_digits(term->coefficients[k]).text);
    us_text_printf(yaml, "]");
}

static void write_term(const struct us_input_term *term, struct us_text *yaml)
{
    us_text_printf(yaml, "    - {norm: %s, a: %s, b: %s", us_digits(term->norm).text,
                   us_digits(term->a).text, us_digits(term->b).text);
    if (term->basis != US_POWERS) {
        write_series(term, yaml);
    } else if (term->power_count != 1 || term->powers[0] != 0 || term->coefficients[0] != 1) {
        us_text_printf(yaml, ", poly: {");
        const char *separator = "";
        for (size_t k = 0; k < term->power_count; k++) {
            /* Two formulas may give one power, which a map can hold only once. */
            bool repeated = false;
            double coefficient = 0;
            for (size_t j = 0; j < term->power_count; j++) {
                const bool same = term->powers[j] == term->powers[k];
                repeated = repeated || (same && j < k);
                coefficient += same ? term->coefficients[j] : 0;
            }
            if (!repeated)
                us_text_printf(yaml, "%s%s: %s", separator, us_digits(term->powers[k]).text,
                               us_digits(coefficient).text);
            separator = ", ";
        }
        us_text_printf(yaml, "}");
    }
    us_text_printf(yaml, "}\n");
}

void us_model_write_resolved(const us_model *model, struct us_text *yaml)
{
    const us_input *input = &model->input;
    us_model_write_theory(&model->theory, yaml);
    us_text_printf(yaml, "pdf:%s\n", input->term_count == 0 ? " {}" : "");
    size_t t = 0;
    for (int flavour = 0; input->term_count > 0 && flavour < US_CARD_FLAVOURS; flavour++) {
        /* Even an empty u says that uv is -ubar. */
        if (t < input->term_count && input->terms[t].flavour == flavour)
            us_text_printf(yaml, "  %s:\n", us_card_flavour_names[flavour]);
        else if ((flavour == US_WHOLE_U && input->whole.u) ||
                 (flavour == US_WHOLE_D && input->whole.d))
            us_text_printf(yaml, "  %s: []\n", us_card_flavour_names[flavour]);
        for (; t < input->term_count && input->terms[t].flavour == flavour; t++)
            write_term(&input->terms[t], yaml);
    }
}

bool us_model_equal(const us_model *first, const us_model *second)
{
    struct us_text one = {0}, other = {0};
    us_model_write_resolved(first, &one);
    us_model_write_resolved(second, &other);
    const bool same = strcmp(us_text_string(&one), us_text_string(&other)) == 0;
    us_text_free(&one);
    us_text_free(&other);
    return same;
}

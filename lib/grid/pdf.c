#include "grid/pdf.h"

#include "model/inversion.h"

static bool model_alphas(const struct us_pdf *pdf, double scale, double *alphas, us_error *error)
{
    return us_alphas(pdf->theory, scale, alphas, error);
}

static bool model_table(const struct us_pdf *pdf, const struct us_pdf_query *query, double *xf,
                        us_error *error)
{
    const struct us_inversion inversion = {.leg = us_model_leg(pdf->context),
                                           .wanted = query->wanted,
                                           .x = query->x,
                                           .x_count = query->x_count,
                                           .scales = query->scales,
                                           .scale_count = query->scale_count};
    return us_invert_many(&inversion, query->kernels, query->kernel_count, xf, error);
}

struct us_pdf us_pdf_of_model(const us_model *model)
{
    return (struct us_pdf){.name = "the model",
                           .theory = us_model_theory(model),
                           .scales = {0, INFINITY},
                           .takes_kernels = true,
                           .context = model,
                           .alphas = model_alphas,
                           .table = model_table};
}

double us_pdf_alphas_at_z(const struct us_pdf *pdf)
{
    double alphas = 0;
    return pdf->alphas(pdf, US_Z_MASS, &alphas, &(us_error){0}) ? alphas : 0;
}

static double alphas_at_z(struct us_theory theory, double shift)
{
    double alphas = 0;
    theory.alphas_value += shift;
    return us_alphas(&theory, US_Z_MASS, &alphas, &(us_error){0}) ? alphas : 0;
}

double us_model_alphas_at_z(const us_model *model)
{
    return alphas_at_z(*us_model_theory(model), 0);
}

/* The card may give alphas at another scale. The running from there, with its steps at the quark
 * masses, is so smooth that a central difference is good to 1e-9. */
void us_model_alphas_at_z_derivatives(const us_model *model, double *derivatives)
{
    static const double RELATIVE_STEP = 1e-5;
    const struct us_theory *theory = us_model_theory(model);
    const double step = RELATIVE_STEP * theory->alphas_value;
    const double slope = (alphas_at_z(*theory, step) - alphas_at_z(*theory, -step)) / (2 * step);
    for (size_t p = 0; p < us_model_parameter_count(model); p++)
        derivatives[p] = slope * us_model_alphas_derivative(model, p);
}

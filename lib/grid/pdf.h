/* PDFs and alphas as the sum in x space asks for them, from a model or from a published set. */
#ifndef US_GRID_PDF_H
#define US_GRID_PDF_H

#include "events/binning.h"
#include "model/model.h"

struct us_pdf_query {
    const struct us_kernels *kernels;
    size_t kernel_count;
    const bool *wanted; /* [kernel][scale], or NULL for all; the others may be left zero */
    const double *x;
    size_t x_count;
    bool own_nodes; /* if not, x is a run of the lattice's nodes */
    const double *scales;
    size_t scale_count;
};

/* It borrows what it was made from. */
struct us_pdf {
    const char *name;               /* for messages */
    const struct us_theory *theory; /* only its kind, order and flavour numbers are used */
    /* Beyond these the values are extrapolated. */
    double lowest_x;
    struct us_interval scales;
    /* If not, `table` is asked for one empty product of kernels, and they are applied on the
     * lattice. */
    bool takes_kernels;
    const void *context;
    bool (*alphas)(const struct us_pdf *pdf, double scale, double *alphas, us_error *error);
    /* Fills xf[kernel][scale][x][US_PARTONS] with x (K f). */
    bool (*table)(const struct us_pdf *pdf, const struct us_pdf_query *query, double *xf,
                  us_error *error);
};

/* It follows the model's parameters. */
struct us_pdf us_pdf_of_model(const us_model *model);

/* alphas(MZ), or 0 if these PDFs have none. */
double us_pdf_alphas_at_z(const struct us_pdf *pdf);
double us_model_alphas_at_z(const us_model *model);
/* Fills derivatives[parameter] with those of the latter. */
void us_model_alphas_at_z_derivatives(const us_model *model, double *derivatives);

#endif

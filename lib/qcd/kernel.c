#include "qcd/kernel.h"

#include "base/card.h"
#include "qcd/formula.h"

#include <string.h>

void us_flavour_matrix_apply(const struct us_flavour_matrix *matrix, int nf,
                             const double complex in[US_PARTONS], double complex out[US_PARTONS])
{
    const double complex gluon = in[US_GLUON];
    double complex singlet = 0, valence = 0;
    for (int id = 1; id <= nf; id++) {
        singlet += in[US_GLUON + id] + in[US_GLUON - id];
        valence += in[US_GLUON + id] - in[US_GLUON - id];
    }
    /* What all flavours share, beyond the non-singlet action on each. */
    const double share = nf > 0 ? 1.0 / nf : 0;
    const double complex even =
        share * ((matrix->qq - matrix->plus) * singlet + matrix->qg * gluon);
    const double complex odd = share * (matrix->valence - matrix->minus) * valence;
    for (int id = 1; id <= nf; id++) {
        const double complex sum = matrix->plus * (in[US_GLUON + id] + in[US_GLUON - id]) + even;
        const double complex difference =
            matrix->minus * (in[US_GLUON + id] - in[US_GLUON - id]) + odd;
        out[US_GLUON + id] = (sum + difference) / 2;
        out[US_GLUON - id] = (sum - difference) / 2;
    }
    for (int id = nf + 1; id <= US_MAX_NF; id++)
        out[US_GLUON + id] = out[US_GLUON - id] = 0;
    out[US_GLUON] = matrix->gq * singlet + matrix->gg * gluon;
}

static struct us_flavour_matrix p0(double complex z, int nf)
{
    struct us_formula_moments moments;
    us_p0_moments(z, &moments);
    return us_formula_matrix(&moments, nf);
}

#define FROM_FORMULA(name)                                         \
    static struct us_flavour_matrix name(double complex z, int nf) \
    {                                                              \
        return us_formula_at(&us_##name##_formula, z, nf);         \
    }
FROM_FORMULA(p1)
FROM_FORMULA(cross_b)

static const struct us_kernel kernels[] = {
    {"p0", p0},
    {"p1", p1},
    {"cross_a", p0},
    {"cross_b", cross_b},
};

const struct us_kernel *us_kernel_find(const char *name, us_error *error)
{
    const char *names[US_COUNT(kernels) + 1] = {0};
    for (size_t i = 0; i < US_COUNT(kernels); i++) {
        if (strcmp(name, kernels[i].name) == 0)
            return &kernels[i];
        names[i] = kernels[i].name;
    }
    us_error_set(error,
                 "unknown kernel '%s'; the nearest is '%s', and unisigma-kernels(7) lists all",
                 name, us_nearest_name(name, names));
    return NULL;
}

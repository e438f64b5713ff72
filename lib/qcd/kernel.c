#include "qcd/kernel.h"

#include "base/card.h"
#include "math/arithmetic.h"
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
    /* What all quarks share, beyond the non-singlet action on each. */
    const double share = nf > 0 ? 0.5 / nf : 0;
    const double complex even =
        share * (us_cmul(matrix->qq - matrix->plus, singlet) + us_cmul(matrix->qg, gluon));
    const double complex odd = share * us_cmul(matrix->valence - matrix->minus, valence);
    const double complex plus = matrix->plus / 2, minus = matrix->minus / 2;
    for (int id = 1; id <= nf; id++) {
        const double complex quark = in[US_GLUON + id], antiquark = in[US_GLUON - id];
        const double complex sum = us_cmul(plus, quark + antiquark) + even;
        const double complex difference = us_cmul(minus, quark - antiquark) + odd;
        out[US_GLUON + id] = sum + difference;
        out[US_GLUON - id] = sum - difference;
    }
    for (int id = nf + 1; id <= US_MAX_NF; id++)
        out[US_GLUON + id] = out[US_GLUON - id] = 0;
    out[US_GLUON] = us_cmul(matrix->gq, singlet) + us_cmul(matrix->gg, gluon);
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
FROM_FORMULA(p2)
FROM_FORMULA(cross_b)
FROM_FORMULA(fks)
FROM_FORMULA(dipole_kbar)
FROM_FORMULA(dipole_gamma)
FROM_FORMULA(f2_nlo)
FROM_FORMULA(fl_nlo)
FROM_FORMULA(f3_nlo)
FROM_FORMULA(f2_nnlo)
FROM_FORMULA(fl_nnlo)
FROM_FORMULA(f3_nnlo)

static const struct us_kernel kernels[] = {
    {"p0", p0},
    {"p1", p1},
    {"p2", p2},
    {"cross_a", p0},
    {"cross_b", cross_b},
    {"f2_nlo", f2_nlo},
    {"fl_nlo", fl_nlo},
    {"f3_nlo", f3_nlo},
    {"f2_nnlo", f2_nnlo},
    {"fl_nnlo", fl_nnlo},
    {"f3_nnlo", f3_nnlo},
    {"fks", fks},
    {"dipole_kbar", dipole_kbar},
    {"dipole_gamma", dipole_gamma},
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

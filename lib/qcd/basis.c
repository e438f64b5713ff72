#include "qcd/basis.h"

#include "math/loops.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

enum { LIGHTER_THAN_TOP = US_BOTTOM };
static const int QUARKS[] = {US_UP, US_DOWN, US_STRANGE, US_CHARM, US_BOTTOM};

/* A unit vector: for k = 0 the sum over the flavours of q + sign qbar, and otherwise the first k of
 * them less k times the next. */
static void combination(int k, int flavours, int sign, double partons[US_PARTONS])
{
    const double norm = sqrt(2.0 * (k == 0 ? flavours : k * (k + 1)));
    for (int i = 0; i < (k == 0 ? flavours : k + 1); i++) {
        const double weight = (k > 0 && i == k ? -k : 1) / norm;
        partons[US_GLUON + QUARKS[i]] = weight;
        partons[US_GLUON - QUARKS[i]] = sign * weight;
    }
}

static void init_eigendistributions(struct us_basis *basis)
{
    const int flavours = (int)basis->input_count / 2;
    basis->eigen_of_input[0][US_INPUT_G] = basis->input_of_eigen[US_INPUT_G][0] = 1;
    for (int eigen = 1; eigen <= 2 * flavours; eigen++) {
        double partons[US_PARTONS] = {0};
        combination((eigen - 1) / 2, flavours, eigen % 2 ? 1 : -1, partons);
        const double *f = partons + US_GLUON;
        /* u = uv + ubar, and d = dv + dbar. */
        const double of_input[US_INPUTS] = {0,
                                            f[US_UP],
                                            f[US_DOWN],
                                            f[US_UP] + f[-US_UP],
                                            f[US_DOWN] + f[-US_DOWN],
                                            f[US_STRANGE],
                                            f[-US_STRANGE],
                                            f[US_CHARM],
                                            f[-US_CHARM],
                                            f[US_BOTTOM],
                                            f[-US_BOTTOM]};
        const double as_input[US_INPUTS] = {0,
                                            f[US_UP] - f[-US_UP],
                                            f[US_DOWN] - f[-US_DOWN],
                                            f[-US_UP],
                                            f[-US_DOWN],
                                            f[US_STRANGE],
                                            f[-US_STRANGE],
                                            f[US_CHARM],
                                            f[-US_CHARM],
                                            f[US_BOTTOM],
                                            f[-US_BOTTOM]};
        for (int input = 0; input < US_INPUTS; input++) {
            basis->eigen_of_input[eigen][input] = of_input[input];
            basis->input_of_eigen[input][eigen] = as_input[input];
        }
    }
}

void us_basis_init(struct us_basis *basis, const struct us_theory *theory)
{
    *basis = (struct us_basis){.input_count = us_theory_input_count(theory)};
    basis->component[0][US_GLUON] = 1;
    for (int k = 0; k < LIGHTER_THAN_TOP; k++) {
        combination(k, LIGHTER_THAN_TOP, 1, basis->component[1 + k]);
        combination(k, LIGHTER_THAN_TOP, -1, basis->component[1 + LIGHTER_THAN_TOP + k]);
    }
    for (int odd = 0; odd < 2; odd++) {
        basis->component[US_COMPONENTS_NO_TOP + odd][US_GLUON + US_TOP] = M_SQRT1_2;
        basis->component[US_COMPONENTS_NO_TOP + odd][US_GLUON - US_TOP] =
            odd ? -M_SQRT1_2 : M_SQRT1_2;
    }
    init_eigendistributions(basis);
}

/* rows = matrix times columns, where both are rows of `width` numbers and the matrix is sparse. */
struct mixing {
    const double *matrix;
    size_t row_count, column_count, stride;
};

US_INLINE void mix_body(struct mixing mixing, const double *columns, size_t width, double *rows)
{
    memset(rows, 0, mixing.row_count * width * sizeof *rows);
    for (size_t i = 0; i < mixing.row_count; i++)
        for (size_t j = 0; j < mixing.column_count; j++) {
            const double factor = mixing.matrix[i * mixing.stride + j];
            if (factor != 0)
                us_add_scaled(rows + i * width, factor, columns + j * width, width);
        }
}

US_DISPATCH(mix, (struct mixing mixing, const double *columns, size_t width, double *rows),
            (mixing, columns, width, rows))

void us_components(const struct us_basis *basis, const double *partons, size_t width,
                   double *components)
{
    const struct mixing mixing = {(const double *)basis->component, US_COMPONENTS, US_PARTONS,
                                  US_PARTONS};
    mix(mixing, partons, width, components);
}

void us_components_by_row(const struct us_basis *basis, const double *partons, size_t count,
                          size_t stride, double *components)
{
    const int kept = stride < US_COMPONENTS ? (int)stride : US_COMPONENTS;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)count, kept, US_PARTONS, 1, partons,
                US_PARTONS, basis->component[0], US_PARTONS, 0, components, (int)stride);
}

void us_eigen_moments(const struct us_basis *basis, const double *moments, size_t width,
                      double *eigen)
{
    const size_t count = basis->input_count;
    mix((struct mixing){(const double *)basis->eigen_of_input, count, count, US_INPUTS}, moments,
        width, eigen);
}

void us_evolution_in_basis(const struct us_basis *basis, const struct us_evolution *evolution,
                           double complex element[US_COMPONENTS][US_INPUTS])
{
    for (int a = 0; a < US_COMPONENTS; a++) {
        double complex row[US_INPUTS] = {0};
        for (int parton = 0; parton < US_PARTONS; parton++)
            if (basis->component[a][parton] != 0)
                for (size_t input = 0; input < basis->input_count; input++)
                    row[input] += basis->component[a][parton] * evolution->element[parton][input];
        for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
            double complex sum = 0;
            for (size_t input = 0; input < basis->input_count; input++)
                sum += row[input] * basis->input_of_eigen[input][eigen];
            element[a][eigen] = sum;
        }
    }
}

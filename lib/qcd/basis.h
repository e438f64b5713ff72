/* Flavour bases in which the evolution, and most channels, are sparse. */
#ifndef US_QCD_BASIS_H
#define US_QCD_BASIS_H

#include "qcd/flavours.h"

/* Evolved densities have these orthonormal components: the gluon; the five-flavour singlet, T3, T8,
 * T15, T24; the total valence, V3, V8, V15, V24; and t + tbar, t - tbar. Arrays of them are padded
 * to whole vectors; without top only the first US_COMPONENTS_NO_TOP are in use. */
enum { US_COMPONENTS = US_PARTONS, US_COMPONENTS_NO_TOP = 11, US_COMPONENT_STRIDE = 16 };

/* A leg's index in a universal cross section is one of the eigendistributions at q0: the gluon,
 * singlet, total valence, T3, V3, T8, V8, T15, V15, T24, V24 of the flavours that are inputs there.
 */
struct us_basis {
    double component[US_COMPONENTS][US_PARTONS];
    size_t input_count;
    double eigen_of_input[US_INPUTS][US_INPUTS];
    double input_of_eigen[US_INPUTS][US_INPUTS];
};

void us_basis_init(struct us_basis *basis, const struct us_theory *theory);
/* Turns partons[US_PARTONS][width] into components[US_COMPONENTS][width]. */
void us_components(const struct us_basis *basis, const double *partons, size_t width,
                   double *components);
/* The same for partons[count][US_PARTONS], into components[count][stride] and as many as fit there.
 */
void us_components_by_row(const struct us_basis *basis, const double *partons, size_t count,
                          size_t stride, double *components);
/* Turns moments[US_INPUTS][width] of the input flavours into eigen[input_count][width]. */
void us_eigen_moments(const struct us_basis *basis, const double *moments, size_t width,
                      double *eigen);

/* An operator, taken from the eigendistributions to the components. */
void us_evolution_in_basis(const struct us_basis *basis, const struct us_evolution *evolution,
                           double complex element[US_COMPONENTS][US_INPUTS]);

#endif

/* Spinor products (Dixon, hep-ph/9601359), with the light cone along y, away from beams and
 * leptons. An incoming particle's spinors are those of its physical momentum, times i. */
#include "process/disjets/spinors.h"

void us_spinors_fill(const struct us_momentum *momenta, size_t count, struct us_spinors *spinors)
{
    double upper[US_MAX_SPINORS], signs[US_MAX_SPINORS];
    double complex lower[US_MAX_SPINORS];
    for (size_t i = 0; i < count; i++) {
        const struct us_momentum p = momenta[i];
        signs[i] = p.e < 0 ? -1 : 1;
        /* Near -y the sum e + y would lose its digits. */
        const double plus = p.e * p.y >= 0 ? p.e + p.y : (p.x * p.x + p.z * p.z) / (p.e - p.y);
        upper[i] = sqrt(fabs(plus));
        lower[i] = (p.z + p.x * I) * (signs[i] / upper[i]);
        for (size_t j = 0; j < i; j++) {
            const double sign = signs[i] * signs[j];
            const double complex physical = lower[i] * upper[j] - lower[j] * upper[i];
            const double complex angle = sign < 0 ? physical * I : physical * signs[i];
            spinors->angle[i][j] = angle;
            spinors->angle[j][i] = -angle;
            spinors->square[j][i] = sign * conj(angle);
            spinors->square[i][j] = -sign * conj(angle);
            spinors->s[i][j] = spinors->s[j][i] = sign * us_modulus2(physical);
        }
    }
}

#include "math/lagrange.h"

#include <math.h>

void us_lagrange_init(struct us_lagrange *lagrange, int order)
{
    *lagrange = (struct us_lagrange){.order = order};
    const double middle = 0.5 * (order - 1);
    for (int node = 0; node < order; node++) {
        double polynomial[US_MAX_STENCIL] = {1};
        for (int other = 0; other < order; other++) {
            if (other == node)
                continue;
            for (int power = order - 1; power >= 0; power--) {
                const double lower = power > 0 ? polynomial[power - 1] : 0;
                polynomial[power] = (lower - (other - middle) * polynomial[power]) / (node - other);
            }
        }
        for (int power = 0; power < order; power++)
            lagrange->coefficients[power][node] = polynomial[power];
    }
}

double us_lagrange_error(int order)
{
    const double point = floor(0.5 * (order - 1)) + 0.5;
    double error = 1;
    for (int node = 0; node < order; node++)
        error *= fabs(point - node) / (node + 1);
    return error;
}

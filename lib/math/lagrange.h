/* Lagrange interpolation on equally spaced nodes. */
#ifndef US_MATH_LAGRANGE_H
#define US_MATH_LAGRANGE_H

#include "math/vector.h"

enum { US_MAX_STENCIL = 8 };

struct us_lagrange {
    int order; /* the number of nodes in a stencil */
    /* Each node's weight as a polynomial in the distance from the stencil's middle. */
    double coefficients[US_MAX_STENCIL][US_MAX_STENCIL]; /* [power][node] */
};

struct us_stencil {
    int first;
    double weights[US_MAX_STENCIL];
};

void us_lagrange_init(struct us_lagrange *lagrange, int order);
/* The largest error in the middle interval, for unit spacing and a unit derivative of the order. */
double us_lagrange_error(int order);

/* The stencil about a position (in units of the spacing) among the nodes 0 to last. */
US_INLINE void us_lagrange_stencil(const struct us_lagrange *lagrange, double position, int last,
                                   struct us_stencil *stencil)
{
    const int order = lagrange->order;
    int first = (int)(position + 1 - 0.5 * order);
    first = first > last + 1 - order ? last + 1 - order : first;
    first = first < 0 ? 0 : first;
    stencil->first = first;
    const double distance = position - first - 0.5 * (order - 1);
    for (int node = 0; node < order; node += US_DOUBLE_LANES) {
        us_doubles weights = *(const us_doubles *)&lagrange->coefficients[order - 1][node];
        for (int power = order - 2; power >= 0; power--)
            weights =
                weights * distance + *(const us_doubles *)&lagrange->coefficients[power][node];
        *(us_doubles *)&stencil->weights[node] = weights;
    }
}

#endif

/* Fixed lattices in x and in the scale. They depend on no event, so any two runs merge. */
#ifndef US_LATTICE_LATTICE_H
#define US_LATTICE_LATTICE_H

#include "math/lagrange.h"
#include "qcd/theory.h"

#include <math.h>

/* Rows must lie within these. Scales are in GeV, and start at US_LOWEST_SCALE. */
#define US_LOWEST_X 1e-12

struct us_spacing {
    double x_step;     /* in us_x_coordinate */
    double scale_step; /* in us_scale_coordinate; half of it below the bottom mass */
    int x_order;
    int scale_order;
};

enum { US_BREAKS_PER_MASS = 3, US_MAX_BREAKS = US_BREAKS_PER_MASS * US_HEAVY_QUARKS };

/* Between two thresholds, where everything is smooth. */
struct us_scale_segment {
    double low, high; /* scales */
    double origin;    /* the coordinate of low */
    double density;   /* nodes for each unit of the coordinate */
    int first;        /* the number of its first node */
    int intervals;
};

struct us_lattice {
    struct us_spacing spacing;
    double x_density;
    struct us_lagrange in_x, in_scale;
    int segment_count;
    struct us_scale_segment segments[US_MAX_BREAKS + 1];
    int scale_count;
};

/* Above this tolerance the lattice gets no coarser. */
#define US_LOOSEST_LATTICE 1e-3
static inline double us_lattice_tolerance(double tolerance)
{
    return fmin(tolerance, US_LOOSEST_LATTICE);
}

/* A spacing at which interpolating a cross section costs about a tenth of the tolerance. */
struct us_spacing us_spacing_for_rows(double tolerance, size_t leg_count);
/* A finer one of lower order, for a table of densities that rows are to be checked against. */
struct us_spacing us_spacing_for_table(double tolerance);

void us_lattice_init(struct us_lattice *lattice, const struct us_spacing *spacing,
                     const struct us_theory *theory);

/* Node 0 is x = 1. */
double us_lattice_x(const struct us_lattice *lattice, int node);
/* The number of nodes that stencils reach for any x down to this one. */
int us_lattice_x_count(const struct us_lattice *lattice, double x);
/* No plane reaches as many. */
static inline int us_lattice_x_limit(const struct us_lattice *lattice)
{
    return us_lattice_x_count(lattice, US_LOWEST_X) + US_MAX_STENCIL;
}
/* A segment's first node lies just above the mass, so that it has the segment's flavours. */
double us_lattice_scale(const struct us_lattice *lattice, int node);

/* Logarithmic at small x; linear at large x, where densities fall like powers of 1 - x; and
 * logarithmic in 1 - x down to US_X_EDGE, for bins at the kinematic limit. It is 0 at x = 1. */
#define US_X_STRETCH 9.0
#define US_X_EDGE 0.02
static inline double us_x_coordinate(double x)
{
    return US_X_STRETCH * (1 - x) + log((1 + US_X_EDGE - x) / (US_X_EDGE * x));
}

/* -dy / d ln x, for that coordinate y. */
static inline double us_x_coordinate_slope(double x)
{
    return 1 + US_X_STRETCH * x + x / (1 + US_X_EDGE - x);
}

/* The x that has this coordinate. */
double us_x_at(double y);

#define US_SCALE_ORIGIN 0.25 /* GeV */
static inline double us_scale_coordinate(double scale)
{
    return log(log(scale * (1 / US_SCALE_ORIGIN)));
}

static inline double us_scale_at(double coordinate)
{
    return US_SCALE_ORIGIN * exp(exp(coordinate));
}

US_INLINE void us_x_stencil(const struct us_lattice *lattice, double coordinate,
                            struct us_stencil *stencil)
{
    const int no_last_node = 1 << 20;
    us_lagrange_stencil(&lattice->in_x, coordinate * lattice->x_density, no_last_node, stencil);
}

US_INLINE const struct us_scale_segment *us_scale_segment(const struct us_lattice *lattice,
                                                          double scale)
{
    const struct us_scale_segment *segment = &lattice->segments[lattice->segment_count - 1];
    while (segment > lattice->segments && scale <= segment->low)
        segment--;
    return segment;
}

US_INLINE void us_scale_stencil(const struct us_lattice *lattice, double scale, double coordinate,
                                struct us_stencil *stencil)
{
    const struct us_scale_segment *segment = us_scale_segment(lattice, scale);
    us_lagrange_stencil(&lattice->in_scale, (coordinate - segment->origin) * segment->density,
                        segment->intervals, stencil);
    stencil->first += segment->first;
}

#endif

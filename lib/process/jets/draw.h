/* Drawing Born points for a jet measurement.
 *
 * A nearly unresolved emission has a large weight, which its counter-event cancels unless the edge
 * of a bin falls between them. That is rare, and would rule the variance. So the shape of an event
 * is drawn first, and its size and boost are then drawn towards the edges, the more closely the
 * less the emission moves the jets. */
#ifndef US_PROCESS_JETS_DRAW_H
#define US_PROCESS_JETS_DRAW_H

#include "process/jets/measure.h"
#include "process/jets/phase_space.h"

enum { US_BORN_DIMENSION = 3 };

struct us_edges {
    size_t count;
    double *values; /* ascending */
};

/* The size of an event is the logarithm of its mass if that is binned, and else of its pT. */
struct us_born_region {
    double sqrts;
    double least_pt, largest_ystar;
    bool by_mass;
    struct us_interval sizes;
    bool forward;      /* boost > 0 only, with twice the weight */
    double acceptance; /* events count mostly if a parton's |y| is below this */
    struct us_edges size_edges;
    struct us_edges rapidity_edges; /* of either sign */
};

/* For Born events themselves. */
struct us_born_region us_born_region(const struct us_jet_measure *measure);
/* For those from which real events are made, given the least ratio of their pT to that of the
 * hardest jet. */
bool us_emission_region(const struct us_jet_measure *measure, double least_ratio,
                        struct us_pool *pool, struct us_born_region *region, us_error *error);

/* The stretch beside an edge within which a value is moved; of length 0 if there is none. */
struct us_stretch {
    double edge, length; /* the length is negative below the edge */
};

struct us_born_shape {
    double ystar, mass_over_pt;
    double size, boost_coordinate; /* before they are drawn to an edge */
    struct us_stretch stretch;     /* of the size */
    double jacobian;
};

struct us_born_shape us_born_shape(const struct us_born_region *region,
                                   const double u[US_BORN_DIMENSION]);
/* The density near an edge goes as 1 / (distance + displacement). The point's weight includes the
 * Jacobian. False if the point is beyond the beams' energy. */
bool us_born_place(const struct us_born_region *region, const struct us_born_shape *shape,
                   double displacement, struct us_born_point *point);
/* Both steps, without regard to edges. */
bool us_born_draw(const struct us_born_region *region, const double u[US_BORN_DIMENSION],
                  struct us_born_point *point);

#endif

/* The points in a run card of e+ e- -> h X; see unisigma-fragmentation(5). */
#ifndef US_PROCESS_ANNIHILATION_POINTS_H
#define US_PROCESS_ANNIHILATION_POINTS_H

#include "process/common/observed.h"

/* The keys of one set that are not common to all processes. */
#define US_ANNIHILATION_SET_KEYS "points", "tag", "charge", "normalised", "part", "sqrts"

enum us_boson_part { US_WHOLE_BOSON, US_LONGITUDINAL, US_TRANSVERSE };

struct us_annihilation_point {
    struct us_interval z;
    double q;
    unsigned quarks; /* bit i is set if the quark with the id i is among the primary ones */
    enum us_charge charge;
    bool normalised;
    enum us_boson_part part;
    double factor;
};

struct us_annihilation_points {
    size_t count, capacity;
    struct us_annihilation_point *items;
};

/* The points of all the card's sets, in order, and their bins. */
bool us_annihilation_points_read(const struct us_request *request, int nf,
                                 struct us_annihilation_points *points, struct us_binning *binning,
                                 us_error *error);

#endif

/* The points and bins in a run card of semi-inclusive DIS; see unisigma-fragmentation(5). */
#ifndef US_PROCESS_SIDIS_POINTS_H
#define US_PROCESS_SIDIS_POINTS_H

#include "process/sidis/point.h"

/* The keys of one set that are not common to all processes. */
#define US_SIDIS_SET_KEYS "points", "quantity", "target", "charge", "sqrts"

struct us_sidis_points {
    size_t count, capacity;
    struct us_sidis_point *items;
};

/* The points of all the card's sets, in order, and their bins. */
bool us_sidis_points_read(const struct us_request *request, struct us_sidis_points *points,
                          struct us_binning *binning, us_error *error);

#endif

/* What a run card asks for at one point, or in one bin, of semi-inclusive DIS. */
#ifndef US_PROCESS_SIDIS_POINT_H
#define US_PROCESS_SIDIS_POINT_H

#include "process/common/observed.h"
#include "qcd/target.h"

enum us_sidis_quantity { US_SIDIS_MULTIPLICITY, US_SIDIS_F2, US_SIDIS_FL };

/* Either x and q2 are single numbers, and y too if it is known; or the bin is the region within all
 * of these limits. */
struct us_sidis_point {
    struct us_interval x, q2, y, z;
    double least_w2; /* of W^2 = Q^2 (1 - x) / x */
    double s;        /* GeV^2, or 0 */
    enum us_sidis_quantity quantity;
    struct us_target target;
    enum us_charge charge;
    double factor;
};

static inline bool us_sidis_is_bin(const struct us_sidis_point *point)
{
    return point->x.low < point->x.high;
}

#endif

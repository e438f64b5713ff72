/* What is asked of a set that is written from a model; see tolhapdf(1). */
#ifndef US_FORMATS_LHAPDF_EXPORT_H
#define US_FORMATS_LHAPDF_EXPORT_H

#include "model/members.h"

/* Errors are relative to a density, or to this part of the largest density at that point if that
 * is more, and they count up to this x. */
#define US_LHAPDF_FLOOR 1e-3
#define US_LHAPDF_CHECKED_X 0.7

struct us_lhapdf_export {
    const char *folder; /* its last part names the set */
    us_model *model;    /* ends with the parameters of the last member */
    const struct us_members *members;
    const char *description, *authors, *reference; /* each may be NULL */
    int64_t hadron; /* the PDG id that fragmentation functions are for, or 0 */
    double x_min;   /* NAN for the default of the kind */
    double q_min;   /* 0 for q0 */
    double q_max;
    double tolerance; /* of a reader's interpolation */
    bool replace;
};

#endif

/* One set of points in a run card of inclusive DIS: what it asks for, whatever the kinematics. */
#ifndef US_PROCESS_DIS_SET_H
#define US_PROCESS_DIS_SET_H

#include "process/common/point_sets.h"
#include "process/dis/point.h"

/* Fills all of a point but its scheme, damping and kinematics. */
bool us_dis_set_read(const struct us_point_set *set, struct us_dis_point *kind, us_error *error);

#endif

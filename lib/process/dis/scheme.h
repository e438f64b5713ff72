/* The keys scheme, masses and damping of a run card of inclusive DIS. */
#ifndef US_PROCESS_DIS_SCHEME_H
#define US_PROCESS_DIS_SCHEME_H

#include "process/dis/set.h"
#include "process/process.h"

/* Sets the scheme and the damping of a set's points. The header gets the masses and the flavour
 * number, which must agree with those of the sets before. */
bool us_dis_scheme_read(const struct us_point_set *set, const struct us_request *request,
                        struct us_dis_point *kind, struct us_event_header *header, us_error *error);

#endif

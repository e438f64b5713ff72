/* The data files of MontBlanc, the program of the MAPFF fits. They look like HEPData tables, but
 * have conventions of their own; see unisigma-data(5). */
#ifndef US_FORMATS_HEPDATA_MONTBLANC_H
#define US_FORMATS_HEPDATA_MONTBLANC_H

#include "formats/readers.h"

/* `variable` is the table's dependent variable. */
bool us_is_montblanc(const struct us_node *variable);
/* The reading's set has been started, with a point for each value. */
bool us_montblanc_read(const struct us_node *variable, const struct us_node *independent,
                       const struct us_reading *reading);

#endif

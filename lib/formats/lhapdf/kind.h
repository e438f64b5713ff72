/* Whether a set holds unpolarised PDFs, polarised ones or fragmentation functions. LHAPDF itself
 * does not ask; the keys are those of the programs that call it. */
#ifndef US_FORMATS_LHAPDF_KIND_H
#define US_FORMATS_LHAPDF_KIND_H

#include "formats/lhapdf/set.h"

enum { US_PROTON_ID = 2212 };

/* For a member whose grid has been read. If `tell`, a kind that the keys do not state gets a
 * notice. */
bool us_lhapdf_find_kind(struct us_lhapdf_keys *keys, bool tell, struct us_lhapdf_member *member);
/* Appends the keys that state the kind, and the hadron by its PDG id. */
void us_lhapdf_write_kind(enum us_kind_name kind, int64_t particle, struct us_text *text);

#endif

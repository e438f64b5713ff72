/* The folder of a set that is being written, and the parts of its files. */
#ifndef US_FORMATS_LHAPDF_OUTPUT_H
#define US_FORMATS_LHAPDF_OUTPUT_H

#include "formats/lhapdf/files.h"
#include "formats/lhapdf/set.h"

struct us_lhapdf_output {
    const char *folder; /* its last part names the set */
    bool replace;
    const char *name, *stem;
};

/* Sets the name and the stem. Refuses a name that no reader takes, and a set that is already there
 * unless it may be replaced. Nothing is changed yet. */
bool us_lhapdf_output_check(struct us_lhapdf_output *output, struct us_pool *pool, us_error *error);
/* Makes the folder. Removes an older set of this name, and nothing else. */
bool us_lhapdf_output_start(const struct us_lhapdf_output *output, us_error *error);
/* Writes a member, or US_LHAPDF_INFO, and frees the text. A file that cannot be finished is
 * removed. The .info file must come last, so that no reader takes a set that was cut short. */
bool us_lhapdf_save(const struct us_lhapdf_output *output, int member, struct us_text *text,
                    us_error *error);

/* NULL is written as an empty text. */
void us_lhapdf_write_string(const char *key, const char *value, struct us_text *text);
void us_lhapdf_write_reals(const char *key, const double *values, size_t count,
                           struct us_text *text);
void us_lhapdf_write_knots(const struct us_knots *knots, struct us_text *text);
/* The error is relative to a value, or to the part `floor` of the row's largest if that is more. */
struct us_lhapdf_rounding {
    double error, floor;
};
#define US_LHAPDF_SEVEN_DIGITS ((struct us_lhapdf_rounding){.error = 5e-8})

/* At most US_LHAPDF_MAX_IDS finite values. */
void us_lhapdf_write_row(const double *xf, size_t count, struct us_lhapdf_rounding rounding,
                         struct us_text *text);

#endif

/* Reads a fit card, with all the files that it names. */
#ifndef US_FIT_STUDY_CARD_H
#define US_FIT_STUDY_CARD_H

#include "fit/study.h"

/* What the command line says in place of the card, or beside it. Zero-initialised, nothing. */
struct us_study_changes {
    const char *model_path;
    const enum us_scaling *scaling;
    const char *const *cuts;
    size_t cut_count;
    size_t threads; /* for reading; 0 for one on each processor */
};

struct us_study *us_study_read(const char *path, const struct us_study_changes *changes,
                               us_error *error);
void us_study_free(struct us_study *study);

#endif

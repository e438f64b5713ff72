/* A grid that a fit card names: Sigma, which serves as it is, or a raw grid, which is evolved. */
#ifndef US_FIT_STUDY_GRID_H
#define US_FIT_STUDY_GRID_H

#include "predict/predictor.h"

/* Once read it never changes, and must not be moved. */
struct us_study_grid {
    const char *name;
    struct us_selection selection;
    struct us_grid grid;
    us_predictor *predictor; /* NULL for a raw grid */
};

static inline bool us_study_grid_is_raw(const struct us_study_grid *grid)
{
    return grid->predictor == NULL;
}

/* Its name, which is a path, and its selection must be set. It is to be freed after a failure too.
 */
bool us_study_grid_read(struct us_study_grid *grid, us_error *error);
void us_study_grid_free(struct us_study_grid *grid);

/* Fails, with the cure, unless the grid can serve this model's q0 and masses. It is quick.
 */
bool us_study_grid_takes_theory(const struct us_study_grid *grid, const us_model *model,
                                us_error *error);
/* Gives the notices that evolve would give about a raw grid and this model's theory. */
void us_study_grid_notice_theory(const struct us_study_grid *grid, const us_model *model,
                                 const us_error *error);

#endif

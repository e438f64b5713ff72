#include "fit/study_grid.h"

#include "grid/grid_file.h"
#include "grid/masses.h"
#include "grid/planes.h"

bool us_study_grid_read(struct us_study_grid *grid, us_error *error)
{
    const char *path = grid->name;
    if (!us_grid_read_path(path, &grid->grid, error))
        return false;
    if (us_grid_is_evolved(&grid->grid)) {
        grid->predictor = us_predictor_new(&grid->grid, path, grid->selection, error);
        return grid->predictor != NULL;
    }
    if (us_check_terms(&grid->grid, grid->selection.terms, error))
        return true;
    us_error_prefix(error, "%s", path);
    return false;
}

void us_study_grid_free(struct us_study_grid *grid)
{
    us_predictor_free(grid->predictor);
    us_grid_free(&grid->grid);
}

bool us_study_grid_takes_theory(const struct us_study_grid *grid, const us_model *model,
                                us_error *error)
{
    /* The masses come first, since a raw grid would be no cure for them. */
    const struct us_pdf pdf = us_pdf_of_model(model);
    if (!us_check_masses(&grid->grid, &pdf, (struct us_variation){1, 1}, error))
        return us_fail(error, "%s: %s", grid->name, us_error_message(error));
    if (us_study_grid_is_raw(grid))
        return true;
    const struct us_theory *evolved = us_model_theory(grid->grid.contour.evolution.model);
    return us_theories_agree(evolved, us_model_theory(model), error) ||
           us_fail(error,
                   "%s is evolved already, for another theory: %s; name its raw grid in the fit "
                   "card instead, which is evolved anew for each value",
                   grid->name, us_error_message(error));
}

void us_study_grid_notice_theory(const struct us_study_grid *grid, const us_model *model,
                                 const us_error *error)
{
    if (!us_study_grid_is_raw(grid))
        return;
    const struct us_pdf pdf = us_pdf_of_model(model);
    us_notice_masses(&grid->grid, &pdf, error);
    us_leg_notice_dropped_quark(us_model_leg(model), us_grid_lowest_muf(&grid->grid), error);
}

#include "fit/study_card.h"

#include "base/parallel.h"
#include "chi2/scale_errors.h"
#include "data/cuts.h"
#include "data/links.h"
#include "data/names.h"
#include "fit/entries.h"
#include "fit/scale_ratios.h"
#include "formats/datafile.h"

#include <math.h>

/* Of x f: about the error of a fitted sea quark at large x. */
static const double DEFAULT_WIDTH = 1e-3;

static bool allocate(struct us_study *study, struct us_entries comparisons,
                     struct us_entries constraints, us_error *error)
{
    static const char *const keys[] = {"grid",  "terms",     "derive", "data",   "cuts",
                                       "match", "mc_errors", "class",  "scales", NULL};
    size_t grid_count = 0, set_count = 0;
    for (size_t c = 0; c < comparisons.count; c++) {
        struct us_entries grids, data;
        if (!us_node_keys(&comparisons.items[c], keys, error) ||
            !us_entries_require(&comparisons.items[c], "grid", &grids, error) ||
            !us_entries_require(&comparisons.items[c], "data", &data, error))
            return false;
        grid_count += grids.count;
        set_count += data.count;
    }
    for (size_t c = 0; c < constraints.count; c++)
        grid_count += us_entries_find(&constraints.items[c], "grid").count;
    study->comparison_count = comparisons.count;
    study->comparisons =
        US_NEW(&study->pool, comparisons.count + constraints.count, struct us_comparison, error);
    study->constraints = US_NEW(&study->pool, constraints.count, struct us_constraint, error);
    study->grids = US_NEW(&study->pool, grid_count, struct us_study_grid, error);
    study->sets = US_NEW(&study->pool, set_count, struct us_dataset, error);
    study->regularisations = US_NEW(&study->pool, set_count, struct us_regularisation, error);
    study->class_names = US_NEW(&study->pool, comparisons.count + 1, const char *, error);
    study->set_classes = US_NEW(&study->pool, set_count, size_t, error);
    return study->regularisations && study->class_names && study->set_classes &&
           study->comparisons && study->constraints && study->grids && study->sets;
}

static bool read_class(struct us_study *study, const struct us_node *card,
                       struct us_comparison *comparison, us_error *error)
{
    const char *name = "";
    if (!us_node_optional_string(card, "class", &name, error))
        return false;
    if (!*name && us_node_find(card, "class"))
        return us_node_fail(us_node_find(card, "class"), error,
                            "'class' needs a name, such as jets");
    study->has_classes |= *name != '\0';
    name = us_one_word(name, "other", &study->pool, error);
    if (!name)
        return false;
    if (us_name_index(name, study->class_names) < 0)
        study->class_names[study->class_count++] = name;
    comparison->class_index = (size_t)us_name_index(name, study->class_names);
    return true;
}

static bool read_threshold(const struct us_node *entry, double *threshold, us_error *error)
{
    const struct us_node *node = us_node_find(entry, "regularise");
    us_error ignored = {0};
    bool is_wanted = false;
    if (!node || us_node_flag(node, &is_wanted, &ignored)) {
        *threshold = is_wanted ? US_USUAL_CONDITION : 0;
        return true;
    }
    return (us_node_number(node, threshold, error) && us_is_condition(*threshold)) ||
           us_node_fail(node, error,
                        "'regularise' takes true, false or a number above 1, such as %d",
                        US_USUAL_CONDITION);
}

static bool read_data(struct us_study *study, const struct us_node *card,
                      struct us_comparison *comparison, us_error *error)
{
    static const char *const keys[] = {US_DATA_KEYS, "regularise", NULL};
    const struct us_entries data = us_entries_find(card, "data");
    comparison->first_set = study->set_count;
    comparison->set_count = data.count;
    for (size_t i = 0; i < data.count; i++) {
        const struct us_node *entry = &data.items[i];
        if (entry->kind != US_NODE_SCALAR && !us_node_keys(entry, keys, error))
            return false;
        study->set_classes[study->set_count] = comparison->class_index;
        if (!read_threshold(entry, &study->regularisations[study->set_count].threshold, error) ||
            !us_data_from_card(entry, &study->pool, &study->sets[study->set_count++], error))
            return false;
    }
    return us_cuts_from_card(us_node_find(card, "cuts"), study->sets + comparison->first_set,
                             data.count, error);
}

/* Leaves the text empty for all terms. */
static bool read_terms(const struct us_node *card, struct us_text *terms, us_error *error)
{
    struct us_entries names = {0};
    if (us_node_find(card, "terms") && !us_entries_require(card, "terms", &names, error))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        const char *name = NULL;
        if (!us_node_string(&names.items[i], &name, error))
            return false;
        us_text_printf(terms, "%s%s", i > 0 ? "," : "", name);
    }
    return us_text_ok(terms, error);
}

static bool read_grid(size_t index, void *grids, us_error *error)
{
    return us_study_grid_read((struct us_study_grid *)grids + index, error);
}

/* Reads the grids that are listed, from this one on. */
static bool read_grids(struct us_study *study, size_t first, size_t threads, us_error *error)
{
    const size_t count = study->grid_count - first;
    if (!us_parallel_for(count, us_threads_for_quick_tasks(count, threads), read_grid,
                         study->grids + first, error))
        return false;
    for (size_t g = first; g < study->grid_count; g++)
        study->has_raw_grids |= us_study_grid_is_raw(&study->grids[g]);
    return true;
}

static bool list_grids(struct us_study *study, const struct us_node *card,
                       struct us_comparison *comparison, us_error *error)
{
    const struct us_entries grids = us_entries_find(card, "grid");
    comparison->first_grid = study->grid_count;
    comparison->grid_count = grids.count;
    struct us_text list = {0};
    bool ok = read_terms(card, &list, error);
    const char *terms = us_text_keep(&list, &study->pool, error);
    ok = ok && terms;
    for (size_t i = 0; ok && i < grids.count; i++) {
        struct us_study_grid *grid = &study->grids[study->grid_count++];
        grid->selection.terms = *terms ? terms : NULL;
        ok = (grid->name = us_node_path(&study->pool, &grids.items[i], error));
    }
    return ok;
}

static struct us_binning *grid_binnings(struct us_study *study,
                                        const struct us_comparison *comparison, us_error *error)
{
    struct us_binning *binnings =
        US_NEW(&study->pool, comparison->grid_count, struct us_binning, error);
    for (size_t g = 0; binnings && g < comparison->grid_count; g++)
        binnings[g] = study->grids[comparison->first_grid + g].grid.contour.binning;
    return binnings;
}

/* The bins that meet the data: those of the grids, or those derived from them. */
static bool find_binning(struct us_study *study, const struct us_node *derive,
                         struct us_comparison *comparison, struct us_binning *binning,
                         us_error *error)
{
    const struct us_binning *inputs = grid_binnings(study, comparison, error);
    if (!inputs)
        return false;
    for (size_t g = 0; g < comparison->grid_count; g++)
        comparison->bin_count += inputs[g].bin_count;
    if (!derive)
        return us_binning_join(inputs, comparison->grid_count, &study->pool, binning, error);
    if (derive->kind == US_NODE_SCALAR) {
        const char *path = us_node_path(&study->pool, derive, error);
        if (!path || !(derive = us_card_read(&study->pool, path, error)))
            return false;
    }
    comparison->derivation =
        us_derivation_new(derive, inputs, comparison->grid_count, &study->pool, error);
    if (!comparison->derivation)
        return false;
    *binning = *us_derivation_binning(comparison->derivation);
    return true;
}

static bool match_points(struct us_study *study, const struct us_node *card,
                         struct us_comparison *comparison, us_error *error)
{
    const struct us_node *rule_node = us_node_find(card, "match");
    const struct us_node *derive = us_node_find(card, "derive");
    int rule = US_MATCH_AUTO;
    comparison->uses_mc_errors = true;
    if ((rule_node && !us_node_choice(rule_node, us_match_rule_names, &rule, error)) ||
        !us_node_optional_flag(card, "mc_errors", &comparison->uses_mc_errors, error))
        return false;

    struct us_binning binning;
    if (!find_binning(study, derive, comparison, &binning, error))
        return false;
    if (!us_match_data(study->sets + comparison->first_set, comparison->set_count, &binning,
                       (enum us_match_rule)rule, &study->pool, &comparison->match, error)) {
        us_error_prefix(error, "%s:%zu", card->file, card->line);
        return false;
    }
    comparison->first_point = study->point_count;
    study->point_count += comparison->match.point_count;
    return true;
}

static bool read_observable(struct us_study *study, const struct us_node *card,
                            struct us_constraint *constraint, us_error *error)
{
    static const char *const keys[] = {"grid", "terms", "derive", "name", "width", NULL};
    struct us_comparison *observable =
        &study->comparisons[study->comparison_count + study->observable_count++];
    struct us_entries grids;
    if (!us_node_keys(card, keys, error) || !us_entries_require(card, "grid", &grids, error) ||
        !us_node_string(grids.items, &constraint->name, error) ||
        !us_node_optional_string(card, "name", &constraint->name, error) ||
        !us_node_require(card, "width", error) || !list_grids(study, card, observable, error) ||
        !read_grids(study, observable->first_grid, 1, error) ||
        !find_binning(study, us_node_find(card, "derive"), observable, &constraint->binning, error))
        return false;
    constraint->observable = observable;
    constraint->count = observable->match.bin_count = constraint->binning.bin_count;
    return true;
}

static bool read_partons(struct us_study *study, const struct us_node *card,
                         struct us_constraint *constraint, us_error *error)
{
    static const char *const keys[] = {"partons", "x", "q", "q2", "width", "grid", NULL};
    struct us_pdf_sample *sample = &constraint->sample;
    if (!us_node_keys(card, keys, error) ||
        !us_pdf_sample_read(card, study->model, &study->pool, sample, error))
        return false;
    constraint->count = sample->formula_count * sample->x_count;
    return true;
}

static bool read_constraint(struct us_study *study, const struct us_node *card, us_error *error)
{
    struct us_constraint *constraint = &study->constraints[study->constraint_count++];
    *constraint = (struct us_constraint){.width = DEFAULT_WIDTH, .first = study->margin_count};
    if (!(us_node_find(card, "grid") ? read_observable : read_partons)(study, card, constraint,
                                                                       error) ||
        !us_node_optional_number(card, "width", &constraint->width, error))
        return false;
    study->margin_count += constraint->count;
    return (constraint->width > 0 && isnormal(constraint->width)) ||
           us_node_fail(us_node_find(card, "width"), error, "the width must be a positive number");
}

static bool read_settings(struct us_study *study, const struct us_node *card,
                          const struct us_study_changes *changes, us_error *error)
{
    const struct us_node *scaling_node = us_node_find(card, "scaling");
    int scaling = US_SCALING_FIXED;
    if (scaling_node && !us_node_choice(scaling_node, us_scaling_names, &scaling, error))
        return false;
    study->scaling = changes->scaling ? *changes->scaling : (enum us_scaling)scaling;

    const struct us_node *points_node = us_node_find(card, "scale_points");
    int64_t points = US_USUAL_SCALE_POINTS;
    if (points_node && !(us_node_integer(points_node, 0, US_MAX_SCALE_POINTS, &points, error) &&
                         us_is_prescription(points)))
        return us_node_fail(points_node, error, "'scale_points' must be 3, 5, 7 or 9");
    study->scale_points = (size_t)points;

    const char *path = changes->model_path;
    if (!path)
        path = us_node_path(&study->pool, us_node_require(card, "model", error), error);
    study->model = path ? us_model_read(path, error) : NULL;
    return study->model != NULL;
}

static bool read_study(struct us_study *study, const char *path,
                       const struct us_study_changes *changes, us_error *error)
{
    static const char *const keys[] = {"model",    "scaling",      "cuts", "compare",
                                       "positive", "scale_points", NULL};
    const struct us_node *card = us_card_read(&study->pool, path, error);
    if (us_node_find(card, "pdf"))
        return us_node_fail(card, error,
                            "this is a model card; give a fit card, see unisigma-fit(5)");
    struct us_entries compare;
    const struct us_entries positive = us_entries_find(card, "positive");
    if (!card || !us_node_keys(card, keys, error) ||
        !us_entries_require(card, "compare", &compare, error) ||
        !allocate(study, compare, positive, error) || !read_settings(study, card, changes, error))
        return false;
    for (size_t c = 0; c < compare.count; c++)
        if (!read_class(study, &compare.items[c], &study->comparisons[c], error) ||
            !read_data(study, &compare.items[c], &study->comparisons[c], error))
            return false;
    if (!us_cuts_from_card(us_node_find(card, "cuts"), study->sets, study->set_count, error) ||
        !us_apply_cuts(study->sets, study->set_count, changes->cuts, changes->cut_count, error))
        return false;
    for (size_t c = 0; c < compare.count; c++)
        if (!list_grids(study, &compare.items[c], &study->comparisons[c], error))
            return false;
    if (!read_grids(study, 0, changes->threads, error))
        return false;
    for (size_t c = 0; c < compare.count; c++)
        if (!match_points(study, &compare.items[c], &study->comparisons[c], error) ||
            !us_scale_ratios_read(study, &compare.items[c], &study->comparisons[c], error))
            return false;
    for (size_t c = 0; c < positive.count; c++)
        if (!read_constraint(study, &positive.items[c], error))
            return false;
    us_tell_of_links(study->sets, study->set_count, error);
    if (study->scaling != US_SCALING_FIXED)
        us_tell_of_mixed_scaling(study->sets, study->set_count, error);
    for (size_t s = 0; s < study->set_count; s++)
        if (study->regularisations[s].threshold > 0 &&
            !us_regularise(&study->sets[s], &study->regularisations[s], &study->pool, error))
            return false;
    return true;
}

struct us_study *us_study_read(const char *path, const struct us_study_changes *changes,
                               us_error *error)
{
    struct us_study *study = US_NEW_OWNER(struct us_study, error);
    if (!study)
        return NULL;
    if (read_study(study, path, changes, error))
        return study;
    us_study_free(study);
    return NULL;
}

void us_study_free(struct us_study *study)
{
    if (!study)
        return;
    for (size_t g = 0; g < study->grid_count; g++)
        us_study_grid_free(&study->grids[g]);
    us_model_free(study->model);
    us_pool_free(&study->pool);
}

#include "formats/lhapdf/combine.h"

#include "formats/lhapdf/grid.h"
#include "math/loops.h"
#include "qcd/coupling.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

static bool same_numbers(const double *first, const double *second, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(first[i] - second[i]) > US_LHAPDF_KNOT_ROUNDING * fabs(second[i]))
            return false;
    return true;
}

static bool same_knots(const struct us_lhapdf_member *first, const struct us_lhapdf_member *second)
{
    bool same = first->subgrid_count == second->subgrid_count;
    for (size_t s = 0; same && s < first->subgrid_count; s++) {
        const struct us_lhapdf_subgrid *one = &first->subgrids[s], *other = &second->subgrids[s];
        same = one->x.count == other->x.count && one->q.count == other->q.count &&
               one->id_count == other->id_count &&
               same_numbers(one->x.values, other->x.values, one->x.count) &&
               same_numbers(one->q.values, other->q.values, one->q.count) &&
               same_numbers(one->ids, other->ids, one->id_count);
    }
    return same;
}

bool us_lhapdf_can_combine(const struct us_lhapdf_set *set, const struct us_lhapdf_member *members,
                           const struct us_lhapdf_output *output, us_error *error)
{
    char path[PATH_MAX];
    struct stat old, new;
    if (stat(us_lhapdf_path(set->stem, US_LHAPDF_INFO, "", path), &old) == 0 &&
        stat(us_lhapdf_path(output->stem, US_LHAPDF_INFO, "", path), &new) == 0 &&
        old.st_dev == new.st_dev && old.st_ino == new.st_ino)
        return us_fail(error, "%s is the set that is being read; name a new folder",
                       output->folder);
    for (size_t m = 1; m < set->member_count; m++)
        if (!same_knots(&members[m], members))
            return us_fail(error,
                           "member %zu of %s has other knots or partons than member 0, so no new "
                           "set can be made of them",
                           m, set->name);
    return true;
}

struct new_member {
    const struct us_lhapdf_combination *combination;
    const double *weights; /* [old member] */
    const struct us_lhapdf_member *like;
};

static void combine_row(const struct new_member *member, size_t s, size_t row, double *values)
{
    const struct us_lhapdf_subgrid *shape = &member->like->subgrids[s];
    double xf[US_PARTONS] = {0}, others[US_LHAPDF_MAX_IDS] = {0};
    for (size_t m = 0; m < member->combination->set->member_count; m++) {
        const struct us_lhapdf_subgrid *old = &member->combination->members[m].subgrids[s];
        if (member->weights[m] == 0)
            continue;
        us_add_scaled(xf, member->weights[m], old->xf + row * US_PARTONS, US_PARTONS);
        us_add_scaled(others, member->weights[m], old->others + row * old->other_count,
                      old->other_count);
    }
    for (size_t c = 0, other = 0; c < shape->id_count; c++) {
        const int parton = us_lhapdf_parton(shape->ids[c]);
        values[c] = parton == US_LHAPDF_OTHER ? others[other++] : xf[parton];
    }
}

static void write_subgrid(const struct new_member *member, size_t s, struct us_text *text)
{
    const struct us_lhapdf_subgrid *shape = &member->like->subgrids[s];
    us_lhapdf_write_knots(&shape->x, text);
    us_lhapdf_write_knots(&shape->q, text);
    for (size_t c = 0; c < shape->id_count; c++)
        us_text_printf(text, "%.0f%c", shape->ids[c], c + 1 < shape->id_count ? ' ' : '\n');
    for (size_t row = 0; row < shape->x.count * shape->q.count; row++) {
        double values[US_LHAPDF_MAX_IDS];
        combine_row(member, s, row, values);
        us_lhapdf_write_row(values, shape->id_count, US_LHAPDF_SEVEN_DIGITS, text);
    }
    us_text_add(text, "---\n");
}

static double combined_alphas(const struct new_member *member, double q)
{
    double alphas = 0;
    for (size_t m = 0; m < member->combination->set->member_count; m++)
        alphas += member->weights[m] * us_lhapdf_alphas(&member->combination->members[m].alphas, q);
    return alphas;
}

/* On the knots of the old table, or else on those of the PDFs. The first of two equal knots belongs
 * to the scales below. */
static bool write_alphas(const struct new_member *member, struct us_text *text, us_error *error)
{
    const struct us_knots *q =
        member->like->alphas.q.count > 0 ? &member->like->alphas.q : &member->like->q;
    struct us_pool pool = {0};
    double *values = US_NEW(&pool, q->count, double, error);
    if (!values)
        return false;
    for (size_t k = 0; k < q->count; k++) {
        const bool below = k + 1 < q->count && q->values[k + 1] == q->values[k];
        values[k] = combined_alphas(member, below ? nextafter(q->values[k], 0) : q->values[k]);
    }
    us_text_printf(text, "AlphaS_Type: ipol\nAlphaS_MZ: %.12g\n",
                   combined_alphas(member, US_Z_MASS));
    us_lhapdf_write_reals("AlphaS_Qs", q->values, q->count, text);
    us_lhapdf_write_reals("AlphaS_Vals", values, q->count, text);
    us_pool_free(&pool);
    return true;
}

static bool write_member(const struct us_lhapdf_combination *combination, size_t number,
                         const struct us_lhapdf_output *output, us_error *error)
{
    static const char *const alphas_keys[] = {"AlphaS_Type", "AlphaS_MZ", "AlphaS_Qs",
                                              "AlphaS_Vals", NULL};
    const double rounding = 1e-9;
    const struct new_member member = {
        combination, combination->weights + number * combination->set->member_count,
        &combination->members[combination->like[number]]};
    const bool new_alphas = fabs(combined_alphas(&member, US_Z_MASS) -
                                 us_lhapdf_alphas(&member.like->alphas, US_Z_MASS)) > rounding;
    struct us_text text = {0};
    us_lhapdf_copy_keys(member.like->entries, combination->set->entries,
                        new_alphas ? alphas_keys : (const char *const[]){NULL}, &text);
    bool ok = !new_alphas || write_alphas(&member, &text, error);
    us_text_add(&text, "---\n");
    for (size_t s = 0; s < member.like->subgrid_count; s++)
        write_subgrid(&member, s, &text);
    ok = ok && us_lhapdf_save(output, (int)number, &text, error);
    us_text_free(&text);
    return ok;
}

bool us_lhapdf_combine(const struct us_lhapdf_combination *combination,
                       const struct us_lhapdf_output *output, us_error *error)
{
    if (!us_lhapdf_output_start(output, error))
        return false;
    for (size_t number = 0; number < combination->set->member_count; number++)
        if (!write_member(combination, number, output, error))
            return false;
    /* The old number would make readers take this for the published set. */
    static const char *const replaced[] = {"SetDesc", "SetIndex", NULL};
    struct us_text info = {0};
    us_lhapdf_write_string("SetDesc", combination->description, &info);
    us_text_add(&info, "SetIndex: 0\n");
    us_lhapdf_copy_keys(combination->set->entries, NULL, replaced, &info);
    return us_lhapdf_save(output, US_LHAPDF_INFO, &info, error);
}

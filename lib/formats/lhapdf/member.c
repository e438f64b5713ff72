/* Reading a member: what its keys mean, and whether its grid bears them out. */
#include "formats/lhapdf/files.h"
#include "formats/lhapdf/grid.h"
#include "formats/lhapdf/kind.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { KNOWN_VERSION = 60599 /* 6.5.x */ };
/* The least x f for each value of ForcePositive. */
static const double FLOORS[] = {-INFINITY, 0, 1e-10};
/* A quark is absent where it stays below this part of the largest PDF: it is left over from
 * rounding. */
static const double ABSENT = 1e-5;
/* A scale is clearly above another if it is this many times as high. */
static const double CLEARLY = 1.05;

static bool read_format(struct us_lhapdf_keys *keys, struct us_lhapdf_member *member)
{
    static const char *const formats[] = {"lhagrid1", NULL};
    enum { LINEAR, LOG, CUBIC, LOG_CUBIC };
    static const char *const interpolators[] = {"linear", "log", "cubic", "logcubic", NULL};
    us_lhapdf_choice(keys, "Format", formats, 0);
    const int interpolator = us_lhapdf_choice(keys, "Interpolator", interpolators, LOG_CUBIC);
    member->cubic = interpolator == CUBIC || interpolator == LOG_CUBIC;
    member->logarithmic = interpolator == LOG || interpolator == LOG_CUBIC;
    if (us_lhapdf_number(keys, "MinLHAPDFVersion", 0) > KNOWN_VERSION)
        us_notice(keys->error, "%s asks for a newer LHAPDF than 6.5, but is read by its rules",
                  member->name);
    return !keys->failed;
}

static bool read_partons(struct us_lhapdf_keys *keys, const char *path, unsigned partons,
                         struct us_lhapdf_member *member)
{
    const int positivity = us_lhapdf_integer(keys, "ForcePositive", 0, US_COUNT(FLOORS) - 1, 0);
    for (int parton = 0; parton < US_PARTONS; parton++)
        member->least[parton] = partons >> parton & 1 ? FLOORS[positivity] : 0;
    size_t count;
    const double *ids = us_lhapdf_list(keys, "Flavors", &count);
    if (ids && us_lhapdf_partons(ids, count) != partons)
        return us_fail(keys->error,
                       "%s: its partons are not those of the key Flavors; is it from another set?",
                       path);
    return !keys->failed;
}

/* A file that was cut between two subgrids looks whole, but ends at a threshold. */
static bool check_whole(struct us_lhapdf_keys *keys, const char *path,
                        const struct us_lhapdf_member *member)
{
    const double stated = us_lhapdf_number(keys, "QMax", 0);
    for (int quark = US_CHARM; quark <= US_TOP; quark++)
        if (stated > CLEARLY * member->q_max &&
            fabs(member->flavours.thresholds[quark] / member->q_max - 1) < US_LHAPDF_KNOT_ROUNDING)
            return us_fail(keys->error,
                           "%s: it ends at %g GeV, but QMax is %g; is the file cut short?", path,
                           member->q_max, stated);
    return !keys->failed;
}

static bool holds_quark(const struct us_lhapdf_slice *slice, int quark)
{
    double own = 0, largest = 0;
    for (size_t i = 0; i < slice->x->count; i++) {
        const double *xf = slice->xf + i * slice->stride;
        own = fmax(own, fabs(xf[US_GLUON + quark]));
        largest = fmax(largest, fmax(fabs(xf[US_GLUON]), fabs(xf[US_GLUON + US_UP])));
    }
    return own > ABSENT * largest;
}

/* NumFlavors is often absent, as in every set of xFitter, and neither it nor FlavorScheme has any
 * effect on LHAPDF's PDFs. So the grid decides, as far as its scales reach. */
static void settle_flavours(bool declared, struct us_lhapdf_member *member)
{
    struct us_lhapdf_flavours *flavours = &member->flavours;
    int held = US_MAX_NF;
    while (held > 0 && !holds_quark(&member->slices[member->q.count - 1], held))
        held--;
    const bool more_may_follow = !flavours->fixed && held < flavours->most &&
                                 member->q_max < CLEARLY * flavours->thresholds[held + 1];
    if (!more_may_follow && (held >= US_LIGHT_QUARKS || !declared))
        flavours->most = held;

    /* Some sets are called fixed because they stop at a number of flavours. Their heaviest quark is
     * still absent at the last knot below its threshold, though there has been some evolution. */
    const double below = flavours->thresholds[held] * (1 - US_LHAPDF_KNOT_ROUNDING);
    size_t knot = member->q.count - 1;
    while (knot > 0 && member->q.values[knot] >= below)
        knot--;
    if (held > US_LIGHT_QUARKS && member->q.values[knot] > member->q_min &&
        !holds_quark(&member->slices[knot], held))
        flavours->fixed = false;
}

bool us_lhapdf_read(const struct us_lhapdf_set *set, size_t number, struct us_pool *pool,
                    struct us_lhapdf_member *member, us_error *error)
{
    char path[PATH_MAX];
    if (number >= set->member_count)
        return us_fail(error, "%s has no member %zu; its members are 0 to %zu", set->name, number,
                       set->member_count - 1);
    if (!us_lhapdf_find_member(set->stem, (int)number, path))
        return us_fail(error, "%s: member %zu of %s is missing; fetch the whole set", path, number,
                       set->name);
    *member = (struct us_lhapdf_member){.name = set->name};
    struct us_lhapdf_keys keys = {.entries = set->entries, .pool = pool, .error = error};
    unsigned partons = 0;
    us_source *source = us_source_open(path, error);
    const bool ok = source && us_lhapdf_read_keys(source, true, &keys) &&
                    read_format(&keys, member) &&
                    us_lhapdf_read_grid(source, pool, member, &partons, error);
    us_source_close(source);
    if (!ok)
        return false;
    member->entries = keys.entries;
    member->flavours = us_lhapdf_pdf_flavours(&keys);
    settle_flavours(us_lhapdf_key(&keys, "NumFlavors") != NULL, member);
    return read_partons(&keys, path, partons, member) &&
           us_lhapdf_find_kind(&keys, number == set->named_member, member) &&
           check_whole(&keys, path, member) && us_lhapdf_read_alphas(&keys, path, &member->alphas);
}

bool us_lhapdf_scheme(const struct us_lhapdf_member *member, struct us_pool *pool,
                      struct us_theory *theory, us_error *error)
{
    const struct us_lhapdf_flavours *flavours = &member->flavours;
    struct us_lhapdf_keys keys = {.entries = member->entries, .pool = pool, .error = error};
    const double order = us_lhapdf_number(&keys, "OrderQCD", US_LO);
    const bool fixed = flavours->fixed || flavours->most <= US_LIGHT_QUARKS;
    theory->kind = member->kind;
    theory->order = order >= US_NNLO ? US_NNLO : order >= US_NLO ? US_NLO : US_LO;
    theory->fixed_nf = fixed ? flavours->most : US_VARIABLE_NF;
    for (int quark = US_CHARM; quark <= US_TOP; quark++)
        theory->masses[quark - US_CHARM] =
            !fixed && quark <= flavours->most ? flavours->thresholds[quark] : INFINITY;
    return !keys.failed;
}

/* Published sets are careless with PdfType, but a replica among eigenvectors is from another set.
 */
static bool check_type(const struct us_lhapdf_member *member, size_t number, struct us_pool *pool,
                       us_error *error)
{
    struct us_lhapdf_keys keys = {.entries = member->entries, .pool = pool, .error = error};
    const char *errors = us_lhapdf_text(&keys, "ErrorType", "");
    if (strstr(errors, "hessian") &&
        strcasecmp(us_lhapdf_text(&keys, "PdfType", ""), "replica") == 0)
        return us_node_fail(
            us_lhapdf_key(&keys, "PdfType"), error,
            "member %zu is a replica, but the ErrorType of %s is %s; is it from another set?",
            number, member->name, errors);
    return !keys.failed;
}

struct us_lhapdf_member *us_lhapdf_read_all(const struct us_lhapdf_set *set, struct us_pool *pool,
                                            us_error *error)
{
    if (set->named_member > 0) {
        us_error_set(error, "the uncertainty of %s takes all its members; name the set alone",
                     set->name);
        return NULL;
    }
    struct us_lhapdf_member *members =
        US_NEW(pool, set->member_count, struct us_lhapdf_member, error);
    for (size_t m = 0; members && m < set->member_count; m++)
        if (!us_lhapdf_read(set, m, pool, &members[m], error) ||
            !check_type(&members[m], m, pool, error))
            return NULL;
    return members;
}

#include "process/annihilation/points.h"

#include "process/common/bin_list.h"
#include "process/common/settings.h"

enum { DECIMAL = 10 };
enum { Z, Q, COORDINATES };
static const struct us_variable VARIABLES[] = {
    [Z] = {"z", NULL, NULL, US_POSITIVE}, [Q] = {"q", "sqrts", "GeV", US_POSITIVE}, {0}};

/* A tag is also known by the ids of its quarks, as the digits of a number; the total is 0. */
static const char *const TAGS[] = {"total", "uds", "udsc", "c", "b", NULL};
static const double TAG_DIGITS[] = {0, 123, 1234, 4, 5};

/* The set of points that is being read. */
struct set {
    const struct us_point_set *keys;
    int nf;
    double tag;
    struct us_annihilation_point of_set, of_data; /* q is 0 unless they give it */
    size_t columns[COORDINATES];
    struct us_annihilation_points *points;
    struct us_pool *pool;
};

static bool find_quarks(double tag, int nf, unsigned *quarks, us_error *error)
{
    *quarks = tag == 0 ? (2U << nf) - 2 : 0;
    if (!(tag >= 0 && tag < US_OPEN_BIN_EDGE && tag == floor(tag)))
        return us_fail(error, "the tag %g is not made of the ids of quarks", tag);
    while (tag > 0) {
        const int quark = (int)fmod(tag, DECIMAL);
        if (quark < 1 || quark > nf)
            return us_fail(error, "the tag has the quark %d, but nf is %d", quark, nf);
        *quarks |= 1U << quark;
        tag = floor(tag / DECIMAL);
    }
    return true;
}

static double digits_of(unsigned quarks)
{
    double digits = 0;
    for (int quark = US_DOWN; quark <= US_TOP; quark++)
        digits = quarks >> quark & 1 ? DECIMAL * digits + quark : digits;
    return digits;
}

static bool begin_set(void *context, const struct us_point_set *keys, bool is_listed,
                      us_error *error)
{
    static const char *const parts[] = {"whole", "longitudinal", "transverse", NULL};
    (void)is_listed;
    struct set *set = context;
    struct us_annihilation_point *kind = &set->of_set;
    *kind = (struct us_annihilation_point){.normalised = true, .factor = 1};
    set->keys = keys;
    int tag = 0, part = US_WHOLE_BOSON;
    if (!us_set_choice(keys, "tag", TAGS, &tag, error) ||
        !us_set_choice(keys, "part", parts, &part, error) ||
        !us_charge_read(us_set_key(keys, "charge"), &kind->charge, error) ||
        !us_node_optional_flag(us_set_holder(keys, "normalised"), "normalised", &kind->normalised,
                               error) ||
        !us_node_optional_number(us_set_holder(keys, "factor"), "factor", &kind->factor, error) ||
        (us_set_key(keys, "sqrts") &&
         !us_positive_read(us_set_holder(keys, "sqrts"), "sqrts", &kind->q, error)))
        return false;
    kind->part = (enum us_boson_part)part;
    set->tag = TAG_DIGITS[tag];
    return find_quarks(set->tag, set->nf, &kind->quarks, error) ||
           us_node_fail(us_set_key(keys, "tag"), error, "%s", us_error_message(error));
}

static bool add_point(const struct set *set, struct us_annihilation_point point, us_error *error)
{
    struct us_annihilation_points *points = set->points;
    if (!us_z_check(point.z, error))
        return false;
    if (!(point.q >= US_LOWEST_SCALE && point.q <= US_HIGHEST_SCALE))
        return us_fail(error, "q is %g; give the energy in GeV, from %g to %g, after z", point.q,
                       US_LOWEST_SCALE, US_HIGHEST_SCALE);
    if (points->count == US_MAX_RUN_BINS)
        return us_fail(error, "there are more than %d points; split the card", US_MAX_RUN_BINS);
    if (!US_RESERVE(set->pool, points->items, points->capacity, points->count + 1, error))
        return false;
    points->items[points->count++] = point;
    return true;
}

static bool add_listed(void *context, const double *values, size_t count, us_error *error)
{
    (void)count;
    const struct set *set = context;
    struct us_annihilation_point point = set->of_set;
    point.z = (struct us_interval){values[Z], values[Z]};
    point.q = values[Q];
    return add_point(set, point, error);
}

static bool begin_data(void *context, const struct us_node *entry, const struct us_dataset *data,
                       us_error *error)
{
    struct set *set = context;
    struct us_annihilation_point *kind = &set->of_data;
    *kind = set->of_set;
    double tag = set->tag, normalised = kind->normalised;
    if (us_find_observable(&data->binning, "x") != SIZE_MAX &&
        us_find_observable(&data->binning, "q2") != SIZE_MAX)
        return us_node_fail(entry, error, "%s has x and q2, and so is for 'process: sidis'",
                            data->path);
    if (!us_charge_follow(set->keys, data, &kind->charge, error) ||
        !us_follow_condition(set->keys, "tag", data, "tag", &tag, error) ||
        !us_follow_condition(set->keys, "normalised", data, "normalised", &normalised, error) ||
        !us_follow_condition(set->keys, "sqrts", data, "sqrts", &kind->q, error))
        return false;
    kind->normalised = normalised != 0;
    if (!find_quarks(tag, set->nf, &kind->quarks, error))
        return us_node_fail(entry, error, "%s: %s", data->path, us_error_message(error));
    set->columns[Z] = us_find_observable(&data->binning, "z");
    set->columns[Q] = us_find_observable(&data->binning, "q");
    if (set->columns[Q] == SIZE_MAX)
        set->columns[Q] = us_find_observable(&data->binning, "sqrts");
    if (set->columns[Z] == SIZE_MAX)
        return us_node_fail(entry, error,
                            "%s has no observable z, the hadron's part of the beam's energy",
                            data->path);
    return set->columns[Q] != SIZE_MAX || kind->q > 0 ||
           us_node_fail(entry, error, "%s does not state the energy; give sqrts in the card",
                        data->path);
}

static bool add_measured(void *context, const struct us_dataset *data, size_t index,
                         us_error *error)
{
    const struct set *set = context;
    struct us_annihilation_point point = set->of_data;
    point.z = us_edges(&data->binning, index, set->columns[Z]);
    if (set->columns[Q] != SIZE_MAX) {
        const struct us_interval q = us_edges(&data->binning, index, set->columns[Q]);
        if (q.low != q.high)
            return us_fail(error, "the energy runs from %g to %g; it must be one number", q.low,
                           q.high);
        point.q = q.low;
    }
    return add_point(set, point, error);
}

static bool describe_bins(const struct us_annihilation_points *points, struct us_pool *pool,
                          struct us_binning *binning, us_error *error)
{
    static const char *const names[] = {"z", "q", "tag", "charge"};
    struct us_interval *edges =
        US_NEW(pool, points->count * US_COUNT(names), struct us_interval, error);
    bool any_normalised = false;
    for (size_t i = 0; edges && i < points->count; i++) {
        const struct us_annihilation_point *point = &points->items[i];
        const double numbers[] = {0, point->q, digits_of(point->quarks), point->charge};
        for (size_t k = 0; k < US_COUNT(names); k++)
            edges[i * US_COUNT(names) + k] =
                k == Z ? point->z : (struct us_interval){numbers[k], numbers[k]};
        any_normalised |= point->normalised;
    }
    if (!edges || !us_point_binning(names, 1U << Z | 1U << Q, US_COUNT(names), edges, points->count,
                                    pool, binning, error))
        return false;
    binning->title = "hadrons from e+ e- annihilation";
    binning->unit = any_normalised ? "" : "nb";
    return true;
}

bool us_annihilation_points_read(const struct us_request *request, int nf,
                                 struct us_annihilation_points *points, struct us_binning *binning,
                                 us_error *error)
{
    static const char *const keys[] = {
        US_ANNIHILATION_SET_KEYS, "bins", "observables", "data", "cuts", "factor", NULL};
    struct set set = {.nf = nf, .points = points, .pool = request->pool};
    const struct us_point_set_reader reader = {.context = &set,
                                               .keys = keys,
                                               .form = "[z, q]",
                                               .fewest = COORDINATES,
                                               .most = COORDINATES,
                                               .variables = VARIABLES,
                                               .begin_set = begin_set,
                                               .add_listed = add_listed,
                                               .begin_data = begin_data,
                                               .add_measured = add_measured};
    return us_point_sets_read(request->card, &reader, request->pool, error) &&
           describe_bins(points, request->pool, binning, error);
}

#include "process/sidis/points.h"

#include "process/common/settings.h"
#include "process/sidis/region.h"
#include "process/target.h"

#include <string.h>

/* A bin takes some hundred rows, and all rows are in memory at once. */
enum { MOST_POINTS = 3000 };
static const double LOWEST_X = 1e-7;

enum { X, Z, Q2, Y, COORDINATES, W = COORDINATES };
static const struct us_variable VARIABLES[] = {
    [X] = {"x", NULL, NULL, US_POSITIVE},      [Z] = {"z", NULL, NULL, US_POSITIVE},
    [Q2] = {"q2", NULL, "GeV^2", US_POSITIVE}, [Y] = {"y", NULL, NULL, US_POSITIVE},
    [W] = {"w", NULL, "GeV", US_POSITIVE},     {0}};
/* A bin's label also tells its charge and its target's share of neutrons. */
enum { CHARGE = COORDINATES, NEUTRONS, LABELS };

/* The set of points that is being read. */
struct set {
    const struct us_point_set *keys;
    struct us_sidis_point of_set, of_data; /* their ranges are the limits that hold for all bins */
    size_t columns[COORDINATES];
    struct us_sidis_points *points;
    struct us_interval *labels; /* [point][LABELS] */
    size_t label_capacity;
    struct us_pool *pool;
};

static bool read_limits(const struct us_point_set *keys, struct us_sidis_point *kind,
                        us_error *error)
{
    struct us_event_cuts cuts;
    if (!us_event_cuts_read(us_set_holder(keys, "select"), VARIABLES, &cuts, error))
        return false;
    if (isfinite(cuts.ranges[W].high) || us_is_bounded(cuts.ranges[Z]))
        return us_node_fail(us_set_key(keys, "select"), error,
                            "select may limit x, y and q2, and w from below");
    kind->x = us_overlap(cuts.ranges[X], (struct us_interval){0, 1});
    kind->y = us_overlap(cuts.ranges[Y], (struct us_interval){0, 1});
    kind->q2 = cuts.ranges[Q2];
    kind->least_w2 = gsl_pow_2(fmax(cuts.ranges[W].low, 0));
    return true;
}

static bool begin_set(void *context, const struct us_point_set *keys, bool is_listed,
                      us_error *error)
{
    static const char *const quantities[] = {"multiplicity", "f2", "fl", NULL};
    (void)is_listed;
    struct set *set = context;
    struct us_sidis_point *kind = &set->of_set;
    *kind = (struct us_sidis_point){.factor = 1};
    set->keys = keys;
    int quantity = US_SIDIS_MULTIPLICITY;
    double sqrts = 0;
    const bool ok =
        us_set_choice(keys, "quantity", quantities, &quantity, error) &&
        us_target_read(us_set_key(keys, "target"), &kind->target, error) &&
        us_charge_read(us_set_key(keys, "charge"), &kind->charge, error) &&
        us_node_optional_number(us_set_holder(keys, "factor"), "factor", &kind->factor, error) &&
        (!us_set_key(keys, "sqrts") ||
         us_positive_read(us_set_holder(keys, "sqrts"), "sqrts", &sqrts, error)) &&
        read_limits(keys, kind, error);
    kind->quantity = (enum us_sidis_quantity)quantity;
    kind->s = sqrts * sqrts;
    return ok;
}

static bool has_width(struct us_interval range)
{
    return range.low < range.high;
}

static bool check_range(double x, struct us_interval q2, us_error *error)
{
    if (!(x >= LOWEST_X && x < 1))
        return us_fail(error, "x is %g; it must lie between %g and 1", x, LOWEST_X);
    return (q2.low >= gsl_pow_2(US_LOWEST_SCALE) && q2.high <= gsl_pow_2(US_HIGHEST_SCALE)) ||
           us_fail(error,
                   "q2 reaches %g GeV^2, where the evolution does not; keep it above %g, as with "
                   "'select: {q2: {min: 1}}' for a bin",
                   q2.low < 1 ? q2.low : q2.high, gsl_pow_2(US_LOWEST_SCALE));
}

/* Coordinates that are not given are 0. */
static bool place_point(const struct us_interval *at, struct us_sidis_point *point, us_error *error)
{
    if (has_width(at[Q2]) || has_width(at[Y]))
        return us_fail(error, "a bin in y or q2 needs a bin in x too");
    const double x = at[X].low;
    const double q2 = at[Q2].low != 0 ? at[Q2].low : x * at[Y].low * point->s;
    const double y = at[Y].low != 0 || point->s == 0 ? at[Y].low : q2 / (x * point->s);
    point->x = at[X];
    point->q2 = (struct us_interval){q2, q2};
    point->y = (struct us_interval){y, y};
    if (!check_range(x, point->q2, error))
        return false;
    if (y < 0 || y > 1)
        return us_fail(error, "y is %g; it must lie between 0 and 1", y);
    return y > 0 || point->quantity != US_SIDIS_MULTIPLICITY ||
           us_fail(error, "a multiplicity needs y; give it with each point, or give sqrts");
}

/* A single number beside the edges of a bin is only the mean of its events. */
static bool place_bin(const struct us_interval *at, struct us_sidis_point *bin, us_error *error)
{
    if (bin->quantity != US_SIDIS_MULTIPLICITY)
        return us_fail(error, "structure functions are computed at points of x and q2");
    if (!has_width(at[Q2]) && !has_width(at[Y]))
        return us_fail(error, "a bin in x needs a bin in y or in q2 too");
    if (bin->s == 0)
        return us_fail(error, "a bin needs the energy; give sqrts in the card");
    bin->x = us_overlap(bin->x, at[X]);
    bin->y = has_width(at[Y]) ? us_overlap(bin->y, at[Y]) : bin->y;
    bin->q2 = has_width(at[Q2]) ? us_overlap(bin->q2, at[Q2]) : bin->q2;
    const struct us_interval q2 = us_sidis_q2_range(bin);
    if (!has_width(q2))
        return us_fail(error,
                       "no event of this bin has y < 1 and passes the limits on y, q2 and w");
    bin->x.low = fmax(bin->x.low, q2.low / (bin->s * bin->y.high));
    return check_range(bin->x.low, q2, error);
}

static bool add_point(struct set *set, struct us_sidis_point point, const struct us_interval *at,
                      us_error *error)
{
    struct us_sidis_points *points = set->points;
    point.z = at[Z];
    if (!us_z_check(point.z, error) ||
        !(has_width(at[X]) ? place_bin : place_point)(at, &point, error))
        return false;
    if (points->count == MOST_POINTS)
        return us_fail(error, "there are more than %d points; split the card", MOST_POINTS);
    if (!US_RESERVE(set->pool, points->items, points->capacity, points->count + 1, error) ||
        !US_RESERVE(set->pool, set->labels, set->label_capacity, (points->count + 1) * LABELS,
                    error))
        return false;
    struct us_interval *label = set->labels + points->count * LABELS;
    memcpy(label, at, COORDINATES * sizeof *at);
    label[CHARGE] = (struct us_interval){point.charge, point.charge};
    label[NEUTRONS] = (struct us_interval){point.target.neutron_share, point.target.neutron_share};
    points->items[points->count++] = point;
    return true;
}

static bool add_listed(void *context, const double *values, size_t count, us_error *error)
{
    struct set *set = context;
    struct us_interval at[COORDINATES] = {{0}};
    for (size_t k = 0; k < count; k++)
        at[k] = (struct us_interval){values[k], values[k]};
    return add_point(set, set->of_set, at, error);
}

static void narrow(const struct us_dataset *data, const char *name, struct us_interval *range)
{
    struct us_interval stated;
    if (us_condition_of(data, name, &stated))
        *range = us_overlap(*range, stated);
}

static bool begin_data(void *context, const struct us_node *entry, const struct us_dataset *data,
                       us_error *error)
{
    struct set *set = context;
    struct us_sidis_point *kind = &set->of_data;
    *kind = set->of_set;
    double sqrts = sqrt(kind->s);
    if (!us_charge_follow(set->keys, data, &kind->charge, error) ||
        !us_follow_condition(set->keys, "sqrts", data, "sqrts", &sqrts, error) ||
        !us_follow_condition(set->keys, "target", data, "neutrons", &kind->target.neutron_share,
                             error))
        return false;
    kind->s = sqrts * sqrts;
    struct us_interval w = {sqrt(kind->least_w2), INFINITY};
    narrow(data, "q2_limits", &kind->q2);
    narrow(data, "y_limits", &kind->y);
    narrow(data, "w_limits", &w);
    kind->least_w2 = w.low * w.low;
    for (size_t k = 0; k < COORDINATES; k++)
        set->columns[k] = us_find_observable(&data->binning, VARIABLES[k].name);
    return (set->columns[X] != SIZE_MAX && set->columns[Z] != SIZE_MAX &&
            (set->columns[Q2] != SIZE_MAX || set->columns[Y] != SIZE_MAX)) ||
           us_node_fail(entry, error, "%s needs the observables x and z, and y or q2", data->path);
}

static bool add_measured(void *context, const struct us_dataset *data, size_t point,
                         us_error *error)
{
    struct set *set = context;
    struct us_interval at[COORDINATES] = {{0}};
    for (size_t k = 0; k < COORDINATES; k++)
        if (set->columns[k] != SIZE_MAX)
            at[k] = us_edges(&data->binning, point, set->columns[k]);
    return add_point(set, set->of_data, at, error);
}

/* Of q2 and y, one that no point has is left out. */
static bool describe_bins(const struct set *set, struct us_binning *binning, us_error *error)
{
    const char *names[LABELS] = {"x", "z", "q2", "y", "charge", "neutrons"};
    unsigned required = 1U << X | 1U << Z;
    for (size_t i = 0; i < set->points->count; i++)
        for (size_t k = Q2; k <= Y; k++)
            required |= set->labels[i * LABELS + k].high > 0 ? 1U << k : 0;
    if (!us_point_binning(names, required, LABELS, set->labels, set->points->count, set->pool,
                          binning, error))
        return false;
    binning->title = "semi-inclusive deep-inelastic scattering";
    return true;
}

bool us_sidis_points_read(const struct us_request *request, struct us_sidis_points *points,
                          struct us_binning *binning, us_error *error)
{
    static const char *const keys[] = {
        US_SIDIS_SET_KEYS, "bins", "observables", "select", "data", "cuts", "factor", NULL};
    struct set set = {.points = points, .pool = request->pool};
    const struct us_point_set_reader reader = {.context = &set,
                                               .keys = keys,
                                               .form = "[x, z, q2] or [x, z, q2, y]",
                                               .fewest = Y,
                                               .most = COORDINATES,
                                               .variables = VARIABLES,
                                               .begin_set = begin_set,
                                               .add_listed = add_listed,
                                               .begin_data = begin_data,
                                               .add_measured = add_measured};
    return us_point_sets_read(request->card, &reader, request->pool, error) &&
           describe_bins(&set, binning, error);
}

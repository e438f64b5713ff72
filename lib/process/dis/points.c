#include "process/dis/points.h"

#include "base/limits.h"
#include "process/common/settings.h"
#include "process/dis/scheme.h"

#include <gsl/gsl_math.h>

/* Beam energies and published x are rounded, so a y that is computed may pass 1 by this much. */
static const double Y_SLACK = 1e-3;
/* A point takes some ten times more rows for the target's mass, and again for the quarks' masses.
 * All rows are in memory at once. */
enum { MASS_COST = 10, MOST_COST = 5 * US_MAX_BINS };

enum { X, Q2, Y, COORDINATES };

/* The set of points that is being read. */
struct set {
    const struct us_request *request;
    struct us_event_header *header;
    size_t columns[COORDINATES]; /* of the data file at hand */
    struct us_dis_point kind;
    double s; /* GeV^2, or 0 */
    struct us_dis_points *points;
};

static bool begin_set(void *context, const struct us_point_set *keys, bool is_listed,
                      us_error *error)
{
    (void)is_listed;
    struct set *set = context;
    double sqrts = 0;
    if (!us_dis_set_read(keys, &set->kind, error) ||
        !us_dis_scheme_read(keys, set->request, &set->kind, set->header, error) ||
        (us_set_key(keys, "sqrts") &&
         !us_positive_read(us_set_holder(keys, "sqrts"), "sqrts", &sqrts, error)))
        return false;
    if (set->kind.polarised && (set->kind.scheme != US_DIS_ZERO_MASS || set->kind.target_mass))
        return us_node_fail(
            keys->node, error,
            "g1 is computed without the masses of the quarks and the target; remove "
            "'scheme' and 'target_mass'");
    set->s = sqrts * sqrts;
    return true;
}

/* y may be NULL. */
static bool add_point(const struct set *set, double x, double q2, const double *y, us_error *error)
{
    if (!(x > 0 && x < 1))
        return us_fail(error, "x is %g; it must lie between 0 and 1, and come before q2", x);
    if (!(q2 >= US_LOWEST_SCALE * US_LOWEST_SCALE))
        return us_fail(error,
                       "q2 is %g, below the %g GeV^2 at which the evolution stops; remove "
                       "such points, as with 'cuts: q2>=3.5'",
                       q2, US_LOWEST_SCALE * US_LOWEST_SCALE);
    struct us_dis_point point = set->kind;
    point.x = x;
    point.q2 = q2;
    if (y || set->s > 0) {
        point.y = y ? *y : q2 / (x * set->s);
        if (point.y < 0 || point.y > 1 + Y_SLACK)
            return us_fail(error, "y is %g at x = %g, q2 = %g; it must lie between 0 and 1%s",
                           point.y, x, q2, y ? "" : "; check that sqrts is right, in GeV");
    } else if (point.quantity >= US_DIS_REDUCED) {
        return us_fail(error, "a cross section needs y; give it with each point, or give sqrts");
    }

    struct us_dis_points *points = set->points;
    if (points->count == US_MAX_BINS)
        return us_fail(error, "there are more than %d points; split the card", US_MAX_BINS);
    points->cost += (size_t)(point.target_mass ? MASS_COST : 1) *
                    (point.scheme == US_DIS_ZERO_MASS ? 1 : MASS_COST);
    if (points->cost > MOST_COST)
        return us_fail(error,
                       "a card holds %d points with quark masses or the target's mass, or %d with "
                       "both; split it",
                       MOST_COST / MASS_COST, MOST_COST / (MASS_COST * MASS_COST));
    if (!US_RESERVE(set->request->pool, points->items, points->capacity, points->count + 1, error))
        return false;
    points->items[points->count++] = point;
    return true;
}

static bool add_listed(void *context, const double *at, size_t count, us_error *error)
{
    return add_point(context, at[X], at[Q2], count > Y ? &at[Y] : NULL, error);
}

static bool begin_data(void *context, const struct us_node *entry, const struct us_dataset *data,
                       us_error *error)
{
    static const char *const names[COORDINATES] = {"x", "q2", "y"};
    struct set *set = context;
    if (set->kind.polarised && !set->kind.over_x)
        us_notice(error,
                  "%s:%zu: the quantity g1 is x times g1; if %s holds g1 itself, as most data do, "
                  "write plain-g1",
                  entry->file, entry->line, data->path);
    for (int k = 0; k < COORDINATES; k++) {
        set->columns[k] = us_find_observable(&data->binning, names[k]);
        if (set->columns[k] == SIZE_MAX && k != Y)
            return us_node_fail(entry, error,
                                "%s has no observable %s; inclusive DIS needs x and q2", data->path,
                                names[k]);
    }
    return true;
}

static bool add_measured(void *context, const struct us_dataset *data, size_t point,
                         us_error *error)
{
    const struct set *set = context;
    double at[COORDINATES] = {0};
    for (int k = 0; k < COORDINATES; k++) {
        if (set->columns[k] == SIZE_MAX)
            continue;
        const struct us_interval edges = us_edges(&data->binning, point, set->columns[k]);
        if (edges.low != edges.high)
            return us_fail(error,
                           "%s runs from %g to %g, but inclusive DIS is computed at points; "
                           "list them under 'points'",
                           data->binning.observables[set->columns[k]], edges.low, edges.high);
        at[k] = edges.low;
    }
    return add_listed(context, at, set->columns[Y] == SIZE_MAX ? Y : COORDINATES, error);
}

bool us_dis_points_read(const struct us_request *request, struct us_dis_points *points,
                        struct us_event_header *header, us_error *error)
{
    static const char *const keys[] = {US_DIS_SET_KEYS, "data", "cuts", "factor", NULL};
    *points = (struct us_dis_points){0};
    struct set set = {.request = request, .header = header, .points = points};
    const struct us_point_set_reader reader = {.context = &set,
                                               .keys = keys,
                                               .form = "[x, q2] or [x, q2, y]",
                                               .fewest = Y,
                                               .most = COORDINATES,
                                               .begin_set = begin_set,
                                               .add_listed = add_listed,
                                               .begin_data = begin_data,
                                               .add_measured = add_measured};
    return us_point_sets_read(request->card, &reader, request->pool, error);
}

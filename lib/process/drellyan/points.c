#include "process/drellyan/points.h"

#include "process/common/point_sets.h"
#include "process/common/settings.h"
#include "process/target.h"

/* A point takes some hundred rows, and all rows are in memory at once. */
enum { MOST_POINTS = 5000 };

#define NB_PER_PB 1e-3

/* The Jacobians are dM / dsqrt(tau) = sqrt(s), and dM dy / dx1 dx2 = s / 2M. */
static const struct us_dy_quantity QUANTITIES[] = {
    {"dsigma/dMdy", "pb/GeV", false, 0, 0, 1},
    {"dsigma/dMdxF", "pb/GeV", true, 0, 0, 1},
    {"M^3 dsigma/dMdy", "nb GeV^2", false, 3, 0, NB_PER_PB},
    {"M^3 dsigma/dMdxF", "nb GeV^2", true, 3, 0, NB_PER_PB},
    {"s dsigma/dsqrt(tau)dy", "nb GeV^2", false, 0, 3, NB_PER_PB},
    {"s dsigma/dsqrt(tau)dxF", "nb GeV^2", true, 0, 3, NB_PER_PB},
    {"dsigma/dx1dx2", "pb", false, -1, 2, 0.5},
};

/* The set of points that is being read. */
struct set {
    const struct us_point_set *keys;
    struct us_dy_point kind;            /* its sqrts is 0 if the card leaves that to the data */
    struct us_dy_axes named_axes, axes; /* of the set, and of the data file at hand */
    struct us_dy_points *points;
    struct us_pool *pool;
};

static bool read_quantity(struct set *set, us_error *error)
{
    const char *names[US_COUNT(QUANTITIES) + 1] = {NULL};
    for (size_t k = 0; k < US_COUNT(QUANTITIES); k++)
        names[k] = QUANTITIES[k].name;
    int choice = 0;
    if (!us_node_choice(us_node_require(us_set_holder(set->keys, "quantity"), "quantity", error),
                        names, &choice, error))
        return false;
    set->kind.quantity = &QUANTITIES[choice];
    return true;
}

static bool read_reaction(struct set *set, us_error *error)
{
    static const char *const bosons[] = {"photon", "z", "w+", "w-", NULL};
    struct us_dy_points *points = set->points;
    struct us_target target = {0};
    int boson = 0;
    if (!us_node_choice(us_node_require(us_set_holder(set->keys, "boson"), "boson", error), bosons,
                        &boson, error) ||
        !us_target_read(us_set_key(set->keys, "target"), &target, error))
        return false;
    size_t place = 0;
    while (place < points->reaction_count &&
           ((int)points->reactions[place].boson != boson ||
            points->reactions[place].target.neutron_share != target.neutron_share))
        place++;
    if (place == US_DY_MOST_REACTIONS)
        return us_node_fail(set->keys->node, error,
                            "a card holds %d combinations of a boson and a target; split it",
                            US_DY_MOST_REACTIONS);
    if (place == points->reaction_count)
        points->reactions[points->reaction_count++] =
            (struct us_dy_reaction){(enum us_dy_boson)boson, target};
    set->kind.reaction = place;
    return true;
}

static bool add_point(const struct set *set, struct us_dy_axes axes, const double values[2],
                      double sqrts, us_error *error)
{
    struct us_dy_points *points = set->points;
    struct us_dy_point point = set->kind;
    point.sqrts = sqrts;
    if (points->count == MOST_POINTS)
        return us_fail(error, "there are more than %d points; split the card", MOST_POINTS);
    if (!us_dy_place(axes, values, &point, error) ||
        !US_RESERVE(set->pool, points->items, points->capacity, points->count + 1, error))
        return false;
    if (points->count == 0)
        points->axes = axes;
    points->items[points->count++] = point;
    return true;
}

/* Unless the card names them, they are those in which the quantity is differential. */
static bool read_axes(const struct set *set, struct us_dy_axes *axes, us_error *error)
{
    const struct us_node *names = us_set_key(set->keys, "observables");
    int first = US_DY_MASS, second = set->kind.quantity->per_xf ? US_DY_XF : US_DY_Y;
    const bool is_pair = names && names->kind == US_NODE_LIST && names->count == 2;
    if (is_pair && (!us_node_choice(&names->items[0], us_dy_coordinate_names, &first, error) ||
                    !us_node_choice(&names->items[1], us_dy_coordinate_names, &second, error)))
        return false;
    *axes = (struct us_dy_axes){(enum us_dy_coordinate)first, (enum us_dy_coordinate)second};
    return !names || (is_pair && us_dy_axes_fit(*axes)) ||
           us_node_fail(names, error,
                        "the observables are [x1, x2], or else one of mass, m2, sqrt_tau and tau, "
                        "followed by y or xf");
}

static bool begin_set(void *context, const struct us_point_set *keys, bool is_listed,
                      us_error *error)
{
    struct set *set = context;
    set->keys = keys;
    set->kind = (struct us_dy_point){.factor = 1};
    return read_quantity(set, error) && read_reaction(set, error) &&
           us_node_optional_number(us_set_holder(set->keys, "factor"), "factor", &set->kind.factor,
                                   error) &&
           (!(is_listed || us_set_key(set->keys, "sqrts")) ||
            us_positive_read(us_set_holder(set->keys, "sqrts"), "sqrts", &set->kind.sqrts,
                             error)) &&
           read_axes(set, &set->named_axes, error);
}

static bool add_listed(void *context, const double *values, size_t count, us_error *error)
{
    (void)count;
    const struct set *set = context;
    return add_point(set, set->named_axes, values, set->kind.sqrts, error);
}

static size_t find_column(const struct us_binning *binning, enum us_dy_coordinate coordinate)
{
    const size_t column = us_find_observable(binning, us_dy_coordinate_names[coordinate]);
    return column == SIZE_MAX && coordinate == US_DY_MASS ? us_find_observable(binning, "m")
                                                          : column;
}

static bool has_axes(const struct us_binning *binning, struct us_dy_axes axes)
{
    return us_dy_axes_fit(axes) && find_column(binning, axes.first) != SIZE_MAX &&
           find_column(binning, axes.second) != SIZE_MAX;
}

/* Of y and xF, the quantity's own variable is preferred. */
static bool find_axes(const struct us_binning *binning, struct us_dy_axes *axes)
{
    const enum us_dy_coordinate seconds[] = {axes->second, US_DY_Y, US_DY_XF, US_DY_X2};
    for (size_t k = 0; k < US_COUNT(seconds); k++)
        for (enum us_dy_coordinate first = US_DY_MASS; first <= US_DY_X1; first++)
            if (has_axes(binning, *axes = (struct us_dy_axes){first, seconds[k]}))
                return true;
    return false;
}

static bool value_at(const struct us_binning *binning, size_t point, size_t column, double *value,
                     us_error *error)
{
    const struct us_interval edges = us_edges(binning, point, column);
    *value = edges.low;
    return edges.low == edges.high ||
           us_fail(error,
                   "%s runs from %g to %g, but this process is computed at points; list them "
                   "under 'points', or integrate over the bins with 'process: boson'",
                   binning->observables[column], edges.low, edges.high);
}

static bool add_measured(void *context, const struct us_dataset *data, size_t point,
                         us_error *error)
{
    const struct set *set = context;
    const struct us_binning *binning = &data->binning;
    const struct us_dy_axes axes = set->axes;
    const size_t energy = us_find_observable(binning, "sqrts");
    double sqrts = set->kind.sqrts;
    double values[2];
    if (sqrts == 0 && energy == SIZE_MAX)
        return us_fail(error, "the data do not state their energy; give sqrts in the card");
    return (sqrts > 0 || value_at(binning, point, energy, &sqrts, error)) &&
           value_at(binning, point, find_column(binning, axes.first), &values[0], error) &&
           value_at(binning, point, find_column(binning, axes.second), &values[1], error) &&
           add_point(set, axes, values, sqrts, error);
}

static bool begin_data(void *context, const struct us_node *entry, const struct us_dataset *data,
                       us_error *error)
{
    struct set *set = context;
    const bool is_named = us_set_key(set->keys, "observables") != NULL;
    set->axes = set->named_axes;
    if (is_named && !has_axes(&data->binning, set->axes))
        return us_node_fail(entry, error, "%s does not have both %s and %s", data->path,
                            us_dy_coordinate_names[set->axes.first],
                            us_dy_coordinate_names[set->axes.second]);
    return is_named || find_axes(&data->binning, &set->axes) ||
           us_node_fail(entry, error,
                        "%s needs the observables x1 and x2, or else one of mass, m2, sqrt_tau "
                        "and tau with y or xf",
                        data->path);
}

bool us_dy_points_read(const struct us_node *card, struct us_pool *pool,
                       struct us_dy_points *points, us_error *error)
{
    static const char *const keys[] = {US_DY_SET_KEYS, "observables", "data",
                                       "cuts",         "factor",      NULL};
    *points = (struct us_dy_points){0};
    struct set set = {.points = points, .pool = pool};
    const struct us_point_set_reader reader = {
        .context = &set,
        .keys = keys,
        .form = "[mass, y], or the two numbers that 'observables' names",
        .fewest = 2,
        .most = 2,
        .begin_set = begin_set,
        .add_listed = add_listed,
        .begin_data = begin_data,
        .add_measured = add_measured};
    return us_point_sets_read(card, &reader, pool, error);
}

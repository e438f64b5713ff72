#include "plot/series.h"

#include "data/names.h"
#include "events/binning.h"
#include "plot/symbols.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Series that are more, or that are nearly as many as the points, tell nothing. */
enum { MOST_SERIES = 60, FEW_POINTS = 3 };
static const double MOST_SERIES_PER_POINT = 0.75;

struct us_axis_habit us_plot_set_habit(const struct us_plot_set *set, struct us_axis_habit habit)
{
    if (set->observable_count > 0 && us_observable_symbol(set->observables[set->along]).is_rapidity)
        habit.span = INFINITY;
    return habit;
}

struct us_label us_plot_set_axis(const struct us_plot_set *set)
{
    if (set->observable_count == 0)
        return us_label_of("point");
    const struct us_symbol symbol = us_observable_symbol(set->observables[set->along]);
    return us_symbol_label(&symbol);
}

static void describe_bin(const char *observable, const double edges[2], struct us_label *label)
{
    const struct us_symbol symbol = us_observable_symbol(observable);
    const bool has_low = edges[0] > -US_OPEN_BIN_EDGE, has_high = edges[1] < US_OPEN_BIN_EDGE;
    if (edges[0] != edges[1] && has_low && has_high) {
        us_label_number(label, "%g", edges[0]);
        us_label_text(label, " < ");
    }
    us_label_join(label, &symbol.name);
    us_label_text(label, edges[0] == edges[1] ? " = " : has_high ? " < " : " > ");
    us_label_number(label, "%g", edges[has_high]);
    if (symbol.unit.length > 0) {
        us_label_text(label, " ");
        us_label_join(label, &symbol.unit);
    }
}

struct us_label us_series_label(const struct us_series *series)
{
    const struct us_plot_set *set = series->points->set;
    struct us_label label = {0};
    for (size_t o = 0; o < set->observable_count; o++) {
        if (!set->separates[o])
            continue;
        us_label_text(&label, label.length > 0 ? ", " : "");
        describe_bin(set->observables[o], series->points->numbers + US_PULL_EDGES + 2 * o, &label);
    }
    if (set->part_count > 1) {
        us_label_text(&label, label.length > 0 ? ", part " : "part ");
        us_label_number(&label, "%zu", series->points->part + 1);
    }
    return label;
}

/* The count of observables if there is none of this name. */
static size_t find_observable(const struct us_plot_set *set, const char *name)
{
    size_t o = 0;
    while (o < set->observable_count && strcasecmp(set->observables[o], name) != 0)
        o++;
    for (size_t like = 0; o == set->observable_count && like < set->observable_count; like++)
        if (us_same_variable(set->observables[like], name))
            o = like;
    return o;
}

static int compare_numbers(double a, double b)
{
    return (a > b) - (a < b);
}

static int compare_series(const struct us_plot_point *a, const struct us_plot_point *b)
{
    for (size_t edge = 0; edge < 2 * a->set->observable_count; edge++) {
        const int order =
            compare_numbers(a->numbers[US_PULL_EDGES + edge], b->numbers[US_PULL_EDGES + edge]);
        if (a->set->separates[edge / 2] && order != 0)
            return order;
    }
    return compare_numbers((double)a->part, (double)b->part);
}

static int compare_points(const void *first, const void *second)
{
    const struct us_plot_point *a = first;
    const struct us_plot_point *b = second;
    int order = compare_series(a, b);
    if (order == 0)
        order = compare_numbers(a->low, b->low);
    return order != 0 ? order
                      : compare_numbers(a->numbers[US_PULL_POINT], b->numbers[US_PULL_POINT]);
}

static bool varies(const struct us_plot_set *set, const struct us_plot_point *points,
                   size_t observable)
{
    const size_t low = US_PULL_EDGES + 2 * observable;
    for (size_t p = 1; p < set->point_count; p++)
        if (points[p].numbers[low] != points->numbers[low] ||
            points[p].numbers[low + 1] != points->numbers[low + 1])
            return true;
    return false;
}

static bool is_dis(const struct us_plot_set *set, const struct us_plot_point *points)
{
    const size_t x = find_observable(set, "x");
    return x < set->observable_count && find_observable(set, "z") == set->observable_count &&
           find_observable(set, "q2") < set->observable_count &&
           points->numbers[US_PULL_EDGES + 2 * x] == points->numbers[US_PULL_EDGES + 2 * x + 1];
}

static void find_series(struct us_plot_set *set, struct us_plot_point *points)
{
    qsort(points, set->point_count, sizeof *points, compare_points);
    set->series_count = 0;
    for (size_t p = 0; p < set->point_count; p++) {
        if (p == 0 || compare_series(&points[p - 1], &points[p]) != 0)
            set->series[set->series_count++] = (struct us_series){&points[p], 0};
        set->series[set->series_count - 1].count++;
    }
}

/* Sorts the points along an observable, and finds the series. */
static void arrange(struct us_plot_set *set, struct us_plot_point *points, size_t along)
{
    const size_t count = set->observable_count;
    const size_t x = find_observable(set, "x");
    const size_t q2 = find_observable(set, "q2");
    set->along = along;
    for (size_t o = 0; o < count; o++) {
        set->separates[o] = o != along && varies(set, points, o);
        /* In DIS two variables fix the others. */
        if (is_dis(set, points))
            set->separates[o] = set->separates[o] && o == (along == q2 ? x : q2);
    }
    for (size_t p = 0; p < set->point_count; p++) {
        const double *numbers = points[p].numbers;
        points[p].low = numbers[count > 0 ? US_PULL_EDGES + 2 * along : US_PULL_POINT];
        points[p].high = numbers[count > 0 ? US_PULL_EDGES + 2 * along + 1 : US_PULL_POINT];
    }
    find_series(set, points);
}

static bool has_useful_series(const struct us_plot_set *set)
{
    return set->point_count <= FEW_POINTS ||
           (set->series_count <= MOST_SERIES &&
            (double)set->series_count <= MOST_SERIES_PER_POINT * (double)set->point_count);
}

/* x for DIS, a transverse momentum for jets, or else what gives the fewest series. */
static size_t choose_observable(struct us_plot_set *set, struct us_plot_point *points)
{
    static const char *const favourites[] = {"z", "x", "pt"};
    for (size_t f = 0; f < US_COUNT(favourites); f++) {
        const size_t o = find_observable(set, favourites[f]);
        if (o == set->observable_count)
            continue;
        arrange(set, points, o);
        if (set->series_count < set->point_count && has_useful_series(set))
            return o;
    }
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t o = 0; o < set->observable_count; o++) {
        if (is_dis(set, points) && o != find_observable(set, "x") &&
            o != find_observable(set, "q2"))
            continue;
        arrange(set, points, o);
        if (set->series_count < fewest) {
            fewest = set->series_count;
            best = o;
        }
    }
    return best;
}

/* Data that repeat their bins get a series for each part, and scattered data get one series. */
static void regroup(struct us_plot_set *set, struct us_plot_point *points)
{
    if (!has_useful_series(set)) {
        memset(set->separates, 0, sizeof set->separates);
        set->is_scattered = true;
    } else if (!is_dis(set, points)) {
        for (size_t p = 1; p < set->point_count; p++) {
            points[p].part = points[p - 1].part;
            const bool repeats = compare_series(&points[p - 1], &points[p]) == 0 &&
                                 points[p].low == points[p - 1].low &&
                                 points[p].high == points[p - 1].high;
            points[p].part = repeats ? points[p].part + 1 : 0;
            if (points[p].part >= set->part_count)
                set->part_count = points[p].part + 1;
        }
    }
    find_series(set, points);
}

bool us_plot_set_arrange(struct us_plot_set *set, struct us_plot_point *points, const char *against)
{
    const size_t along = against ? find_observable(set, against) : choose_observable(set, points);
    if (against && along == set->observable_count)
        return false;
    arrange(set, points, along);
    return true;
}

static bool read_entry(const struct us_node *node, struct us_plot_set *set, us_error *error)
{
    *set = (struct us_plot_set){.title = "", .unit = "", .chi2 = NAN};
    if (!us_node_string(us_node_require(node, "name", error), &set->name, error) ||
        !us_node_optional_string(node, "title", &set->title, error) ||
        !us_node_optional_string(node, "unit", &set->unit, error) ||
        !us_node_optional_number(node, "chi2", &set->chi2, error))
        return false;
    if (set->title[0] == '\0')
        set->title = set->name;
    const struct us_node *observables = us_node_find(node, "observables");
    if (!observables)
        return true;
    if (observables->kind != US_NODE_LIST || observables->count > US_MAX_OBSERVABLES)
        return us_node_fail(observables, error, "expected a list of at most %d observables",
                            US_MAX_OBSERVABLES);
    set->observable_count = observables->count;
    for (size_t o = 0; o < observables->count; o++)
        if (!us_node_string(&observables->items[o], &set->observables[o], error))
            return false;
    return true;
}

bool us_plot_set_read(const struct us_plot_table *table, const struct us_node *node,
                      const char *against, struct us_pool *pool, struct us_plot_set *set,
                      us_error *error)
{
    if (!read_entry(node, set, error))
        return false;
    for (size_t r = 0; r < table->count; r++)
        set->point_count += strcmp(table->rows[r].name, set->name) == 0;
    if (set->point_count == 0)
        return true;
    struct us_plot_point *points = US_NEW(pool, set->point_count, struct us_plot_point, error);
    set->series = US_NEW(pool, set->point_count, struct us_series, error);
    if (!points || !set->series)
        return false;
    for (size_t r = 0, p = 0; r < table->count; r++) {
        const struct us_plot_row *row = &table->rows[r];
        if (strcmp(row->name, set->name) != 0)
            continue;
        if (!us_plot_row_check(table, row, US_PULL_EDGES + 2 * set->observable_count, error))
            return false;
        points[p++] = (struct us_plot_point){.numbers = row->numbers, .set = set};
    }
    if (!us_plot_set_arrange(set, points, against))
        return us_node_fail(node, error, "%s has no observable '%s'; choose sets with --set",
                            set->name, against);
    regroup(set, points);
    return true;
}

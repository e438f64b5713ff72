#include "process/common/point_sets.h"

#include "process/common/bin_list.h"
#include "process/common/data_entry.h"

struct reading {
    const struct us_point_set_reader *reader;
    struct us_point_set set;
    struct us_pool *pool;
    size_t point_count;
};

bool us_set_choice(const struct us_point_set *set, const char *key, const char *const *choices,
                   int *choice, us_error *error)
{
    const struct us_node *node = us_set_key(set, key);
    return !node || us_node_choice(node, choices, choice, error);
}

static bool read_listed(struct reading *reading, const struct us_node *list, us_error *error)
{
    const struct us_point_set_reader *reader = reading->reader;
    if (!us_node_expect(list, US_NODE_LIST, error))
        return false;
    for (const struct us_node *item = list->items; item < list->items + list->count; item++) {
        double values[US_MOST_COORDINATES];
        if (item->kind != US_NODE_LIST || item->count < reader->fewest ||
            item->count > reader->most)
            return us_node_fail(item, error, "a point is %s", reader->form);
        if (!us_node_numbers(item, values, item->count, error))
            return false;
        if (!reader->add_listed(reader->context, values, item->count, error)) {
            us_error_prefix(error, "%s:%zu", item->file, item->line);
            return false;
        }
    }
    reading->point_count += list->count;
    return true;
}

static bool add_all(struct reading *reading, const struct us_node *entry,
                    const struct us_dataset *data, us_error *error)
{
    const struct us_point_set_reader *reader = reading->reader;
    if (!reader->begin_data(reader->context, entry, data, error))
        return false;
    for (size_t point = 0; point < data->binning.bin_count; point++)
        if (!reader->add_measured(reader->context, data, point, error)) {
            us_error_prefix(error, "%s:%zu: %s, point %zu", entry->file, entry->line, data->path,
                            (data->listed.indices ? data->listed.indices[point] : point) + 1);
            return false;
        }
    reading->point_count += data->binning.bin_count;
    return true;
}

static bool read_bins(struct reading *reading, const struct us_node *holder, us_error *error)
{
    struct us_dataset bins = {.path = "the list of bins"};
    return us_bin_list_read(holder, reading->reader->variables, reading->pool, &bins.binning,
                            error) &&
           add_all(reading, us_node_find(holder, "bins"), &bins, error);
}

static bool read_file(struct reading *reading, const struct us_node *entry, us_error *error)
{
    struct us_dataset data;
    if (!us_data_entry_read(entry, us_set_key(&reading->set, "cuts"), reading->pool, &data, error))
        return false;
    if (data.binning.bin_count == 0)
        us_notice(error, "%s:%zu: no point of %s passes the cuts", entry->file, entry->line,
                  data.path);
    return add_all(reading, entry, &data, error);
}

static int source_count(const struct us_node *map)
{
    return !!us_node_find(map, "points") + !!us_node_find(map, "bins") +
           !!us_node_find(map, "data");
}

static bool read_set(struct reading *reading, us_error *error)
{
    const struct us_point_set_reader *reader = reading->reader;
    const struct us_point_set *set = &reading->set;
    const struct us_node *holder = source_count(set->node) > 0 ? set->node : set->card;
    const struct us_node *list = us_node_find(holder, "points"),
                         *data = us_node_find(holder, "data");
    if (source_count(holder) != 1)
        return us_node_fail(set->node, error,
                            "give either 'points', a list of %s, %sor 'data', a file", reader->form,
                            reader->variables ? "or 'bins', " : "");
    if (!reader->begin_set(reader->context, set, !data, error))
        return false;
    if (!data && us_node_find(set->node, "cuts"))
        return us_node_fail(us_node_find(set->node, "cuts"), error,
                            "cuts apply to a data file, not to listed points; remove them");
    if (!data)
        return list ? read_listed(reading, list, error) : read_bins(reading, holder, error);
    const bool several = data->kind == US_NODE_LIST;
    for (size_t i = 0; i < (several ? data->count : 1); i++)
        if (!read_file(reading, several ? &data->items[i] : data, error))
            return false;
    return true;
}

bool us_point_sets_read(const struct us_node *card, const struct us_point_set_reader *reader,
                        struct us_pool *pool, us_error *error)
{
    const struct us_node *sets = us_node_find(card, "sets");
    if (sets && !us_node_expect(sets, US_NODE_LIST, error))
        return false;
    struct reading reading = {.reader = reader, .pool = pool};
    for (size_t i = 0; i < (sets ? sets->count : 1); i++) {
        reading.set = (struct us_point_set){sets ? &sets->items[i] : card, card};
        if ((sets && !us_node_keys(reading.set.node, reader->keys, error)) ||
            !read_set(&reading, error))
            return false;
    }
    return reading.point_count > 0 ||
           us_node_fail(card, error, "there are no points; list some, or loosen the cuts");
}

bool us_refuse_keys(const struct us_node *card, const char *const *keys, const char *advice,
                    us_error *error)
{
    for (; *keys; keys++)
        if (us_node_find(card, *keys))
            return us_node_fail(us_node_find(card, *keys), error, "the process %s has no '%s'; %s",
                                us_node_find(card, "process")->text, *keys, advice);
    return true;
}

bool us_condition_of(const struct us_dataset *data, const char *name, struct us_interval *range)
{
    const size_t column = us_find_observable(&data->conditions, name);
    if (column != SIZE_MAX)
        *range = data->conditions.edges[column];
    return column != SIZE_MAX;
}

bool us_follow_condition(const struct us_point_set *set, const char *key,
                         const struct us_dataset *data, const char *name, double *value,
                         us_error *error)
{
    struct us_interval stated;
    if (!us_condition_of(data, name, &stated) || stated.low != stated.high)
        return true;
    const struct us_node *own = us_node_find(set->node, key);
    if (own && *value != stated.low)
        return us_node_fail(own, error,
                            "%s states its own %s, which is not this one; remove the key",
                            data->path, key);
    *value = stated.low;
    return true;
}

static bool varies(const struct us_interval *column, size_t stride, size_t bin_count)
{
    for (size_t bin = 1; bin < bin_count; bin++)
        if (column[bin * stride].low != column->low || column[bin * stride].high != column->high)
            return true;
    return false;
}

bool us_point_binning(const char *const *names, unsigned required, size_t count,
                      const struct us_interval *edges, size_t bin_count, struct us_pool *pool,
                      struct us_binning *binning, us_error *error)
{
    size_t kept[US_MAX_OBSERVABLES], kept_count = 0;
    for (size_t k = 0; k < count; k++)
        if (required >> k & 1 || varies(edges + k, count, bin_count))
            kept[kept_count++] = k;
    *binning = (struct us_binning){
        .unit = "",
        .observable_count = kept_count,
        .observables = US_NEW(pool, kept_count, const char *, error),
        .bin_count = bin_count,
        .edges = US_NEW(pool, bin_count * kept_count, struct us_interval, error)};
    if (!binning->observables || !binning->edges)
        return false;
    for (size_t k = 0; k < kept_count; k++) {
        binning->observables[k] = names[kept[k]];
        for (size_t bin = 0; bin < bin_count; bin++)
            binning->edges[bin * kept_count + k] = edges[bin * count + kept[k]];
    }
    return true;
}

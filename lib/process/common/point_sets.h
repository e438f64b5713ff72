/* The run cards of processes that need no Monte Carlo: one set of points, or a list `sets`. A set
 * lists its points under `points` or `bins`, or takes them from the files under `data`. */
#ifndef US_PROCESS_COMMON_POINT_SETS_H
#define US_PROCESS_COMMON_POINT_SETS_H

#include "data/dataset.h"
#include "process/common/variables.h"

/* A key that the set's own node lacks is taken from the card. */
struct us_point_set {
    const struct us_node *node, *card;
};

/* The map that gives the key, or else the set's own. */
static inline const struct us_node *us_set_holder(const struct us_point_set *set, const char *key)
{
    return !us_node_find(set->node, key) && us_node_find(set->card, key) ? set->card : set->node;
}

static inline const struct us_node *us_set_key(const struct us_point_set *set, const char *key)
{
    return us_node_find(us_set_holder(set, key), key);
}

/* An absent key leaves *choice as it is. */
bool us_set_choice(const struct us_point_set *set, const char *key, const char *const *choices,
                   int *choice, us_error *error);

/* What a process does with its sets. The messages of `add_listed` and `add_measured` get their
 * place put before them. */
struct us_point_set_reader {
    void *context;
    const char *const *keys; /* of a set, ended by NULL */
    const char *form;        /* of a listed point, such as "[x, q2] or [x, q2, y]" */
    size_t fewest, most;     /* numbers in one */
    /* Those that `bins` may have, which then count as measured; NULL if it takes no bins. */
    const struct us_variable *variables;
    bool (*begin_set)(void *context, const struct us_point_set *set, bool is_listed,
                      us_error *error);
    bool (*add_listed)(void *context, const double *values, size_t count, us_error *error);
    bool (*begin_data)(void *context, const struct us_node *entry, const struct us_dataset *data,
                       us_error *error);
    bool (*add_measured)(void *context, const struct us_dataset *data, size_t point,
                         us_error *error);
};

enum { US_MOST_COORDINATES = 4 };

/* Fails if there is no point at all. */
bool us_point_sets_read(const struct us_node *card, const struct us_point_set_reader *reader,
                        struct us_pool *pool, us_error *error);

/* Refuses keys (ended by NULL) that all run cards may have, but that the process has no use for.
 * The advice ends the message. */
bool us_refuse_keys(const struct us_node *card, const char *const *keys, const char *advice,
                    us_error *error);

/* The limits of one of the data's conditions; false if they have none of that name. */
bool us_condition_of(const struct us_dataset *data, const char *name, struct us_interval *range);
/* The same for one number, which takes the place of the set's `key`, whose meaning *value holds. If
 * the set itself says otherwise, that is an error. */
bool us_follow_condition(const struct us_point_set *set, const char *key,
                         const struct us_dataset *data, const char *name, double *value,
                         us_error *error);

/* Bins from edges[bin][count], without the columns that are the same in all bins, unless their bit
 * is set in `required`. */
bool us_point_binning(const char *const *names, unsigned required, size_t count,
                      const struct us_interval *edges, size_t bin_count, struct us_pool *pool,
                      struct us_binning *binning, us_error *error);

#endif

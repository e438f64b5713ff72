#include "process/common/settings.h"

#include "process/common/momentum.h"

enum { DEFAULT_NF = 5 };
static const double LOWEST_ENERGY = 5; /* GeV; anything less is surely meant as TeV */
static const double HIGHEST_ENERGY = 1e6;

bool us_collider_read(const struct us_node *card, struct us_event_header *header, double *sqrts,
                      us_error *error)
{
    if (!us_beams_read(card, header->beams, &header->leg_count, error))
        return false;
    if (header->leg_count != US_INCOMING || header->beams[0] == US_OBSERVED_HADRON ||
        header->beams[1] == US_OBSERVED_HADRON)
        return us_node_fail(us_node_find(card, "beams"), error,
                            "this process needs two beams; write [p, p] or [p, pbar]");
    const struct us_node *energy = us_node_require(card, "sqrts", error);
    if (!us_node_number(energy, sqrts, error))
        return false;
    if (*sqrts < LOWEST_ENERGY || *sqrts > HIGHEST_ENERGY)
        return us_node_fail(energy, error, "sqrts is %g; give it in GeV, from %g to %g", *sqrts,
                            LOWEST_ENERGY, HIGHEST_ENERGY);
    return true;
}

bool us_nf_read(const struct us_node *card, int *nf, us_error *error)
{
    const struct us_node *node = us_node_find(card, "nf");
    int64_t value = DEFAULT_NF;
    if (node && !us_node_integer(node, 0, US_MAX_NF, &value, error))
        return false;
    *nf = (int)value;
    return true;
}

bool us_positive_read(const struct us_node *map, const char *key, double *value, us_error *error)
{
    if (*value != 0 && !us_node_find(map, key))
        return true;
    const struct us_node *node = us_node_require(map, key, error);
    if (!us_node_number(node, value, error))
        return false;
    return *value > 0 || us_node_fail(node, error, "%s is %g; it must be above 0", key, *value);
}

bool us_bounded_read(const struct us_node *map, const char *key, struct us_interval allowed,
                     double *value, us_error *error)
{
    const struct us_node *node = us_node_find(map, key);
    if (!node)
        return true;
    if (!us_node_number(node, value, error))
        return false;
    if (*value < allowed.low || *value > allowed.high)
        return us_node_fail(node, error, "%s is %g; it must lie between %g and %g", key, *value,
                            allowed.low, allowed.high);
    return true;
}

bool us_count_read(const struct us_node *card, bool *dijets, us_error *error)
{
    static const char *const choices[] = {"inclusive", "dijet", NULL};
    const struct us_node *count = us_node_find(card, "count");
    int choice = 0;
    if (count && !us_node_choice(count, choices, &choice, error))
        return false;
    *dijets = choice == 1;
    return true;
}

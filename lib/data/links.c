#include "data/links.h"

#include "data/edges.h"
#include "data/kinematics.h"

#include <stdlib.h>
#include <strings.h>

/* Relative, between a bin's edge in the data and in the matrix. */
static const double LABEL_TOLERANCE = 1e-6;

bool us_is_called(const struct us_dataset *set, const char *name)
{
    return name[0] != '\0' &&
           (strcasecmp(name, set->binning.title) == 0 || strcasecmp(name, set->name) == 0);
}

static bool has_label(const struct us_binning *binning, size_t point, const struct us_edge *edges,
                      size_t count, const double *label)
{
    for (size_t k = 0; k < count; k++) {
        const struct us_interval bin = us_edges(binning, point, edges[k].observable);
        if (!us_near_edge(edges[k].upper ? bin.high : bin.low, label[k], LABEL_TOLERANCE))
            return false;
    }
    return true;
}

bool us_link_points(const struct us_link *link, const struct us_dataset *set, size_t *points,
                    us_error *error)
{
    struct us_edge edges[US_MAX_KEYS];
    for (size_t k = 0; k < link->key_count; k++)
        if (!us_find_edge(&set->binning, link->keys[k], &edges[k]))
            return us_fail(error,
                           "the matrix names its bins by the column '%s', which %s does not have",
                           link->keys[k], set->path);
    for (size_t bin = 0; bin < link->bin_count; bin++) {
        size_t matches = 0;
        for (size_t point = 0; point < set->binning.bin_count; point++) {
            if (has_label(&set->binning, point, edges, link->key_count,
                          link->labels + bin * link->key_count)) {
                points[bin] = point;
                matches++;
            }
        }
        if (matches != 1)
            points[bin] = SIZE_MAX;
    }
    return true;
}

static bool has_link_to(const struct us_dataset *set, const struct us_dataset *partner)
{
    for (size_t k = 0; k < set->link_count; k++)
        if (us_is_called(partner, set->links[k].partner))
            return true;
    return false;
}

void us_tell_of_links(const struct us_dataset *sets, size_t set_count, const us_error *error)
{
    for (const struct us_dataset *set = sets; set < sets + set_count; set++) {
        for (size_t k = 0; k < set->link_count; k++) {
            const struct us_link *link = &set->links[k];
            const struct us_dataset *partner = sets;
            while (partner < sets + set_count &&
                   (partner == set || !us_is_called(partner, link->partner)))
                partner++;
            if (partner == sets + set_count)
                us_notice(error,
                          "%s: passing over the matrix between this set and '%s', which is not "
                          "among the data",
                          set->path, link->partner);
            else if (set < partner || !has_link_to(partner, set))
                us_notice(error, "using the matrix between %s and %s", set->name, partner->name);
        }
    }
}

struct shared_source {
    const struct us_dataset *set;
    const struct us_uncertainty *source;
};

static int by_name_and_set(const void *first, const void *second)
{
    const struct shared_source *a = first, *b = second;
    const int order = strcasecmp(a->source->name, b->source->name);
    return order != 0 ? order : (a->set > b->set) - (a->set < b->set);
}

void us_tell_of_mixed_scaling(const struct us_dataset *sets, size_t set_count,
                              const us_error *error)
{
    size_t room = 0, count = 0;
    for (size_t s = 0; s < set_count; s++)
        room += sets[s].uncertainty_count;
    struct us_pool pool = {0};
    struct shared_source *all = US_NEW(&pool, room, struct shared_source, &(us_error){0});
    if (!all)
        return;
    for (const struct us_dataset *set = sets; set < sets + set_count; set++)
        for (size_t k = 0; k < set->uncertainty_count; k++)
            if (set->uncertainties[k].reach == US_SHARED)
                all[count++] = (struct shared_source){set, &set->uncertainties[k]};
    qsort(all, count, sizeof *all, by_name_and_set);
    for (size_t k = 1; k < count; k++) {
        const struct shared_source earlier = all[k - 1], own = all[k];
        if (own.set == earlier.set || own.source->growth == earlier.source->growth ||
            strcasecmp(own.source->name, earlier.source->name) != 0)
            continue;
        us_notice(error,
                  "the source '%s' scales differently in %s and in %s; each set keeps its "
                  "own way, whereas xFitter takes that of the first",
                  own.source->name, earlier.set->name, own.set->name);
        break;
    }
    us_pool_free(&pool);
}

void us_drop_stray_links(struct us_dataset *set, const us_error *error)
{
    size_t kept = 0;
    for (size_t k = 0; k < set->link_count; k++) {
        const struct us_link link = set->links[k];
        if (link.is_stray) {
            us_notice(error,
                      "%s: passing over the matrix between this set and '%s', whose data are not "
                      "beside it; --matrix can name it",
                      set->path, link.partner);
            continue;
        }
        us_notice(error,
                  "%s: keeping the matrix between this set and '%s', for use when both are given",
                  set->path, link.partner);
        set->links[kept++] = link;
    }
    set->link_count = kept;
}

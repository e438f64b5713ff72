#include "data/links.h"

#include "data/edges.h"
#include "data/kinematics.h"

#include <ctype.h>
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

static bool scales_otherwise(const struct us_dataset *set, const struct us_uncertainty *source)
{
    for (size_t k = 0; k < set->uncertainty_count; k++) {
        const struct us_uncertainty *other = &set->uncertainties[k];
        if (other->reach == US_SHARED && other->growth != source->growth &&
            tolower((unsigned char)*other->name) == tolower((unsigned char)*source->name) &&
            strcasecmp(other->name, source->name) == 0)
            return true;
    }
    return false;
}

void us_tell_of_mixed_scaling(const struct us_dataset *sets, size_t set_count,
                              const us_error *error)
{
    for (const struct us_dataset *set = sets; set < sets + set_count; set++) {
        for (size_t k = 0; k < set->uncertainty_count; k++) {
            const struct us_uncertainty *source = &set->uncertainties[k];
            for (const struct us_dataset *earlier = sets;
                 source->reach == US_SHARED && earlier < set; earlier++) {
                if (!scales_otherwise(earlier, source))
                    continue;
                us_notice(error,
                          "the source '%s' scales differently in %s and in %s; each set keeps its "
                          "own way, whereas xFitter takes that of the first",
                          source->name, earlier->name, set->name);
                return;
            }
        }
    }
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

#include "lattice/profile.h"

#include "math/loops.h"

#include <string.h>

static bool is_empty(const double *weights)
{
    for (int a = 0; a < US_COMPONENTS; a++)
        if (weights[a] != 0)
            return false;
    return true;
}

/* Without the empty nodes at both ends, and without x = 1, where every density vanishes. */
static struct us_profile_part trimmed(struct us_profile_part part)
{
    struct us_window *window = &part.window;
    while (window->count > 0 && (window->first == 0 || is_empty(part.weights))) {
        *window = (struct us_window){window->first + 1, window->count - 1};
        part.weights += US_COMPONENTS;
    }
    while (window->count > 0 && is_empty(part.weights + (window->count - 1) * US_COMPONENTS))
        window->count--;
    return part;
}

static void add_weights(struct us_profile_part *sum, const struct us_profile_part *part,
                        double factor)
{
    if (part->window.count > 0)
        us_add_scaled(sum->weights + (part->window.first - sum->window.first) * US_COMPONENTS,
                      factor, part->weights, (size_t)part->window.count * US_COMPONENTS);
}

bool us_profile_add_part(struct us_profile *profile, const struct us_profile_part *part,
                         double factor, struct us_pool *pool, us_error *error)
{
    const struct us_profile_part added = trimmed(*part);
    if (added.window.count == 0)
        return true;
    size_t p = 0;
    while (p < profile->part_count &&
           (profile->parts[p].leg != added.leg || profile->parts[p].kernel != added.kernel))
        p++;
    if (p == profile->part_count) {
        if (!US_RESERVE(pool, profile->parts, profile->part_capacity, p + 1, error))
            return false;
        profile->parts[profile->part_count++] =
            (struct us_profile_part){.leg = added.leg, .kernel = added.kernel};
    }
    struct us_profile_part *sum = &profile->parts[p];
    const struct us_window window = us_window_union(sum->window, added.window);
    if (window.count > sum->window.count) {
        const struct us_profile_part old = *sum;
        sum->window = window;
        sum->weights = US_NEW(pool, window.count * US_COMPONENTS, double, error);
        if (!sum->weights)
            return false;
        add_weights(sum, &old, 1);
        us_pool_release(pool, old.weights);
    }
    add_weights(sum, &added, factor);
    return true;
}

bool us_profile_add(struct us_profile *profile, const struct us_profile *other, double factor,
                    struct us_pool *pool, us_error *error)
{
    profile->size += factor * other->size;
    profile->weighted_scale += factor * other->weighted_scale;
    for (size_t p = 0; p < other->part_count; p++)
        if (!us_profile_add_part(profile, &other->parts[p], factor, pool, error))
            return false;
    return true;
}

void us_profile_round(struct us_profile *profile, double precision)
{
    const int bits = -ilogb(precision);
    for (size_t p = 0; p < profile->part_count; p++) {
        const struct us_profile_part *part = &profile->parts[p];
        for (int i = 0; i < part->window.count * US_COMPONENTS; i++) {
            int exponent;
            const double mantissa = frexp(part->weights[i], &exponent);
            part->weights[i] = ldexp(rint(ldexp(mantissa, bits)), exponent - bits);
        }
    }
}

/* One leg of a plane. */
struct side {
    double *xf;      /* [node][US_COMPONENT_STRIDE] */
    double *against; /* [node][channel][US_COMPONENT_STRIDE]: the cells times the other leg's xf */
    struct us_profile_part part;
};

US_INLINE void sum_line(const double *cells, size_t step, size_t count, const double *xf,
                        double *against)
{
    enum { VECTORS = US_COMPONENT_STRIDE / US_DOUBLE_LANES };
    us_doubles sums[VECTORS] = {{0}};
    for (size_t j = 0; j < count; j++)
#pragma GCC unroll 4
        for (size_t v = 0; v < VECTORS; v++)
            sums[v] += cells[j * step] * ((const us_doubles *)xf)[j * VECTORS + v];
    memcpy(against, sums, sizeof sums);
}

US_INLINE void sum_cells_body(const struct us_lattice *lattice,
                              const struct us_pdf_table *densities, const struct us_plane *plane,
                              struct side *sides)
{
    struct us_stencil scale;
    us_scale_stencil(&densities->lattice, plane->muf, us_scale_coordinate(plane->muf), &scale);
    sides[1].xf[0] = 1;
    for (size_t leg = 0; leg < US_MAX_LEGS && leg < densities->request.layout->leg_count; leg++)
        for (int i = 0; i < plane->windows[leg].count; i++)
            us_pdf_table_look_up(densities, densities->of_term[plane->term * US_MAX_LEGS + leg],
                                 (plane->windows[leg].first + i) * lattice->spacing.x_step, &scale,
                                 sides[leg].xf + i * US_COMPONENT_STRIDE);

    const size_t channels = densities->request.layout->channel_count;
    const size_t stride = us_cell_stride(densities->request.layout);

    const size_t nodes[US_MAX_LEGS] = {(size_t)plane->windows[0].count,
                                       (size_t)plane->windows[1].count};
    const size_t steps[US_MAX_LEGS] = {nodes[1] * stride, stride};
    for (size_t leg = 0; leg < US_MAX_LEGS && sides[leg].against; leg++)
        for (size_t i = 0; i < nodes[leg]; i++)
            for (size_t c = 0; c < channels; c++)
                sum_line(plane->cells + i * steps[leg] + c, steps[1 - leg], nodes[1 - leg],
                         sides[1 - leg].xf,
                         sides[leg].against + (i * channels + c) * US_COMPONENT_STRIDE);
}

US_DISPATCH(sum_cells,
            (const struct us_lattice *lattice, const struct us_pdf_table *densities,
             const struct us_plane *plane, struct side *sides),
            (lattice, densities, plane, sides))

static void couple_channels(const struct us_layout *layout, double coupling, struct side *side)
{
    const size_t leg = side->part.leg;
    const double *against = side->against;
    for (int i = 0; i < side->part.window.count; i++)
        for (size_t c = 0; c < layout->channel_count; c++, against += US_COMPONENT_STRIDE)
            for (size_t e = 0; e < layout->channels[c].entry_count; e++) {
                const struct us_coupling_entry *entry = &layout->channels[c].entries[e];
                side->part.weights[i * US_COMPONENTS + entry->components[leg]] +=
                    coupling * entry->factor * against[entry->components[1 - leg]];
            }
}

static bool init_side(struct side *side, const struct us_layout *layout,
                      const struct us_plane *plane, size_t leg, struct us_pool *work,
                      us_error *error)
{
    const size_t count = (size_t)plane->windows[leg].count;
    side->xf = US_NEW(work, count * US_COMPONENT_STRIDE, double, error);
    side->against =
        US_NEW(work, count * layout->channel_count * US_COMPONENT_STRIDE, double, error);
    side->part = (struct us_profile_part){leg, layout->terms[plane->term].term.kernels[leg],
                                          plane->windows[leg],
                                          US_NEW(work, count * US_COMPONENTS, double, error)};
    return side->xf && side->against && side->part.weights;
}

bool us_profile_add_plane(struct us_profile *profile, const struct us_lattice *lattice,
                          const struct us_pdf_table *densities, const struct us_plane *plane,
                          double *value, struct us_pool *pool, us_error *error)
{
    const struct us_layout *layout = densities->request.layout;
    struct us_pool work = {0};
    struct side sides[US_MAX_LEGS];
    bool ok = init_side(&sides[0], layout, plane, 0, &work, error) &&
              init_side(&sides[1], layout, plane, 1, &work, error);
    if (ok) {
        /* The value needs the first leg alone. */
        if (!profile || layout->leg_count == 1)
            sides[1].against = NULL;
        sum_cells(lattice, densities, plane, sides);
        const double coupling =
            us_pdf_table_coupling(densities, plane->mur, &layout->terms[plane->term].term);
        for (size_t leg = 0; leg < US_MAX_LEGS && sides[leg].against; leg++)
            couple_channels(layout, coupling, &sides[leg]);
        *value = 0;
        for (int i = 0; i < plane->windows[0].count; i++)
            *value += us_dot(sides[0].part.weights + i * US_COMPONENTS,
                             sides[0].xf + i * US_COMPONENT_STRIDE, US_COMPONENTS);
    }
    if (ok && profile) {
        profile->size += fabs(*value);
        profile->weighted_scale += fabs(*value) * us_scale_coordinate(plane->muf);
        ok = us_profile_add_part(profile, &sides[0].part, 1, pool, error) &&
             (layout->leg_count == 1 ||
              us_profile_add_part(profile, &sides[1].part, 1, pool, error));
    }
    us_pool_free(&work);
    return ok;
}

size_t us_scale_classes(const double *coordinates, size_t count, double width, size_t *classes,
                        double scales[US_MAX_CLASSES])
{
    double lowest = INFINITY;
    for (size_t i = 0; i < count; i++)
        lowest = fmin(lowest, coordinates[i]);
    double sums[US_MAX_CLASSES] = {0};
    size_t members[US_MAX_CLASSES] = {0}, numbers[US_MAX_CLASSES] = {0};
    for (size_t i = 0; i < count; i++) {
        classes[i] = (size_t)fmin((coordinates[i] - lowest) / width, US_MAX_CLASSES - 1);
        sums[classes[i]] += coordinates[i];
        members[classes[i]]++;
    }
    size_t used = 0;
    for (size_t c = 0; c < US_MAX_CLASSES; c++)
        if (members[c] > 0) {
            numbers[c] = used;
            scales[used++] = fmax(us_scale_at(sums[c] / (double)members[c]), US_LOWEST_SCALE);
        }
    for (size_t i = 0; i < count; i++)
        classes[i] = numbers[classes[i]];
    return used;
}

#include "lattice/layout.h"
#include "qcd/target.h"

#include <math.h>
#include <string.h>

static const size_t UNPAIRED = SIZE_MAX;
static const double ROUNDING = 1e-13;

typedef double flavour_pairs[US_COMPONENTS][US_COMPONENTS];

/* The components of the proton that make up a parton of one of the stream's beams. */
static void parton_components(const struct us_event_header *header, size_t leg, int parton,
                              const struct us_basis *basis, double components[US_COMPONENTS])
{
    const struct us_target target = {.antiparticle = header->beams[leg] == US_ANTIPROTON};
    double weights[US_PARTONS];
    us_target_weights(target, leg < header->leg_count ? parton : US_GLUON, weights);
    us_components(basis, weights, 1, components);
}

static void channel_matrix(const struct us_event_header *header, const struct us_channel *channel,
                           const struct us_basis *basis, flavour_pairs matrix)
{
    memset(matrix, 0, sizeof(flavour_pairs));
    for (size_t e = 0; e < channel->entry_count; e++) {
        const struct us_channel_entry *entry = &channel->entries[e];
        double first[US_COMPONENTS], second[US_COMPONENTS];
        parton_components(header, 0, entry->partons[0], basis, first);
        parton_components(header, 1, entry->partons[1], basis, second);
        for (int a = 0; a < US_COMPONENTS; a++)
            us_add_scaled(matrix[a], entry->factor * first[a], second, US_COMPONENTS);
    }
}

static bool keep_entries(flavour_pairs matrix, struct us_layout_channel *channel,
                         struct us_pool *pool, us_error *error)
{
    double largest = 0;
    for (int a = 0; a < US_COMPONENTS; a++)
        for (int b = 0; b < US_COMPONENTS; b++)
            largest = fmax(largest, fabs(matrix[a][b]));
    struct us_coupling_entry entries[US_COMPONENTS * US_COMPONENTS];
    size_t count = 0;
    for (int a = 0; a < US_COMPONENTS; a++)
        for (int b = 0; b < US_COMPONENTS; b++)
            if (fabs(matrix[a][b]) > ROUNDING * largest)
                entries[count++] = (struct us_coupling_entry){{a, b}, matrix[a][b]};
    channel->entry_count = count;
    channel->entries = us_pool_copy(pool, entries, count, sizeof *entries, error);
    return channel->entries != NULL;
}

static bool same_entries(const struct us_layout_channel *first,
                         const struct us_layout_channel *second)
{
    if (first->entry_count != second->entry_count)
        return false;
    for (size_t e = 0; e < first->entry_count; e++) {
        const struct us_coupling_entry *one = &first->entries[e], *other = &second->entries[e];
        if (one->components[0] != other->components[0] ||
            one->components[1] != other->components[1] ||
            fabs(one->factor - other->factor) > ROUNDING * fabs(one->factor))
            return false;
    }
    return true;
}

static bool pair_channels(struct us_layout *layout, struct us_pool *pool, us_error *error)
{
    const size_t own_count = layout->channel_count;
    for (size_t c = 0; c < own_count; c++) {
        struct us_layout_channel *channel = &layout->channels[c];
        if (channel->mirror != UNPAIRED)
            continue;
        flavour_pairs swapped = {{0}};
        for (size_t e = 0; e < channel->entry_count; e++) {
            const struct us_coupling_entry *entry = &channel->entries[e];
            swapped[entry->components[1]][entry->components[0]] = entry->factor;
        }
        struct us_layout_channel image;
        if (!keep_entries(swapped, &image, pool, error))
            return false;
        size_t m = c;
        while (m < own_count && !(layout->channels[m].mirror == UNPAIRED &&
                                  same_entries(&layout->channels[m], &image)))
            m++;
        if (m == own_count) {
            m = layout->channel_count++;
            layout->channels[m] = image;
        }
        channel->mirror = m;
        layout->channels[m].mirror = c;
    }
    return true;
}

static bool is_image(const struct us_layout_term *term, const struct us_layout_term *image)
{
    return image->mirror == UNPAIRED && image->name == term->name &&
           image->term.alphas == term->term.alphas && image->term.over[0] == term->term.over[0] &&
           image->term.over[1] == term->term.over[1] &&
           image->term.kernels[0] == term->term.kernels[1] &&
           image->term.kernels[1] == term->term.kernels[0];
}

static void pair_terms(struct us_layout *layout)
{
    const size_t own_count = layout->term_count;
    for (size_t t = 0; t < own_count; t++) {
        struct us_layout_term *term = &layout->terms[t];
        if (term->mirror != UNPAIRED)
            continue;
        size_t m = t;
        while (m < own_count && !is_image(term, &layout->terms[m]))
            m++;
        if (m == own_count) {
            m = layout->term_count++;
            layout->terms[m] = *term;
            layout->terms[m].term.kernels[0] = term->term.kernels[1];
            layout->terms[m].term.kernels[1] = term->term.kernels[0];
        }
        term->mirror = m;
        layout->terms[m].mirror = t;
    }
}

static void name_terms(struct us_layout *layout, const struct us_event_header *header)
{
    for (size_t t = 0; t < header->term_count; t++) {
        const struct us_term *term = &header->terms[t];
        size_t name = 0;
        while (name < layout->name_count && strcmp(layout->names[name], term->name) != 0)
            name++;
        if (name == layout->name_count)
            layout->names[layout->name_count++] = term->name;
        layout->terms[t] = (struct us_layout_term){*term, layout->folded ? UNPAIRED : t, name};
        if (t == 0 || term->alphas < layout->lowest_power)
            layout->lowest_power = term->alphas;
    }
}

bool us_layout_init(struct us_layout *layout, const struct us_event_header *header, bool folded,
                    struct us_pool *pool, us_error *error)
{
    *layout = (struct us_layout){.leg_count = header->leg_count,
                                 .folded = folded && header->leg_count == 2,
                                 .channel_count = header->channel_count,
                                 .term_count = header->term_count,
                                 .nf = header->nf};
    layout->channels = US_NEW(pool, 2 * header->channel_count, struct us_layout_channel, error);
    layout->terms = US_NEW(pool, 2 * header->term_count, struct us_layout_term, error);
    layout->names = US_NEW(pool, header->term_count, const char *, error);
    if (!layout->channels || !layout->terms || !layout->names)
        return false;
    name_terms(layout, header);

    struct us_basis basis;
    us_basis_init(&basis, &(struct us_theory){0});
    for (size_t c = 0; c < header->channel_count; c++) {
        flavour_pairs matrix;
        channel_matrix(header, &header->channels[c], &basis, matrix);
        if (!keep_entries(matrix, &layout->channels[c], pool, error))
            return false;
        layout->channels[c].mirror = layout->folded ? UNPAIRED : c;
    }
    if (!layout->folded)
        return true;
    pair_terms(layout);
    return pair_channels(layout, pool, error);
}

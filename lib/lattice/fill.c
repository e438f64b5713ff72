#include "lattice/fill.h"

#include "lattice/own_nodes.h"
#include "math/loops.h"

/* Rows come in the order of bins and terms, so they are scattered in the batch. */
enum { PREFETCH_DISTANCE = 4 };

/* A plane that has to grow takes some nodes more than it needs, so that it seldom grows. */
enum { SPARE_NODES = 3, SPARE_OWN_NODES = 15 };

/* A row after folding. */
struct point {
    size_t term;
    double x[US_MAX_LEGS];
    double y[US_MAX_LEGS]; /* coordinates of x */
    double mur, muf;
    double mur_coordinate, muf_coordinate;
    double factor;   /* alphas^power / (x1 x2) */
    double *weights; /* [stride] */
};

struct scratch {
    double *weights; /* [stride] */
    double *line;    /* [x order][stride], and one vector of zeros */
};

US_INLINE void fold_row(const struct us_spread *spread, const struct us_row *row,
                        const double *weights, struct point *point)
{
    const struct us_layout *layout = &spread->layout;
    const size_t own_channels = spread->header->channel_count;
    const bool swapped = us_row_is_swapped(layout, row);
    point->term = swapped ? layout->terms[row->term].mirror : row->term;
    for (size_t c = 0; c < layout->channel_count; c++) {
        const size_t source = swapped ? layout->channels[c].mirror : c;
        point->weights[c] = source < own_channels ? weights[source] : 0;
    }
    point->x[0] = row->x[swapped];
    point->x[1] = row->x[!swapped];
    point->y[0] = us_x_coordinate(point->x[0]);
    point->y[1] = layout->leg_count == 2 ? us_x_coordinate(point->x[1]) : 0;
    point->factor = 1 / (layout->leg_count == 2 ? row->x[0] * row->x[1] : row->x[0]);
    if (row->muf != point->muf)
        point->muf_coordinate = us_scale_coordinate(row->muf);
    point->mur_coordinate =
        row->mur == row->muf ? point->muf_coordinate : us_scale_coordinate(row->mur);
    point->mur = row->mur;
    point->muf = row->muf;
}

/* Multiplies the coupling into the point's factor, and returns the row's value. */
US_INLINE double sum_directly(const struct us_spread *spread, struct point *point,
                              double *magnitude)
{
    const struct us_pdf_table *densities = &spread->densities;
    const struct us_layout *layout = &spread->layout;
    struct us_stencil scale;
    us_scale_stencil(&densities->lattice, point->muf, point->muf_coordinate, &scale);
    double xf[US_MAX_LEGS][US_COMPONENT_STRIDE];
    const struct us_kernel_table *const *tables = densities->of_term + point->term * US_MAX_LEGS;
    us_pdf_table_look_up(densities, tables[0], point->y[0], &scale, xf[0]);
    if (layout->leg_count == 2)
        us_pdf_table_look_up(densities, tables[1], point->y[1], &scale, xf[1]);
    else
        xf[1][0] = 1;

    if (point->mur != point->muf)
        us_scale_stencil(&densities->lattice, point->mur, point->mur_coordinate, &scale);
    const double alphas = us_pdf_table_alphas(densities, &scale);
    const struct us_term *term = &layout->terms[point->term].term;
    for (int power = 0; power < term->alphas; power++)
        point->factor *= alphas;
    if (us_term_is_divided(term))
        point->factor /= us_divisor(term->over, alphas);

    double value = 0, size = 0;
    for (size_t c = 0; c < layout->channel_count; c++) {
        if (point->weights[c] == 0)
            continue;
        const struct us_layout_channel *channel = &layout->channels[c];
        double luminosity = 0;
        for (size_t e = 0; e < channel->entry_count; e++) {
            const struct us_coupling_entry *entry = &channel->entries[e];
            luminosity += entry->factor * xf[0][entry->components[0]] * xf[1][entry->components[1]];
        }
        value += point->weights[c] * luminosity;
        size += fabs(point->weights[c] * luminosity);
    }
    *magnitude += point->factor * size;
    return point->factor * value;
}

/* What a point adds to any of its planes: outer[i] line[j][channel]. */
struct patch {
    const struct point *point;
    struct us_window windows[US_MAX_LEGS];
    struct us_stencil outer;
    int outer_count;
    const double *line;
    size_t line_vectors;
};

US_INLINE void make_patch(const struct us_spread *spread, const struct point *point, double *line,
                          struct patch *patch)
{
    const int order = spread->lattice.in_x.order;
    const size_t stride = spread->stride;
    struct us_stencil inner;
    us_x_stencil(&spread->lattice, point->y[spread->layout.leg_count - 1], &inner);
    if (spread->layout.leg_count == 2) {
        us_x_stencil(&spread->lattice, point->y[0], &patch->outer);
        patch->outer_count = order;
        patch->windows[0] = (struct us_window){patch->outer.first, order};
        patch->windows[1] = (struct us_window){inner.first, order};
    } else {
        patch->outer.weights[0] = 1;
        patch->outer_count = 1;
        patch->windows[0] = (struct us_window){inner.first, order};
        patch->windows[1] = (struct us_window){0, 1};
    }
    /* Each store may run into the next node's place, or the padding, with zeros. */
    for (int j = 0; j < order; j++)
        for (size_t c = 0; c < stride; c += US_DOUBLE_LANES)
            *(us_doubles *)(line + (size_t)j * stride + c) =
                point->factor * inner.weights[j] * *(const us_doubles *)(point->weights + c);
    patch->point = point;
    patch->line = line;
    patch->line_vectors = ((size_t)order * stride + US_DOUBLE_LANES - 1) / US_DOUBLE_LANES;
}

US_INLINE bool holds(struct us_window window, struct us_window part)
{
    return part.first >= window.first && part.first + part.count <= window.first + window.count;
}

/* Sets *added unless the plane is on the lattice, or has to move there now. */
static bool add_at_own_node(const struct us_spread *spread, struct us_planes *planes,
                            struct us_plane *plane, const struct point *point, double weight,
                            bool *added, us_error *error)
{
    const size_t stride = spread->stride;
    if (!plane->cells && !us_own_nodes_start(planes, plane, spread->layout.leg_count, error))
        return false;
    if (!plane->own_x[0])
        return true;
    struct us_window nodes[US_MAX_LEGS];
    if (!us_own_nodes_find(plane, point->x, nodes))
        return us_own_nodes_give_up(planes, plane, &spread->lattice, stride, error);
    if (!us_plane_widen(planes, plane, nodes, SPARE_OWN_NODES, stride, error))
        return false;
    us_add_scaled(plane->cells +
                      (size_t)(nodes[0].first * plane->windows[1].count + nodes[1].first) * stride,
                  weight * point->factor, point->weights, spread->layout.channel_count);
    *added = true;
    return true;
}

US_INLINE bool add_patch(const struct us_spread *spread, struct us_planes *planes,
                         struct us_plane *plane, const struct patch *patch, double weight,
                         us_error *error)
{
    bool added = false;
    if (!plane || (spread->is_table &&
                   !add_at_own_node(spread, planes, plane, patch->point, weight, &added, error)))
        return false;
    if (added)
        return true;
    const size_t stride = spread->stride;
    const struct us_window *windows = plane->windows;
    if (!(holds(windows[0], patch->windows[0]) && holds(windows[1], patch->windows[1])) &&
        !us_plane_widen(planes, plane, patch->windows, SPARE_NODES, stride, error))
        return false;
    const size_t width = (size_t)windows[1].count * stride;
    double *cells = plane->cells + (size_t)(patch->windows[0].first - windows[0].first) * width +
                    (size_t)(patch->windows[1].first - windows[1].first) * stride;
    const us_doubles *restrict line = (const us_doubles *)patch->line;
    const size_t vectors = patch->line_vectors;
    if (patch->outer_count == 1) {
        for (size_t v = 0; v < vectors; v++)
            ((us_doubles *)cells)[v] += weight * line[v];
        return true;
    }
    /* Orders are even; two rows at a time share the loads of the line. */
    for (int i = 0; i < patch->outer_count; i += 2, cells += 2 * width) {
        const double upper_weight = weight * patch->outer.weights[i];
        const double lower_weight = weight * patch->outer.weights[i + 1];
        us_doubles *upper = (us_doubles *)cells, *lower = (us_doubles *)(cells + width);
        for (size_t v = 0; v < vectors; v++) {
            const us_doubles part = line[v];
            upper[v] += upper_weight * part;
            lower[v] += lower_weight * part;
        }
    }
    return true;
}

US_INLINE bool spread_point(const struct us_spread *spread, const struct point *point, double *line,
                            struct us_planes *planes, us_error *error)
{
    struct patch patch;
    make_patch(spread, point, line, &patch);
    if (spread->header->exact_scales)
        return add_patch(spread, planes,
                         us_planes_find(planes, point->term, point->mur, point->muf, error), &patch,
                         1, error);

    const int order = spread->lattice.in_scale.order;
    const bool equal = point->mur == point->muf;
    struct us_stencil muf, mur;
    us_scale_stencil(&spread->lattice, point->muf, point->muf_coordinate, &muf);
    if (!equal)
        us_scale_stencil(&spread->lattice, point->mur, point->mur_coordinate, &mur);
    for (int f = 0; f < order; f++)
        for (int r = 0; r < (equal ? 1 : order); r++) {
            const double muf_node = spread->scale_nodes[muf.first + f];
            const double mur_node = equal ? muf_node : spread->scale_nodes[mur.first + r];
            const double weight = muf.weights[f] * (equal ? 1 : mur.weights[r]);
            struct us_plane *plane = us_planes_find(planes, point->term, mur_node, muf_node, error);
            if (!add_patch(spread, planes, plane, &patch, weight, error))
                return false;
        }
    return true;
}

US_INLINE void fill_rows_body(const struct us_fill_job *job, const struct scratch *scratch,
                              bool *ok, us_error *error)
{
    struct us_spread *spread = job->spread;
    const size_t channels = spread->header->channel_count;
    struct point point = {.weights = scratch->weights};
    for (size_t i = 0; *ok && i < job->row_count; i++) {
        if (i + PREFETCH_DISTANCE < job->row_count) {
            const size_t ahead = job->rows[i + PREFETCH_DISTANCE];
            __builtin_prefetch(&job->batch->rows[ahead]);
            __builtin_prefetch(&job->batch->rows[ahead].muf);
            __builtin_prefetch(job->batch->weights + ahead * channels);
            __builtin_prefetch(job->batch->weights + (ahead + 1) * channels - 1);
        }
        const size_t place = job->rows[i];
        const struct us_row *row = &job->batch->rows[place];
        job->values[place] = 0;
        if (row->x[0] == 1 || row->x[1] == 1)
            continue;
        fold_row(spread, row, job->batch->weights + place * channels, &point);
        const size_t slot =
            job->bin * spread->tally.name_count + spread->layout.terms[row->term].name;
        job->values[place] = sum_directly(spread, &point, &spread->tally.magnitude[slot]);
        spread->tally.direct[slot] += job->values[place];
        *ok = spread_point(spread, &point, scratch->line, &spread->planes[job->bin], error);
    }
}

US_DISPATCH(fill_rows,
            (const struct us_fill_job *job, const struct scratch *scratch, bool *ok,
             us_error *error),
            (job, scratch, ok, error))

bool us_fill_bin(const struct us_fill_job *job, us_error *error)
{
    if (job->row_count == 0)
        return true;
    struct us_pool pool = {0};
    const size_t stride = us_round_up(job->spread->stride, US_DOUBLE_LANES);
    const struct scratch scratch = {US_NEW(&pool, stride, double, error),
                                    US_NEW(&pool, (US_MAX_STENCIL + 1) * stride, double, error)};
    bool ok = scratch.weights && scratch.line;
    if (ok)
        fill_rows(job, &scratch, &ok, error);
    us_pool_free(&pool);
    return ok;
}

/* Rounding to a multiple of u adds an error u / sqrt(12) to a cell, independently of all others. So
 * N cells cost the bin at most E if each has u = sqrt(12 / N) E / (the luminosity that it meets).
 * That is worked out for the reference model. Other PDFs may weigh a line quite differently, so
 * each is also kept to the tolerance of its own largest cell. */
#include "lattice/rounding.h"

#include "lattice/budget.h"
#include "lattice/own_nodes.h"
#include "lattice/stored_plane.h"

#include <float.h>
#include <gsl/gsl_minmax.h>
#include <string.h>

/* The product of two legs' sizes bounds a luminosity. Measured on jets, the mean is under this part
 * of it. */
static const double TYPICAL_LUMINOSITY = 1.0 / 16;

static size_t count_cells(const struct us_spread *spread, const struct us_planes *planes)
{
    size_t count = 0;
    for (size_t p = 0; p < planes->count; p++) {
        const struct us_plane *plane = &planes->items[p];
        const size_t size =
            (size_t)plane->windows[0].count * (size_t)plane->windows[1].count * spread->stride;
#pragma omp simd reduction(+ : count)
        for (size_t i = 0; i < size; i++)
            count += plane->cells[i] != 0;
    }
    return count;
}

/* No component of x (K f) on this leg is larger than sizes[node]. */
US_INLINE void find_sizes_body(const struct us_spread *spread, const struct us_plane *plane,
                               size_t leg, double *sizes)
{
    const struct us_pdf_table *table = &spread->densities;
    struct us_stencil scale;
    us_scale_stencil(&table->lattice, plane->muf, us_scale_coordinate(plane->muf), &scale);
    for (int i = 0; i < plane->windows[leg].count; i++) {
        double xf[US_COMPONENT_STRIDE];
        const double coordinate =
            plane->own_x[leg] ? us_x_coordinate(plane->own_x[leg][i])
                              : (plane->windows[leg].first + i) * spread->lattice.spacing.x_step;
        us_pdf_table_look_up(table, table->of_term[plane->term * US_MAX_LEGS + leg], coordinate,
                             &scale, xf);
        sizes[i] = sqrt(us_dot(xf, xf, US_COMPONENTS));
    }
}

US_DISPATCH(find_sizes,
            (const struct us_spread *spread, const struct us_plane *plane, size_t leg,
             double *sizes),
            (spread, plane, leg, sizes))

/* The cells lie `step` apart, and the allowance is for u times the last leg's size. */
static void round_line(double *cells, size_t length, size_t step, const double *sizes,
                       double allowance, double tolerance)
{
    size_t first = 0;
    while (first < length && cells[first * step] == 0)
        first++;
    double largest = 0, size = 0;
    for (size_t j = first; j < length; j++) {
        const double cell = fabs(cells[j * step]);
        largest = cell > largest ? cell : largest;
        size = cell > 0 && sizes[j] > size ? sizes[j] : size;
    }
    const double most = GSL_MIN(allowance / size, tolerance * largest);
    if (!isnormal(most) || most < 4 * DBL_EPSILON * largest)
        return;
    /* A number of this size has no digits below the unit, so adding it rounds. */
    const double shift = ldexp(1.5, ilogb(most) + DBL_MANT_DIG - 1);
    for (size_t j = first; j < length; j++)
        cells[j * step] = (cells[j * step] + shift) - shift;
}

static void round_plane(const struct us_spread *spread, const struct us_plane *plane,
                        double allowance, const double *norms, double *sizes[US_MAX_LEGS])
{
    const struct us_layout *layout = &spread->layout;
    const size_t last_leg = layout->leg_count == 2, stride = spread->stride;
    const struct us_line_shape shape = us_line_shape(plane->windows, layout->leg_count);
    const double coupling =
        us_pdf_table_coupling(&spread->densities, plane->mur, &layout->terms[plane->term].term);
    const double tolerance = us_lattice_tolerance(spread->request.tolerance);
    for (size_t leg = 0; leg <= last_leg; leg++)
        find_sizes(spread, plane, leg, sizes[leg]);
    for (size_t l = 0; l < shape.count; l++) {
        double *line = plane->cells + l * shape.length * stride;
        /* Every PDF vanishes at x = 1, the lattice's node 0. */
        const bool at_one = last_leg == 1 && plane->windows[0].first + (int)l == 0;
        const size_t emptied = at_one ? shape.length : plane->windows[last_leg].first == 0;
        if (!plane->own_x[0])
            memset(line, 0, emptied * stride * sizeof *line);
        const double luminosity = coupling * (last_leg == 1 ? TYPICAL_LUMINOSITY * sizes[0][l] : 1);
        for (size_t c = 0; c < layout->channel_count; c++)
            round_line(line + c, shape.length, stride, sizes[last_leg],
                       allowance / (luminosity * norms[c]), tolerance);
    }
}

bool us_round_planes(const struct us_spread *spread, size_t bin, us_error *error)
{
    const struct us_planes *planes = &spread->planes[bin];
    const struct us_tally *tally = &spread->tally;
    const double size = fmax(fabs(us_tally_sum(tally, tally->direct, bin, NULL)),
                             US_ERROR_FLOOR * us_tally_sum(tally, tally->magnitude, bin, NULL));
    const double allowance = US_CELL_ROUNDING * us_lattice_tolerance(spread->request.tolerance) *
                             size * sqrt(12 / (double)count_cells(spread, planes));
    struct us_pool work = {0};
    const int nodes = us_lattice_x_limit(&spread->lattice) + US_MOST_OWN_NODES;
    double *sizes[US_MAX_LEGS] = {US_NEW(&work, nodes, double, error),
                                  US_NEW(&work, nodes, double, error)};
    double *norms = US_NEW(&work, spread->layout.channel_count, double, error);
    const bool ok = sizes[0] && sizes[1] && norms;
    for (size_t c = 0; ok && c < spread->layout.channel_count; c++)
        for (size_t e = 0; e < spread->layout.channels[c].entry_count; e++)
            norms[c] = hypot(norms[c], spread->layout.channels[c].entries[e].factor);
    for (size_t p = 0; ok && p < planes->count; p++)
        round_plane(spread, &planes->items[p], size > 0 ? allowance : INFINITY, norms, sizes);
    us_pool_free(&work);
    return ok;
}

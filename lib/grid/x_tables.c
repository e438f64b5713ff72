#include "grid/x_tables.h"

#include "lattice/own_nodes.h"
#include "math/loops.h"

#include <string.h>

static const struct us_kernels NO_KERNELS = {0};

static struct us_x_table *find_table(const struct us_x_tables *tables,
                                     const struct us_kernels *kernels)
{
    for (size_t t = 0; t < tables->count; t++)
        if (us_kernels_compare(&tables->items[t].kernels, kernels) == 0)
            return &tables->items[t];
    return NULL;
}

static bool is_exact(const struct us_x_tables *tables, struct us_x_need need)
{
    bool exact = need.own_x && !tables->on_lattice;
    for (size_t k = 0; k < US_MAX_FACTORS; k++)
        exact = exact && !need.kernels->factors[k];
    return exact;
}

static uint64_t key_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static bool want_own(struct us_x_tables *tables, struct us_x_need need, us_error *error)
{
    struct us_own_table *own = &tables->own[need.scale];
    for (int i = 0; i < need.window.count; i++) {
        const uint64_t key = key_of(need.own_x[i]);
        if (us_map_find(&own->index, key) != US_ABSENT)
            continue;
        if (!US_RESERVE(&tables->pool, own->x, own->capacity, own->count + 1, error) ||
            !us_map_insert(&own->index, key, own->count, &tables->pool, error))
            return false;
        own->x[own->count++] = need.own_x[i];
    }
    return true;
}

bool us_x_tables_want(struct us_x_tables *tables, struct us_x_need need, us_error *error)
{
    if (is_exact(tables, need))
        return want_own(tables, need, error);
    const struct us_kernels *kernels = need.kernels;
    struct us_x_table *table = find_table(tables, kernels);
    if (!table) {
        if (!US_RESERVE(&tables->pool, tables->items, tables->capacity, tables->count + 1, error))
            return false;
        table = &tables->items[tables->count++];
        table->kernels = *kernels;
    }
    table->wanted[need.scale] = true;
    table->window = us_window_union(
        table->window, us_lattice_window(tables->convolver->lattice, need.window, need.own_x));
    return true;
}

static const double *at_node(const struct us_x_tables *tables, struct us_x_need need, int node)
{
    const struct us_x_table *table = find_table(tables, need.kernels);
    return table->numbers[need.scale] +
           (size_t)(node - table->window.first) * US_PARTONS * tables->pdf_count;
}

const double *us_x_tables_at(const struct us_x_tables *tables, struct us_x_need need,
                             struct us_pool *pool, us_error *error)
{
    if (!need.own_x)
        return at_node(tables, need, need.window.first);
    const struct us_lattice *lattice = tables->convolver->lattice;
    const struct us_own_table *own = &tables->own[need.scale];
    const size_t size = US_PARTONS * tables->pdf_count;
    double *numbers = US_NEW(pool, (size_t)need.window.count * size, double, error);
    for (size_t i = 0; numbers && i < (size_t)need.window.count; i++) {
        if (is_exact(tables, need)) {
            const size_t node = us_map_find(&own->index, key_of(need.own_x[i]));
            memcpy(numbers + i * size, own->numbers + node * size, size * sizeof *numbers);
            continue;
        }
        struct us_stencil stencil;
        us_x_stencil(lattice, us_x_coordinate(need.own_x[i]), &stencil);
        for (int k = 0; k < lattice->in_x.order; k++)
            us_add_scaled(numbers + i * size, stencil.weights[k],
                          at_node(tables, need, stencil.first + k), size);
    }
    return numbers;
}

static bool fill_own(struct us_x_tables *tables, size_t scale, us_error *error)
{
    struct us_own_table *own = &tables->own[scale];
    const size_t size = own->count * US_PARTONS;
    const struct us_pdf_query query = {.kernels = &NO_KERNELS,
                                       .kernel_count = 1,
                                       .x = own->x,
                                       .x_count = own->count,
                                       .own_nodes = true,
                                       .scales = &tables->scales[scale],
                                       .scale_count = 1};
    double *xf = US_NEW(&tables->pool, size, double, error);
    own->numbers = US_NEW(&tables->pool, size * tables->pdf_count, double, error);
    if (!xf || !own->numbers)
        return false;
    for (size_t p = 0; p < tables->pdf_count; p++) {
        if (!tables->pdfs[p].table(&tables->pdfs[p], &query, xf, error))
            return false;
        for (size_t i = 0; i < size; i++)
            own->numbers[i * tables->pdf_count + p] = xf[i];
    }
    us_pool_release(&tables->pool, xf);
    return true;
}

/* The room for filling. */
struct filler {
    struct us_x_tables *tables;
    struct us_window window; /* of all that is asked of a PDF without kernels */
    double *x;               /* [node], from 0 */
    double *xf, *convolved;
};

static void store(const struct us_x_tables *tables, const struct us_x_table *table, size_t scale,
                  size_t pdf, const double *xf)
{
    for (size_t i = 0; i < (size_t)table->window.count * US_PARTONS; i++)
        table->numbers[scale][i * tables->pdf_count + pdf] = xf[i];
}

/* One question for all kernels, so that the PDF is evolved only once. */
static bool fill_with_kernels(const struct filler *filler, size_t p, us_error *error)
{
    const struct us_x_tables *tables = filler->tables;
    struct us_window window = {0};
    for (size_t t = 0; t < tables->count; t++)
        window = us_window_union(window, tables->items[t].window);
    const size_t rows = tables->count * tables->scale_count,
                 size = (size_t)window.count * US_PARTONS;
    struct us_pool pool = {0};
    struct us_kernels *kernels = US_NEW(&pool, tables->count, struct us_kernels, error);
    bool *wanted = US_NEW(&pool, rows, bool, error);
    double *xf = US_NEW(&pool, rows * size, double, error);
    bool ok = kernels && wanted && xf;
    for (size_t t = 0; ok && t < tables->count; t++) {
        kernels[t] = tables->items[t].kernels;
        memcpy(wanted + t * tables->scale_count, tables->items[t].wanted,
               tables->scale_count * sizeof *wanted);
    }
    const struct us_pdf_query query = {.kernels = kernels,
                                       .kernel_count = tables->count,
                                       .wanted = wanted,
                                       .x = filler->x + window.first,
                                       .x_count = (size_t)window.count,
                                       .scales = tables->scales,
                                       .scale_count = tables->scale_count};
    ok = ok && tables->pdfs[p].table(&tables->pdfs[p], &query, xf, error);
    for (size_t row = 0; ok && row < rows; row++) {
        const struct us_x_table *table = &tables->items[row / tables->scale_count];
        if (wanted[row])
            store(tables, table, row % tables->scale_count, p,
                  xf + row * size + (size_t)(table->window.first - window.first) * US_PARTONS);
    }
    us_pool_free(&pool);
    return ok;
}

static bool fill_by_convolution(const struct filler *filler, size_t p, us_error *error)
{
    const struct us_x_tables *tables = filler->tables;
    const size_t first = (size_t)filler->window.first, count = (size_t)filler->window.count;
    const struct us_pdf_query query = {.kernels = &NO_KERNELS,
                                       .kernel_count = 1,
                                       .x = filler->x + first,
                                       .x_count = count,
                                       .scales = tables->scales,
                                       .scale_count = tables->scale_count};
    if (!tables->pdfs[p].table(&tables->pdfs[p], &query, filler->xf, error))
        return false;
    for (size_t t = 0; t < tables->count; t++) {
        const struct us_x_table *table = &tables->items[t];
        const size_t end = (size_t)table->window.first + (size_t)table->window.count;
        for (size_t s = 0; s < tables->scale_count; s++) {
            if (!table->wanted[s])
                continue;
            memcpy(filler->convolved + first * US_PARTONS, filler->xf + s * count * US_PARTONS,
                   count * US_PARTONS * sizeof(double));
            if (!us_convolve(tables->convolver, &table->kernels, end, filler->convolved, error))
                return false;
            store(tables, table, s, p, filler->convolved + table->window.first * US_PARTONS);
        }
    }
    return true;
}

static bool make_room(struct us_x_tables *tables, struct filler *filler, us_error *error)
{
    for (size_t t = 0; t < tables->count; t++) {
        struct us_x_table *table = &tables->items[t];
        const size_t end = (size_t)table->window.first + (size_t)table->window.count;
        const size_t reach = us_convolution_reach(&table->kernels, end);
        filler->window = us_window_union(
            filler->window, reach > end ? (struct us_window){0, (int)reach} : table->window);
        for (size_t s = 0; s < tables->scale_count; s++) {
            if (!table->wanted[s])
                continue;
            table->numbers[s] =
                US_NEW(&tables->pool, (size_t)table->window.count * US_PARTONS * tables->pdf_count,
                       double, error);
            if (!table->numbers[s])
                return false;
        }
    }
    const size_t end = (size_t)filler->window.first + (size_t)filler->window.count;
    filler->x = US_NEW(&tables->pool, end, double, error);
    filler->xf = US_NEW(&tables->pool, tables->scale_count * end * US_PARTONS, double, error);
    filler->convolved = US_NEW(&tables->pool, end * US_PARTONS, double, error);
    return filler->x && filler->xf && filler->convolved;
}

bool us_x_tables_fill(struct us_x_tables *tables, us_error *error)
{
    for (size_t scale = 0; scale < tables->scale_count; scale++)
        if (tables->own[scale].count > 0 && !fill_own(tables, scale, error))
            return false;
    struct filler filler = {.tables = tables};
    if (tables->count == 0)
        return true;
    if (!make_room(tables, &filler, error))
        return false;
    for (int node = filler.window.first; node < filler.window.first + filler.window.count; node++)
        filler.x[node] = us_lattice_x(tables->convolver->lattice, node);
    bool ok = true;
    for (size_t p = 0; ok && p < tables->pdf_count; p++)
        ok = (tables->pdfs[p].takes_kernels ? fill_with_kernels : fill_by_convolution)(&filler, p,
                                                                                       error);
    return ok;
}

/* F = x f is interpolated between the nodes, so that the convolution of qcd/formula_in_x.h becomes
 * a matrix. Its integral over z = x_i / x is done interval by interval, by Gauss-Legendre
 * quadrature in the lattice's coordinate y of x. */
#include "lattice/convolution.h"

#include "math/loops.h"
#include "qcd/formula_in_x.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_integration.h>
#include <limits.h>
#include <string.h>

/* The interval that ends at z = 1 has powers of ln(1 - z). The distance from its end is taken as
 * u^END_POWER, which flattens them, and gets more points. */
enum { POINTS = 8, END_POINTS = 32, END_POWER = 6 };
/* Matrices are made for whole multiples of this many nodes, so that they are seldom made again. */
enum { NODE_BLOCK = 48 };

/* Those of a whole formula at one nf, or of one of its entries. */
struct us_kernel_matrices {
    struct us_formula_entry source; /* with the part US_PARTS for the whole formula */
    int nf;                         /* 1 for an entry */
    struct us_formula formula;      /* the source's terms */
    size_t rows;
    double *parts[US_PARTS]; /* [row][rows + US_CONVOLUTION_MARGIN], or NULL if there is none */
};

/* A point of the quadrature. */
struct point {
    double x, weight; /* the weight holds dx / x */
    struct us_stencil stencil;
};

static struct point point_at(const struct us_lattice *lattice, const struct us_lagrange *lagrange,
                             double position, double weight)
{
    const double step = lattice->spacing.x_step;
    struct point point = {.x = us_x_at(position * step)};
    point.weight = weight * step / us_x_coordinate_slope(point.x);
    us_lagrange_stencil(lagrange, position, INT_MAX / 2, &point.stencil);
    return point;
}

/* Adds one point's part of the integral for the row of the node x; z = x / point->x. */
static void add_point(struct us_kernel_matrices *matrices, size_t row, struct us_fraction z,
                      const struct point *point)
{
    struct us_kernel_values values;
    us_formula_in_x(&matrices->formula, matrices->nf, z, &values);
    const double dz = z.x * point->weight;
    for (int part = 0; part < US_PARTS; part++) {
        if (!matrices->parts[part])
            continue;
        double *line = matrices->parts[part] + row * (matrices->rows + US_CONVOLUTION_MARGIN);
        us_add_scaled(line + point->stencil.first, dz * values.whole[part], point->stencil.weights,
                      US_MAX_STENCIL);
        line[row] -= dz * values.singular[part];
    }
}

struct quadrature {
    struct us_lagrange lagrange;
    gsl_integration_glfixed_table *plain, *end;
    struct point *points; /* [interval][POINTS] */
};

/* Near its end, x / x_row - 1 would lose its digits, so it comes from the slope at the midpoint. */
static void add_last_interval(const struct us_lattice *lattice, const struct quadrature *quadrature,
                              size_t row, struct us_kernel_matrices *matrices)
{
    const double x = us_lattice_x(lattice, (int)row), step = lattice->spacing.x_step, near = 1e-4;
    for (size_t k = 0; k < END_POINTS; k++) {
        double u, weight;
        gsl_integration_glfixed_point(0, 1, k, &u, &weight, quadrature->end);
        const double distance = gsl_pow_int(u, END_POWER);
        const struct point point = point_at(lattice, &quadrature->lagrange, (double)row - distance,
                                            weight * END_POWER * distance / u);
        const double log_z = distance < near
                                 ? -distance * step / us_x_coordinate_slope((x + point.x) / 2)
                                 : log(x / point.x);
        add_point(matrices, row, (struct us_fraction){exp(log_z), -expm1(log_z)}, &point);
    }
}

static void fill_rows(const struct us_lattice *lattice, const struct quadrature *quadrature,
                      struct us_kernel_matrices *matrices)
{
    for (size_t i = 0; i < matrices->rows * POINTS; i++) {
        const size_t interval = i / POINTS;
        double position, weight;
        gsl_integration_glfixed_point((double)interval, (double)interval + 1, i % POINTS, &position,
                                      &weight, quadrature->plain);
        quadrature->points[i] = point_at(lattice, &quadrature->lagrange, position, weight);
    }
    for (size_t row = 1; row < matrices->rows; row++) {
        const double x = us_lattice_x(lattice, (int)row);
        for (size_t i = 0; i < (row - 1) * POINTS; i++) {
            const struct point *point = &quadrature->points[i];
            add_point(matrices, row, (struct us_fraction){x / point->x, 1 - x / point->x}, point);
        }
        add_last_interval(lattice, quadrature, row, matrices);
        struct us_kernel_values values;
        us_formula_in_x(&matrices->formula, matrices->nf, (struct us_fraction){x, 1 - x}, &values);
        for (int part = 0; part < US_PARTS; part++)
            if (matrices->parts[part])
                matrices->parts[part][row * (matrices->rows + US_CONVOLUTION_MARGIN + 1)] +=
                    values.local[part];
    }
}

static bool make_matrices(struct us_convolver *convolver, size_t rows,
                          struct us_kernel_matrices *matrices, us_error *error)
{
    const struct us_formula *formula = &matrices->formula;
    matrices->rows = rows;
    for (int part = 0; part < US_PARTS; part++) {
        us_pool_release(&convolver->pool, matrices->parts[part]);
        matrices->parts[part] = NULL;
    }
    for (size_t t = 0; t < formula->count; t++) {
        double **part = &matrices->parts[formula->terms[t].part];
        *part =
            *part ? *part
                  : US_NEW(&convolver->pool, rows * (rows + US_CONVOLUTION_MARGIN), double, error);
        if (!*part)
            return false;
    }
    struct quadrature quadrature = {
        .plain = gsl_integration_glfixed_table_alloc(POINTS),
        .end = gsl_integration_glfixed_table_alloc(END_POINTS),
        .points = US_NEW(&convolver->pool, rows * POINTS, struct point, error)};
    us_lagrange_init(&quadrature.lagrange, US_MAX_STENCIL);
    if (quadrature.points)
        fill_rows(convolver->lattice, &quadrature, matrices);
    /* GSL has these two tables ready made, so asking for them cannot fail. */
    gsl_integration_glfixed_table_free(quadrature.plain);
    gsl_integration_glfixed_table_free(quadrature.end);
    us_pool_release(&convolver->pool, quadrature.points);
    return quadrature.points != NULL;
}

static bool select_terms(struct us_pool *pool, struct us_kernel_matrices *matrices, us_error *error)
{
    const struct us_formula_entry *source = &matrices->source;
    const struct us_formula *whole = source->formula;
    struct us_formula_term *terms = US_NEW(pool, whole->count, struct us_formula_term, error);
    if (!terms)
        return false;
    matrices->formula = (struct us_formula){.unit = whole->unit, .terms = terms};
    for (size_t t = 0; t < whole->count; t++)
        if (source->part == US_PARTS || us_entry_holds(source, &whole->terms[t]))
            terms[matrices->formula.count++] = whole->terms[t];
    return true;
}

static bool made_from(const struct us_kernel_matrices *matrices, struct us_formula_entry source,
                      int nf)
{
    return matrices->source.formula == source.formula && matrices->source.part == source.part &&
           matrices->source.nf_power == source.nf_power && matrices->nf == nf;
}

/* The result lasts until the next call. */
static const struct us_kernel_matrices *find_matrices(struct us_convolver *convolver,
                                                      struct us_formula_entry source, int nf,
                                                      size_t rows, us_error *error)
{
    size_t place = 0;
    while (place < convolver->count && !made_from(&convolver->items[place], source, nf))
        place++;
    if (place == convolver->count) {
        struct us_kernel_matrices *items =
            us_pool_reserve(&convolver->pool, convolver->items, &convolver->capacity, place + 1,
                            sizeof *items, error);
        if (!items)
            return NULL;
        convolver->items = items;
        items[place] = (struct us_kernel_matrices){.source = source, .nf = nf};
        if (!select_terms(&convolver->pool, &items[place], error))
            return NULL;
        convolver->count++;
    }
    struct us_kernel_matrices *matrices = &convolver->items[place];
    return rows <= matrices->rows ||
                   make_matrices(convolver, us_round_up(rows, NODE_BLOCK), matrices, error)
               ? matrices
               : NULL;
}

static size_t margin_of(const struct us_kernel *kernel)
{
    if (!kernel)
        return 0;
    return kernel->products ? US_MAX_ENTRIES * US_CONVOLUTION_MARGIN : US_CONVOLUTION_MARGIN;
}

size_t us_convolution_reach(const struct us_kernels *kernels, size_t x_count)
{
    for (size_t f = 0; f < US_MAX_FACTORS; f++)
        x_count += margin_of(kernels->factors[f]);
    return x_count;
}

/* One kernel at work. Each array is [node][US_PARTONS], with room for as many nodes as xf. */
struct step {
    int nf;
    size_t rows; /* of the result */
    const double *xf;
    double *sum, *mixed, *between;
};

static void mix_flavours(const struct step *step, enum us_part part, size_t rows, double factor)
{
    double flavours[US_PARTONS][US_PARTONS];
    us_part_matrix(part, step->nf, flavours);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)rows, US_PARTONS, US_PARTONS,
                factor, step->xf, US_PARTONS, flavours[0], US_PARTONS, 0, step->mixed, US_PARTONS);
}

static void add_convolution(const struct us_kernel_matrices *matrices, enum us_part part,
                            size_t rows, const double *in, double *sum)
{
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)rows, US_PARTONS,
                (int)rows + US_CONVOLUTION_MARGIN, 1, matrices->parts[part],
                (int)matrices->rows + US_CONVOLUTION_MARGIN, in, US_PARTONS, 1, sum, US_PARTONS);
}

static bool add_formula(struct us_convolver *convolver, const struct us_formula *formula,
                        const struct step *step, us_error *error)
{
    const struct us_formula_entry whole = {.formula = formula, .part = US_PARTS};
    const struct us_kernel_matrices *matrices =
        find_matrices(convolver, whole, step->nf, step->rows, error);
    for (enum us_part part = 0; matrices && part < US_PARTS; part++) {
        if (!matrices->parts[part])
            continue;
        mix_flavours(step, part, step->rows + US_CONVOLUTION_MARGIN, 1);
        add_convolution(matrices, part, step->rows, step->mixed, step->sum);
    }
    return matrices != NULL;
}

static bool add_entry(struct us_convolver *convolver, struct us_formula_entry entry, size_t rows,
                      const double *in, double *sum, us_error *error)
{
    const struct us_kernel_matrices *matrices = find_matrices(convolver, entry, 1, rows, error);
    if (matrices && matrices->parts[entry.part])
        add_convolution(matrices, entry.part, rows, in, sum);
    return matrices != NULL;
}

static bool add_product(struct us_convolver *convolver, const struct us_product *product,
                        const struct step *step, us_error *error)
{
    const size_t between = step->rows + US_CONVOLUTION_MARGIN;
    mix_flavours(step, product->part, between + US_CONVOLUTION_MARGIN,
                 product->factor * gsl_pow_int(step->nf, product->nf_power));
    if (!product->entries[1].formula)
        return add_entry(convolver, product->entries[0], step->rows, step->mixed, step->sum, error);
    memset(step->between, 0, between * US_PARTONS * sizeof *step->between);
    return add_entry(convolver, product->entries[1], between, step->mixed, step->between, error) &&
           add_entry(convolver, product->entries[0], step->rows, step->between, step->sum, error);
}

static bool add_kernel(struct us_convolver *convolver, const struct us_kernel *kernel,
                       const struct step *step, us_error *error)
{
    if (kernel->formula && !add_formula(convolver, kernel->formula, step, error))
        return false;
    for (size_t i = 0; kernel->products && i < kernel->products->count; i++)
        if (!add_product(convolver, &kernel->products->items[i], step, error))
            return false;
    return true;
}

bool us_convolve(struct us_convolver *convolver, const struct us_kernels *kernels, size_t x_count,
                 double *xf, us_error *error)
{
    const size_t reach = us_convolution_reach(kernels, x_count), size = reach * US_PARTONS;
    if (reach == x_count)
        return true;
    double *scratch = US_NEW(&convolver->pool, 3 * size, double, error);
    if (!scratch)
        return false;
    struct step step = {.nf = kernels->nf,
                        .rows = reach,
                        .xf = xf,
                        .sum = scratch,
                        .mixed = scratch + size,
                        .between = scratch + 2 * size};
    bool ok = true;
    for (int f = US_MAX_FACTORS - 1; ok && f >= 0; f--) {
        if (!kernels->factors[f])
            continue;
        step.rows -= margin_of(kernels->factors[f]);
        memset(step.sum, 0, size * sizeof *step.sum);
        ok = add_kernel(convolver, kernels->factors[f], &step, error);
        memcpy(xf, step.sum, step.rows * US_PARTONS * sizeof *xf);
    }
    us_pool_release(&convolver->pool, scratch);
    return ok;
}

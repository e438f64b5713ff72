#include "model/densities.h"

#include "base/number.h"
#include "base/stream.h"
#include "model/expression.h"
#include "model/points.h"

#include <gsl/gsl_sf_lambert.h>
#include <math.h>
#include <string.h>

enum { MAX_COLUMNS = 64, LATTICE_POINTS = 200 };
/* A batch of rows shares its evolution, and holds about this many numbers. */
enum { BATCH_NUMBERS = 1 << 20 };

static const double LATTICE_STRETCH = 5;
static const char separators[] = " \t,";

enum { NAME_UV = US_PARTONS, NAME_DV, NAME_SEA };
const char *const us_parton_names[US_PARTON_NAMES + 1] = {
    "tbar", "bbar", "cbar", "sbar", "ubar", "dbar", "g",   "d", "u",
    "s",    "c",    "b",    "t",    "uv",   "dv",   "sea", NULL};

struct writing {
    const struct us_density_table *table;
    struct us_pool pool;
    us_writer *writer;

    size_t column_count; /* alphas, then the formulas */
    const char *titles[MAX_COLUMNS + 1];
    struct us_expression formulas[MAX_COLUMNS + 1];

    size_t member_count; /* with member 0 */
    size_t capacity;
    struct us_points points;
    double *alphas; /* [row] */
    double *xf;     /* [row][US_PARTONS] */
    double *values; /* [row][column][member] */
};

void us_x_lattice(double x_low, double x_high, double stretch, size_t count, double *x)
{
    const double start = log(x_low) + stretch * x_low;
    const double step = (log(x_high) + stretch * x_high - start) / (double)(count - 1);
    for (size_t i = 1; i + 1 < count; i++)
        x[i] = gsl_sf_lambert_W0(stretch * exp(start + step * (double)i)) / stretch;
    x[0] = x_low;
    x[count - 1] = x_high;
}

static bool add_column(struct writing *writing, const char *formula, us_error *error)
{
    if (writing->column_count > MAX_COLUMNS)
        return us_fail(error, "a table has at most %d columns of partons", MAX_COLUMNS);
    const struct us_node node = {.kind = US_NODE_SCALAR, .file = "", .text = formula};
    writing->titles[writing->column_count] = formula;
    return us_expression_read(&node, us_parton_names, &writing->pool,
                              &writing->formulas[writing->column_count++], error) ||
           us_fail(error,
                   "'%s' is no formula of partons; use + - * / with g, d, u, s, c, b, t, dbar to "
                   "tbar, uv, dv and sea",
                   formula);
}

/* The first comma that is not between brackets, or NULL. */
static char *outer_comma(char *text)
{
    for (int depth = 0; *text; text++) {
        depth += (*text == '(') - (*text == ')');
        if (*text == ',' && depth == 0)
            return text;
    }
    return NULL;
}

static bool choose_columns(struct writing *writing, us_error *error)
{
    const struct us_density_table *table = writing->table;
    writing->titles[writing->column_count++] = "alphas";
    if (!table->partons) {
        const int quarks = table->top ? US_MAX_NF : US_MAX_NF - 1;
        for (int id = -quarks; id <= quarks; id++)
            if (!add_column(writing, us_parton_names[US_GLUON + id], error))
                return false;
        return true;
    }
    char *list = us_pool_string(&writing->pool, table->partons, error);
    while (list) {
        char *comma = outer_comma(list);
        if (comma)
            *comma = '\0';
        if (!add_column(writing, list + strspn(list, " "), error))
            return false;
        if (!comma)
            return true;
        list = comma + 1;
    }
    return false;
}

static bool write_header(struct writing *writing, FILE *file, us_error *error)
{
    const bool band = writing->member_count > 1;
    struct us_text header = {0};
    us_text_printf(&header, "command: ");
    us_text_scalar(&header, writing->table->command);
    if (writing->table->pdfs.kind != US_UNPOLARISED)
        us_text_printf(&header, "\nkind: %s", us_kind_names[writing->table->pdfs.kind]);
    us_text_printf(&header, "\npartons: [");
    for (size_t c = 1; c < writing->column_count; c++) {
        us_text_printf(&header, "%s", c > 1 ? ", " : "");
        us_text_scalar(&header, writing->titles[c]);
    }
    us_text_printf(&header, "]\n");
    if (band)
        us_text_printf(&header, "confidence: %g\n", writing->table->pdfs.confidence);
    us_text_printf(&header, "columns: [x, q, alphas, partons%s]\n", band ? ", bands" : "");
    writing->writer =
        us_writer_open(file, US_DENSITIES_KIND, US_DENSITIES_VERSION, &header, false, error);
    us_text_free(&header);
    return writing->writer != NULL;
}

static bool allocate_batch(struct writing *writing, us_error *error)
{
    const struct us_density_table *table = writing->table;
    writing->member_count = table->pdfs.member_count;
    const size_t per_row = writing->column_count * writing->member_count;
    writing->capacity = table->row_by_row ? 1 : BATCH_NUMBERS / (per_row + US_PARTONS) + 1;
    writing->points.x = US_NEW(&writing->pool, writing->capacity, double, error);
    writing->points.q = US_NEW(&writing->pool, writing->capacity, double, error);
    writing->xf = US_NEW(&writing->pool, writing->capacity * US_PARTONS, double, error);
    writing->values = US_NEW(&writing->pool, writing->capacity * per_row, double, error);
    writing->alphas = US_NEW(&writing->pool, writing->capacity, double, error);
    return writing->points.x && writing->points.q && writing->alphas && writing->xf &&
           writing->values;
}

void us_parton_values(const double *xf, double values[US_PARTON_NAMES])
{
    memcpy(values, xf, US_PARTONS * sizeof *xf);
    values[NAME_UV] = xf[US_GLUON + US_UP] - xf[US_GLUON - US_UP];
    values[NAME_DV] = xf[US_GLUON + US_DOWN] - xf[US_GLUON - US_DOWN];
    values[NAME_SEA] = 0;
    for (int antiquark = 0; antiquark < US_GLUON; antiquark++)
        values[NAME_SEA] += 2 * xf[antiquark];
}

static bool evaluate_member(struct writing *writing, size_t member, us_error *error)
{
    const struct us_density_source *pdfs = &writing->table->pdfs;
    if (!pdfs->evaluate(pdfs->context, member, &writing->points, writing->xf, writing->alphas,
                        error))
        return false;
    const size_t members = writing->member_count;
    for (size_t row = 0; row < writing->points.count; row++) {
        double *values = writing->values + row * writing->column_count * members + member;
        values[0] = writing->alphas[row];
        double named[US_PARTON_NAMES];
        us_parton_values(writing->xf + row * US_PARTONS, named);
        for (size_t c = 1; c < writing->column_count; c++) {
            /* Adding zero turns -0 into 0. */
            values[c * members] = us_expression_value(&writing->formulas[c], named) + 0.0;
            if (!isfinite(values[c * members]))
                return us_fail(error, "%s is not finite at x = %g and q = %g", writing->titles[c],
                               writing->points.x[row], writing->points.q[row]);
        }
    }
    return true;
}

static bool write_batch(struct writing *writing, us_error *error)
{
    const struct us_density_source *pdfs = &writing->table->pdfs;
    const size_t members = writing->member_count;
    for (size_t member = members; member-- > 0;)
        if (!evaluate_member(writing, member, error))
            return false;
    for (size_t row = 0; row < writing->points.count; row++) {
        const double *values = writing->values + row * writing->column_count * members;
        us_writer_printf(writing->writer, "%s %s", us_digits(writing->points.x[row]).text,
                         us_digits(writing->points.q[row]).text);
        for (size_t c = 0; c < writing->column_count; c++)
            us_writer_printf(writing->writer, " %.10e", values[c * members]);
        for (size_t c = 0; members > 1 && c < writing->column_count; c++) {
            const struct us_band band = pdfs->band(pdfs->context, values + c * members);
            us_writer_printf(writing->writer, " %.10e %.10e", band.low, band.high);
        }
        us_writer_printf(writing->writer, "\n");
    }
    writing->points.count = 0;
    return us_writer_ok(writing->writer, error);
}

static bool add_point(struct writing *writing, double x, double q, us_error *error)
{
    const struct us_density_table *table = writing->table;
    if (!table->pdfs.admit(table->pdfs.context, x, q, error))
        return table->source && us_source_fail(table->source, error, "%s", us_error_message(error));
    writing->points.x[writing->points.count] = x;
    writing->points.q[writing->points.count++] = q;
    return writing->points.count < writing->capacity || write_batch(writing, error);
}

/* The count of the numbers, up to a comment, or 0 if there is anything else or too many. */
static size_t scan_numbers(const char *text, double *numbers, size_t capacity)
{
    size_t count = 0;
    for (text += strspn(text, separators); *text && *text != '#';
         text += strspn(text, separators)) {
        text = count < capacity ? us_scan_number(text, &numbers[count++]) : NULL;
        if (!text || (*text && *text != '#' && !strchr(separators, *text)))
            return 0;
    }
    return count;
}

static bool add_rows(struct writing *writing, us_error *error)
{
    us_source *source = writing->table->source;
    struct us_point_reader reader = {.source = source};
    for (bool any = false;; any = true) {
        double x = 0, q = 0;
        if (!us_point_read(&reader, &x, &q, error))
            return false;
        if (isnan(x))
            return any || us_fail(error, "%s: there are no rows 'x q'", us_source_name(source));
        if (!add_point(writing, x, q, error))
            return false;
    }
}

bool us_scales_parse(const char *text, double scales[US_MAX_LISTED_SCALES], size_t *count,
                     us_error *error)
{
    *count = scan_numbers(text, scales, US_MAX_LISTED_SCALES);
    return *count > 0 ||
           us_fail(error, "'%s' is no list of 1 to %d scales in GeV, such as 2,10,100", text,
                   US_MAX_LISTED_SCALES);
}

static bool add_lattice(struct writing *writing, us_error *error)
{
    const struct us_density_table *table = writing->table;
    double scales[US_MAX_LISTED_SCALES];
    size_t count = 0;
    if (!us_scales_parse(table->scales, scales, &count, error))
        return false;
    if (!(table->x_max > 0 && table->x_max <= 1))
        return us_fail(error, "the highest x must lie above 0, and be 1 at most");
    if (!(table->x_min > 0 && table->x_min < table->x_max))
        return us_fail(error, "the lowest x must lie between 0 and %g", table->x_max);
    double x[LATTICE_POINTS];
    us_x_lattice(table->x_min, table->x_max, LATTICE_STRETCH, LATTICE_POINTS, x);
    for (size_t s = 0; s < count; s++)
        for (size_t i = 0; i < LATTICE_POINTS; i++)
            if (!add_point(writing, x[i], scales[s], error))
                return false;
    return true;
}

bool us_densities_write(const struct us_density_table *table, FILE *file, us_error *error)
{
    struct writing writing = {.table = table};
    const bool ok = choose_columns(&writing, error) && allocate_batch(&writing, error) &&
                    write_header(&writing, file, error) &&
                    (table->source ? add_rows(&writing, error) : add_lattice(&writing, error)) &&
                    write_batch(&writing, error) && us_writer_finish(writing.writer, NULL, error);
    us_writer_free(writing.writer);
    us_pool_free(&writing.pool);
    return ok;
}

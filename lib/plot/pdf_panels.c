/* Densities against x: a cell for each parton and scale, and a curve for each stream. */
#include "plot/curve_range.h"
#include "plot/symbols.h"
#include "plot/tex.h"
#include "qcd/kind.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The columns of xfx; after the partons come low and high, for alphas and for each parton. */
enum { X, Q, ALPHAS, PARTONS };

static const struct us_axis_habit X_HABIT = {.span = 30};
static const struct us_axis_habit Y_HABIT = {INFINITY, 0.04, 0.06};
static const struct us_axis_habit RATIO_HABIT = {INFINITY, 0.05, 0.05};

struct cell {
    size_t parton;
    double q;
};

struct drawing {
    const struct us_plot_input *input;
    struct us_figure *figure;
    const struct us_node *partons;
    enum us_kind_name kind;
    size_t cell_count;
    struct cell cells[US_FIGURE_MAX_CELLS];
    struct us_curves curves;
    double confidence; /* that all the bands share, or NAN */
};

static bool has_band(const struct us_plot_table *table)
{
    return us_node_find(table->header, "confidence") != NULL;
}

static int compare_rows(const void *first, const void *second)
{
    const double *a = ((const struct us_plot_row *)first)->numbers;
    const double *b = ((const struct us_plot_row *)second)->numbers;
    const int column = a[Q] != b[Q] ? Q : X;
    return (a[column] > b[column]) - (a[column] < b[column]);
}

static bool same_partons(const struct us_node *a, const struct us_node *b)
{
    bool same = a->count == b->count;
    for (size_t p = 0; same && p < a->count; p++)
        same = strcmp(a->items[p].text, b->items[p].text) == 0;
    return same;
}

/* Also sorts the rows by q and x. */
static bool check_table(struct drawing *drawing, const struct us_plot_table *table, us_error *error)
{
    const struct us_node *partons = us_node_require(table->header, "partons", error);
    if (!us_node_expect(partons, US_NODE_LIST, error))
        return false;
    for (size_t p = 0; p < partons->count; p++)
        if (!us_node_expect(&partons->items[p], US_NODE_SCALAR, error))
            return false;
    if (drawing->partons && !same_partons(drawing->partons, partons))
        return us_node_fail(partons, error, "the partons differ from those of the first stream");
    const struct us_node *stated = us_node_find(table->header, "kind");
    int kind = US_UNPOLARISED;
    if (stated && !us_node_choice(stated, us_kind_names, &kind, error))
        return false;
    if (drawing->partons && kind != (int)drawing->kind)
        return us_node_fail(table->header, error, "these are %s, but the first stream has %s",
                            us_kinds[kind].plural, us_kinds[drawing->kind].plural);
    drawing->kind = (enum us_kind_name)kind;
    drawing->partons = partons;

    const size_t width = PARTONS + partons->count + (has_band(table) ? 2 * partons->count + 2 : 0);
    for (size_t r = 0; r < table->count; r++)
        if (!us_plot_row_check(table, &table->rows[r], width, error))
            return false;
    qsort(table->rows, table->count, sizeof *table->rows, compare_rows);

    const struct us_plot_table *first = &drawing->input->tables[0];
    bool same = table->count == first->count;
    for (size_t r = 0; same && r < table->count; r++)
        same = compare_rows(&table->rows[r], &first->rows[r]) == 0;
    return same || us_node_fail(table->header, error,
                                "the points differ from those of the first stream; run xfx with "
                                "the same x and q for each");
}

static bool vanishes(const struct us_plot_input *input, struct cell cell)
{
    for (size_t t = 0; t < input->count; t++)
        for (size_t r = 0; r < input->tables[t].count; r++) {
            const double *numbers = input->tables[t].rows[r].numbers;
            if (numbers[Q] == cell.q && numbers[PARTONS + cell.parton] != 0)
                return false;
        }
    return true;
}

static bool find_cells(struct drawing *drawing, us_error *error)
{
    const struct us_plot_table *table = &drawing->input->tables[0];
    size_t tried = 0;
    for (size_t r = 0; r < table->count; r++) {
        const double q = table->rows[r].numbers[Q];
        if (r > 0 && q == table->rows[r - 1].numbers[Q])
            continue;
        for (size_t p = 0; p < drawing->partons->count; p++) {
            if (tried++ == US_FIGURE_MAX_CELLS)
                return us_fail(error, "a picture has room for %d pairs of parton and scale",
                               US_FIGURE_MAX_CELLS);
            if (!vanishes(drawing->input, (struct cell){p, q}))
                drawing->cells[drawing->cell_count++] = (struct cell){p, q};
        }
    }
    return drawing->cell_count > 0 || us_fail(error, "all the densities are zero");
}

static void take_curves(struct drawing *drawing, struct cell cell, bool as_ratio)
{
    const struct us_plot_table *tables = drawing->input->tables;
    const size_t column = PARTONS + cell.parton;
    const size_t band = PARTONS + drawing->partons->count + 2 * (cell.parton + 1);
    drawing->curves.are_ratios = as_ratio;
    for (size_t t = 0; t < drawing->input->count; t++) {
        struct us_curve *curve = &drawing->curves.items[t];
        curve->count = 0;
        curve->has_band = has_band(&tables[t]);
        for (size_t r = 0; r < tables[t].count; r++) {
            const double *numbers = tables[t].rows[r].numbers;
            const struct us_curve_point point = {numbers[X], numbers[column],
                                                 numbers[curve->has_band ? band : column],
                                                 numbers[curve->has_band ? band + 1 : column]};
            if (numbers[Q] == cell.q)
                us_curve_add(curve, point, as_ratio ? tables[0].rows[r].numbers[column] : 1);
        }
    }
}

/* Bands of different levels have them in the legend. */
static bool read_confidence(struct drawing *drawing, us_error *error)
{
    const struct us_plot_input *input = drawing->input;
    double levels[US_PLOT_MAX_STREAMS], lowest = NAN, highest = NAN;
    for (size_t t = 0; t < input->count; t++) {
        levels[t] = NAN;
        if (!us_node_optional_number(input->tables[t].header, "confidence", &levels[t], error))
            return false;
        lowest = fmin(lowest, round(levels[t]));
        highest = fmax(highest, round(levels[t]));
    }
    drawing->confidence = lowest == highest ? lowest : NAN;
    for (size_t t = 0; lowest < highest && t < input->count; t++)
        if (!isnan(levels[t]))
            us_label_number(&drawing->curves.items[t].label, " (%.0f%%)", levels[t]);
    return true;
}

static struct us_label title_of(const struct drawing *drawing, struct cell cell)
{
    struct us_label title = us_label_of_tex("$Q$ = ");
    us_label_number(&title, "%.*g", cell.q < 10 ? 3 : 5, cell.q);
    us_label_text(&title, " GeV");
    if (!isnan(drawing->confidence)) {
        us_label_number(&title, ", %.0f%%", drawing->confidence);
        us_label_text(&title, " confidence level");
    }
    return title;
}

static void draw_cell(struct drawing *drawing, size_t index)
{
    const struct us_plot *plot = drawing->input->plot;
    const struct cell cell = drawing->cells[index];
    struct us_curves *curves = &drawing->curves;
    const struct us_label title = title_of(drawing, cell);
    struct us_axis x =
        us_axis_empty(us_label_of_tex(drawing->kind == US_FRAGMENTATION ? "$z$" : "$x$"));
    struct us_axis y = us_axis_empty(us_parton_label(drawing->partons->items[cell.parton].text,
                                                     drawing->kind, !plot->ratio_only));
    take_curves(drawing, cell, false);
    for (size_t p = 0; p < curves->items->count; p++)
        us_axis_cover(&x, curves->items->points[p].x);
    us_figure_settle_x(drawing->figure, &x, X_HABIT);
    if (plot->ratio_only) {
        take_curves(drawing, cell, true);
        us_label_text(&y.label, ", ");
        us_curves_name_reference(drawing->input, &y.label);
        us_cover_ratios(curves, &x, &y);
    } else {
        us_cover_densities(curves, &x, &y);
    }
    struct us_axis_habit habit = plot->ratio_only ? RATIO_HABIT : Y_HABIT;
    habit.below = y.low == 0 ? 0 : habit.below;
    us_axis_settle(&y, habit, &plot->y);
    us_curves_panel(drawing->figure, index, curves, &title, &x, &y);

    if (drawing->figure->cells.strips) {
        struct us_axis ratio = us_axis_empty(us_label_of("ratio"));
        take_curves(drawing, cell, true);
        us_cover_ratios(curves, &x, &ratio);
        us_axis_settle(&ratio, RATIO_HABIT, &plot->strip);
        us_curves_strip(drawing->figure, curves, &x, &ratio);
    }
}

bool us_draw_pdfs(struct us_plot_input *input, struct us_figure *figure, us_error *error)
{
    struct drawing drawing = {.input = input, .figure = figure};
    for (size_t t = 0; t < input->count; t++)
        if (!check_table(&drawing, &input->tables[t], error))
            return false;
    if (!drawing.partons || !find_cells(&drawing, error) ||
        !us_curves_init(&drawing.curves, input, input->tables[0].count, error) ||
        !read_confidence(&drawing, error))
        return false;
    drawing.curves.with_legend = us_plot_is_labelled(input);
    const struct us_cell_layout cells = {.count = drawing.cell_count,
                                         .strips = input->plot->ratio && !input->plot->ratio_only};
    if (!us_figure_begin(figure, cells, error))
        return false;
    for (size_t index = 0; index < drawing.cell_count; index++)
        draw_cell(&drawing, index);
    return true;
}

#include "process/sidis/region.h"

#include <gsl/gsl_sort_double.h>

/* A range is cut into pieces of about this width in the logarithm, but not into more than so many.
 */
static const double WIDEST_PIECE = 0.5;
enum { PIECE_NODES = 4, MOST_PIECES = 7 };

/* With y = Q^2 / (x s), and W^2 = Q^2 (1 - x) / x. */
static struct us_interval x_range(const struct us_sidis_point *bin, double q2)
{
    const double highest = fmin(q2 / (bin->s * bin->y.low), q2 / (q2 + bin->least_w2));
    return us_overlap(bin->x, (struct us_interval){q2 / (bin->s * bin->y.high), highest});
}

static double q2_at_least_w(const struct us_sidis_point *bin, double x)
{
    return x < 1 ? bin->least_w2 * x / (1 - x) : INFINITY;
}

struct us_interval us_sidis_q2_range(const struct us_sidis_point *bin)
{
    const double low = fmax(bin->s * bin->y.low * bin->x.low, q2_at_least_w(bin, bin->x.low));
    const double high =
        fmin(bin->s * bin->y.high * bin->x.high, bin->s * bin->y.high - bin->least_w2);
    const bool empty = bin->y.low >= bin->y.high || bin->x.low >= bin->x.high;
    return us_overlap(bin->q2, (struct us_interval){low, empty ? low : high});
}

static void add_range(struct us_interval range, int least_pieces, struct us_sidis_rule *rule)
{
    if (!(range.low < range.high))
        return;
    const double span = log(range.high / range.low);
    const int pieces = (int)fmin(MOST_PIECES, fmax(least_pieces, ceil(span / WIDEST_PIECE)));
    for (int piece = 0; piece < pieces; piece++)
        for (size_t k = 0; k < PIECE_NODES; k++) {
            const struct us_gauss_node node =
                us_gauss_node(PIECE_NODES, k, span * piece / pieces, span * (piece + 1) / pieces);
            rule->nodes[rule->count++] =
                (struct us_gauss_node){range.low * exp(node.at), node.weight};
        }
}

void us_sidis_q2_rule(const struct us_sidis_point *point, const struct us_theory *theory,
                      struct us_sidis_rule *rule)
{
    rule->count = !us_sidis_is_bin(point);
    rule->nodes[0] = (struct us_gauss_node){point->q2.low, 1};
    if (!us_sidis_is_bin(point))
        return;
    const struct us_interval range = us_sidis_q2_range(point);
    double breaks[] = {range.low,
                       range.high,
                       point->s * point->y.high * point->x.low,
                       point->s * point->y.low * point->x.high,
                       q2_at_least_w(point, point->x.high),
                       point->s * point->y.low - point->least_w2,
                       theory->masses[0] * theory->masses[0],
                       theory->masses[1] * theory->masses[1],
                       theory->masses[2] * theory->masses[2]};
    _Static_assert(US_COUNT(breaks) * MOST_PIECES * PIECE_NODES <= US_MOST_SIDIS_NODES,
                   "room for all");
    gsl_sort(breaks, 1, US_COUNT(breaks));
    for (size_t k = 1; k < US_COUNT(breaks); k++)
        add_range(us_overlap(range, (struct us_interval){breaks[k - 1], breaks[k]}), 1, rule);
}

void us_sidis_x_rule(const struct us_sidis_point *point, double q2, struct us_sidis_rule *rule)
{
    rule->count = !us_sidis_is_bin(point);
    rule->nodes[0] = (struct us_gauss_node){point->x.low, 1};
    /* The PDFs fall as a high power of 1 - x. */
    if (us_sidis_is_bin(point))
        add_range(x_range(point, q2), 2, rule);
}

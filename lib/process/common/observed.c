#include "process/common/observed.h"

#include "math/gauss.h"
#include "process/common/terms.h"

/* Fixed order fails long before this. */
static const double LOWEST_Z = 1e-4;
/* A bin is cut into pieces of at most this width in ln(z / (1 - z)), and one from the last z on. */
static const double PIECE_WIDTH = 0.4, LAST_Z = 0.995;
enum { PIECE_NODES = 5 };

bool us_charge_read(const struct us_node *node, enum us_charge *charge, us_error *error)
{
    static const char *const names[] = {"minus", "sum", "plus", NULL};
    int choice = US_PLUS - US_MINUS;
    const bool ok = !node || us_node_choice(node, names, &choice, error);
    *charge = (enum us_charge)(choice + US_MINUS);
    return ok;
}

bool us_charge_follow(const struct us_point_set *set, const struct us_dataset *data,
                      enum us_charge *charge, us_error *error)
{
    double value = *charge;
    if (!us_follow_condition(set, "charge", data, "charge", &value, error))
        return false;
    if (value != US_MINUS && value != US_BOTH_CHARGES && value != US_PLUS)
        return us_fail(error, "%s: the charge is %g; it must be 1, -1, or 0 for the sum of both",
                       data->path, value);
    *charge = (enum us_charge)value;
    return true;
}

bool us_observed_header(int nf, struct us_pool *pool, struct us_event_header *header,
                        us_error *error)
{
    header->kind = US_FRAGMENTATION;
    header->leg_count = 1;
    header->beams[0] = US_OBSERVED_HADRON;
    header->beams[1] = US_PROTON;
    if (!us_make_channels(pool, 2 * (size_t)nf + 1, header, error))
        return false;
    for (int id = -nf; id <= nf; id++)
        us_channel_add(&header->channels[id + nf], id, 0, 1);
    return true;
}

void us_emit_partons(us_sink *sink, const struct us_row *row, const double weights[US_PARTONS],
                     int nf, enum us_charge charge, double factor)
{
    double channels[US_PARTONS];
    for (int id = -nf; id <= nf; id++)
        channels[id + nf] = (charge != US_MINUS ? weights[US_GLUON + id] : 0) +
                            (charge != US_PLUS ? weights[US_GLUON - id] : 0);
    us_emit(sink, row, channels, factor);
}

bool us_z_check(struct us_interval z, us_error *error)
{
    return (z.low >= LOWEST_Z && z.low < 1 && z.high < US_OPEN_BIN_EDGE) ||
           us_fail(error, "z is %g; it must lie between %g and 1",
                   z.low < 1 && z.low >= LOWEST_Z ? z.high : z.low, LOWEST_Z);
}

static void add_piece(struct us_interval piece, double bin_width, struct us_z_rule *rule)
{
    for (size_t k = 0; k < PIECE_NODES; k++, rule->count++) {
        const struct us_gauss_node node = us_gauss_node(PIECE_NODES, k, piece.low, piece.high);
        rule->z[rule->count] = node.at;
        rule->weights[rule->count] = node.weight / bin_width;
    }
}

void us_z_rule_make(struct us_interval z, struct us_z_rule *rule)
{
    rule->count = z.low == z.high;
    rule->z[0] = z.low;
    rule->weights[0] = 1;
    if (z.low == z.high)
        return;
    const double end = fmin(z.high, LAST_Z), first = log(z.low / (1 - z.low));
    const double span = log(end / (1 - end)) - first;
    const int pieces = (int)ceil(span / PIECE_WIDTH);
    double low = z.low;
    for (int k = 1; k <= pieces; k++) {
        const double high = 1 / (1 + exp(-first - span * k / pieces));
        add_piece((struct us_interval){low, high}, z.high - z.low, rule);
        low = high;
    }
    if (z.high > LAST_Z)
        add_piece((struct us_interval){low, fmin(z.high, 1)}, z.high - z.low, rule);
}

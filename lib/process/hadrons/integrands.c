/* The matrix elements and the subtraction are those of the jets. The weight of a configuration of
 * partons does not change if it is scaled, or boosted along the beams. So an event and each of its
 * counter-events are moved until the observed parton has one and the same pT and rapidity. They
 * then differ only in their PDFs, make a single row, and never fall into different bins. */
#include "process/hadrons/hadrons.h"
#include "process/hadrons/luminosity.h"
#include "qcd/formula_in_x.h"

#include <string.h>

enum { OBSERVED = US_FROM_JET, RECOILING, EMITTED, OUTGOING = 3 };

/* With an emission, y* is drawn from a logistic density about the middle of the Born range. Its
 * scale is the first number plus the second times the length of that range. */
static const double LEAST_SPREAD = 0.15, SPREAD = 0.16;
/* No collider reaches this. */
static const double LARGEST_YSTAR = 16;
/* Two partons share the role of the emitted one where their pT differ by less than this part of the
 * observed one. */
static const double SHARED_WITHIN = 0.5;

/* The observed parton, and the row that it makes. */
struct event {
    const struct us_hadrons *hadrons;
    struct us_row row;
    double muf; /* of the PDFs */
    double pt, y;
    bool mirrored;             /* the beams change places */
    struct us_interval ystars; /* in which two partons can make it */
    double weight;
};

static double draw_rapidity(const struct us_hadron_bin *bin, double u, double *weight)
{
    const double first = bin->y[0].high - bin->y[0].low;
    const double whole = first + bin->y[1].high - bin->y[1].low;
    *weight *= whole;
    return u * whole < first ? bin->y[0].low + u * whole : bin->y[1].low + u * whole - first;
}

/* False beyond the kinematic limit. */
static bool draw_event(const struct us_hadrons *hadrons, const double *u, bool mirrored,
                       struct event *event)
{
    const size_t index =
        GSL_MIN((size_t)(u[US_HADRON_BIN] * (double)hadrons->bin_count), hadrons->bin_count - 1);
    const struct us_hadron_bin *bin = &hadrons->bins[index];
    const double span = log(bin->pt.high / bin->pt.low),
                 pt = bin->pt.low * exp(span * u[US_HADRON_PT]);
    *event = (struct event){.hadrons = hadrons,
                            .row.bin = (uint32_t)index,
                            .mirrored = mirrored,
                            .weight = span * (double)hadrons->bin_count};
    event->y = (mirrored ? -1 : 1) * draw_rapidity(bin, u[US_HADRON_Y], &event->weight);
    const double log_least_z = log(2 * pt * cosh(event->y) / hadrons->sqrts);
    if (!(event->weight > 0 && log_least_z < 0))
        return false;
    const double z = event->row.x[0] = exp(log_least_z * u[US_HADRON_Z]);
    event->weight *= -log_least_z * z;
    event->pt = pt / z;
    const double room = hadrons->sqrts / event->pt;
    event->ystars = (struct us_interval){-log(room * exp(-event->y) - 1) / 2,
                                         log(room * exp(event->y) - 1) / 2};
    us_scales_set(hadrons->scales, &pt, &event->row);
    event->muf = event->row.muf;
    if (hadrons->has_fragmentation_scale)
        event->row.muf = us_expression_value(&hadrons->fragmentation_scale, &pt);
    return event->ystars.low < event->ystars.high;
}

/* The momentum fractions of a configuration, once its parton p has become the observed one. */
static void place(const struct event *event, const double x[US_INCOMING], struct us_momentum p,
                  double placed[US_INCOMING])
{
    const double larger = p.e + fabs(p.z), smaller = us_pt2(p) / larger, forward = exp(event->y);
    placed[0] = x[0] * event->pt * forward / (p.z > 0 ? larger : smaller);
    placed[1] = x[1] * event->pt / forward / (p.z > 0 ? smaller : larger);
}

/* Fills x f. */
static void look_up(const struct event *event, int leg, double x, double xf[US_PARTONS])
{
    us_proton_xf(event->hadrons->proton, event->muf, &x, 1, xf);
    for (int id = 1;
         event->hadrons->beams[leg ^ event->mirrored] == US_ANTIPROTON && id <= US_MAX_NF; id++) {
        const double quark = xf[US_GLUON + id];
        xf[US_GLUON + id] = xf[US_GLUON - id];
        xf[US_GLUON - id] = quark;
    }
}

/* The incoming partons of a configuration. */
struct incoming {
    double x[US_INCOMING];
    double xf[US_INCOMING][US_PARTONS];
};

static bool find_incoming(const struct event *event, const double x[US_INCOMING],
                          struct incoming *incoming)
{
    if (!(x[0] < 1 && x[1] < 1))
        return false;
    for (int leg = 0; leg < US_INCOMING; leg++)
        look_up(event, leg, incoming->x[leg] = x[leg], incoming->xf[leg]);
    return true;
}

static void add_weights(const struct event *event, const struct us_tagged *tagged,
                        const struct incoming *incoming, double factor, double observed[US_PARTONS])
{
    us_add_luminosity(tagged, event->hadrons->fks.nf, incoming->xf[0], incoming->xf[1],
                      factor / (incoming->x[0] * incoming->x[1]), observed);
}

static void emit(const struct event *event, enum us_hadron_term term,
                 const double observed[US_PARTONS], double factor, us_sink *sink)
{
    struct us_row row = event->row;
    row.term = term;
    us_emit_partons(sink, &row, observed, event->hadrons->fks.nf, event->hadrons->charge,
                    factor * event->weight);
}

/* Two partons to two, of which one is observed. */
struct born {
    struct us_born_point point;
    struct us_jet_flow flows[US_BORN_FLOWS];
    struct us_jet_born trees[US_BORN_FLOWS];
    struct us_tagged totals;
    struct incoming incoming;
};

/* False if the beams cannot make it; then only the point is set. */
static bool make_born(const struct event *event, double ystar, int observed, struct born *born)
{
    born->point =
        us_born_point(event->hadrons->sqrts, event->pt, observed == OBSERVED ? ystar : -ystar, 0);
    double x[US_INCOMING], totals[US_BORN_FLOWS];
    place(event, born->point.x, born->point.p[observed], x);
    if (!find_incoming(event, x, &born->incoming))
        return false;
    us_jet_born_flows(born->point.invariants, event->hadrons->fks.nf, observed, born->flows,
                      born->trees);
    for (int k = 0; k < US_BORN_FLOWS; k++)
        totals[k] = born->trees[k].total;
    born->totals = us_tagged_of_flows(born->flows, totals);
    return true;
}

static bool draw_born(const struct us_hadrons *hadrons, const double *u, struct event *event,
                      struct born *born)
{
    if (!draw_event(hadrons, u, false, event))
        return false;
    const double length = event->ystars.high - event->ystars.low;
    const bool possible =
        make_born(event, event->ystars.low + length * u[US_HADRON_YSTAR], OBSERVED, born);
    event->weight *= length * born->point.weight;
    return possible;
}

void us_hadrons_born(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    struct event event;
    struct born born;
    double observed[US_PARTONS] = {0};
    if (!draw_born(state, u, &event, &born))
        return;
    add_weights(&event, &born.totals, &born.incoming, 1, observed);
    emit(&event, US_HADRON_BORN, observed, 1, sink);
}

/* The parts of the kernel fks + logarithm p0. */
static struct us_splittings remnant(const double *fks, const double *p0, double logarithm, int nf)
{
    return (struct us_splittings){.q_to_q = fks[US_NS] + logarithm * p0[US_NS],
                                  .q_to_g = fks[US_GQ] + logarithm * p0[US_GQ],
                                  .g_to_g = fks[US_GG] + logarithm * p0[US_GG],
                                  .g_to_q =
                                      nf > 0 ? (fks[US_QG] + logarithm * p0[US_QG]) / (2 * nf) : 0};
}

/* Replaces a leg's PDFs by one sample of their convolution with the collinear remnant. */
static void convolve_leg(const struct event *event, int leg, double u, struct incoming *incoming)
{
    const struct us_fks *fks = &event->hadrons->fks;
    const double x = incoming->x[leg],
                 logarithm = log(fks->beam * gsl_pow_2(event->pt / event->muf));
    const double log_z = u * u * log(x), z = exp(log_z), jacobian = -2 * u * log(x) * z;
    struct us_kernel_values at[2][2]; /* [z, x][fks, p0] */
    const struct us_fraction places[] = {{z, -expm1(log_z)}, {x, 1 - x}};
    for (int k = 0; k < 2; k++) {
        us_formula_in_x(&us_fks_formula, fks->nf, places[k], &at[k][0]);
        us_formula_in_x(&us_p0_formula, fks->nf, places[k], &at[k][1]);
    }
    double above[US_PARTONS], sum[US_PARTONS] = {0};
    look_up(event, leg, x / z, above);
    us_add_children(remnant(at[0][0].whole, at[0][1].whole, logarithm, fks->nf), fks->nf, above,
                    jacobian, sum);
    us_add_children(remnant(at[0][0].singular, at[0][1].singular, logarithm, fks->nf), fks->nf,
                    incoming->xf[leg], -jacobian, sum);
    us_add_children(remnant(at[1][0].local, at[1][1].local, logarithm, fks->nf), fks->nf,
                    incoming->xf[leg], 1, sum);
    memcpy(incoming->xf[leg], sum, sizeof sum);
}

/* All counter-events reach to angles that go by the parton's pT. */
void us_hadrons_virtual(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    const struct us_fks *fks = &((const struct us_hadrons *)state)->fks;
    struct event event;
    struct born born;
    if (!draw_born(state, u, &event, &born))
        return;
    double finite[US_BORN_FLOWS], lowest[US_PARTONS] = {0}, observed[US_PARTONS] = {0};
    us_jet_loop_flows(born.point.invariants, fks->nf, finite);
    us_fks_virtual(fks, &born.point, (struct us_fks_trees){born.trees, US_BORN_FLOWS, OBSERVED},
                   event.row.mur, event.pt, finite);
    const struct us_tagged tagged = us_tagged_of_flows(born.flows, finite);
    add_weights(&event, &tagged, &born.incoming, 1, observed);
    for (int leg = 0; leg < US_INCOMING; leg++) {
        struct incoming convolved = born.incoming;
        convolve_leg(&event, leg, u[US_HADRON_DIMENSION], &convolved);
        add_weights(&event, &born.totals, &convolved, 1, observed);
    }
    emit(&event, US_HADRON_NLO, observed, 1, sink);
    add_weights(&event, &born.totals, &born.incoming, 1, lowest);
    emit(&event, US_HADRON_REMNANT, lowest, 1, sink);
    emit(&event, US_HADRON_P0, lowest, log(fks->jet * gsl_pow_2(event.pt / event.row.muf)), sink);
}

/* How far parton 4 counts as the emitted one, given the pT of the recoiling parton less its own,
 * over the observed one's. That is 1 in all its limits but one, and -1 in the other parton's. */
static double emitted_share(double lead)
{
    const double t = fmax(-1, fmin(1, lead / SHARED_WITHIN));
    return 0.5 + t * (3 - t * t) / 4;
}

static void add_real(const struct event *event, const struct us_born_point *born,
                     const struct us_emission *emission, int observed, double weights[US_PARTONS])
{
    if (emission->v >= us_fks_sector_end(emission->emitter))
        return;
    const struct us_real_point point = us_real_point(born, emission);
    double pt[US_REAL_PARTONS], x[US_INCOMING];
    for (int i = US_INCOMING; i < US_REAL_PARTONS; i++)
        pt[i] = sqrt(us_pt2(point.p[i]));
    const double share = emitted_share((pt[observed ^ 1] - pt[EMITTED]) / pt[observed]);
    struct incoming incoming;
    place(event, point.x, point.p[observed], x);
    if (!(share > 0) || !find_incoming(event, x, &incoming))
        return;
    const struct us_fks *fks = &event->hadrons->fks;
    struct us_tagged real;
    us_jet_real_tagged(point.p, fks->nf, observed, real.of);
    const double closeness =
        us_fks_closeness(fks, point.p + US_INCOMING, pt + US_INCOMING, emission);
    add_weights(event, &real, &incoming, OUTGOING * share * closeness * point.weight, weights);
}

/* The collinear limit of the observed parton comes from a harder Born point, and that of a beam
 * from a harder incoming parton. */
static void subtract_collinear(const struct event *event, const struct born *born,
                               const struct us_emission *emission, enum us_hadron_sector sector,
                               double weights[US_PARTONS])
{
    const int nf = event->hadrons->fks.nf;
    const struct us_splittings p = us_fks_splittings(emission->xi);
    const double z = 1 - emission->xi, pole = -1 / (2 * M_PI * emission->v);
    const double *x = born->incoming.x;
    struct incoming incoming;
    double parents[US_PARTONS] = {0};
    if (sector == US_RECOILING_PARTON) {
        double values[US_BORN_FLOWS];
        for (int k = 0; k < US_BORN_FLOWS; k++) {
            const double gluon = born->trees[k].gluon[US_FROM_JET];
            values[k] = (p.g_to_g + 2 * nf * p.g_to_q) * gluon +
                        (p.q_to_q + p.q_to_g) * (born->trees[k].total - gluon);
        }
        const struct us_tagged tagged = us_tagged_of_flows(born->flows, values);
        add_weights(event, &tagged, &born->incoming, pole * emitted_share(z - emission->xi),
                    weights);
    } else if (sector != US_OBSERVED_PARTON) {
        incoming = born->incoming;
        look_up(event, 0, x[0] / z, parents);
        memset(incoming.xf[0], 0, sizeof incoming.xf[0]);
        us_add_children(p, nf, parents, 1, incoming.xf[0]);
        add_weights(event, &born->totals, &incoming, pole, weights);
    } else if (find_incoming(event, (const double[]){x[0] / z, x[1] / z}, &incoming)) {
        add_weights(event, &born->totals, &incoming, pole, parents);
        us_add_children(p, nf, parents, 1, weights);
    }
}

static void subtract_limits(const struct event *event, const struct born *born,
                            const struct us_emission *emission, enum us_hadron_sector sector,
                            double weights[US_PARTONS])
{
    const struct us_fks *fks = &event->hadrons->fks;
    const bool collinear =
        emission->v < us_fks_reach(fks, &born->point, emission->emitter, event->pt);
    if (collinear)
        subtract_collinear(event, born, emission, sector, weights);
    if (emission->xi >= fks->soft)
        return;
    double soft[US_BORN_FLOWS], both[US_BORN_FLOWS];
    us_fks_soft_limits(fks, &born->point, emission,
                       (struct us_fks_trees){born->trees, US_BORN_FLOWS, 0}, soft, both);
    for (int k = 0; collinear && k < US_BORN_FLOWS; k++)
        soft[k] -= both[k];
    const struct us_tagged tagged = us_tagged_of_flows(born->flows, soft);
    add_weights(event, &tagged, &born->incoming, -1, weights);
}

void us_hadrons_real(const void *state, int variant, const double *u, us_sink *sink)
{
    const struct us_hadrons *hadrons = state;
    const enum us_hadron_sector sector = (enum us_hadron_sector)variant;
    struct event event;
    if (!draw_event(hadrons, u, sector == US_SECOND_BEAM, &event))
        return;
    const double along = u[US_HADRON_YSTAR],
                 spread = LEAST_SPREAD + SPREAD * (event.ystars.high - event.ystars.low);
    const double ystar =
        (event.ystars.low + event.ystars.high) / 2 + spread * log(along / (1 - along));
    if (!(fabs(ystar) < LARGEST_YSTAR))
        return;
    const struct us_drawn_emission drawn =
        us_fks_draw(sector <= US_SECOND_BEAM ? US_FROM_BEAM : US_FROM_JET, 2 * cosh(ystar), 0,
                    u + US_HADRON_DIMENSION);
    if (!us_fks_is_resolved(&hadrons->fks, &drawn))
        return;
    const int observed = sector == US_RECOILING_PARTON ? RECOILING : OBSERVED;
    struct born born;
    double weights[US_PARTONS] = {0};
    if (make_born(&event, ystar, observed, &born))
        subtract_limits(&event, &born, &drawn.emission, sector, weights);
    add_real(&event, &born.point, &drawn.emission, observed, weights);
    emit(&event, US_HADRON_NLO, weights,
         spread / (along * (1 - along)) * drawn.jacobian * born.point.weight, sink);
}

/* Matrix elements and dipoles of jets in DIS. Equation numbers are those of hep-ph/9605323. */
#include "process/disjets/weights.h"

#include "process/disjets/amplitudes.h"
#include "qcd/formula.h"

enum { INCOMING = US_FIRST_PARTON, FIRST, SECOND, THIRD };

/* From the unit of amplitudes.h to a mean over spins and colours, with g^2 = 4 pi alpha_s. */
static const double gluon_norm = 8 * M_PI;
static const double quark_norm = 8 * M_PI * 2 * US_CF;

/* -T_spectator . T_emitter / T_emitter^2, which three coloured partons fix. */
static const double quark_on_gluon = US_CA / (2 * US_CF);
static const double quark_on_quark = 1 - US_CA / (2 * US_CF);
static const double gluon_on_quark = 0.5;

static void cross(const struct us_dis_partons *partons, struct us_momentum p[US_MAX_SPINORS])
{
    p[0] = us_times(-1, partons->lepton);
    p[1] = partons->scattered;
    p[INCOMING] = us_times(-1, partons->incoming);
    for (size_t i = 0; i < partons->count; i++)
        p[FIRST + i] = partons->outgoing[i];
}

/* The Born processes; the first counts twice, as quark and antiquark may change places. */
static const struct us_quark_line pair_line = {FIRST, SECOND};
static const struct us_quark_line quark_first = {FIRST, INCOMING};
static const struct us_quark_line quark_second = {SECOND, INCOMING};

struct borns {
    double from_gluon;
    double quark_first, gluon_first; /* from a quark, by the first outgoing parton */
};

static struct borns borns_at(const struct us_momentum *p, const struct us_dis_flavours *flavours)
{
    return (struct borns){
        .from_gluon = 2 * flavours->charges * gluon_norm * us_qqg_tree(p, pair_line, INCOMING),
        .quark_first = quark_norm * us_qqg_tree(p, quark_first, SECOND),
        .gluon_first = quark_norm * us_qqg_tree(p, quark_second, FIRST),
    };
}

void us_dis_born(const struct us_dis_partons *born, const struct us_dis_flavours *flavours,
                 double weights[US_DIS_CHANNELS])
{
    struct us_momentum p[US_MAX_SPINORS];
    cross(born, p);
    const struct borns borns = borns_at(p, flavours);
    weights[US_DIS_GLUON] = borns.from_gluon;
    weights[US_DIS_CHARGED] = borns.quark_first + borns.gluon_first;
    weights[US_DIS_SINGLET] = 0;
}

/* The Casimir, and gamma and K of eqs. (5.43), (7.28). */
struct emitter {
    double casimir, gamma, k;
};

/* One Born process: the line, the gluon, and its weight. */
struct subprocess {
    struct us_quark_line line;
    int gluon;
    int channel;
    double born;
};

/* The loop and the operators I, K and P of eqs. (8.25), (8.38) and (8.39). */
static void add_corrections(const struct us_loop_point *point, struct subprocess subprocess, int nf,
                            struct us_dis_two_partons *weights)
{
    const double zeta2 = M_PI * M_PI / 6;
    const struct emitter quark = {US_CF, 1.5 * US_CF, (3.5 - zeta2) * US_CF};
    const struct emitter gluon = {US_CA, us_beta(0, nf) / 2,
                                  (67.0 / 18 - zeta2) * US_CA - 10.0 / 9 * US_TR * nf};
    double virtual = us_qqg_loop(point, subprocess.line, subprocess.gluon);
    double splitting = 0, plus = 0;
    for (int i = INCOMING; i <= SECOND; i++) {
        const struct emitter emitter = i == subprocess.gluon ? gluon : quark;
        for (int j = INCOMING; j <= SECOND; j++) {
            if (j == i)
                continue;
            const double colour = i == subprocess.gluon   ? gluon_on_quark
                                  : j == subprocess.gluon ? quark_on_gluon
                                                          : quark_on_quark;
            const int third = INCOMING + FIRST + SECOND - i - j;
            const double l = -point->opposite[third - US_FIRST_PARTON].logarithm;
            virtual += colour * (emitter.casimir * (l * l / 2 - 2 * zeta2) +
                                 emitter.gamma * (l + 1) + emitter.k);
            if (i == INCOMING)
                splitting -= colour * l;
            if (j == INCOMING)
                plus -= colour * emitter.gamma;
        }
    }
    const int channel = subprocess.channel;
    weights->virtual[channel] += subprocess.born * virtual / (2 * M_PI);
    weights->remnants[US_DIS_SPLITTING][channel] += subprocess.born * splitting;
    weights->remnants[US_DIS_KBAR][channel] += subprocess.born;
    weights->remnants[US_DIS_PLUS][channel] += subprocess.born * plus;
}

void us_dis_corrections(const struct us_dis_partons *born, const struct us_dis_flavours *flavours,
                        struct us_dis_two_partons *weights)
{
    struct us_momentum p[US_MAX_SPINORS];
    struct us_loop_point point;
    cross(born, p);
    us_loop_point_fill(p, &point);
    const struct borns borns = borns_at(p, flavours);
    const struct subprocess subprocesses[] = {
        {pair_line, INCOMING, US_DIS_GLUON, borns.from_gluon},
        {quark_first, SECOND, US_DIS_CHARGED, borns.quark_first},
        {quark_second, FIRST, US_DIS_CHARGED, borns.gluon_first},
    };
    *weights = (struct us_dis_two_partons){0};
    for (size_t i = 0; i < US_COUNT(subprocesses); i++) {
        weights->born[subprocesses[i].channel] += subprocesses[i].born;
        add_corrections(&point, subprocesses[i], flavours->nf, weights);
    }
}

void us_dis_real(const struct us_dis_partons *real, const struct us_dis_flavours *flavours,
                 double weights[US_DIS_CHANNELS])
{
    static const int outgoing[3] = {FIRST, SECOND, THIRD};
    struct us_momentum p[US_MAX_SPINORS];
    struct us_spinors spinors;
    cross(real, p);
    us_spinors_fill(p, US_MAX_SPINORS, &spinors);

    double from_gluon = 0, to_gluons = 0;
    for (int n = 0; n < 3; n++) {
        const int i = outgoing[n], j = outgoing[(n + 1) % 3], k = outgoing[(n + 2) % 3];
        from_gluon += 2 * us_qqgg_tree(&spinors, (struct us_quark_line){j, k}, INCOMING, i);
        to_gluons += us_qqgg_tree(&spinors, (struct us_quark_line){i, INCOMING}, j, k);
    }
    const struct us_four_quarks quarks = us_qqqq_tree(&spinors, INCOMING, outgoing);
    const double coupling = 4 * M_PI;
    weights[US_DIS_GLUON] = coupling * gluon_norm * flavours->charges * from_gluon;
    weights[US_DIS_CHARGED] =
        coupling * quark_norm * (to_gluons + flavours->nf * quarks.on_first + quarks.exchange);
    weights[US_DIS_SINGLET] = coupling * quark_norm * flavours->charges * quarks.on_second;
}

/* The pair is collinear: eqs. (5.7) to (5.9) and (5.39) to (5.41), without 8 pi alpha_s. */
static void add_outgoing_emitters(const struct us_dis_map *map, const struct us_momentum *p,
                                  const struct borns *borns, int nf, double *weights)
{
    const bool incoming = map->recoil == US_RECOIL_INCOMING;
    const double z = map->z, rest = 1 - z, v = map->virtuality;
    const double eikonals =
        incoming ? 1 / (z + v) + 1 / (rest + v) : 1 / (z + rest * v) + 1 / (rest + z * v);
    const struct us_momentum n = us_combine(z, map->pair[0], -rest, map->pair[1]);
    const double aligned = z * rest * quark_norm * us_qqg_polarised(p, quark_second, FIRST, n);

    const double to_quark_gluon = US_CF * (2 * eikonals - 3); /* in both orders */
    const double to_gluons = US_CA * ((eikonals - 2) * borns->gluon_first + 2 * aligned);
    const double to_quarks = nf * US_TR * (borns->gluon_first - 4 * aligned);

    const double pole = 1 / (2 * us_dot(map->pair[0], map->pair[1]) * (incoming ? 1 - v : 1));
    weights[US_DIS_GLUON] +=
        pole * to_quark_gluon * borns->from_gluon * (incoming ? quark_on_gluon : quark_on_quark);
    weights[US_DIS_CHARGED] +=
        pole * to_quark_gluon * borns->quark_first * (incoming ? quark_on_quark : quark_on_gluon);
    weights[US_DIS_CHARGED] += pole * 2 * (to_gluons + to_quarks) * gluon_on_quark;
}

/* One of the pair is collinear to the beam: eqs. (5.65) to (5.68), without 8 pi alpha_s. */
static void add_incoming_emitters(const struct us_dis_map *map, const struct us_momentum *p,
                                  const struct borns *borns, double charges, double *weights)
{
    const double v = map->virtuality, x = 1 - v;
    const struct us_momentum n = us_combine(1 - map->z, map->pair[0], -map->z, map->pair[1]);
    const double aligned =
        v / x * 2 * charges * gluon_norm * us_qqg_polarised(p, pair_line, INCOMING, n);
    const double from_quark =
        quark_on_quark * borns->quark_first + quark_on_gluon * borns->gluon_first;

    for (int emitted = 0; emitted < 2; emitted++) {
        const double eikonal = 1 / (v + (emitted == 0 ? map->z : 1 - map->z));
        const double pole = 1 / (2 * us_dot(map->born.incoming, map->pair[emitted]));
        const double gluon_to_gluon =
            2 * US_CA * ((eikonal - 1 + x * v) * borns->from_gluon + 2 * aligned);
        const double quark_to_gluon = US_CF * (x * borns->from_gluon + 4 * aligned);
        weights[US_DIS_GLUON] += pole * gluon_to_gluon * gluon_on_quark;
        weights[US_DIS_GLUON] += pole * US_TR * (1 - 2 * x * v) * 2 * charges * from_quark;
        weights[US_DIS_CHARGED] += pole * US_CF * (2 * eikonal - 1 - x) * from_quark;
        weights[US_DIS_SINGLET] += pole * quark_to_gluon * gluon_on_quark;
    }
}

void us_dis_dipoles(const struct us_dis_map *map, const struct us_dis_flavours *flavours,
                    double weights[US_DIS_CHANNELS])
{
    struct us_momentum p[US_MAX_SPINORS];
    cross(&map->born, p);
    const struct borns borns = borns_at(p, flavours);
    double sums[US_DIS_CHANNELS] = {0};
    add_outgoing_emitters(map, p, &borns, flavours->nf, sums);
    if (map->recoil == US_RECOIL_INCOMING)
        add_incoming_emitters(map, p, &borns, flavours->charges, sums);
    for (int channel = 0; channel < US_DIS_CHANNELS; channel++)
        weights[channel] = 8 * M_PI * sums[channel];
}

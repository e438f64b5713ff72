#include "process/hadrons/luminosity.h"

struct us_tagged us_tagged_of_flows(const struct us_jet_flow flows[US_BORN_FLOWS],
                                    const double values[US_BORN_FLOWS])
{
    struct us_tagged tagged = {{{0}}};
    for (int k = 0; k < US_BORN_FLOWS; k++)
        tagged.of[flows[k].channel][flows[k].tag] += values[k];
    return tagged;
}

/* Arrays of partons are indexed by the id here, and `sides` by whether that is positive. */
struct sums {
    int nf;
    double *observed;
    double sides[2]; /* what every antiquark, and every quark, is still to get */
};

/* For the tags that go by the reference quark, which has this id. */
static void add_by_reference(struct sums *sums, int id, const double by_tag[US_JET_TAGS])
{
    const double share = sums->nf > 1 ? 1.0 / (sums->nf - 1) : 0;
    const double alike = share * by_tag[US_TAG_ALIKE], opposite = share * by_tag[US_TAG_OPPOSITE];
    sums->observed[0] += by_tag[US_TAG_GLUON];
    sums->observed[id] -= alike;
    sums->observed[-id] += by_tag[US_TAG_ANTI] - opposite;
    sums->sides[id > 0] += alike;
    sums->sides[id < 0] += opposite;
}

/* What a quark meets in the other beam, by channel. */
static void find_partners(const double *other, const double sides[2], int id,
                          enum us_jet_channel with_gluon, double partners[US_JET_CHANNELS])
{
    for (int channel = 0; channel < US_JET_CHANNELS; channel++)
        partners[channel] = 0;
    partners[with_gluon] = other[0];
    partners[US_JET_QQ] = other[id];
    partners[US_JET_QQBAR] = other[-id];
    partners[US_JET_QR] = sides[id > 0] - other[id];
    partners[US_JET_QRBAR] = sides[id < 0] - other[-id];
}

void us_add_luminosity(const struct us_tagged *tagged, int nf, const double first[US_PARTONS],
                       const double second[US_PARTONS], double factor, double observed[US_PARTONS])
{
    const double *one = first + US_GLUON, *two = second + US_GLUON;
    struct sums sums = {.nf = nf, .observed = observed + US_GLUON};
    double of_one[2] = {0}, of_two[2] = {0};
    for (int id = -nf; id <= nf; id += id == -1 ? 2 : 1) {
        of_one[id > 0] += one[id];
        of_two[id > 0] += two[id];
    }
    for (int id = -nf; nf > 0 && id <= nf; id += id == -1 ? 2 : 1) {
        double partners[US_JET_CHANNELS], by_tag[US_JET_TAGS] = {0};
        find_partners(two, of_two, id, US_JET_QG, partners);
        for (int channel = 0; channel < US_JET_CHANNELS; channel++)
            for (int tag = 0; tag < US_JET_TAGS; tag++)
                by_tag[tag] += factor * one[id] * partners[channel] * tagged->of[channel][tag];
        observed[US_GLUON + id] += by_tag[US_TAG_FIRST];

        find_partners(one, of_one, id, US_JET_GQ, partners);
        for (int channel = 0; channel < US_JET_CHANNELS; channel++)
            observed[US_GLUON + id] +=
                factor * two[id] * partners[channel] * tagged->of[channel][US_TAG_SECOND];
        for (int tag = 0; tag < US_JET_TAGS; tag++)
            by_tag[tag] += factor * two[id] * one[0] * tagged->of[US_JET_GQ][tag];
        add_by_reference(&sums, id, by_tag);
    }
    const double *gluons = tagged->of[US_JET_GG], luminosity = factor * one[0] * two[0];
    observed[US_GLUON] += luminosity * gluons[US_TAG_GLUON];
    for (int id = 1; id <= nf; id++) {
        const double pair =
            luminosity * (gluons[US_TAG_ALIKE] + gluons[US_TAG_OPPOSITE]) / (2 * nf);
        observed[US_GLUON + id] += pair + sums.sides[1];
        observed[US_GLUON - id] += pair + sums.sides[0];
    }
}

void us_add_children(struct us_splittings splittings, int nf, const double parents[US_PARTONS],
                     double factor, double children[US_PARTONS])
{
    const double gluon = factor * parents[US_GLUON];
    children[US_GLUON] += splittings.g_to_g * gluon;
    for (int parton = US_GLUON - nf; parton <= US_GLUON + nf; parton++) {
        if (parton == US_GLUON)
            continue;
        children[parton] +=
            splittings.q_to_q * factor * parents[parton] + splittings.g_to_q * gluon;
        children[US_GLUON] += splittings.q_to_g * factor * parents[parton];
    }
}

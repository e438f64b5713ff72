/* The process hadrons; see unisigma-fragmentation(5). */
#include "process/hadrons/hadrons.h"

#include "process/common/settings.h"
#include "process/common/terms.h"

enum { PT, Y };
static const struct us_variable VARIABLES[] = {
    [PT] = {"pt", NULL, "GeV", US_POSITIVE}, [Y] = {"y", "eta \u03b7", NULL, US_SIGNED}, {0}};

/* The counter-events of a beam must stay within its hemisphere. */
static const double WIDEST_BEAM = 2;
/* The scales are looked at in this many steps along a bin, and the PDFs are made ready for this
 * factor more. */
enum { SCALE_STEPS = 32 };
static const double SCALE_MARGIN = 1.001;
/* The Born and the virtual term need fewer points than an emission. */
enum { BORN_HALVINGS = 1, VIRTUAL_HALVINGS = 1 };

static struct us_interval or_nothing(struct us_interval range)
{
    return range.low < range.high ? range : (struct us_interval){0, 0};
}

static bool find_bin(const struct us_node *card, const struct us_bins *bins, size_t index,
                     double sqrts, struct us_hadron_bin *bin, us_error *error)
{
    const struct us_event_cuts cuts = us_bins_as_cuts(bins, index);
    bin->pt = cuts.ranges[PT];
    if (!(bin->pt.low > 0))
        return us_node_fail(
            card, error,
            "hadrons of any pT have no finite cross section; start the bins above 0, or "
            "add a cut such as select: {pt: {min: 2}}");
    bin->pt.high = fmax(bin->pt.low, fmin(bin->pt.high, sqrts / 2));
    const struct us_interval size =
        us_overlap(cuts.absolute_ranges[Y],
                   (struct us_interval){0, acosh(fmax(1, sqrts / (2 * bin->pt.low)))});
    bin->y[0] = or_nothing(us_overlap(cuts.ranges[Y], (struct us_interval){-size.high, -size.low}));
    bin->y[1] = or_nothing(us_overlap(cuts.ranges[Y], size));
    return true;
}

/* Widens the reach by what the bin asks of the PDFs. */
static bool reach_bin(const struct us_node *card, const struct us_hadrons *hadrons,
                      const struct us_hadron_bin *bin, struct us_proton_reach *reach,
                      us_error *error)
{
    const double farthest = fmax(fmax(-bin->y[0].low, bin->y[1].high), 0);
    reach->lowest_x = fmin(reach->lowest_x, bin->pt.low * exp(-farthest) / hadrons->sqrts);
    for (int step = 0; step <= SCALE_STEPS; step++) {
        const double pt = bin->pt.low * pow(bin->pt.high / bin->pt.low, (double)step / SCALE_STEPS);
        struct us_row row;
        us_scales_set(hadrons->scales, &pt, &row);
        if (!(row.muf >= US_LOWEST_SCALE && row.muf <= US_HIGHEST_SCALE))
            return us_node_fail(card, error,
                                "muf is %g GeV at pT = %g; it must lie between %g and %g", row.muf,
                                pt, US_LOWEST_SCALE, US_HIGHEST_SCALE);
        reach->scales = (struct us_interval){fmin(reach->scales.low, row.muf),
                                             fmax(reach->scales.high, row.muf * SCALE_MARGIN)};
    }
    return true;
}

static bool read_bins(const struct us_request *request, const struct us_bins *bins,
                      struct us_hadrons *hadrons, us_error *error)
{
    struct us_proton_reach reach = {1, {INFINITY, 0}};
    hadrons->bin_count = bins->binning.bin_count;
    if (!(hadrons->bins = US_NEW(request->pool, hadrons->bin_count, struct us_hadron_bin, error)))
        return false;
    bool any = false;
    for (size_t index = 0; index < hadrons->bin_count; index++) {
        struct us_hadron_bin *bin = &hadrons->bins[index];
        if (!find_bin(request->card, bins, index, hadrons->sqrts, bin, error) ||
            !reach_bin(request->card, hadrons, bin, &reach, error))
            return false;
        any |= bin->pt.low < bin->pt.high &&
               (bin->y[0].low < bin->y[0].high || bin->y[1].low < bin->y[1].high);
    }
    if (!any)
        return us_node_fail(
            request->card, error,
            "no bin can be reached at sqrts = %g GeV; check the energy and the bins",
            hadrons->sqrts);
    return (hadrons->proton = us_proton_read(request, reach, error)) != NULL;
}

static bool read_scales(const struct us_request *request, struct us_hadrons *hadrons,
                        us_error *error)
{
    static const char *const names[] = {"pt", NULL};
    const struct us_node *own = us_node_find(request->card, "fragmentation_scale");
    hadrons->has_fragmentation_scale = own != NULL;
    return (hadrons->scales = us_scales_read(request->card, names, "pt", request->pool, error)) &&
           (!own ||
            us_expression_read(own, names, request->pool, &hadrons->fragmentation_scale, error));
}

static void add_integrands(enum us_order order, struct us_generator *generator)
{
    enum { REAL_DIMENSION = US_HADRON_DIMENSION + 3 };
    static const struct us_mc_integrand integrands[] = {
        {"born", US_HADRON_DIMENSION, us_hadrons_born, 0, 1},
        {"virtual", US_HADRON_DIMENSION + 1, us_hadrons_virtual, 0, 3},
        {"real, beam 1", REAL_DIMENSION, us_hadrons_real, US_FIRST_BEAM, 2},
        {"real, beam 2", REAL_DIMENSION, us_hadrons_real, US_SECOND_BEAM, 2},
        {"real, observed", REAL_DIMENSION, us_hadrons_real, US_OBSERVED_PARTON, 2},
        {"real, recoil", REAL_DIMENSION, us_hadrons_real, US_RECOILING_PARTON, 2},
    };
    generator->bin_by_bin = true;
    for (size_t i = 0; i < (order == US_LO ? 1 : US_COUNT(integrands)); i++)
        us_add_integrand(generator, integrands[i]);
    generator->halvings[0] = order == US_LO ? 0 : BORN_HALVINGS;
    generator->halvings[1] = VIRTUAL_HALVINGS;
}

static bool prepare(const struct us_request *request, struct us_generator *generator,
                    us_error *error)
{
    const struct us_term terms[US_HADRON_TERMS] = {
        [US_HADRON_BORN] = {.name = "born", .alphas = 2},
        [US_HADRON_NLO] = {.name = "nlo", .alphas = 3},
        [US_HADRON_REMNANT] = {.name = "nlo",
                               .alphas = 3,
                               .kernels = {us_kernel_find("fks_timelike", error)}},
        [US_HADRON_P0] = {.name = "nlo", .alphas = 3, .kernels = {&us_p0_timelike_kernel}},
    };
    const struct us_node *card = request->card;
    struct us_event_header *header = &generator->header;
    struct us_hadrons *hadrons = US_NEW(request->pool, 1, struct us_hadrons, error);
    if (!hadrons || !us_collider_read(card, header, &hadrons->sqrts, error) ||
        !us_fks_read(card, WIDEST_BEAM, &hadrons->fks, error) ||
        !us_charge_read(us_node_find(card, "charge"), &hadrons->charge, error) ||
        !read_scales(request, hadrons, error) ||
        !read_bins(request, &generator->bins, hadrons, error))
        return false;
    hadrons->beams[0] = header->beams[0];
    hadrons->beams[1] = header->beams[1];
    header->nf = hadrons->fks.nf;
    header->binning.title = "inclusive hadrons";
    generator->state = hadrons;
    add_integrands(request->order, generator);
    return us_observed_header(header->nf, request->pool, header, error) &&
           us_set_terms(request, terms, US_HADRON_TERMS, header, error);
}

static const char *const keys[] = {"beams",  "sqrts",       "proton",
                                   "charge", "scale",       "fragmentation_scale",
                                   "nf",     "subtraction", NULL};

const struct us_process us_hadrons_process = {.name = "hadrons",
                                              .keys = keys,
                                              .variables = VARIABLES,
                                              .highest_order = US_NLO,
                                              .prepare = prepare};

/* The run card of jets in DIS, and the header of its events. */
#include "process/disjets/disjets.h"

#include "process/common/electroweak.h"
#include "process/common/settings.h"
#include "process/common/terms.h"

#include <gsl/gsl_math.h>
#include <strings.h>

static const struct us_variable variables[] = {
    [US_DISJETS_Q2] = {"q2", NULL, "GeV^2", US_POSITIVE},
    [US_DISJETS_Y] = {"y", NULL, NULL, US_POSITIVE},
    [US_DISJETS_X] = {"x", NULL, NULL, US_POSITIVE},
    [US_DISJETS_COS_GAMMA] = {"cos_gamma_h", NULL, NULL, US_SIGNED},
    [US_DISJETS_PT] = {"pt", "et pt_jet", "GeV", US_POSITIVE},
    [US_DISJETS_ETA_BREIT] = {"eta_breit", NULL, NULL, US_SIGNED},
    [US_DISJETS_ETA_LAB] = {"eta_lab", NULL, NULL, US_SIGNED},
    [US_DISJETS_PT_LAB] = {"pt_lab", "et_lab", "GeV", US_POSITIVE},
    [US_DISJETS_MEAN_PT] = {"mean_pt", "mean_et", "GeV", US_POSITIVE},
    [US_DISJETS_LEADING_PT] = {"leading_pt", NULL, "GeV", US_POSITIVE},
    [US_DISJETS_MASS] = {"mass", "mjj m12", "GeV", US_POSITIVE},
    [US_DISJETS_XI] = {"xi", NULL, NULL, US_POSITIVE},
    {0},
};

static bool read_energies(const struct us_node *card, struct us_disjets *process, us_error *error)
{
    static const char *const keys[] = {"lepton", "proton", NULL};
    const struct us_node *energies = us_node_require(card, "energies", error);
    if (!energies || !us_node_keys(energies, keys, error) ||
        !us_positive_read(energies, "lepton", &process->lepton_energy, error) ||
        !us_positive_read(energies, "proton", &process->hadron_energy, error))
        return false;
    process->s = 4 * process->lepton_energy * process->hadron_energy;
    return true;
}

static bool read_alpha(const struct us_node *card, struct us_disjets *process, us_error *error)
{
    const struct us_node *node = us_node_find(card, "alpha");
    if (node && node->kind == US_NODE_SCALAR && strcasecmp(node->text, "running") == 0)
        return true;
    process->alpha = US_THOMSON_ALPHA;
    if (!us_positive_read(card, "alpha", &process->alpha, error))
        return false;
    if (process->alpha >= 1)
        return us_node_fail(node, error, "give alpha, not its inverse; or write alpha: running");
    return true;
}

static bool read_subtraction(const struct us_node *card, struct us_disjets *process,
                             us_error *error)
{
    static const char *const keys[] = {"reach", "cutoff", NULL};
    const struct us_interval reaches = {1e-3, 1}, cutoffs = {1e-11, 1e-3};
    const double usual_cutoff = 1e-9;
    const struct us_node *map = us_node_find(card, "subtraction");
    process->theory.reach = 1;
    process->cutoff = usual_cutoff;
    return !map || (us_node_keys(map, keys, error) &&
                    us_bounded_read(map, "reach", reaches, &process->theory.reach, error) &&
                    us_bounded_read(map, "cutoff", cutoffs, &process->cutoff, error));
}

static bool read_settings(const struct us_request *request, struct us_disjets *process,
                          struct us_event_header *header, us_error *error)
{
    static const char *const titles[] = {"inclusive jets in DIS", "dijets in DIS"};
    static const char *const scales[] = {"q", "pt", NULL};
    const struct us_node *card = request->card;
    if (!us_count_read(card, &process->dijets, error))
        return false;
    process->definition.recombination = US_PT_SCHEME;
    header->binning.title = titles[process->dijets];
    if (!read_energies(card, process, error) || !read_alpha(card, process, error) ||
        !read_subtraction(card, process, error) || !us_nf_read(card, &process->theory.nf, error) ||
        !us_jet_definition_read(card, &process->definition, error))
        return false;
    if (process->theory.nf == 0)
        return us_node_fail(us_node_find(card, "nf"), error, "the photon needs quarks; raise nf");
    process->scales = us_scales_read(card, scales, "q", request->pool, error);
    return process->scales != NULL;
}

static bool check_variables(const struct us_node *card, const struct us_disjets *process,
                            us_error *error)
{
    for (int i = US_DISJETS_MEAN_PT; !process->dijets && i < US_DISJETS_VARIABLES; i++)
        if (us_bins_need(process->bins, i))
            return us_node_fail(card, error, "%s belongs to two jets; add count: dijet",
                                variables[i].name);
    for (int i = US_DISJETS_ETA_BREIT; process->dijets && i < US_DISJETS_MEAN_PT; i++)
        if (us_bins_use(process->bins, i))
            return us_node_fail(card, error, "dijets have no single %s to bin in; cut with select",
                                variables[i].name);
    return true;
}

static bool set_ranges(const struct us_node *card, struct us_disjets *process, us_error *error)
{
    const double lowest_q2 = 1, lowest_pt = 1;
    /* At y = 1 the scattered lepton lies along the parton, where single helicities give 0 / 0. */
    const double highest_y = 1 - 1e-9;
    process->q2 = us_bins_reach(process->bins, US_DISJETS_Q2);
    process->y =
        us_overlap(us_bins_reach(process->bins, US_DISJETS_Y), (struct us_interval){0, highest_y});
    process->born_pt = us_overlap(us_bins_reach(process->bins, US_DISJETS_PT),
                                  us_overlap(us_bins_reach(process->bins, US_DISJETS_MEAN_PT),
                                             us_bins_reach(process->bins, US_DISJETS_LEADING_PT)));
    const double softest =
        process->dijets ? process->bins->cuts.ranges[US_DISJETS_PT].low : process->born_pt.low;
    if (!(process->q2.low >= lowest_q2))
        return us_node_fail(
            card, error, "q2 must be at least %g GeV^2; bin in it or add it to select", lowest_q2);
    if (!(softest >= lowest_pt))
        return us_node_fail(card, error,
                            "every jet needs a pt of at least %g GeV; add, for example, "
                            "select: {pt: {min: 5}}",
                            lowest_pt);
    const double hardest = 0.5 * sqrt(fmax(0, process->s * process->y.high - process->q2.low));
    process->q2.high = fmin(process->q2.high, process->s * process->y.high);
    process->born_pt.high = fmin(process->born_pt.high, hardest);
    if (process->q2.low >= process->q2.high || process->y.low >= process->y.high ||
        process->born_pt.low >= process->born_pt.high)
        return us_node_fail(card, error, "no q2, y or pt is left; check bins, select and energies");

    /* Two partons in one jet recoil against a third, whose pT is at least this. */
    const struct us_jet_definition *jets = &process->definition;
    const double opening = jets->radius * (jets->algorithm == US_MIDPOINT ? jets->rsep : 1);
    process->unsplit_pt = (struct us_interval){process->born_pt.low * cos(opening / 2), hardest};
    return true;
}

static bool make_channels(const struct us_request *request, struct us_dis_theory *theory,
                          struct us_event_header *header, us_error *error)
{
    if (!us_make_channels(request->pool, US_DIS_CHANNELS, header, error))
        return false;
    us_channel_add(&header->channels[US_DIS_GLUON], 0, 0, 1);
    for (int quark = 1; quark <= theory->nf; quark++)
        for (int sign = 1; sign >= -1; sign -= 2) {
            const double charge2 = gsl_pow_2(us_quark_charge(quark));
            us_channel_add(&header->channels[US_DIS_CHARGED], sign * quark, 0, charge2);
            us_channel_add(&header->channels[US_DIS_SINGLET], sign * quark, 0, 1);
            theory->charges += charge2 / 2;
        }
    header->channel_count = request->order == US_LO ? US_DIS_SINGLET : US_DIS_CHANNELS;
    return true;
}

static bool make_terms(const struct us_request *request, struct us_event_header *header,
                       us_error *error)
{
    const struct us_term terms[US_DISJETS_TERMS] = {
        [US_DISJETS_BORN] = {.name = "born", .alphas = 1},
        [US_DISJETS_NLO] = {.name = "nlo", .alphas = 2},
        [US_DISJETS_REMNANT] = {.name = "nlo",
                                .alphas = 2,
                                .kernels = {us_kernel_find("p0", error)}},
        {.name = "nlo", .alphas = 2, .kernels = {us_kernel_find("dipole_kbar", error)}},
        {.name = "nlo", .alphas = 2, .kernels = {us_kernel_find("dipole_gamma", error)}},
    };
    return us_set_terms(request, terms, US_DISJETS_TERMS, header, error);
}

static bool prepare(const struct us_request *request, struct us_generator *generator,
                    us_error *error)
{
    static const struct us_mc_integrand integrands[] = {
        {"two partons", US_DIS_BORN_DIMENSION, us_disjets_two_partons, 0, 2},
        {"three partons, incoming recoil", US_DIS_REAL_DIMENSION, us_disjets_three_partons,
         US_FINAL_INITIAL, 3},
        {"three partons, outgoing recoil", US_DIS_REAL_DIMENSION, us_disjets_three_partons,
         US_FINAL_FINAL, 3},
    };
    struct us_event_header *header = &generator->header;
    struct us_disjets *process = US_NEW(request->pool, 1, struct us_disjets, error);
    if (!process)
        return false;
    process->order = request->order;
    process->bins = &generator->bins;
    if (!read_settings(request, process, header, error) ||
        !check_variables(request->card, process, error) ||
        !set_ranges(request->card, process, error) ||
        !make_channels(request, &process->theory, header, error) ||
        !make_terms(request, header, error))
        return false;
    header->leg_count = 1;
    header->beams[0] = US_PROTON;
    header->nf = process->theory.nf;
    header->exact_scales = !us_scales_use(process->scales, US_DISJETS_SCALE_Q) &&
                           !us_scales_use(process->scales, US_DISJETS_SCALE_PT);
    generator->state = process;
    for (size_t i = 0; i < (request->order == US_LO ? 1 : US_COUNT(integrands)); i++)
        us_add_integrand(generator, integrands[i]);
    return true;
}

static const char *const keys[] = {"energies", "count", "jets",        "scale",
                                   "alpha",    "nf",    "subtraction", NULL};

const struct us_process us_disjets_process = {.name = "disjets",
                                              .keys = keys,
                                              .variables = variables,
                                              .highest_order = US_NLO,
                                              .prepare = prepare};

/* The processes jets, dijets and threejets; see unisigma-jets(5). */
#include "process/jets/jets.h"

#include "process/common/terms.h"

static const double WIDEST_BEAM = 100;

static bool set_terms(const struct us_request *request, const struct us_jets *jets,
                      struct us_event_header *header, us_error *error)
{
    const int power = jets->measure.jets_needed == US_MAX_JETS ? 3 : 2;
    const struct us_term terms[US_JET_TERMS] = {
        [US_JET_BORN] = {.name = "born", .alphas = power},
        [US_JET_NLO] = {.name = "nlo", .alphas = power + 1},
        [US_JET_REMNANT] = {.name = "nlo",
                            .alphas = power + 1,
                            .kernels = {us_kernel_find("fks", error)}},
        [US_JET_P0] = {.name = "nlo",
                       .alphas = power + 1,
                       .kernels = {us_kernel_find("p0", error)}},
    };
    const size_t count = jets->fks.beam == 1 ? US_JET_P0 : US_JET_TERMS;
    return us_set_terms(request, terms, count, header, error);
}

static void add_integrands(enum us_order order, const struct us_jets *jets,
                           struct us_generator *generator)
{
    static const struct us_mc_integrand two[] = {
        {"born", US_BORN_DIMENSION, us_jets_born, 0, 0.5},
        {"virtual", US_BORN_DIMENSION, us_jets_virtual, 0, 1.5},
        {"real, beam", US_REAL_DIMENSION, us_jets_subtracted, US_FROM_BEAM, 1},
        {"real, jet", US_REAL_DIMENSION, us_jets_subtracted, US_FROM_JET, 1},
    };
    static const struct us_mc_integrand three[] = {
        {"born, beam", US_REAL_DIMENSION, us_jets_three, US_FROM_BEAM, 1},
        {"born, jet", US_REAL_DIMENSION, us_jets_three, US_FROM_JET, 1},
    };
    const bool three_jets = jets->measure.jets_needed == US_MAX_JETS;
    const size_t count = three_jets ? US_COUNT(three) : order == US_LO ? 1 : US_COUNT(two);
    for (size_t i = 0; i < count; i++)
        us_add_integrand(generator, three_jets ? three[i] : two[i]);
}

static bool prepare(const struct us_request *request, size_t jets_needed,
                    struct us_generator *generator, us_error *error)
{
    struct us_event_header *header = &generator->header;
    struct us_jets *jets = US_NEW(request->pool, 1, struct us_jets, error);
    if (!jets || !us_jet_measure_read(request, jets_needed, generator, &jets->measure, error) ||
        !us_fks_read(request->card, WIDEST_BEAM, &jets->fks, error))
        return false;
    header->nf = jets->fks.nf;
    if (!us_jet_channels(header, request->pool, error) || !set_terms(request, jets, header, error))
        return false;
    jets->born_region = us_born_region(&jets->measure);
    if (!us_emission_region(&jets->measure, US_FKS_LEAST_BORN_PT, request->pool, &jets->real_region,
                            error))
        return false;
    generator->state = jets;
    add_integrands(request->order, jets, generator);
    return true;
}

static bool prepare_jets(const struct us_request *request, struct us_generator *generator,
                         us_error *error)
{
    return prepare(request, 1, generator, error);
}

static bool prepare_dijets(const struct us_request *request, struct us_generator *generator,
                           us_error *error)
{
    return prepare(request, 2, generator, error);
}

static bool prepare_three_jets(const struct us_request *request, struct us_generator *generator,
                               us_error *error)
{
    return prepare(request, US_MAX_JETS, generator, error);
}

static const char *const subtracted_keys[] = {US_JET_KEYS, "nf", "subtraction", NULL};
static const char *const tree_keys[] = {US_JET_KEYS, "nf", NULL};

const struct us_process us_jets_process = {.name = "jets",
                                           .keys = subtracted_keys,
                                           .variables = us_inclusive_jet_variables,
                                           .highest_order = US_NLO,
                                           .prepare = prepare_jets};
const struct us_process us_dijets_process = {.name = "dijets",
                                             .keys = subtracted_keys,
                                             .variables = us_jet_event_variables,
                                             .highest_order = US_NLO,
                                             .prepare = prepare_dijets};
const struct us_process us_threejets_process = {.name = "threejets",
                                                .keys = tree_keys,
                                                .variables = us_jet_event_variables,
                                                .highest_order = US_LO,
                                                .prepare = prepare_three_jets};

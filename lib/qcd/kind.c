#include "qcd/kind.h"

const char *const us_kind_names[US_KINDS + 1] = {[US_UNPOLARISED] = "unpolarised",
                                                 [US_POLARISED] = "polarised",
                                                 [US_FRAGMENTATION] = "fragmentation"};

/* In the weights of the sum rules ubar and dbar count twice, since u = uv + ubar and
 * d = dv + dbar. */
const struct us_kind us_kinds[US_KINDS] = {
    [US_UNPOLARISED] =
        {.plural = "unpolarised PDFs",
         .fraction = "x",
         .splitting = {&us_p0_kernel, &us_p1_kernel, &us_p2_kernel},
         .matching = &us_matching_kernel,
         .matching_order = US_NNLO,
         .highest_across_masses = US_NNLO,
         .pole = {1, 1, 1},
         .lowest_x = 1e-20,
         .sum_rules =
             {
                 {"number", US_NUMBER_RULE, {[US_INPUT_UV] = 1}, 2, NULL},
                 {"number", US_NUMBER_RULE, {[US_INPUT_DV] = 1}, 1, NULL},
                 {"number", US_NUMBER_RULE, {[US_INPUT_S] = 1, [US_INPUT_SBAR] = -1}, 0, NULL},
                 {"number", US_NUMBER_RULE, {[US_INPUT_C] = 1, [US_INPUT_CBAR] = -1}, 0, NULL},
                 {"number", US_NUMBER_RULE, {[US_INPUT_B] = 1, [US_INPUT_BBAR] = -1}, 0, NULL},
                 {"momentum", US_MOMENTUM_RULE, {1, 1, 1, 2, 2, 1, 1, 1, 1, 1, 1}, 1, NULL},
             }},
    /* The totals are the axial charges from the decays of the neutron (Particle Data Group, Prog.
     * Theor. Exp. Phys. 2022, 083C01) and of the hyperons (Goto et al., hep-ph/0001046). */
    [US_POLARISED] = {.plural = "polarised PDFs",
                      .fraction = "x",
                      .splitting = {&us_p0_polarised_kernel, &us_p1_polarised_kernel,
                                    &us_p2_polarised_kernel},
                      .highest_across_masses = US_NLO,
                      .pole = {0, 0.2, 0.4},
                      .lowest_x = 1e-14,
                      .sum_rules =
                          {
                              {"triplet", US_NUMBER_RULE, {0, 1, -1, 2, -2}, 1.2754, "a3"},
                              {"octet", US_NUMBER_RULE, {0, 1, 1, 2, 2, -2, -2}, 0.585, "a8"},
                          }},
    [US_FRAGMENTATION] = {.plural = "fragmentation functions",
                          .fraction = "z",
                          .splitting = {&us_p0_timelike_kernel, &us_p1_timelike_kernel,
                                        &us_p2_timelike_kernel},
                          .matching = &us_matching_timelike_kernel,
                          .matching_order = US_NLO,
                          .highest_across_masses = US_NLO,
                          .pole = {1, 1.3, 1.6},
                          .lowest_x = 1e-6},
};

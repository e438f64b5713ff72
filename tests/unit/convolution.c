/* Every kernel is written once, and read in two ways: as moments, and as a distribution in x. */
#include "lattice/convolution.h"
#include "model/inversion.h"
#include "model/model.h"
#include "support/support.h"

/* clang-format off */
static const char *const NAMES[][US_MAX_FACTORS] = {
    {"p0"}, {"p1"}, {"p2"}, {"cross_b"}, {"fks"}, {"dipole_kbar"}, {"dipole_gamma"},
    {"f2_nlo"}, {"fl_nlo"}, {"f3_nlo"}, {"f2_nnlo"}, {"fl_nnlo"}, {"f3_nnlo"},
    {"f2_heavy_nlo_0"}, {"f2_heavy_nlo_1"}, {"fl_heavy_nlo_0"},
    {"f2_heavy_nnlo_0"}, {"f2_heavy_nnlo_1"}, {"f2_heavy_nnlo_2"},
    {"f2_light_nnlo_0"}, {"f2_light_nnlo_1"}, {"f2_light_nnlo_2"},
    {"fl_heavy_nnlo_0"}, {"fl_heavy_nnlo_1"}, {"fl_light_nnlo_0"}, {"fl_light_nnlo_1"},
    {"p0_timelike"}, {"p1_timelike"}, {"p2_timelike"}, {"fks_timelike"}, {"sidis_collinear"},
    {"annihilation_nlo"}, {"annihilation_nnlo"}, {"longitudinal_nlo"}, {"longitudinal_nnlo"},
    {"z_pole"}, {"z_inverse"}, {"z_one"}, {"z_linear"},
    {"p0_polarised"}, {"p1_polarised"}, {"p2_polarised"}, {"g1_nlo"}, {"g1_nnlo"},
    {"f2_nlo", "p0", "p0"}, {"f2_heavy_nnlo_1", "p0"}, {"matching"}};
/* clang-format on */

START_TEST(the_lattice_gives_what_the_moments_give)
{
    enum { NODES = 130, ROOM = NODES + US_MAX_FACTORS * US_MAX_ENTRIES * US_CONVOLUTION_MARGIN };
    us_error error = {0};
    us_model *model = us_model_read("tests/reference/other-density.yaml", &error);
    ck_assert_ptr_nonnull(model);
    struct us_kernels kernels = {.nf = 4};
    for (size_t f = 0; f < US_MAX_FACTORS && NAMES[_i][f]; f++)
        kernels.factors[f] =
            _i + 1 == US_COUNT(NAMES) ? &us_matching_kernel : us_kernel_find(NAMES[_i][f], &error);
    struct us_lattice lattice;
    const struct us_spacing spacing = us_spacing_for_rows(1e-4, 1);
    us_lattice_init(&lattice, &spacing, us_model_theory(model));
    double x[ROOM], xf[ROOM][US_PARTONS], expected[ROOM][US_PARTONS];
    for (int node = 0; node < ROOM; node++)
        x[node] = us_lattice_x(&lattice, node);
    const double scale = 4;
    struct us_inversion request = {
        .leg = us_model_leg(model), .x = x, .x_count = ROOM, .scales = &scale, .scale_count = 1};
    ck_assert(us_invert(&request, xf[0], &error));
    request.kernels = kernels;
    ck_assert(us_invert(&request, expected[0], &error));

    struct us_convolver convolver = {.lattice = &lattice};
    ck_assert(us_convolve(&convolver, &kernels, NODES, xf[0], &error));
    for (int node = 0; node < NODES; node++) {
        double largest = 0;
        for (int parton = 0; parton < US_PARTONS; parton++)
            largest = fmax(largest, fabs(expected[node][parton]));
        for (int parton = 0; x[node] < 0.8 && parton < US_PARTONS; parton++)
            ck_assert_msg(fabs(xf[node][parton] - expected[node][parton]) <= 2e-6 * largest,
                          "%s at x = %g: %g is not %g", NAMES[_i][0], x[node], xf[node][parton],
                          expected[node][parton]);
    }
    us_pool_free(&convolver.pool);
    us_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_lattice_gives_what_the_moments_give, 0, US_COUNT(NAMES));
}

#include "qcd/kernel.h"

#include "base/card.h"

#include <string.h>

/* clang-format off */
#define FORMULA(id) {.name = #id, .formula = &us_##id##_formula}
#define LIKE_P0(id) {.name = #id, .formula = &us_p0_formula, .closed_form = us_p0_moments}
#define PRODUCTS(id) {.name = #id, .products = &us_##id}
#define BOTH(id) {.name = #id, .formula = &us_##id##_formula, .products = &us_##id}
#define NEW &(const struct us_kernel)

const struct us_kernel us_p0_kernel = LIKE_P0(p0);
const struct us_kernel us_p1_kernel = FORMULA(p1);
const struct us_kernel us_p2_kernel = FORMULA(p2);
const struct us_kernel us_matching_kernel = FORMULA(matching);

const struct us_kernel us_p0_timelike_kernel = FORMULA(p0_timelike);
const struct us_kernel us_p1_timelike_kernel = BOTH(p1_timelike);
const struct us_kernel us_p2_timelike_kernel = BOTH(p2_timelike);
const struct us_kernel us_matching_timelike_kernel = FORMULA(matching_timelike);

const struct us_kernel us_p0_polarised_kernel = FORMULA(p0_polarised);
const struct us_kernel us_p1_polarised_kernel = BOTH(p1_polarised);
const struct us_kernel us_p2_polarised_kernel = BOTH(p2_polarised);

/* The kernels that an event stream may name. */
static const struct us_kernel *const KERNELS[] = {
    &us_p0_kernel, &us_p1_kernel, &us_p2_kernel,
    NEW LIKE_P0(cross_a), NEW FORMULA(cross_b),
    NEW FORMULA(f2_nlo), NEW FORMULA(fl_nlo), NEW FORMULA(f3_nlo),
    NEW FORMULA(f2_nnlo), NEW FORMULA(fl_nnlo), NEW FORMULA(f3_nnlo),
    NEW FORMULA(fks), NEW FORMULA(dipole_kbar), NEW FORMULA(dipole_gamma),
    NEW PRODUCTS(f2_heavy_nlo_0), NEW PRODUCTS(f2_heavy_nlo_1),
    NEW PRODUCTS(f2_heavy_nnlo_0), NEW PRODUCTS(f2_heavy_nnlo_1), NEW PRODUCTS(f2_heavy_nnlo_2),
    NEW PRODUCTS(f2_light_nnlo_0), NEW PRODUCTS(f2_light_nnlo_1), NEW PRODUCTS(f2_light_nnlo_2),
    NEW PRODUCTS(fl_heavy_nlo_0),
    NEW PRODUCTS(fl_heavy_nnlo_0), NEW PRODUCTS(fl_heavy_nnlo_1),
    NEW PRODUCTS(fl_light_nnlo_0), NEW PRODUCTS(fl_light_nnlo_1),

    &us_p0_timelike_kernel, &us_p1_timelike_kernel, &us_p2_timelike_kernel,
    NEW FORMULA(annihilation_nlo), NEW FORMULA(annihilation_nnlo),
    NEW FORMULA(longitudinal_nlo), NEW FORMULA(longitudinal_nnlo),
    NEW FORMULA(fks_timelike), NEW FORMULA(sidis_collinear),
    NEW FORMULA(z_pole), NEW FORMULA(z_inverse), NEW FORMULA(z_one), NEW FORMULA(z_linear),

    &us_p0_polarised_kernel, &us_p1_polarised_kernel, &us_p2_polarised_kernel,
    NEW BOTH(g1_nlo), NEW FORMULA(g1_nnlo),
};
/* clang-format on */

const struct us_kernel *us_kernel_find(const char *name, us_error *error)
{
    const char *names[US_COUNT(KERNELS) + 1] = {0};
    for (size_t i = 0; i < US_COUNT(KERNELS); i++) {
        if (strcmp(name, KERNELS[i]->name) == 0)
            return KERNELS[i];
        names[i] = KERNELS[i]->name;
    }
    us_error_set(error,
                 "unknown kernel '%s'; the nearest is '%s', and unisigma-kernels(7) lists all",
                 name, us_nearest_name(name, names));
    return NULL;
}

void us_kernel_moments(const struct us_kernel *kernel, struct us_mellin_point *point,
                       struct us_formula_moments *moments)
{
    if (kernel->closed_form) {
        kernel->closed_form(point->z, moments);
        return;
    }
    if (!point->has_basis)
        us_mellin_basis_at(point->z, &point->basis);
    point->has_basis = true;
    if (kernel->formula)
        us_formula_sum(kernel->formula, &point->basis, moments);
    else
        *moments = (struct us_formula_moments){0};
    if (kernel->products)
        us_products_add(kernel->products, &point->basis, moments);
}

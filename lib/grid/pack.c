#include "grid/pack.h"

#include "contour/ensemble.h"
#include "grid/matrix.h"
#include "math/loops.h"

#include <float.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_sort.h>

/* Packing may cost this part of the tolerance, for the tuning model and the ensemble's corners. */
static const double PACKING_SHARE = 0.05;
/* If single precision alone could cost more than these parts, the rows stay full: for the tuning
 * model, and for the rest of the ensemble. */
static const double ROUNDING_SHARE = 0.3, MEMBER_ROUNDING_SHARE = 0.7;
enum { MEMBERS = 5 };
/* A bin that nearly vanishes is judged by this part of the sum of its parts' sizes. */
static const double FLOOR = 1e-3;
/* A flavour that the tuning model lacks may still come, at these parts of its sea and its gluon. */
static const double SEA_FLOOR = 0.3, GLUON_FLOOR = 0.01;
static const double SMALLEST_SIZE = 1e-70;

/* One full row, in the order of the group's bins. */
struct source {
    struct us_grid_bin *bin;
    struct us_row_of_sigma *row;
    size_t place;
    size_t siblings; /* rows of this bin of the grid, itself included */
    float *core;     /* [entry] */
};

struct packer {
    struct us_pool work;
    struct us_grid *grid;
    size_t group;
    struct us_packing *packing;
    struct us_matrix_shape shape;
    struct us_basis basis;
    size_t source_count, source_capacity;
    struct source *sources;
    size_t block_count;
    size_t blocks[US_BLOCKS]; /* those that any row has */
    bool used[US_MAX_LEGS][US_INPUTS];
    double *own_units; /* [bin of the group]: those of the tuning model alone */
    /* An entry is one element of one block's matrix, in the new bases. */
    size_t entry_count;
    double *importance; /* [entry]: the square of its coordinates' typical product */
    size_t *ranking;    /* the entries, most important first */
};

static bool collect_sources(struct packer *packer, us_error *error)
{
    const struct us_group *group = &packer->grid->contour.groups[packer->group];
    bool present[US_BLOCKS] = {false};
    for (size_t place = 0; place < group->bin_count; place++) {
        const size_t first = packer->source_count;
        for (size_t c = 0; c < packer->grid->calculation_count; c++) {
            const struct us_calculation *calculation = packer->grid->calculations[c];
            struct us_grid_bin *bin = us_calculation_bin(calculation, group->bins[place]);
            for (size_t r = 0; bin && r < us_part_count(calculation) * bin->order_count; r++) {
                packer->sources =
                    us_pool_reserve(&packer->work, packer->sources, &packer->source_capacity,
                                    packer->source_count + 1, sizeof *packer->sources, error);
                if (!packer->sources)
                    return false;
                packer->sources[packer->source_count++] =
                    (struct source){.bin = bin, .row = &bin->rows[r], .place = place};
                for (size_t block = 0; block < US_BLOCKS; block++)
                    present[block] |= bin->rows[r].full->blocks[block] != NULL;
            }
        }
        for (size_t s = first; s < packer->source_count; s++)
            packer->sources[s].siblings = packer->source_count - first;
    }
    for (size_t block = 0; block < US_BLOCKS; block++)
        if (present[block]) {
            packer->blocks[packer->block_count++] = block;
            packer->used[0][us_block_eigen(block, 0)] = true;
            packer->used[1][us_block_eigen(block, 1)] = packer->shape.nodes[1] > 0;
        }
    return true;
}

/* Raises each size to that of these moments[US_INPUTS][re, im][node]. */
static void cover_moments(const struct packer *packer, size_t leg, const double *moments)
{
    const size_t n = packer->shape.nodes[leg];
    for (size_t j = 0; j < n; j++) {
        double own[US_INPUTS], total = 0;
        for (size_t input = 0; input < US_INPUTS; input++) {
            own[input] = hypot(moments[2 * input * n + j], moments[(2 * input + 1) * n + j]);
            total += own[input];
        }
        const double least = fmax(SEA_FLOOR * (own[US_INPUT_UBAR] + own[US_INPUT_DBAR]),
                                  GLUON_FLOOR * (own[US_INPUT_G] > 0 ? own[US_INPUT_G] : total));
        for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
            double *sizes = packer->packing->bases[leg][eigen].sizes;
            double size = SMALLEST_SIZE;
            for (size_t input = 0; sizes && input < US_INPUTS; input++)
                size = hypot(size,
                             packer->basis.eigen_of_input[eigen][input] * fmax(own[input], least));
            if (sizes)
                sizes[j] = fmax(sizes[j], size);
        }
    }
}

/* The largest moments in the ensemble: far along the contour its members differ a hundredfold.
 * One common factor then gives the tuning model an excess of 1. */
static bool find_sizes(struct packer *packer, size_t leg, us_error *error)
{
    struct us_contour *contour = &packer->grid->contour;
    const size_t n = packer->shape.nodes[leg];
    struct us_nodes nodes;
    double *moments = US_NEW(&packer->work, double, US_INPUTS * 2 * n, error);
    struct us_input *input = US_NEW(&packer->work, struct us_input, 1, error);
    if (!moments || !input ||
        !us_rule_nodes(&contour->groups[packer->group].rules[leg], &nodes, &packer->work, error))
        return false;
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++)
        if (packer->used[leg][eigen] &&
            !(packer->packing->bases[leg][eigen].sizes = US_NEW(&contour->pool, double, n, error)))
            return false;
    for (size_t member = 0; member < MEMBERS; member++) {
        us_ensemble_member(us_model_input(contour->model), member, input);
        us_input_moments(input, &nodes, moments);
        cover_moments(packer, leg, moments);
    }
    struct us_leg_moments tuning;
    if (!us_leg_moments_of(us_model_input(contour->model), &packer->basis,
                           &contour->groups[packer->group].rules[leg], &tuning, &packer->work,
                           error))
        return false;
    const double excess = us_packing_excess(packer->packing, leg, n, tuning);
    for (size_t eigen = 0; isnormal(excess) && eigen < US_INPUTS; eigen++)
        if (packer->used[leg][eigen])
            cblas_dscal((int)n, excess, packer->packing->bases[leg][eigen].sizes, 1);
    return true;
}

double us_packing_excess(const struct us_packing *packing, size_t leg, size_t node_count,
                         struct us_leg_moments moments)
{
    double sum = 0, count = 0;
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
        const double *sizes = packing->bases[leg][eigen].sizes;
        const double *re = moments.numbers + 2 * eigen * moments.stride, *im = re + moments.stride;
        for (size_t j = 0; sizes && j < node_count; j++) {
            sum += (re[j] * re[j] + im[j] * im[j]) / (sizes[j] * sizes[j]);
            count++;
        }
    }
    return count > 0 ? sqrt(sum / count) : 1;
}

/* Lowers each bin's unit to this member's value, for moments of the typical size. */
static bool weigh_member(struct packer *packer, size_t member, struct us_pool *pool,
                         us_error *error)
{
    const struct us_contour *contour = &packer->grid->contour;
    const struct us_group *group = &contour->groups[packer->group];
    struct us_input *input = US_NEW(pool, struct us_input, 1, error);
    double *values = US_NEW(pool, double, 2 * group->bin_count, error), *sizes = values;
    struct us_luminosity luminosity;
    struct us_leg_moments moments[US_MAX_LEGS] = {{0}};
    if (!input || !values ||
        !us_luminosity_init(&luminosity, group, contour->leg_count, packer->basis.input_count, pool,
                            error))
        return false;
    sizes += group->bin_count;
    us_ensemble_member(us_model_input(contour->model), member, input);
    double factor = member == 0 ? 1 : US_ENSEMBLE_ALLOWANCE;
    for (size_t leg = 0; leg < US_MAX_LEGS && leg < contour->leg_count; leg++) {
        if (!us_leg_moments_of(input, &packer->basis, &group->rules[leg], &moments[leg], pool,
                               error))
            return false;
        factor /= us_packing_excess(packer->packing, leg, packer->shape.nodes[leg], moments[leg]);
    }
    us_luminosity_add(&luminosity, moments[0], moments[1]);
    for (size_t s = 0; s < packer->source_count; s++) {
        const struct source *source = &packer->sources[s];
        if ((size_t)(source->row - source->bin->rows) % source->bin->order_count != 0)
            continue;
        const double value = us_sigma_value(source->row->full, &luminosity);
        values[source->place] += value;
        sizes[source->place] += fabs(value);
    }
    for (size_t place = 0; place < group->bin_count; place++) {
        const double unit = factor * fmax(fabs(values[place]), FLOOR * sizes[place]);
        double *least = &packer->packing->units[place];
        if (isnormal(unit) && (*least == 0 || unit < *least))
            *least = unit;
        if (member == 0)
            packer->own_units[place] = *least;
    }
    return true;
}

/* The sum of M M^T / unit^2 over all matrices, for each leg and eigendistribution. */
static bool sum_grams(struct packer *packer, us_error *error)
{
    const int rows = (int)packer->shape.dimensions[0], columns = (int)packer->shape.dimensions[1];
    double *matrix = US_NEW(&packer->work, double, rows *columns, error);
    for (size_t s = 0; matrix && s < packer->source_count; s++) {
        const struct source *source = &packer->sources[s];
        const double unit = packer->packing->units[source->place];
        for (size_t b = 0; b < packer->block_count; b++) {
            const size_t block = packer->blocks[b];
            if (!source->row->full->blocks[block])
                continue;
            us_block_to_matrix(&packer->shape, packer->packing, block,
                               source->row->full->blocks[block], matrix);
            cblas_dscal(rows * columns, 1 / unit, matrix, 1);
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, rows, columns, 1, matrix,
                        columns, matrix, columns, 1,
                        packer->packing->bases[0][us_block_eigen(block, 0)].vectors, rows);
            if (packer->shape.nodes[1] > 0)
                cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, columns, columns, rows, 1,
                            matrix, columns, matrix, columns, 1,
                            packer->packing->bases[1][us_block_eigen(block, 1)].vectors, columns);
        }
    }
    return matrix != NULL;
}

/* Replaces the Gram matrix by its eigenvectors, the largest first, after making the anchor the very
 * first. The model that was folded in then has one coordinate alone, and loses nothing. */
static bool diagonalise(double *gram, const double *anchor, size_t size, struct us_pool *work,
                        us_error *error)
{
    double *image = US_NEW(work, double, size *(size + 2), error);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(size);
    if (!image || !workspace) {
        gsl_eigen_symmv_free(workspace);
        return us_fail(error, "out of memory");
    }
    double trace = 0;
    for (size_t i = 0; i < size; i++) {
        image[i] = us_dot(gram + i * size, anchor, size);
        trace += gram[i * size + i];
    }
    const double along = us_dot(image, anchor, size) + 2 * trace;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            gram[i * size + j] += (along * anchor[i] - image[i]) * anchor[j] - anchor[i] * image[j];

    gsl_matrix_view matrix = gsl_matrix_view_array(gram, size, size);
    gsl_vector_view values = gsl_vector_view_array(image + size, size);
    gsl_matrix_view vectors = gsl_matrix_view_array(image + 2 * size, size, size);
    /* GSL's iteration does not end for a matrix that is not finite. */
    if (isfinite(along)) {
        gsl_eigen_symmv(&matrix.matrix, &values.vector, &vectors.matrix, workspace);
        gsl_eigen_symmv_sort(&values.vector, &vectors.matrix, GSL_EIGEN_SORT_VAL_DESC);
        gsl_matrix_transpose_memcpy(&matrix.matrix, &vectors.matrix);
    }
    gsl_eigen_symmv_free(workspace);
    return isfinite(along) || us_fail(error, "Sigma overflows; check the weights and the model");
}

static bool find_leg_bases(struct packer *packer, size_t leg, us_error *error)
{
    const struct us_contour *contour = &packer->grid->contour;
    const size_t n = packer->shape.nodes[leg];
    struct us_leg_moments moments;
    double *anchor = US_NEW(&packer->work, double, 2 * n, error);
    if (!anchor || !us_leg_moments_of(us_model_input(contour->folding.model), &packer->basis,
                                      &contour->groups[packer->group].rules[leg], &moments,
                                      &packer->work, error))
        return false;
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
        struct us_packing_basis *basis = &packer->packing->bases[leg][eigen];
        if (!packer->used[leg][eigen])
            continue;
        for (size_t i = 0; i < 2 * n; i++)
            anchor[i] = moments.numbers[2 * eigen * n + i] / basis->sizes[i % n];
        const double length = cblas_dnrm2(2 * (int)n, anchor, 1);
        for (size_t i = 0; i < 2 * n; i++)
            anchor[i] = isnormal(length) ? anchor[i] / length : 0;
        if (!diagonalise(basis->vectors, anchor, 2 * n, &packer->work, error))
            return false;
    }
    return true;
}

static bool find_bases(struct packer *packer, us_error *error)
{
    struct us_contour *contour = &packer->grid->contour;
    const size_t bins = contour->groups[packer->group].bin_count;
    packer->packing->units = US_NEW(&contour->pool, double, bins, error);
    packer->own_units = US_NEW(&packer->work, double, bins, error);
    bool ok = packer->packing->units && packer->own_units;
    for (size_t leg = 0; ok && leg < US_MAX_LEGS && leg < contour->leg_count; leg++) {
        const size_t size = packer->shape.dimensions[leg];
        ok = find_sizes(packer, leg, error);
        for (size_t eigen = 0; ok && eigen < US_INPUTS; eigen++)
            if (packer->used[leg][eigen])
                ok = (packer->packing->bases[leg][eigen].vectors =
                          US_NEW(&contour->pool, double, size *size, error));
    }
    for (size_t member = 0; ok && member < MEMBERS; member++) {
        struct us_pool pool = {0};
        ok = weigh_member(packer, member, &pool, error);
        us_pool_free(&pool);
    }
    for (size_t place = 0; ok && place < bins; place++)
        if (packer->packing->units[place] == 0)
            packer->packing->units[place] = 1;
    return ok && sum_grams(packer, error) && find_leg_bases(packer, 0, error) &&
           (contour->leg_count == 1 || find_leg_bases(packer, 1, error));
}

/* core = U1 M U2^T / unit. The scratch has room for three matrices. */
static void rotate_row(const struct packer *packer, struct source *source, double *scratch)
{
    const int rows = (int)packer->shape.dimensions[0], columns = (int)packer->shape.dimensions[1];
    const size_t size = (size_t)rows * (size_t)columns;
    double *matrix = scratch, *half = scratch + size,
           *core = columns > 1 ? scratch + 2 * size : half;
    for (size_t b = 0; b < packer->block_count; b++) {
        const size_t block = packer->blocks[b];
        if (!source->row->full->blocks[block])
            continue;
        us_block_to_matrix(&packer->shape, packer->packing, block, source->row->full->blocks[block],
                           matrix);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, columns, rows,
                    1 / packer->packing->units[source->place],
                    packer->packing->bases[0][us_block_eigen(block, 0)].vectors, rows, matrix,
                    columns, 0, half, columns);
        if (columns > 1)
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, columns, columns, 1, half,
                        columns, packer->packing->bases[1][us_block_eigen(block, 1)].vectors,
                        columns, 0, core, columns);
        for (size_t i = 0; i < size; i++)
            source->core[b * size + i] = (float)core[i];
    }
}

static bool rank_entries(struct packer *packer, us_error *error)
{
    const size_t columns = packer->shape.dimensions[1],
                 size = packer->shape.dimensions[0] * columns;
    const size_t count = packer->entry_count = packer->block_count * size;
    double *scratch = US_NEW(&packer->work, double, 3 * size, error);
    double *energies = US_NEW(&packer->work, double, count, error);
    float *cores = US_NEW(&packer->work, float, packer->source_count *count, error);
    packer->importance = US_NEW(&packer->work, double, count, error);
    packer->ranking = US_NEW(&packer->work, size_t, count, error);
    if (!scratch || !energies || !cores || !packer->importance || !packer->ranking)
        return false;
    /* Any model lies mostly along the anchor, whose coordinate is thus the root of n. */
    for (size_t entry = 0; entry < count; entry++)
        packer->importance[entry] =
            (entry % size < columns ? (double)packer->shape.nodes[0] : 1) *
            (entry % columns == 0 ? fmax(1, (double)packer->shape.nodes[1]) : 1);
    for (size_t s = 0; s < packer->source_count; s++) {
        const float *core = packer->sources[s].core = cores + s * count;
        rotate_row(packer, &packer->sources[s], scratch);
        for (size_t entry = 0; entry < count; entry++)
            energies[entry] -= packer->importance[entry] * core[entry] * core[entry];
    }
    for (size_t b = 0; b < packer->block_count; b++)
        energies[b * size] = -INFINITY;
    gsl_sort_index(packer->ranking, energies, 1, count);
    return true;
}

/* The square of the error, in the bin's unit, that rounding to single precision gives. */
static double rounding_of(const struct packer *packer, const struct source *source)
{
    double energy = 0;
    for (size_t entry = 0; entry < packer->entry_count; entry++)
        energy += packer->importance[entry] * source->core[entry] * source->core[entry];
    return energy * FLT_EPSILON * FLT_EPSILON / 4;
}

/* The shortest row whose omitted entries stay within the allowance; adds their square to *lost. */
static size_t length_of(const struct packer *packer, const struct source *source, double allowance,
                        double *lost)
{
    double tail = 0;
    size_t length = packer->entry_count;
    for (; length > 0; length--) {
        const size_t entry = packer->ranking[length - 1];
        const double energy = packer->importance[entry] * source->core[entry] * source->core[entry];
        if (tail + energy > (length > packer->block_count ? allowance : 0))
            break;
        tail += energy;
    }
    *lost += tail;
    return length;
}

/* Packs the rows of one calculation's bin, which follow each other from `first`. */
static bool store_bin(struct packer *packer, const struct source *first, size_t count,
                      us_error *error)
{
    struct us_grid_bin *bin = first->bin;
    const size_t order_count = bin->order_count;
    const double allowed = PACKING_SHARE * packer->grid->contour.tolerance;
    us_grid_bin_clear(bin);
    bin->order_count = order_count;
    if (!(bin->rows = US_NEW(&bin->body, struct us_row_of_sigma, count, error)))
        return false;
    double lost = 0;
    for (size_t r = 0; r < count; r++) {
        struct us_row_of_sigma *row = &bin->rows[r];
        lost += rounding_of(packer, first + r);
        row->length =
            length_of(packer, first + r, allowed * allowed / (double)first->siblings, &lost);
        if (!(row->packed = US_NEW(&bin->body, float, row->length, error)))
            return false;
        for (size_t f = 0; f < row->length; f++)
            row->packed[f] = first[r].core[packer->ranking[f]];
        if (row->length > packer->packing->feature_count)
            packer->packing->feature_count = row->length;
    }
    bin->packing_loss = hypot(bin->packing_loss, sqrt(lost) * packer->packing->units[first->place]);
    return true;
}

/* Keeps of each basis what the features use, and numbers the coordinates. */
static bool store_features(struct packer *packer, us_error *error)
{
    struct us_packing *packing = packer->packing;
    const size_t columns = packer->shape.dimensions[1],
                 size = packer->shape.dimensions[0] * columns;
    packing->features =
        US_NEW(&packer->grid->contour.pool, int32_t, packing->feature_count * US_MAX_LEGS, error);
    if (!packing->features)
        return false;
    for (size_t leg = 0; leg < US_MAX_LEGS && leg < packer->grid->contour.leg_count; leg++) {
        size_t offset = 0;
        for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
            struct us_packing_basis *basis = &packing->bases[leg][eigen];
            for (size_t f = 0; f < packing->feature_count; f++) {
                const size_t entry = packer->ranking[f];
                if (us_block_eigen(packer->blocks[entry / size], leg) != eigen)
                    continue;
                const size_t coordinate = leg == 0 ? entry % size / columns : entry % columns;
                packing->features[f * US_MAX_LEGS + leg] = (int32_t)(offset + coordinate);
                basis->rank = coordinate < basis->rank ? basis->rank : coordinate + 1;
            }
            basis->sizes = basis->rank > 0 ? basis->sizes : NULL;
            offset += basis->rank;
        }
    }
    packing->packed = true;
    return true;
}

static bool single_precision_serves(const struct packer *packer)
{
    const double tolerance = packer->grid->contour.tolerance;
    for (size_t s = 0; s < packer->source_count; s++) {
        const size_t place = packer->sources[s].place;
        const double share = sqrt(rounding_of(packer, &packer->sources[s])) / tolerance;
        const double own_unit = packer->own_units[place];
        if (!(share <= MEMBER_ROUNDING_SHARE) ||
            (own_unit > 0 && share * packer->packing->units[place] > ROUNDING_SHARE * own_unit))
            return false;
    }
    return true;
}

static bool pack(struct packer *packer, us_error *error)
{
    if (!collect_sources(packer, error) || !find_bases(packer, error) ||
        !rank_entries(packer, error))
        return false;
    if (!single_precision_serves(packer))
        return true;
    for (size_t first = 0, end = 0; first < packer->source_count; first = end) {
        while (end < packer->source_count && packer->sources[end].bin == packer->sources[first].bin)
            end++;
        if (!store_bin(packer, &packer->sources[first], end - first, error))
            return false;
    }
    return store_features(packer, error);
}

bool us_pack_group(struct us_grid *grid, size_t group, us_error *error)
{
    const struct us_contour *contour = &grid->contour;
    grid->packings[group] = (struct us_packing){0};
    if (contour->groups[group].surface || ROUNDING_SHARE * contour->tolerance < 4 * FLT_EPSILON)
        return true;
    struct packer packer = {.grid = grid,
                            .group = group,
                            .packing = &grid->packings[group],
                            .shape = us_matrix_shape(&contour->groups[group], contour->leg_count)};
    us_basis_init(&packer.basis, us_model_theory(contour->folding.model));
    const bool ok = pack(&packer, error);
    if (!grid->packings[group].packed)
        grid->packings[group] = (struct us_packing){0};
    us_pool_free(&packer.work);
    return ok;
}

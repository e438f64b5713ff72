/* The baseline: an FK table of made-up numbers, in single precision. */
#ifndef BENCH_FK_H
#define BENCH_FK_H

#include "base/pool.h"

#include <gsl/gsl_cblas.h>

/* The non-zero numbers of a real FK table: for a DIS point, and for a hadronic bin, which has 9
 * blocks of flavour pairs on 40 x 40 nodes in x. */
enum { FK_DIS_COLUMNS = 220, FK_HADRONIC_COLUMNS = 9 * 40 * 40 };

struct fk_table {
    size_t bins, width;
    float *numbers, *input, *values;
};

static inline bool fk_make(struct fk_table *table, size_t bins, size_t width, struct us_pool *pool,
                           us_error *error)
{
    *table = (struct fk_table){bins, width, US_NEW(pool, bins * width, float, error),
                               US_NEW(pool, width, float, error), US_NEW(pool, bins, float, error)};
    if (!table->numbers || !table->input || !table->values)
        return false;
    for (size_t i = 0; i < bins * width; i++)
        table->numbers[i] = table->input[i % width] = 1 / (1 + (float)i);
    return true;
}

/* Only the product: the table's input, the PDFs at its nodes, is taken as given. */
static inline void fk_multiply(const struct fk_table *table)
{
    cblas_sgemv(CblasRowMajor, CblasNoTrans, (int)table->bins, (int)table->width, 1, table->numbers,
                (int)table->width, table->input, 1, 0, table->values, 1);
}

#endif

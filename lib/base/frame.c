#include "base/frame.h"

#include <math.h>

bool us_all_finite(enum us_number_type type, const void *numbers, size_t count)
{
    /* 0 x is 0, or NaN if x is not finite; the sums need no branch, so they are vectorised. */
    double sum = 0;
    if (type == US_DOUBLE) {
        const double *values = numbers;
#pragma omp simd reduction(+ : sum)
        for (size_t i = 0; i < count; i++)
            sum += 0 * values[i];
    } else if (type == US_FLOAT) {
        const float *values = numbers;
        float single_sum = 0;
#pragma omp simd reduction(+ : single_sum)
        for (size_t i = 0; i < count; i++)
            single_sum += 0 * values[i];
        sum = single_sum;
    }
    return !isnan(sum);
}

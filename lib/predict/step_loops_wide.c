/* The step's loops for AVX2. */
#include "math/vector.h"
#include "predict/step_loops.h"

#ifdef US_X86
#include <immintrin.h>

enum { LANES = 8 };
#define TARGET US_WIDE

TARGET US_INLINE __m256 widen(const int16_t *counts)
{
    return _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128((const void *)counts)));
}

#define pair_quickly(pairing, features) false

#include "predict/step_loops_body.h"
#endif

const struct us_step_loops *us_wide_loops(void)
{
#ifdef US_X86
    if (us_wide_vectors())
        return &LOOPS;
#endif
    return NULL;
}

/* The step's loops for AVX-512. */
#include "math/vector.h"
#include "predict/step_loops.h"

#ifdef US_X86
#include <immintrin.h>

enum { LANES = 16 };
#define TARGET __attribute__((target("avx512f,fma")))

TARGET US_INLINE __m512 widen(const int16_t *counts)
{
    return _mm512_cvtepi32_ps(_mm512_cvtepi16_epi32(_mm256_loadu_si256((const void *)counts)));
}

#include "predict/step_loops_body.h"
#endif

const struct us_step_loops *us_widest_loops(void)
{
#ifdef US_X86
    if (__builtin_cpu_supports("avx512f"))
        return &LOOPS;
#endif
    return NULL;
}

/* The step's loops for AVX-512. */
#include "math/vector.h"
#include "predict/step_loops.h"

#ifdef US_X86
#include <immintrin.h>

enum { LANES = 16 };
#define TARGET US_WIDEST

TARGET US_INLINE __m512 widen(const int16_t *counts)
{
    return _mm512_cvtepi32_ps(_mm512_cvtepi16_epi32(_mm256_loadu_si256((const void *)counts)));
}

/* One instruction picks among 32 numbers, and the higher bits of a place choose among those. */
TARGET US_INLINE __m512 look_up(const __m512 table[US_HELD_COORDINATES / LANES], __m512i places)
{
    enum { PICKS = US_HELD_COORDINATES / LANES / 2 };
    __m512 picks[PICKS];
#pragma GCC unroll 8
    for (size_t k = 0; k < PICKS; k++)
        picks[k] = _mm512_permutex2var_ps(table[2 * k], places, table[2 * k + 1]);
    const __mmask16 by_32 = _mm512_test_epi32_mask(places, _mm512_set1_epi32(32));
    const __mmask16 by_64 = _mm512_test_epi32_mask(places, _mm512_set1_epi32(64));
    const __mmask16 by_128 = _mm512_test_epi32_mask(places, _mm512_set1_epi32(128));
    const __m512 low = _mm512_mask_blend_ps(by_64, _mm512_mask_blend_ps(by_32, picks[0], picks[1]),
                                            _mm512_mask_blend_ps(by_32, picks[2], picks[3]));
    return _mm512_mask_blend_ps(by_128, low, _mm512_mask_blend_ps(by_32, picks[4], picks[5]));
}

TARGET US_INLINE bool pair_quickly(const struct us_feature_list *pairing, float *features)
{
    if (pairing->counts[0] > US_HELD_COORDINATES || pairing->counts[1] > US_HELD_COORDINATES)
        return false;
    __m512 first[US_HELD_COORDINATES / LANES], second[US_HELD_COORDINATES / LANES];
#pragma GCC unroll 16
    for (size_t v = 0; v < US_HELD_COORDINATES / LANES; v++) {
        first[v] = _mm512_loadu_ps(pairing->own[0] + v * LANES);
        second[v] = _mm512_loadu_ps(pairing->own[1] + v * LANES);
    }
    const struct us_feature_list own = *pairing;
    for (size_t f = 0; f < own.count; f += LANES) {
        const __m512i places = _mm512_loadu_si512(own.features + f);
        _mm512_storeu_ps(features + f,
                         look_up(first, places) * look_up(second, _mm512_srli_epi32(places, 16)));
    }
    return true;
}

#include "predict/step_loops_body.h"
#endif

const struct us_step_loops *us_widest_loops(void)
{
#ifdef US_X86
    if (us_widest_vectors())
        return &LOOPS;
#endif
    return NULL;
}

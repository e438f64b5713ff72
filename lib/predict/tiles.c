#include "predict/tiles.h"

#include <math.h>
#include <string.h>

enum { MANTISSA_BITS = 52, EXPONENT_MASK = 0x7ff, BIAS = 1023 };
/* A quantum must be a normal float. */
enum { LEAST_EXPONENT = -120, MOST_EXPONENT = 100 };

/* The highest power of two of which a non-zero number is a multiple. */
static int lowest_bit(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return (int)(bits >> MANTISSA_BITS & EXPONENT_MASK) - BIAS - MANTISSA_BITS +
           __builtin_ctzll(bits | UINT64_C(1) << MANTISSA_BITS);
}

/* What one bin's numbers span, from the end of its row back to some feature. */
struct span {
    int exponent;
    double limit, largest;
};

static bool widen_span(struct span *span, double number)
{
    const int bit = number != 0 ? lowest_bit(number) : MOST_EXPONENT;
    if (bit < span->exponent)
        *span = (struct span){bit, ldexp(INT16_MAX, bit), span->largest};
    span->largest = fabs(number) > span->largest ? fabs(number) : span->largest;
    return span->largest <= span->limit && bit >= LEAST_EXPONENT;
}

/* Makes the tail as long as 16 bits can hold it. */
static void find_tail(struct us_strip *strip, size_t bin_count, const double *numbers)
{
    struct span spans[US_TILE_BINS];
    for (size_t b = 0; b < US_TILE_BINS; b++)
        spans[b] = (struct span){MOST_EXPONENT, ldexp(INT16_MAX, MOST_EXPONENT), 0};
    for (strip->head = strip->width; strip->head > 0; strip->head -= US_STRIP_STEP) {
        struct span wider[US_TILE_BINS];
        memcpy(wider, spans, sizeof spans);
        bool fits = true;
        for (size_t f = strip->head - US_STRIP_STEP; f < strip->head; f++)
            for (size_t b = 0; b < bin_count; b++)
                fits &= widen_span(&wider[b], numbers[f * US_TILE_BINS + b]);
        if (!fits)
            break;
        memcpy(spans, wider, sizeof spans);
    }
    for (size_t b = 0; b < bin_count; b++)
        strip->quanta[b] = ldexpf(1, spans[b].exponent);
}

bool us_strip_fill(struct us_strip *strip, size_t bin_count, const double *numbers,
                   struct us_pool *pool, us_error *error)
{
    find_tail(strip, bin_count, numbers);
    const size_t head = strip->head;
    strip->floats = US_NEW(pool, head * bin_count + US_TILE_BINS, float, error);
    strip->counts = US_NEW(pool, (strip->width - head) * bin_count + US_TILE_BINS, int16_t, error);
    if (!strip->floats || !strip->counts)
        return false;
    for (size_t b = 0; b < bin_count; b++) {
        const double over_quantum = 1 / (double)strip->quanta[b];
        for (size_t f = 0; f < head; f++)
            strip->floats[f * bin_count + b] = (float)numbers[f * US_TILE_BINS + b];
        for (size_t f = head; f < strip->width; f++)
            strip->counts[(f - head) * bin_count + b] =
                (int16_t)(numbers[f * US_TILE_BINS + b] * over_quantum);
    }
    return true;
}

double us_strip_smooth_product(const struct us_strip *strip, size_t bin_count, size_t bin,
                               const double *features)
{
    double sum = 0;
    for (size_t f = strip->width; f-- > strip->head;)
        sum += strip->counts[(f - strip->head) * bin_count + bin] * features[f];
    sum *= strip->quanta[bin];
    for (size_t f = strip->head; f-- > 0;)
        sum += strip->floats[f * bin_count + bin] * features[f];
    return sum;
}

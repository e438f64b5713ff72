#include "base/checksum.h"

/* Independent lanes keep the multiplier busy. */
enum { LANES = 4, WORD_BYTES = sizeof(uint64_t), STRIPE_BYTES = LANES * WORD_BYTES };

static inline void add_stripe(uint64_t lanes[LANES], const unsigned char *stripe)
{
    lanes[0] = us_checksum_step(lanes[0], us_load_word(stripe));
    lanes[1] = us_checksum_step(lanes[1], us_load_word(stripe + WORD_BYTES));
    lanes[2] = us_checksum_step(lanes[2], us_load_word(stripe + 2 * WORD_BYTES));
    lanes[3] = us_checksum_step(lanes[3], us_load_word(stripe + 3 * WORD_BYTES));
}

uint64_t us_checksum(uint64_t seed, const void *bytes, size_t size)
{
    uint64_t lanes[LANES] = {1, 2, 3, 4};
    const unsigned char *stripe = bytes;
    for (size_t i = 0; i < size / STRIPE_BYTES; i++, stripe += STRIPE_BYTES)
        add_stripe(lanes, stripe);
    unsigned char last[STRIPE_BYTES] = {0};
    if (size % STRIPE_BYTES > 0)
        memcpy(last, stripe, size % STRIPE_BYTES);
    add_stripe(lanes, last);

    uint64_t sum = us_checksum_step(seed, size);
    for (int lane = 0; lane < LANES; lane++)
        sum = us_checksum_step(sum, lanes[lane]);
    return sum;
}

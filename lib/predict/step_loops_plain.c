/* The step's loops for any processor. */
#include "math/vector.h"

#include <stdint.h>

enum { LANES = 4 };
#define TARGET

US_INLINE us_four_floats widen(const int16_t *counts)
{
    return (us_four_floats){counts[0], counts[1], counts[2], counts[3]};
}

#define pair_quickly(pairing, features) false

#include "predict/step_loops_body.h"

const struct us_step_loops *us_plain_loops(void)
{
    return &LOOPS;
}

/* Prints this core's peak rate of double-precision arithmetic on our vector path, in Gflop/s. */
#include "math/vector.h"

#include <stdio.h>
#include <time.h>

enum { TURNS = 50000000, CHAINS = 10, ROUNDS = 3 };

/* Ten independent chains hide the latency of a fused multiply-add. */
US_INLINE void spin_body(double factor, double *result)
{
    const us_doubles one = {1, 2, 3, 4};
    us_doubles a = one, b = 2 * one, c = 3 * one, d = 4 * one, e = 5 * one;
    us_doubles f = 6 * one, g = 7 * one, h = 8 * one, i = 9 * one, j = 10 * one;
    for (int turn = 0; turn < TURNS; turn++) {
        a = a * factor + one, b = b * factor + one, c = c * factor + one, d = d * factor + one;
        e = e * factor + one, f = f * factor + one, g = g * factor + one, h = h * factor + one;
        i = i * factor + one, j = j * factor + one;
    }
    const us_doubles sum = a + b + c + d + e + f + g + h + i + j;
    *result += sum[0] + sum[1] + sum[2] + sum[3];
}

US_DISPATCH(spin, (double factor, double *result), (factor, result))

int main(void)
{
    static volatile double factor = 0.5;
    double best = 0, result = 0;
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t start = clock();
        spin(factor, &result);
        const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        const double rate = 2e-9 * CHAINS * US_DOUBLE_LANES * TURNS / seconds;
        best = rate > best ? rate : best;
    }
    printf("peak %.1f\n", best);
    return result > 0 ? 0 : 1;
}

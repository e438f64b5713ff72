#define US_WIDEST_FILE
#include "math/beta_body.h"

#ifdef US_X86
US_WIDEST bool us_beta_widest(const void *z, size_t count, double shift, double q, bool with_slopes,
                              void *beta)
{
    /* The last vector may be half full. */
    struct us_complex_batch points = *(const struct us_complex_batch *)z;
    const size_t last = (count - 1) / US_DOUBLE_LANES;
    for (size_t lane = count - last * US_DOUBLE_LANES; lane < US_DOUBLE_LANES; lane++) {
        points.re[last][lane] = points.re[last][0];
        points.im[last][lane] = points.im[last][0];
    }
    bool complete;
    stirling_body(&(struct us_beta_request){&points, last + 1, shift, q, with_slopes}, beta,
                  &complete);
    return complete;
}
#endif

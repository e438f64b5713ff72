/* assert_close for complex numbers. */
#ifndef TEST_NEAR_H
#define TEST_NEAR_H

#include "support.h"

#include <complex.h>

#define assert_near(value, expected, tolerance) \
    ck_assert_double_le(cabs((value) - (expected)), (tolerance)*cabs((double complex)(expected)))

#endif

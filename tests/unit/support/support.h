/* What every unit test shares. Tests run from the top of the project. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include <check.h>
#include <math.h>

/* Each test file defines this, and adds its tests to the case. */
void add_tests(TCase *tests);

/* Writes text to a file in a folder that is removed when the tests end; returns its path. */
const char *scratch_file(const char *name, const char *text);

#define assert_close(value, expected, tolerance) \
    ck_assert_double_le(fabs((value) - (expected)), (tolerance)*fabs(expected))

#endif

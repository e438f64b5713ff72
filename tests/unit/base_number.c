/* Numbers as text, against the C library's own conversions. */
#include "base/checksum.h"
#include "base/number.h"
#include "support/support.h"

#include <gsl/gsl_rng.h>
#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 30000 };

static double random_double(gsl_rng *rng)
{
    const uint64_t bits = (uint64_t)gsl_rng_get(rng) << 32 | gsl_rng_get(rng);
    double value;
    memcpy(&value, &bits, sizeof value);
    if (!isfinite(value) || gsl_rng_uniform(rng) < 0.5)
        return gsl_rng_uniform(rng) / 3 * pow(10, 30 * gsl_rng_uniform(rng) - 15);
    return value;
}

/* Check's assertions are too slow to call on every sample. */
static void expect_as_strtod(const char *text)
{
    double value = NAN;
    const double expected = strtod(text, NULL);
    const bool read = us_parse_number(text, &value);
    if (isfinite(expected) ? !read || us_double_bits(value) != us_double_bits(expected) : read)
        ck_abort_msg("%.60s read as %a, not %a", text, value, expected);
}

START_TEST(reads_as_strtod_does)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < SAMPLES; i++) {
        char text[64];
        snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*g", i % 23, random_double(rng));
        expect_as_strtod(text);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(rounds_near_ties_correctly)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < SAMPLES; i++) {
        const double low = random_double(rng);
        const long double middle = ((long double)low + nextafter(low, 0)) / 2;
        char text[1024];
        snprintf(text, sizeof text, "%.*Le", i % 100 ? 17 + i % 3 : 900, middle);
        expect_as_strtod(text);
    }
    gsl_rng_free(rng);
    const char *const hard[] = {"9007199254740993",
                                "9007199254740993.0000000000000000001",
                                "1e23",
                                "2.2250738585072011e-308",
                                "4.9e-324",
                                "2.4e-324",
                                "1.7976931348623158e308",
                                "1.8e308",
                                "-0",
                                "0e999999999999",
                                "1e-99999999999",
                                "0.000000000000000000000000000012345",
                                "18446744073709551616",
                                "+.5",
                                "5."};
    for (size_t i = 0; i < US_COUNT(hard); i++)
        expect_as_strtod(hard[i]);
}
END_TEST

START_TEST(reads_what_people_write)
{
    double value;
    ck_assert(us_parse_number(" 1.5D-3\t", &value) && value == 1.5e-3);
    ck_assert(us_parse_number("\xe2\x88\x92"
                              "2e\xe2\x88\x92"
                              "1",
                              &value) &&
              value == -0.2);
    ck_assert_str_eq(us_scan_number("12e+x", &value), "e+x");
    const char *const bad[] = {"",    ".",    "-",   "e5",  "1e",    "nan",
                               "inf", "0x10", "1,5", "1 2", "1.2.3", "--1"};
    for (size_t i = 0; i < US_COUNT(bad); i++)
        ck_assert_msg(!us_parse_number(bad[i], &value), "took '%s'", bad[i]);

    int64_t whole;
    ck_assert(us_parse_integer("1e6", &whole) && whole == 1000000);
    ck_assert(us_parse_integer("9223372036854775807", &whole) && whole == INT64_MAX);
    ck_assert(!us_parse_integer("9223372036854775808", &whole));
    ck_assert(!us_parse_integer("2.5", &whole));
}
END_TEST

START_TEST(digits_read_back)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < SAMPLES; i++) {
        const double value = i < 2098 ? ldexp(1, i - 1074) : random_double(rng);
        if (strtod(us_digits(value).text, NULL) != value)
            ck_abort_msg("%a written as %s", value, us_digits(value).text);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(digits_are_short)
{
    const char *const texts[] = {"0",
                                 "-0",
                                 "0.1",
                                 "-1250",
                                 "91.1876",
                                 "0.0001",
                                 "1e-05",
                                 "1.5e+16",
                                 "1e+23",
                                 "1e-300",
                                 "0.30000000000000004",
                                 "0.9999999999999999",
                                 "999999999999999.9",
                                 "1.7976931348623157e+308"};
    for (size_t i = 0; i < US_COUNT(texts); i++) {
        const struct us_digits digits = us_digits(strtod(texts[i], NULL));
        ck_assert_str_eq(digits.text, texts[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, reads_as_strtod_does);
    tcase_add_test(tests, rounds_near_ties_correctly);
    tcase_add_test(tests, reads_what_people_write);
    tcase_add_test(tests, digits_read_back);
    tcase_add_test(tests, digits_are_short);
}

#include "formats/lhapdf/output.h"

#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FOLDER_MODE = 0777 };

bool us_lhapdf_output_check(struct us_lhapdf_output *output, struct us_pool *pool, us_error *error)
{
    output->stem = us_lhapdf_stem(output->folder, pool, &output->name, error);
    if (!output->stem)
        return false;
    if (strchr(".-", output->name[0]) || strpbrk(output->name, " \t\n") ||
        2 * strlen(output->folder) + sizeof "/_0000.dat" > PATH_MAX)
        return us_fail(error, "'%s' cannot name a set; give a new folder, such as sets/MyFit",
                       output->folder);
    char path[PATH_MAX];
    struct stat status;
    us_lhapdf_path(output->stem, US_LHAPDF_INFO, "", path);
    return output->replace || stat(path, &status) != 0 ||
           us_fail(error, "%s exists; choose another name, or replace the set with --force", path);
}

bool us_lhapdf_output_start(const struct us_lhapdf_output *output, us_error *error)
{
    if (mkdir(output->folder, FOLDER_MODE) != 0 && errno != EEXIST)
        return us_fail(error, "cannot make the folder %s: %s", output->folder, strerror(errno));
    for (int member = US_LHAPDF_INFO; output->replace && member <= US_LHAPDF_MAX_MEMBER; member++) {
        char path[PATH_MAX];
        us_lhapdf_path(output->stem, member, "", path);
        if (remove(path) != 0 && errno != ENOENT)
            return us_fail(error, "cannot remove %s: %s", path, strerror(errno));
    }
    return true;
}

bool us_lhapdf_save(const struct us_lhapdf_output *output, int member, struct us_text *text,
                    us_error *error)
{
    char path[PATH_MAX];
    us_lhapdf_path(output->stem, member, "", path);
    bool ok = us_text_ok(text, error);
    if (ok) {
        FILE *file = fopen(path, "w");
        const bool written = file && fputs(us_text_string(text), file) >= 0;
        ok = (file && fclose(file) == 0 && written) ||
             us_fail(error, "cannot write %s: %s", path, strerror(errno));
        if (file && !ok)
            remove(path);
    }
    us_text_free(text);
    return ok;
}

void us_lhapdf_write_string(const char *key, const char *value, struct us_text *text)
{
    us_text_printf(text, "%s: ", key);
    us_text_scalar(text, value ? value : "");
    us_text_printf(text, "\n");
}

/* With a point and a signed exponent, which every YAML reader takes for a real number. */
void us_lhapdf_write_reals(const char *key, const double *values, size_t count,
                           struct us_text *text)
{
    us_text_printf(text, "%s: [", key);
    for (size_t i = 0; i < count; i++)
        us_text_printf(text, "%s%.16e", i > 0 ? ", " : "", values[i]);
    us_text_printf(text, "]\n");
}

void us_lhapdf_write_knots(const struct us_knots *knots, struct us_text *text)
{
    for (size_t k = 0; k < knots->count; k++)
        us_text_printf(text, "%.16e%c", knots->values[k], k + 1 < knots->count ? ' ' : '\n');
}

/* Even the smallest densities keep this relative precision. */
static const double LEAST_PRECISION = 1e-3;
static const double SMALLEST = 1e-99;
enum { NUMBER_SIZE = 24, DECIMAL = 10, MOST_ZEROS = 2 };

/* Without printf, which would take most of the time. */
static char *format_whole(long number, char *place)
{
    if (number < 0)
        *place++ = '-';
    char reversed[NUMBER_SIZE];
    size_t count = 0;
    do
        reversed[count++] = (char)('0' + labs(number % DECIMAL));
    while ((number /= DECIMAL) != 0);
    while (count > 0)
        *place++ = reversed[--count];
    return place;
}

/* As few characters as keep the value within the error: 1.2345, .01234 or 1234e-9. */
static char *format_density(double value, double error, char *place)
{
    if (!(fabs(value) > SMALLEST && isfinite(value)))
        return format_whole(0, place);
    int power = (int)floor(log10(2 * error)) + 1;
    double unit = pow(DECIMAL, power);
    if (fabs(rint(value / unit) * unit - value) > error) {
        unit /= DECIMAL;
        power--;
    }
    if (value < 0)
        *place++ = '-';
    char *end = format_whole(lround(fabs(value) / unit), place);
    const int digits = (int)(end - place), zeros = -power - digits;
    if (power == 0)
        return end;
    if (power > 0 || zeros > MOST_ZEROS) {
        *end++ = 'e';
        return format_whole(power, end);
    }
    const size_t padding = zeros > 0 ? (size_t)zeros : 0, decimals = (size_t)-power - padding;
    char *point = end - decimals;
    memmove(point + 1 + padding, point, decimals);
    *point = '.';
    memset(point + 1, '0', padding);
    return end + 1 + padding;
}

void us_lhapdf_write_row(const double *xf, size_t count, struct us_lhapdf_rounding rounding,
                         struct us_text *text)
{
    double floor = 0;
    for (size_t c = 0; c < count; c++)
        floor = fmax(floor, rounding.floor * fabs(xf[c]));
    char row[US_LHAPDF_MAX_IDS * NUMBER_SIZE + 1];
    char *end = row;
    for (size_t c = 0; c < count; c++) {
        const double size = fabs(xf[c]);
        end = format_density(xf[c],
                             fmin(rounding.error * fmax(size, floor), LEAST_PRECISION * size), end);
        *end++ = c + 1 < count ? ' ' : '\n';
    }
    *end = '\0';
    us_text_add(text, row);
}

/* Reading the numbers of either kind of body. */
#include "base/frame.h"
#include "base/number.h"

#include <math.h>

enum { FIRST_ARRAY_COUNT = 1 << 17, ARRAY_GROWTH = 4 };

static bool shortfall(const us_reader *reader, us_error *error)
{
    return us_source_fail(reader->source, error,
                          "the body holds less than the header says; make the file again");
}

static bool store(enum us_number_type type, double value, void *numbers, size_t index)
{
    if (type == US_DOUBLE) {
        ((double *)numbers)[index] = value;
        return true;
    }
    if (type == US_FLOAT) {
        ((float *)numbers)[index] = (float)value;
        return isfinite((float)value);
    }
    if (value != floor(value) || value < INT32_MIN || value > INT32_MAX)
        return false;
    ((int32_t *)numbers)[index] = (int32_t)value;
    return true;
}

static bool read_text_numbers(us_reader *reader, enum us_number_type type, void *numbers,
                              size_t count, us_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!*reader->cursor) {
            char *row;
            if (!us_reader_row(reader, &row, error))
                return false;
            if (!row)
                return shortfall(reader, error);
            reader->cursor = us_skip_blanks(row);
        }
        double value;
        const char *end = us_scan_number(reader->cursor, &value);
        if (!end || (*end && !us_is_blank(*end)) || !store(type, value, numbers, i))
            return us_source_fail(reader->source, error, "expected a %s number at '%.30s'",
                                  type == US_INT32 ? "whole" : "finite", reader->cursor);
        reader->cursor = us_skip_blanks(end);
        if (!*reader->cursor)
            reader->cursor = "";
    }
    return true;
}

bool us_reader_numbers(us_reader *reader, enum us_number_type type, void *numbers, size_t count,
                       us_error *error)
{
    if (!reader->binary)
        return read_text_numbers(reader, type, numbers, count, error);
    const size_t size = us_number_size(type);
    size_t got;
    if (!us_reader_bytes(reader, numbers, count * size, &got, error))
        return false;
    if (got < count * size)
        return shortfall(reader, error);
    us_little_endian(numbers, size, count);
    return us_all_finite(type, numbers, count) ||
           us_source_fail(reader->source, error,
                          "the body holds a number that is not finite; make the file again");
}

void *us_reader_array(us_reader *reader, enum us_number_type type, size_t count,
                      struct us_pool *pool, us_error *error)
{
    const size_t size = us_number_size(type);
    char *array = NULL;
    size_t done = 0;
    do {
        const size_t trusted = done == 0 ? FIRST_ARRAY_COUNT : ARRAY_GROWTH * done;
        const size_t total = count < trusted ? count : trusted;
        char *larger = us_pool_alloc(pool, total, size, error);
        if (larger && array)
            memcpy(larger, array, done * size);
        us_pool_release(pool, array);
        array = larger;
        if (!array || !us_reader_numbers(reader, type, array + done * size, total - done, error))
            return NULL;
        done = total;
    } while (done < count);
    return array;
}

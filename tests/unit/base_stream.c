/* Sources, and the frame of a stream. */

#include "base/stream.h"
#include "support/support.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { FEW = 5, MANY = 140000 }; /* more than one chunk, and than an array is first trusted with */

static us_error error;

struct bytes {
    char *data;
    size_t size;
};

static double sample(size_t i)
{
    return ldexp(1.0 / 3 + (double)i, (int)(i % 200) - 100);
}

static const float floats[] = {0.1F, -FLT_MAX, FLT_TRUE_MIN};
static const int32_t integers[] = {INT32_MIN, 0, INT32_MAX};

static void write_stream(FILE *file, size_t count, bool binary)
{
    struct us_text header = {0};
    us_text_printf(&header, "count: %zu\n", count);
    us_writer *writer = us_writer_open(file, "test", 1, &header, binary, &error);
    double *values = calloc(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = sample(i);
    us_writer_numbers(writer, US_DOUBLE, values, count);
    us_writer_numbers(writer, US_FLOAT, floats, US_COUNT(floats));
    us_writer_numbers(writer, US_INT32, integers, US_COUNT(integers));
    ck_assert(us_writer_finish(writer, "note 7", &error));
    us_writer_free(writer);
    us_text_free(&header);
    free(values);
}

static struct bytes make_stream(size_t count, bool binary)
{
    struct bytes bytes;
    FILE *file = open_memstream(&bytes.data, &bytes.size);
    write_stream(file, count, binary);
    fclose(file);
    return bytes;
}

/* Whether the reader takes the stream; *intact tells if it also held what was written. */
static bool read_stream(us_source *source, bool *intact)
{
    struct us_pool pool = {0};
    us_reader *reader = us_reader_open(source, "test", 1, &pool, &error);
    int64_t count = 0;
    const double *values = NULL;
    float singles[US_COUNT(floats)];
    int32_t wholes[US_COUNT(integers)];
    const char *trailer = NULL;
    const bool ok = reader &&
                    us_node_integer(us_node_require(us_reader_header(reader), "count", &error), 0,
                                    INT64_MAX, &count, &error) &&
                    (values = us_reader_array(reader, US_DOUBLE, (size_t)count, &pool, &error)) &&
                    us_reader_numbers(reader, US_FLOAT, singles, US_COUNT(singles), &error) &&
                    us_reader_numbers(reader, US_INT32, wholes, US_COUNT(wholes), &error) &&
                    us_reader_finish(reader, &trailer, &error);
    *intact = ok && strcmp(trailer, "note 7") == 0;
    for (size_t i = 0; *intact && i < (size_t)count; i++)
        *intact = values[i] == sample(i);
    for (size_t i = 0; *intact && i < US_COUNT(floats); i++)
        *intact = singles[i] == floats[i] && wholes[i] == integers[i];
    us_reader_free(reader);
    us_pool_free(&pool);
    return ok;
}

static bool accepts(const char *data, size_t size)
{
    bool intact;
    us_source *source = us_source_from_memory("stream", data, size, &error);
    const bool ok = read_stream(source, &intact);
    us_source_close(source);
    return ok;
}

START_TEST(joined_streams_read_back)
{
    struct bytes bytes;
    FILE *file = open_memstream(&bytes.data, &bytes.size);
    write_stream(file, MANY, true);
    write_stream(file, MANY / 10, false);
    write_stream(file, FEW, true);
    fclose(file);
    us_source *source = us_source_from_memory("streams", bytes.data, bytes.size, &error);
    for (int i = 0; i < 3; i++) {
        char kind[US_KIND_SIZE];
        bool intact, at_end;
        ck_assert(us_stream_peek_kind(source, kind, &error));
        ck_assert_str_eq(kind, "test");
        ck_assert_msg(read_stream(source, &intact) && intact, "%s", error.message);
        ck_assert(us_source_at_end(source, &at_end, &error) && at_end == (i == 2));
    }
    us_source_close(source);
    free(bytes.data);
}
END_TEST

START_TEST(every_cut_is_detected)
{
    const struct bytes bytes = make_stream(FEW, true);
    ck_assert(accepts(bytes.data, bytes.size));
    for (size_t size = 0; size < bytes.size; size++)
        ck_assert_msg(!accepts(bytes.data, size), "took %zu of %zu bytes", size, bytes.size);
    free(bytes.data);
}
END_TEST

START_TEST(every_changed_byte_is_detected)
{
    /* Beside each flipped bit, the bytes that a reader of text forgives. */
    static const char forgiven[] = {'\0', '\t', '\n', '\r', ' ', '#', '0'};
    const struct bytes bytes = make_stream(FEW, true);
    for (size_t at = 0; at < bytes.size; at++) {
        const char original = bytes.data[at];
        for (size_t k = 0; k < 8 + sizeof forgiven; k++) {
            bytes.data[at] = (char)(k < 8 ? original ^ (1 << k) : forgiven[k - 8]);
            if (bytes.data[at] != original && accepts(bytes.data, bytes.size))
                ck_abort_msg("took byte %zu as %d", at, bytes.data[at]);
        }
        bytes.data[at] = original;
    }
    free(bytes.data);
}
END_TEST

START_TEST(a_lost_chunk_is_detected)
{
    const struct bytes bytes = make_stream(MANY, true);
    const size_t chunk = 1 << 16;
    char *body = strchr(strstr(bytes.data, "#%binary"), '\n') + 1;
    memcpy(body + chunk, body + 2 * chunk, chunk);
    ck_assert(!accepts(bytes.data, bytes.size));
    ck_assert_ptr_nonnull(strstr(error.message, "checksum fails after byte 65536"));
    free(bytes.data);
}
END_TEST

START_TEST(a_header_cannot_claim_memory)
{
    static const char text[] = "#%unisigma test 1\n# count: 1000000000000000\n1 2 3\n#%end\n";
    ck_assert(!accepts(text, strlen(text)));
    ck_assert_ptr_nonnull(strstr(error.message, "less than the header says"));
}
END_TEST

START_TEST(a_nan_is_never_written)
{
    FILE *file = fopen("/dev/null", "w");
    us_writer *writer = us_writer_open(file, "test", 1, &(struct us_text){0}, _i, &error);
    us_writer_numbers(writer, US_FLOAT, (const float[]){1, 2, INFINITY}, 3);
    ck_assert(!us_writer_finish(writer, NULL, &error));
    us_writer_free(writer);
    fclose(file);
}
END_TEST

static void expect_line(us_source *source, const char *expected)
{
    char *line;
    ck_assert_msg(us_source_line(source, &line, &error), "%s", error.message);
    ck_assert_pstr_eq(line, expected);
}

#define BYTES(literal)               \
    {                                \
        literal, sizeof(literal) - 1 \
    }

START_TEST(encodings_and_line_ends_read_alike)
{
    static const struct bytes forms[] = {
        BYTES("a\n\n\xf0\x9d\x9b\xbc\n"),
        BYTES("\xef\xbb\xbf"
              "a\r\n\r\n\xf0\x9d\x9b\xbc"),
        BYTES("a\r\r\xf0\x9d\x9b\xbc\r"),
        BYTES("\xff\xfe"
              "a\0\r\0\n\0\n\0\x35\xd8\xfc\xde"),
        BYTES("\xfe\xff\0a\0\n\0\n\xd8\x35\xde\xfc\0\n"),
        BYTES("a\0\n\0\n\0\x35\xd8\xfc\xde"),
    };
    for (size_t i = 0; i < US_COUNT(forms); i++) {
        us_source *source = us_source_from_memory("text", forms[i].data, forms[i].size, &error);
        expect_line(source, "a");
        expect_line(source, "");
        expect_line(source, "\xf0\x9d\x9b\xbc");
        expect_line(source, NULL);
        ck_assert_uint_eq(us_source_line_number(source), 3);
        us_source_close(source);
    }
}
END_TEST

/* The writer stays open and silent, so reading too far would never return. */
START_TEST(a_dialogue_never_waits)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    us_source *source = us_source_open(path, &error);
    gzFile out = gzdopen(ends[1], _i ? "wb" : "wT");
    alarm(60);
    const char *const lines[] = {"", "1", "2 3"};
    for (size_t i = 0; i < US_COUNT(lines); i++) {
        gzprintf(out, "%s\n", lines[i]);
        gzflush(out, Z_SYNC_FLUSH);
        expect_line(source, lines[i]);
    }
    gzclose(out);
    expect_line(source, NULL);
    alarm(0);
    us_source_close(source);
    close(ends[0]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, joined_streams_read_back);
    tcase_add_test(tests, every_cut_is_detected);
    tcase_add_test(tests, every_changed_byte_is_detected);
    tcase_add_test(tests, a_lost_chunk_is_detected);
    tcase_add_test(tests, a_header_cannot_claim_memory);
    tcase_add_loop_test(tests, a_nan_is_never_written, 0, 2);
    tcase_add_test(tests, encodings_and_line_ends_read_alike);
    tcase_add_loop_test(tests, a_dialogue_never_waits, 0, 2);
}

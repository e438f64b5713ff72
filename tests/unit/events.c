/* The event reader's batches and checksum, and the public writer. */
#include "events/events.h"
#include "support/support.h"

#include <string.h>

static us_error error;

static const char header[] = "beams: [p]\nobservables: [x]\nbins: [[[0, 1]], [[1, 2]]]\n"
                             "terms: [{name: born, alphas: 0}]\nchannels: [[[21, 1]], [[2, 1]]]\n";

struct summary {
    bool ok;
    size_t rows;
    uint64_t trials, checksum;
};

static struct summary summarise(const char *path, size_t capacity)
{
    struct us_pool pool = {0};
    struct us_rows batch;
    us_source *source = us_source_open(path, &error);
    us_event_reader *reader = us_event_reader_open(source, &error);
    struct summary summary = {.ok = reader && us_rows_alloc(&batch, capacity, 2, &pool, &error)};
    while (summary.ok && (summary.ok = us_event_reader_next(reader, &batch, &error)) &&
           batch.count > 0)
        summary.rows += batch.count;
    if (summary.ok) {
        summary.trials = us_event_reader_trials(reader);
        summary.checksum = us_event_reader_checksum(reader);
    }
    us_event_reader_free(reader);
    us_source_close(source);
    us_pool_free(&pool);
    return summary;
}

static const char *write_run(bool binary, int rows, double last_weight, int64_t trials)
{
    const char *path = scratch_file("run", "");
    us_events *events = us_events_open(path, header, binary, &error);
    bool ok = events;
    for (int i = 0; ok && i < rows; i++) {
        const double weights[] = {1.0 / (i + 1), i + 1 == rows ? last_weight : -i};
        ok = us_events_add(events, i / 2, i % 2, 0, 1.0 / (i + 1), 7, 10 + i, 20, weights, 2,
                           &error);
    }
    ck_assert_msg(ok && us_events_finish(events, trials, &error), "%s", error.message);
    us_events_free(events);
    return path;
}

START_TEST(a_run_is_known_by_rows_and_trials)
{
    enum { ROWS = 3000 };
    const struct summary run = summarise(write_run(true, ROWS, 1, ROWS), 1000);
    ck_assert(run.ok && run.rows == ROWS && run.trials == ROWS);
    ck_assert_uint_eq(summarise(write_run(true, ROWS, 1, ROWS), 7).checksum, run.checksum);
    ck_assert_uint_eq(summarise(write_run(false, ROWS, 1, ROWS), 4096).checksum, run.checksum);
    ck_assert_uint_ne(summarise(write_run(true, ROWS, nextafter(1, 2), ROWS), 7).checksum,
                      run.checksum);
    ck_assert_uint_ne(summarise(write_run(true, ROWS, 1, ROWS + 1), 7).checksum, run.checksum);
    ck_assert(summarise(write_run(true, 0, 0, 5), 7).ok);
}
END_TEST

/* Grids on disk hold these checksums, so the formula must never change. */
START_TEST(the_checksum_of_a_stored_run_stays)
{
    ck_assert_uint_eq(summarise("tests/formats/events-1.bin", 2).checksum,
                      UINT64_C(3534273687544340033));
}
END_TEST

START_TEST(an_overlooked_failure_spoils_the_stream)
{
    const char *path = scratch_file("run", "");
    us_events *events = us_events_open(path, header, true, &error);
    const double weights[] = {1, _i == 0 ? NAN : 1};
    ck_assert(!us_events_add(events, 0, _i == 1 ? -1 : 0, 0, 0.5, 0, 10, 10, weights,
                             _i == 2 ? 1 : 2, &error));
    ck_assert(!us_events_finish(events, 1, &error));
    const char *const causes[] = {"weight of channel 1", "no bin -1", "has 2 channels"};
    ck_assert_msg(strstr(error.message, causes[_i]), "%s", error.message);
    us_events_free(events);
    ck_assert(!summarise(path, 1).ok);
}
END_TEST

START_TEST(a_bad_header_leaves_the_file_alone)
{
    const char *path = write_run(true, 1, 1, 1);
    ck_assert_ptr_null(us_events_open(path, "beams: [p]\nbinz: []\n", true, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "header:2: unknown key 'binz'"));
    ck_assert(summarise(path, 1).ok);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_run_is_known_by_rows_and_trials);
    tcase_add_test(tests, the_checksum_of_a_stored_run_stays);
    tcase_add_loop_test(tests, an_overlooked_failure_spoils_the_stream, 0, 3);
    tcase_add_test(tests, a_bad_header_leaves_the_file_alone);
}

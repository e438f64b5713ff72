/* Writing events. */
#include "base/limits.h"
#include "base/number.h"
#include "events/rows.h"

#include <inttypes.h>
#include <stdlib.h>

struct us_event_writer {
    us_writer *stream;
    bool binary;
    struct us_row_checker checker;
};

static bool within_limits(const struct us_event_header *header, us_error *error)
{
    const struct {
        size_t count, limit;
        const char *what;
    } counts[] = {{header->binning.bin_count, US_MAX_BINS, "bins"},
                  {header->binning.observable_count, US_MAX_OBSERVABLES, "observables"},
                  {header->leg_count, US_MAX_LEGS, "beams"},
                  {header->term_count, US_MAX_TERMS, "terms"},
                  {header->channel_count, US_MAX_CHANNELS, "channels"}};
    for (size_t i = 0; i < US_COUNT(counts); i++)
        if (counts[i].count == 0 || counts[i].count > counts[i].limit)
            return us_fail(
                error, "the events would have %zu %s; they need at least one, and the limit is %zu",
                counts[i].count, counts[i].what, counts[i].limit);
    return true;
}

us_event_writer *us_event_writer_open(FILE *file, const struct us_event_header *header, bool binary,
                                      us_error *error)
{
    if (!within_limits(header, error))
        return NULL;
    us_event_writer *writer = malloc(sizeof *writer);
    if (!writer) {
        us_error_set(error, "out of memory");
        return NULL;
    }
    struct us_text yaml = {0};
    us_event_header_write(header, &yaml);
    us_text_add(&yaml, "columns: [");
    us_names_write(us_row_columns(header->leg_count), &yaml);
    us_text_add(&yaml, "]\n");
    *writer = (us_event_writer){
        .stream = us_writer_open(file, "events", US_EVENTS_VERSION, &yaml, binary, error),
        .binary = binary,
        .checker = us_row_checker_for(header)};
    us_text_free(&yaml);
    if (writer->stream)
        return writer;
    free(writer);
    return NULL;
}

static void write_column(us_writer *stream, double value)
{
    const struct us_digits digits = us_digits(value);
    us_writer_bytes(stream, " ", 1);
    us_writer_bytes(stream, digits.text, strlen(digits.text));
}

static void write_text_row(const us_event_writer *writer, const struct us_row *row,
                           const double *weights)
{
    us_writer_printf(writer->stream, "%" PRIu64 " %" PRIu32 " %" PRIu32, row->trial, row->bin,
                     row->term);
    for (size_t leg = 0; leg < writer->checker.leg_count; leg++)
        write_column(writer->stream, row->x[leg]);
    write_column(writer->stream, row->mur);
    write_column(writer->stream, row->muf);
    for (size_t channel = 0; channel < writer->checker.channel_count; channel++)
        write_column(writer->stream, weights[channel]);
    us_writer_bytes(writer->stream, "\n", 1);
}

bool us_event_writer_row(us_event_writer *writer, const struct us_row *row, const double *weights,
                         us_error *error)
{
    struct us_row copy = *row;
    if (writer->checker.leg_count == 1)
        copy.x[1] = 0;
    if (!us_row_check(&writer->checker, &copy, weights, error)) {
        us_error_prefix(error, "row %" PRIu64 " of the events", writer->checker.row_count + 1);
        return false;
    }
    if (writer->binary) {
        us_row_little_endian(&copy);
        us_writer_bytes(writer->stream, &copy, sizeof copy);
        us_writer_numbers(writer->stream, US_DOUBLE, weights, writer->checker.channel_count);
    } else {
        write_text_row(writer, &copy, weights);
    }
    return us_writer_ok(writer->stream, error);
}

bool us_event_writer_rows(us_event_writer *writer, const struct us_rows *rows, us_error *error)
{
    for (size_t i = 0; i < rows->count; i++)
        if (!us_event_writer_row(writer, &rows->rows[i],
                                 &rows->weights[i * writer->checker.channel_count], error))
            return false;
    return true;
}

bool us_event_writer_finish(us_event_writer *writer, uint64_t trials, us_error *error)
{
    char trailer[sizeof "trials " + sizeof(struct us_digits)];
    snprintf(trailer, sizeof trailer, "trials %" PRIu64, trials);
    return us_trials_check(&writer->checker, trials, error) &&
           us_writer_finish(writer->stream, trailer, error);
}

void us_event_writer_free(us_event_writer *writer)
{
    if (writer)
        us_writer_free(writer->stream);
    free(writer);
}

/* The event writer of unisigma.h, whose arguments are all plain enough for Fortran. */
#include "events/events.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct us_events {
    FILE *file;
    us_event_writer *writer;
    size_t channel_count;
    bool stopped;
    us_error reason; /* why it takes nothing more */
};

static bool open_stream(us_events *events, const char *path, const struct us_event_header *header,
                        bool binary, us_error *error)
{
    events->channel_count = header->channel_count;
    events->file = strcmp(path, "-") == 0 ? stdout : fopen(path, "wb");
    if (!events->file)
        return us_fail(error, "%s: cannot create: %s", path, strerror(errno));
    events->writer = us_event_writer_open(events->file, header, binary, error);
    return events->writer != NULL;
}

us_events *us_events_open(const char *path, const char *header, bool binary, us_error *error)
{
    us_events *events = calloc(1, sizeof *events);
    if (!events) {
        us_error_set(error, "out of memory");
        return NULL;
    }
    struct us_pool pool = {0};
    struct us_event_header parsed;
    const struct us_node *tree = us_card_parse(&pool, "header", 1, header, error);
    const bool ok = tree && us_event_header_parse(tree, &pool, &parsed, error) &&
                    open_stream(events, path, &parsed, binary, error);
    us_pool_free(&pool);
    if (ok)
        return events;
    us_events_free(events);
    return NULL;
}

/* A caller who overlooks one failure must not end with a stream that looks whole. */
static bool stop(us_events *events, us_error *error)
{
    events->stopped = true;
    return us_fail(error, "%s", events->reason.message);
}

bool us_events_add(us_events *events, int64_t trial, int bin, int term, double x1, double x2,
                   double mur, double muf, const double *weights, int channel_count,
                   us_error *error)
{
    if (events->stopped)
        return stop(events, error);
    if ((size_t)channel_count != events->channel_count) {
        us_error_set(&events->reason,
                     "a row has %d weights, and the header has %zu channels; give one for each",
                     channel_count, events->channel_count);
        return stop(events, error);
    }
    const struct us_row row = {(uint64_t)trial, (uint32_t)bin, (uint32_t)term, {x1, x2}, mur, muf};
    return us_event_writer_row(events->writer, &row, weights, &events->reason) ||
           stop(events, error);
}

bool us_events_finish(us_events *events, int64_t trials, us_error *error)
{
    if (events->stopped ||
        !us_event_writer_finish(events->writer, (uint64_t)trials, &events->reason))
        return stop(events, error);
    const bool closed = events->file == stdout || fclose(events->file) == 0;
    events->file = NULL;
    if (!closed) {
        us_error_set(&events->reason, "cannot write the output: %s", strerror(errno));
        return stop(events, error);
    }
    events->stopped = true;
    us_error_set(&events->reason, "the events are already finished");
    return true;
}

void us_events_free(us_events *events)
{
    if (!events)
        return;
    us_event_writer_free(events->writer);
    if (events->file && events->file != stdout)
        fclose(events->file);
    free(events);
}

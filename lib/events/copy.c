/* Events from one form to the other. */
#include "events/events.h"

enum { BATCH_ROWS = 256 };

static bool copy_rows(us_event_reader *reader, us_event_writer *writer, struct us_rows *batch,
                      us_error *error)
{
    do {
        if (!us_event_reader_next(reader, batch, error) ||
            !us_event_writer_rows(writer, batch, error))
            return false;
    } while (batch->count > 0);
    return us_event_writer_finish(writer, us_event_reader_trials(reader), error);
}

bool us_events_copy(us_event_reader *reader, FILE *file, bool binary, us_error *error)
{
    const struct us_event_header *header = us_event_reader_header(reader);
    struct us_pool pool = {0};
    struct us_rows batch;
    us_event_writer *writer = us_event_writer_open(file, header, binary, error);
    const bool ok = writer &&
                    us_rows_alloc(&batch, BATCH_ROWS, header->channel_count, &pool, error) &&
                    copy_rows(reader, writer, &batch, error);
    us_event_writer_free(writer);
    us_pool_free(&pool);
    return ok;
}

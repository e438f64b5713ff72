/* The bytes beneath a source: a file or memory, then gzip and UTF-16 undone as its content asks. */
#ifndef US_BASE_FEED_H
#define US_BASE_FEED_H

#include "base/pool.h"

typedef struct us_feed us_feed;

/* Feeds live in the pool. The descriptor and the bytes are borrowed. */
us_feed *us_feed_from_file(struct us_pool *pool, int descriptor, us_error *error);
us_feed *us_feed_from_memory(struct us_pool *pool, const void *bytes, size_t size, us_error *error);
/* Looks at the first bytes, and returns a feed of plain UTF-8 or binary data. */
us_feed *us_feed_decode(struct us_pool *pool, us_feed *raw, us_error *error);

/* Waits for one byte, and takes what is there. *got is 0 only at the end. */
enum { US_FEED_MIN_ROOM = 16 };
bool us_feed_read(us_feed *feed, unsigned char *bytes, size_t room, size_t *got, us_error *error);

#endif

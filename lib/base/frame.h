/* What the reader and the writer of a stream agree on; see unisigma-stream(5). */
#ifndef US_BASE_FRAME_H
#define US_BASE_FRAME_H

#include "base/checksum.h"
#include "base/stream.h"

#include <inttypes.h>

#define US_FIRST_MARK "#%unisigma"
#define US_BINARY_MARK "#%binary"
#define US_END_MARK "#%end"

enum { US_WORD_BYTES = sizeof(uint64_t), US_MAX_TRAILER = 255 };

struct us_reader {
    us_source *source;
    const struct us_node *header;
    bool binary;
    bool ended;
    char trailer[US_MAX_TRAILER + 1];

    const char *cursor; /* in the line that numbers are being taken from */

    uint64_t checksum; /* of all that came before the next chunk */
    uint64_t offset;   /* of the next chunk in the body */
    const unsigned char *chunk;
    size_t chunk_left;
};

/* The word before a chunk: its size, then the size's complement. */
static inline uint64_t us_chunk_word(uint32_t size)
{
    return (uint64_t)(uint32_t)~size << 32 | size;
}

struct us_binary_line {
    char text[sizeof US_BINARY_MARK + 1 + 2 * US_WORD_BYTES];
};

/* The line that closes the header of a binary stream. */
static inline struct us_binary_line us_binary_line(uint64_t header_checksum)
{
    struct us_binary_line line;
    snprintf(line.text, sizeof line.text, "%s %016" PRIx64, US_BINARY_MARK, header_checksum);
    return line;
}

static inline size_t us_number_size(enum us_number_type type)
{
    return type == US_DOUBLE ? sizeof(double) : type == US_FLOAT ? sizeof(float) : sizeof(int32_t);
}

bool us_all_finite(enum us_number_type type, const void *numbers, size_t count);

#endif

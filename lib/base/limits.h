/* Limits on input, as stated in unisigma-stream(5). Each lies far above real use. */
#ifndef US_BASE_LIMITS_H
#define US_BASE_LIMITS_H

enum {
    US_MEBIBYTE = 1 << 20,
    US_MAX_LINE_BYTES = 16 * US_MEBIBYTE,
    US_MAX_BLANK_LINES = 1000000,          /* in a row */
    US_MAX_YAML_BYTES = 128 * US_MEBIBYTE, /* a card or a header, unpacked, aliases expanded */
    US_MAX_TABLE_NUMBERS = 1000000000,     /* in a fastNLO table */
    US_MAX_TABLE_NODES = 1000,             /* in x or in a scale, for one of its bins */
    US_MAX_CHUNK_BYTES = US_MEBIBYTE,

    US_MAX_YAML_DEPTH = 64,
    US_MAX_YAML_NODES = 10000000, /* aliases expanded */
    US_MAX_YAML_ANCHORS = 10000,
    US_MAX_YAML_ALIASES = 100000,

    US_MAX_BINS = 100000,
    US_MAX_OBSERVABLES = 16,
    US_MAX_TERMS = 1000,
    US_MAX_CHANNELS = 4096,
    US_MAX_CHANNEL_ENTRIES = 1024,
    US_MAX_ALPHAS_POWER = 16,
};

#endif

/* The header of an event stream: what its rows mean. Grids carry it on. */
#ifndef US_EVENTS_HEADER_H
#define US_EVENTS_HEADER_H

#include "events/binning.h"
#include "qcd/kernel.h"

/* The last is the hadron whose fragmentation functions are meant. */
enum us_beam { US_PROTON, US_ANTIPROTON, US_OBSERVED_HADRON };
enum { US_MAX_LEGS = 2 };

struct us_term {
    const char *name;
    int alphas;                                   /* the power that the weights leave out */
    const struct us_kernel *kernels[US_MAX_LEGS]; /* NULL for none */
    /* The weights are also to be divided by 1 + over[0] alphas + over[1] alphas^2, as a total cross
     * section has it. */
    double over[US_NNLO];
};

static inline bool us_term_is_divided(const struct us_term *term)
{
    return term->over[0] != 0 || term->over[1] != 0;
}

static inline double us_divisor(const double over[US_NNLO], double alphas)
{
    return 1 + alphas * (over[0] + alphas * over[1]);
}

/* Terms named threshold, ew or fk are no fixed order of QCD: the logarithms of the scales that
 * they need do not follow from the lower terms. */
bool us_term_is_fixed_order(const struct us_term *term);

struct us_channel_entry {
    int partons[US_MAX_LEGS]; /* the actual partons, as indices below US_PARTONS */
    double factor;
};

struct us_channel {
    size_t entry_count;
    struct us_channel_entry *entries;
};

/* Charm and bottom, in the order of a theory's masses. */
enum { US_MASSIVE_QUARKS = 2 };

/* The pole masses in GeV that the weights depend on, or zeros. With a fixed nf the quarks are no
 * partons. With the model's nf, the weights subtract what its evolution makes of them. */
struct us_stream_masses {
    double values[US_MASSIVE_QUARKS];
    enum us_order evolution; /* the order that they subtract; US_LO if any will do */
};

struct us_event_header {
    struct us_binning binning;
    enum us_kind_name kind; /* of every leg */
    size_t leg_count;
    enum us_beam beams[US_MAX_LEGS];
    size_t term_count;
    struct us_term *terms;
    size_t channel_count;
    struct us_channel *channels;
    int nf;            /* of the matrix elements, or US_VARIABLE_NF for the model's */
    bool exact_scales; /* scales: exact */
    struct us_stream_masses masses;
    size_t history_count;
    const char **history; /* where the stream came from: commands, cards, seeds */
};

static inline bool us_has_masses(const struct us_event_header *events)
{
    return events->masses.values[0] > 0;
}

/* The result points into header and pool. Keys in also_known (ended by NULL, or NULL) belong to
 * the caller. */
bool us_event_header_read(const struct us_node *header, const char *const *also_known,
                          struct us_pool *pool, struct us_event_header *events, us_error *error);
/* Everything but the key `columns`. */
void us_event_header_write(const struct us_event_header *events, struct us_text *yaml);
/* A deep copy. */
bool us_event_header_copy(const struct us_event_header *from, struct us_pool *pool,
                          struct us_event_header *to, us_error *error);
/* Adds a line to the history. */
bool us_event_header_record(struct us_event_header *events, const char *line, struct us_pool *pool,
                            us_error *error);

/* The keys kind, terms, channels, nf, scales and masses alone, for a grid; the beams must be set.
 */
bool us_event_terms_read(const struct us_node *header, struct us_pool *pool,
                         struct us_event_header *events, us_error *error);
void us_event_terms_write(const struct us_event_header *events, struct us_text *yaml);

/* The key `history` alone; if it is absent, nothing is set. */
bool us_history_read(const struct us_node *header, struct us_pool *pool, const char ***history,
                     size_t *count, us_error *error);
void us_history_write(const char *const *history, size_t count, struct us_text *yaml);

/* The key `beams` alone, for a contour. */
bool us_beams_read(const struct us_node *header, enum us_beam beams[US_MAX_LEGS], size_t *leg_count,
                   us_error *error);
void us_beams_write(const enum us_beam beams[US_MAX_LEGS], size_t leg_count, struct us_text *yaml);

#endif

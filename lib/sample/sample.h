/* One pass over an event stream, shared by mkcontour and accumulate. */
#ifndef US_SAMPLE_SAMPLE_H
#define US_SAMPLE_SAMPLE_H

#include "events/events.h"
#include "model/model.h"
#include "sample/densities.h"
#include "sample/plane.h"
#include "sample/tally.h"

struct us_sample;

struct us_sample_request {
    const us_model *model; /* the tuning model */
    double tolerance;
    struct us_spacing spacing;
    bool folded;
    int threads;
    /* Takes over a bin's planes, which are then emptied: at the end, and before that whenever they
     * fill too much memory. Threads call it for different bins at once. If NULL the planes stay. */
    bool (*drain)(const struct us_sample *sample, size_t bin, void *context, us_error *error);
    void *context;
};

struct us_sample {
    struct us_pool pool;
    struct us_sample_request request;
    const struct us_event_header *header;
    struct us_layout layout;
    struct us_lattice lattice;
    double *scale_nodes;
    double *x_nodes;
    size_t stride; /* room for the channels of one cell */
    struct us_densities densities;
    struct us_tally tally;
    struct us_planes *planes; /* [bin] */
};

/* Reads the stream to its end. The sample must not move, and is to be freed after a failure too. */
bool us_sample_read(struct us_sample *sample, us_event_reader *reader,
                    const struct us_sample_request *request, us_error *error);
void us_sample_free(struct us_sample *sample);

/* The region that the nodes of all planes cover. */
struct us_reach us_sample_reach(const struct us_sample *sample);

#endif

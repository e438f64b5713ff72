/* What the processes with an observed hadron share. The model holds the fragmentation functions of
 * one hadron, such as the positive pion; those of its antiparticle have quarks and antiquarks
 * exchanged. */
#ifndef US_PROCESS_COMMON_OBSERVED_H
#define US_PROCESS_COMMON_OBSERVED_H

#include "process/common/point_sets.h"
#include "process/process.h"

/* The numbers are those of a data file's condition `charge`. */
enum us_charge { US_MINUS = -1, US_BOTH_CHARGES, US_PLUS };

/* The key `charge`; NULL gives the model's own hadron. */
bool us_charge_read(const struct us_node *node, enum us_charge *charge, us_error *error);
/* Lets a data file's condition take the place of the key. */
bool us_charge_follow(const struct us_point_set *set, const struct us_dataset *data,
                      enum us_charge *charge, us_error *error);

/* Makes the header one of fragmentation functions, with a channel for each parton up to nf. */
bool us_observed_header(int nf, struct us_pool *pool, struct us_event_header *header,
                        us_error *error);
/* Emits, into those channels, the weights with which the partons turn into the observed hadrons. */
void us_emit_partons(us_sink *sink, const struct us_row *row, const double weights[US_PARTONS],
                     int nf, enum us_charge charge, double factor);

/* A rule for the mean over a bin of z: the sum of weights times values. A point is one node. */
enum { US_MOST_Z_NODES = 256 };
struct us_z_rule {
    size_t count;
    double z[US_MOST_Z_NODES], weights[US_MOST_Z_NODES];
};

/* A bin may reach beyond 1, where nothing is made. */
bool us_z_check(struct us_interval z, us_error *error);
void us_z_rule_make(struct us_interval z, struct us_z_rule *rule);

#endif

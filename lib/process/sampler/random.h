/* Random numbers addressed by seed and counter: Philox4x32-10 (Salmon, Moraes, Dror and Shaw,
 * SC11). Unlike with GSL's generators, streams cannot overlap, and any trial can be made without
 * those before it. */
#ifndef US_PROCESS_SAMPLER_RANDOM_H
#define US_PROCESS_SAMPLER_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Each triple names its own sequence of numbers. */
struct us_random_address {
    uint64_t seed;
    uint32_t stream;
    uint64_t trial;
};

/* Replaces the counter by its four random words. */
void us_philox(uint64_t key, uint32_t words[4]);
/* The first `count` numbers at the address, in 0 < u < 1. */
void us_random_numbers(struct us_random_address address, double *u, size_t count);

#endif

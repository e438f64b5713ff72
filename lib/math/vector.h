/* Vector code, chosen at run time.
 *
 * A hot loop is written once, as a US_INLINE function on the vector types below, and is called
 * from two wrappers: a plain one, and one marked US_WIDE. us_wide_vectors() picks between them.
 * A file that first defines US_WIDEST_FILE gets vectors twice as long, for AVX-512. */
#ifndef US_MATH_VECTOR_H
#define US_MATH_VECTOR_H

#include <stdbool.h>

#if defined(__x86_64__) && !defined(US_PORTABLE)
#define US_X86
#define US_WIDE __attribute__((target("avx2,fma")))

static inline bool us_wide_vectors(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

#define US_WIDEST __attribute__((target("avx512f,avx512dq,fma")))

static inline bool us_widest_vectors(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}
#else
#define US_WIDE

static inline bool us_wide_vectors(void)
{
    return false;
}
#endif

#if defined(US_X86) && defined(US_WIDEST_FILE)
#define US_INLINE static inline __attribute__((always_inline)) US_WIDEST
enum { US_DOUBLE_LANES = 8 };
#else
#define US_INLINE static inline __attribute__((always_inline))
enum { US_DOUBLE_LANES = 4 };
#endif

/* Defines `static void name(parameters)`, which runs name##_body(arguments) on the best path. */
#define US_DISPATCH(name, parameters, arguments) \
    static US_WIDE void name##_wide parameters   \
    {                                            \
        name##_body arguments;                   \
    }                                            \
    static void name parameters                  \
    {                                            \
        if (us_wide_vectors())                   \
            name##_wide arguments;               \
        else                                     \
            name##_body arguments;               \
    }

/* These may lie at any address that suits one element. */
enum { US_FLOAT_LANES = 8 };
typedef double us_doubles __attribute__((vector_size(8 * US_DOUBLE_LANES), aligned(8), may_alias));
typedef float us_four_floats __attribute__((vector_size(16), aligned(4), may_alias));
typedef float us_floats __attribute__((vector_size(32), aligned(4), may_alias));

#endif

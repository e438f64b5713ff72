/* A published set of PDFs in the format of LHAPDF6 (Buckley et al., arXiv:1412.7420): a folder NAME
 * with NAME.info and a file NAME_0000.dat, ... for each member. Values are those of LHAPDF 6.5.
 * A set and its members live in the pools that they were read with, and are never changed, so
 * threads may share them. Scales and masses are in GeV. */
#ifndef US_FORMATS_LHAPDF_SET_H
#define US_FORMATS_LHAPDF_SET_H

#include "formats/lhapdf/alphas.h"

enum { US_LHAPDF_MAX_MEMBER = 9999, US_LHAPDF_MAX_IDS = 64 };

/* Here a scale on a threshold has the lower number of flavours; in LHAPDF it has the upper. */
#define US_LHAPDF_JUST_BELOW (1 - 1e-13)

struct us_lhapdf_set {
    const char *name;
    const char *stem;    /* FOLDER/NAME, with which the paths of its files start */
    size_t member_count; /* the central member included */
    size_t named_member; /* MEMBER of SET/MEMBER, or 0 */
    const struct us_lhapdf_entry *entries;
};

/* `name` is SET or SET/MEMBER. SET is a folder, or a name to look for in `search`, which holds
 * folders with colons between as LHAPDF_DATA_PATH does, or is NULL. Reads only the .info file. */
bool us_lhapdf_open(const char *name, const char *search, struct us_pool *pool,
                    struct us_lhapdf_set *set, us_error *error);

/* x f at one knot in Q: that of parton p at knot i in x is xf[i * stride + p]. */
struct us_lhapdf_slice {
    const struct us_knots *x;
    const double *xf;
    size_t stride;
};

/* One table of a member's file. Its rows run through the knots in x and, fastest, those in Q. */
struct us_lhapdf_subgrid {
    struct us_knots x, q;
    size_t id_count, other_count;
    double *ids;
    double *xf;     /* [row][US_PARTONS] */
    double *others; /* [row][other_count]: photons and leptons, in the order of the ids */
};

struct us_lhapdf_member {
    const char *name; /* of the set */
    enum us_kind_name kind;
    double x_min, x_max, q_min, q_max;
    struct us_lhapdf_flavours flavours; /* of the PDFs; those of alpha_s can differ */
    struct us_lhapdf_alphas alphas;
    bool has_other_partons;                /* photons or leptons, which no cross section uses */
    const struct us_lhapdf_entry *entries; /* its own keys, then the set's */

    size_t subgrid_count;
    struct us_lhapdf_subgrid *subgrids;
    struct us_knots q; /* of all subgrids: where two meet, the knot stands twice */
    struct us_lhapdf_slice *slices;
    bool cubic, logarithmic;  /* the key Interpolator */
    double least[US_PARTONS]; /* the key ForcePositive */
};

/* The file may be gzipped. Refuses a member that is missing, cut short or at odds with the .info
 * file, and the PDFs of anything but the proton. */
bool us_lhapdf_read(const struct us_lhapdf_set *set, size_t number, struct us_pool *pool,
                    struct us_lhapdf_member *member, us_error *error);

/* Sets a theory's kind, order and flavour numbers to the member's. */
bool us_lhapdf_scheme(const struct us_lhapdf_member *member, struct us_pool *pool,
                      struct us_theory *theory, us_error *error);

/* [member], for an uncertainty. Refuses the name SET/MEMBER, and a member of the wrong PdfType. */
struct us_lhapdf_member *us_lhapdf_read_all(const struct us_lhapdf_set *set, struct us_pool *pool,
                                            us_error *error);

/* Fills xf[count][US_PARTONS] at one scale. A knot where two subgrids meet belongs to the upper
 * one. Nothing is extrapolated: false if the scale or an x is outside the member's range. */
bool us_lhapdf_xf(const struct us_lhapdf_member *member, double q, const double *x, size_t count,
                  double *xf);
/* Fills xf[US_PARTONS] at any point. */
void us_lhapdf_extrapolate(const struct us_lhapdf_member *member, double q, double x, double *xf);

#endif

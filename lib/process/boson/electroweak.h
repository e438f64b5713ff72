/* The electroweak inputs of W and Z production, and the Born cross sections that follow. */
#ifndef US_PROCESS_BOSON_ELECTROWEAK_H
#define US_PROCESS_BOSON_ELECTROWEAK_H

#include "base/card.h"

enum us_boson_kind { US_W_PLUS, US_W_MINUS, US_Z_PHOTON };

/* A Z tells down-type from up-type quarks; a W has one class, weighted with the CKM matrix. */
enum { US_DOWN_CLASS, US_UP_CLASS, US_QUARK_CLASSES };
enum { US_CKM_ROWS = 2, US_CKM_COLUMNS = 3 };

struct us_electroweak {
    double mw, mz, gamma_w, gamma_z; /* GeV */
    double sin2w, alpha;
    double ckm[US_CKM_ROWS][US_CKM_COLUMNS]; /* moduli, [u, c][d, s, b] */
};

/* Reads the card's key `electroweak`, which may be absent. */
bool us_electroweak_read(const struct us_node *card, struct us_electroweak *inputs,
                         us_error *error);

/* d sigma / dc = (forward (1 + c)^2 + backward (1 - c)^2) / 4, in GeV^-2, where c is the cosine of
 * the angle between the quark and the lepton. */
struct us_decay {
    double forward, backward;
};

void us_boson_decays(const struct us_electroweak *inputs, enum us_boson_kind kind, double mass,
                     struct us_decay decays[US_QUARK_CLASSES]);

#endif

# Folds with T(z) = z^2 (1 - z)^2, for hadrons of 100, 200 and 400 GeV.
#   task=fold        reads a prediction for jets in bins of pT, and writes `value error`.
#   task=correction  reads the Born events of the hadrons, and writes what the one-loop jet function
#                    adds: Kang, Ringer and Vitev, arXiv:1606.06732, for anti-kT and five flavours.
function T(z) {
    return z < 1 ? (z * (1 - z))^2 : 0
}

# (J T)(z) over alphas / 2 pi, for a parton of transverse momentum pt. The jet has y times that.
function jet(gluon, z, pt,    charge, gamma, constant, at_one, sum, k, v, y, rest, splitting, finite, logarithm) {
    charge = gluon ? 3 : 4 / 3
    gamma = gluon ? 11 / 2 - 5 / 3 : 2
    constant = gluon ? 3 * (67 / 9 - 2 * PI^2 / 3) - 115 / 18 : 4 / 3 * (13 / 2 - 2 * PI^2 / 3)
    at_one = 2 * log(mu / (pt * r))
    sum = T(z) * (constant + at_one * (gamma + 2 * charge * log(1 - z)) - 2 * charge * log(1 - z)^2)
    for (k = 0.5; k < NODES; k++) {
        v = k / NODES
        rest = (1 - z) * v^3
        y = 1 - rest
        splitting = gluon ? 6 * (1 - y * rest)^2 / (y * rest) + 5 * (y^2 + rest^2) \
                          : 4 / 3 * ((1 + y^2) / rest + (1 + rest^2) / y)
        finite = gluon ? 10 * y * rest : 4 / 3
        logarithm = 2 * log(mu / (y * pt * r * rest))
        sum += 3 * v^2 * (1 - z) / NODES * ((splitting * logarithm - finite) * T(z / y) / y \
                                            - 2 * charge / rest * (at_one - 2 * log(rest)) * T(z))
    }
    return sum
}

# Linear interpolation in a table of those.
function looked_up(gluon, z, bin,    k, low, place) {
    place = z * STEPS
    low = int(place)
    for (k = low; k <= low + 1; k++)
        if (!((gluon, bin, k) in table))
            table[gluon, bin, k] = k < STEPS ? jet(gluon, k / STEPS, 100 * 2^bin * STEPS / k) : 0
    return (low + 1 - place) * table[gluon, bin, low] + (place - low) * table[gluon, bin, low + 1]
}

BEGIN { PI = 3.141592653589793; NODES = 200; STEPS = 500; SLICES = 16 }

# Within a bin the spectrum is taken to fall as pT^-6.
task == "fold" && !/^#/ {
    for (bin = 0; bin < 3; bin++) {
        above = below = 0
        for (k = 0.5; k < SLICES; k++) {
            pt = $4 + ($5 - $4) * k / SLICES
            above += T(100 * 2^bin / pt) / pt^7
            below += 1 / pt^6
        }
        value[bin] += $2 * above / below
        variance[bin] += ($3 * above / below)^2
    }
}

task == "correction" && !/^#/ {
    for (c = 7; c <= NF; c++)
        value[$2] += $c * looked_up(c == 12, $4, $2) * alphas^3 / (2 * PI)
}

/^#%end trials/ { trials = $3 }

END {
    for (bin = 0; bin < 3; bin++)
        print value[bin] / (trials ? trials : 1), sqrt(variance[bin])
}

# The multiplicities of charged pions that COMPASS measured on an isoscalar target
# (arXiv:1604.02695). The files state the target, the charge, the energy and the limits on Q and W.
# In this form of them, part of the systematic error is uncorrelated, as in MAPFF1.0.
process: sidis
proton: proton.yaml
cuts: Q2>4
data: [data/COMPASS_PI_PLUS_DECORR.yaml, data/COMPASS_PI_MINUS_DECORR.yaml]

# F2 of the proton and the deuteron at the BCDMS points. The cut keeps higher twist small.
process: dis
title: BCDMS F2
quantity: f2
exchange: photon
cuts: W2>=15
sets:
  - {data: ../data/bcdms-p.data, target: proton}
  - {data: ../data/bcdms-d.data, target: deuteron}

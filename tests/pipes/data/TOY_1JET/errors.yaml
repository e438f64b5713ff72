definitions:
  stat: {treatment: ADD, type: UNCORR}
  sys_corr_1: {treatment: MULT, type: UNCORR}
  jes: {treatment: MULT, type: CORR}
  old: {treatment: ADD, type: SKIP}
  art_sys_1: {treatment: ADD, type: CORR}
bins:
- {stat: 3, sys_corr_1: 4, jes: 2, old: 99, art_sys_1: 1}
- {jes: -1, stat: 2, sys_corr_1: 1, old: 99, art_sys_1: 3}

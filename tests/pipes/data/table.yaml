# Invented numbers.
independent_variables:
- header: {name: PT(JET), units: GEV}
  values:
  - {low: 10, high: 20}
  - {low: 20, high: 30}
  - {low: 30, high: 40}
  - {value: 40 TO 60}
dependent_variables:
- header: {name: D(SIG)/DPT, units: NB*GEV**-1}
  qualifiers:
  - {name: ABS(YRAP), value: 0.5-1.0}
  values:
  - value: 0.1
    errors:
    - {label: stat, symerror: 3%}
    - {label: sys, symerror: 0.004}
    - {label: sys, asymerror: {plus: 0.001, minus: -0.003}}
    - {label: 'sys,lumi', symerror: 5.0%}
  - value: 0.05
    errors:
    - {label: 'sys,lumi', symerror: 5.0%}
    - {label: stat, symerror: 0.002}
    - {label: sys, symerror: 0.001}
    - {label: sys, asymerror: {plus: -2%, minus: 2%}}
  - value: '-'
  - value: 0.01
    errors:
    - {label: stat, symerror: 10%}
    - {label: sys, symerror: 0.0005}
    - {label: sys, asymerror: {plus: '', minus: -0.001}}
    - {label: 'sys,lumi', symerror: 5.0%}
- header: {name: RATIO}
  values:
  - {value: 1, errors: [{symerror: 0.1}]}
  - {value: 2, errors: [{symerror: 0.1}]}
  - {value: 3, errors: [{symerror: 0.1}]}
  - {value: 4, errors: [{symerror: 0.1}]}

dependent_variables:
- header: {title: "Invented multiplicities"}
  qualifiers:
  - {name: process, value: SIDIS}
  - {name: observable, value: dsigma/dxdydz}
  - {name: target_isoscalarity, value: 0.5}
  - {name: Vs, value: 17.35}
  - {name: Q, low: 2.5, high: 8, integrate: true}
  - {name: x, low: 0.004, high: 0.4, integrate: true}
  - {name: z, low: 0.2, high: 0.85, integrate: true}
  - {name: PS_reduction, W: 6, ymin: 0.1, ymax: 0.7}
  - {name: charge, value: -1}
  values:
  - errors: [{label: unc, value: 0.01}, {label: add, value: 0.05}]
    value: 0.8
independent_variables:
- {header: {name: z}, values: [{high: 0.4, low: 0.3, value: 0.35}]}
- {header: {name: x}, values: [{high: 0.2, low: 0.1, value: 0.14}]}
- {header: {name: y}, values: [{high: 0.3, low: 0.1, value: 0.2}]}
- {header: {name: Q2}, values: [{value: 8.4}]}

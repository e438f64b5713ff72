dependent_variables:
- header: {title: "Invented pions, b-tag"}
  qualifiers:
  - {name: process, value: SIA}
  - {name: Vs, value: 91.2}
  - {name: prefactor, value: 0.5}
  - {name: z, low: 0.1, high: 0.5, integrate: false}
  - {name: hadron, value: PI}
  - {name: charge, value: 0}
  - {name: tagging, value: [b]}
  values:
  - errors: [{label: unc, value: 0.3}, {label: unc, value: 0.4}, {label: add, value: 0.02}, {label: add, value: 0.01}, {label: mult, value: 0.1}]
    value: 10
  - errors: [{label: unc, value: 0.1}, {label: add, value: 0.05}, {label: add, value: -0.1}, {label: mult, value: 0.1}]
    value: 2
independent_variables:
- header: {name: "z"}
  values:
  - {high: 0.15, low: 0.05, value: 0.1, factor: 0.8}
  - {high: 0.35, low: 0.25, value: 0.3}
- header: {name: "ph", units: GeV}
  values:
  - {high: 6.8, low: 2.3, value: 4.6}
  - {high: 16, low: 11.4, value: 13.7}

definitions:
  luminosity: {treatment: MULT, type: TOYLUMI}
bins: [{luminosity: 5}, {luminosity: 2.5}]

bins:
- {pT: {min: 10, mid: null, max: 20}, sqrts: {min: null, mid: 1960, max: null}}
- {pT: {min: 20, mid: 25, max: 30}, sqrts: {min: null, mid: 1960, max: null}}

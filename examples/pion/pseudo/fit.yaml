# As the fit.yaml above, for the pseudo-data.
scaling: t0
positive:
  - {partons: [g, d, uv, s, c, b], q: 5, x: {from: 0.03, to: 0.9, points: 25}, width: 0.005}
compare:
  - {grid: annihilation.grid, class: annihilation, data: {file: annihilation.txt, name: pseudo-annihilation}}
  - {grid: compass.grid, class: compass, data: {file: compass.txt, name: pseudo-sidis}}

"""Times HOPPET and PineAPPL, and prints `name value`: microseconds, or a relative error.

Usage: peers.py hoppet DIS_PREDICTION DIS_REFERENCE | peers.py pineappl TEXT_EVENTS PREDICTION
Time spent in Python, or in crossing into the library, is measured apart and taken out.
"""

import ctypes
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

import hoppet
import numpy as np
import yaml
from pineappl import boc, interpolation
from pineappl.convolutions import Conv, ConvType
from pineappl.grid import Grid
from pineappl.pids import PidBasis

Q0 = math.sqrt(2)
ALPHAS_Q0 = 0.35
NLO = 2


def best_time(work: Callable[[], object], rounds: int) -> float:
    times = []
    for _ in range(rounds):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1e6 * min(times)


def start_hoppet(y_max: float, dy: float, q_max: float) -> None:
    hoppet.SetPoleMassVFN(Q0 * (1 + 1e-10), 4.5, 1e10)
    hoppet.StartExtended(y_max, dy, Q0, q_max, dy / 4, NLO, -6, hoppet.factscheme_MSbar)
    hoppet.PreEvolve(ALPHAS_Q0, Q0, NLO, 1.0, Q0)


def time_hoppet(prediction: str, reference: str) -> None:
    """The coarsest settings that give 1e-4, with HOPPET's own compiled input density."""
    library = ctypes.CDLL(str(next(Path(hoppet.__file__).parent.glob("*.so"))))
    start_hoppet(10.2, 0.25, 225)
    hoppet.StartStrFct(NLO)

    def evolve() -> None:
        library.hoppetcachedevolve_(library.hoppetbenchmarkpdfunpol_)

    def tabulate() -> None:
        evolve()
        hoppet.InitStrFct(NLO, False, 1.0, 1.0)

    results = (ctypes.c_double * 14)()
    points = [
        (ctypes.byref(ctypes.c_double(x)), ctypes.byref(ctypes.c_double(math.sqrt(q2))))
        for x, q2 in np.loadtxt(prediction, usecols=(3, 5))
    ]

    def look_up(function: Callable[..., object]) -> None:
        for x, q in points:
            function(x, q, results)

    tables = best_time(tabulate, 400)
    look_ups = best_time(lambda: look_up(library.hoppetstrfctnomu_), 30)
    crossing = best_time(lambda: look_up(ctypes.CDLL(None).getpagesize), 30)
    errors = [
        hoppet.StrFctNoMu(x, math.sqrt(q2))[hoppet.iF2EM] / f2 - 1
        for x, q2, f2 in np.loadtxt(reference, usecols=(0, 1, 2))
    ]
    print("hoppet_step", tables + look_ups - crossing)
    print("hoppet_error", max(map(abs, errors)))
    hoppet.DeleteAll()
    start_hoppet(11.6, 0.25, 1000)
    print("hoppet_evolution", best_time(evolve, 1000))


def empty_grid(header: dict) -> Grid:
    """PineAPPL's default interpolation."""
    x = interpolation.Interp(2e-7, 1.0)
    scale = interpolation.Interp(
        1e2,
        1e8,
        40,
        3,
        interpolation.ReweightingMethod.NoReweight,
        interpolation.MappingMethod.ApplGridH0,
    )
    beams = [{"p": 2212, "pbar": -2212}[beam] for beam in header["beams"]]
    forms = boc.ScaleFuncForm
    return Grid(
        PidBasis.Pdg,
        [boc.Channel([(e[:2], e[2]) for e in c]) for c in header["channels"]],
        [boc.Order(term["alphas"], 0, 0, 0, 0) for term in header["terms"]],
        boc.BinsWithFillLimits.from_fill_limits(list(range(len(header["bins"]) + 1))),
        [Conv(ConvType(polarized=False, time_like=False), beam) for beam in beams],
        [scale, x, x],
        [boc.Kinematics.Scale(0), boc.Kinematics.X(0), boc.Kinematics.X(1)],
        boc.Scales(forms.Scale(0), forms.Scale(0), forms.NoScale(0)),
    )


def time_fill(header: dict, rows: np.ndarray, trials: float) -> Grid:
    """Array fills. Zero weights, which PineAPPL skips, measure the cost of passing the arrays."""
    calls = []
    for term in range(len(header["terms"])):
        own = rows[rows[:, 2] == term]
        bins = (own[:, 1] + 0.5).tolist()
        points = np.column_stack([own[:, 6] ** 2, own[:, 3], own[:, 4]]).tolist()
        for channel in range(len(header["channels"])):
            weights = own[:, 7 + channel] / trials
            calls.append((term, bins, channel, points, weights.tolist()))
    zeros = [(*call[:4], [0.0] * len(call[4])) for call in calls]
    grids = []

    def fill(arguments: list[tuple]) -> None:
        grids[:] = [empty_grid(header)]
        for call in arguments:
            grids[0].fill_array(*call)

    passing = best_time(lambda: fill(zeros), 1)
    whole = best_time(lambda: fill(calls), 1)
    print("pineappl_fill", whole / len(rows))
    print("pineappl_fill_alone", (whole - passing) / len(rows))
    return grids[0]


def time_convolution(grid: Grid, prediction: str) -> None:
    start_hoppet(16, 0.1, 1e4)
    hoppet.CachedEvolve(hoppet.BenchmarkPDFunpol)
    known: dict[tuple[int, float, float], float] = {}
    calls = []

    def density(parton: int, x: float, q2: float) -> float:
        calls.append((parton, x, q2))
        known[calls[-1]] = hoppet.Eval(x, math.sqrt(q2))[
            6 + parton % 21 if parton > 0 else 6 + parton
        ]
        return known[calls[-1]]

    def recall(parton: int, x: float, q2: float) -> float:
        return known[parton, x, q2]

    def convolve(callback: Callable[[int, float, float], float]) -> np.ndarray:
        proton = Conv(ConvType(polarized=False, time_like=False), 2212)
        return grid.convolve(
            [proton], [callback], lambda q2: hoppet.AlphaS(math.sqrt(q2))
        )

    grid.optimize()
    values = convolve(density)
    callbacks = best_time(lambda: [recall(*call) for call in calls], 5)
    print("pineappl_step", best_time(lambda: convolve(recall), 3) - callbacks)
    print(
        "pineappl_error", np.abs(values / np.loadtxt(prediction, usecols=1) - 1).max()
    )


def time_pineappl(events: str, prediction: str) -> None:
    with open(events) as file:
        comments = [line for line in file if line.startswith("#")]
    header = yaml.safe_load("".join(c[2:] for c in comments if c.startswith("# ")))
    grid = time_fill(header, np.loadtxt(events), float(comments[-1].split()[-1]))
    time_convolution(grid, prediction)


if __name__ == "__main__":
    {"hoppet": time_hoppet, "pineappl": time_pineappl}[sys.argv[1]](*sys.argv[2:])

#!/usr/bin/env python3
"""fit.py LIBRARY FIT: minimises the chi-square of a fit card with scipy, then with iminuit."""

import ctypes
import sys
from ctypes import byref, c_bool, c_char_p, c_double, c_size_t, c_void_p

import numpy as np
from iminuit import Minuit
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import minimize

lib = ctypes.CDLL(sys.argv[1])
lib.us_error_new.restype = lib.us_chisquare_read.restype = c_void_p
lib.us_error_message.restype = lib.us_chisquare_parameter.restype = c_char_p
lib.us_chisquare_evaluate.restype = lib.us_chisquare_settle.restype = c_bool
lib.us_chisquare_parameter_count.restype = c_size_t

error = c_void_p(lib.us_error_new())
fit = c_void_p(lib.us_chisquare_read(sys.argv[2].encode(), None, error))
if not fit:
    sys.exit(lib.us_error_message(error).decode())


def parameter(number: int) -> tuple[str, float, tuple[float, float]]:
    """The name, the starting value and the bounds."""
    start, low, high = c_double(), c_double(), c_double()
    name = lib.us_chisquare_parameter(
        fit, c_size_t(number), byref(start), byref(low), byref(high)
    )
    return name.decode(), start.value, (low.value, high.value)


def chi2(values: ArrayLike) -> tuple[float, NDArray[np.float64]]:
    """The value and the gradient. A refused point gets a value from which minimisers step back."""
    x = np.array(values, dtype=float)
    value, gradient = c_double(), np.zeros_like(x)
    if lib.us_chisquare_evaluate(fit, x.ctypes, byref(value), gradient.ctypes, error):
        return value.value, gradient
    return 1e30, np.zeros_like(x)


names, start, bounds = zip(
    *map(parameter, range(lib.us_chisquare_parameter_count(fit)))
)
x, last = np.array(start), np.inf
# The errors and the contours follow the theory, so refit until they are those of the minimum.
while abs(chi2(x)[0] - last) > 0.01:
    result = minimize(
        chi2, x, jac=True, method="SLSQP", bounds=bounds, options={"maxiter": 2000}
    )
    x, last = result.x, result.fun
    if not lib.us_chisquare_settle(fit, x.ctypes, error):
        sys.exit(lib.us_error_message(error).decode())
print(f"scipy   {chi2(x)[0]:.3f}")

minuit = Minuit(lambda x: chi2(x)[0], x, grad=lambda x: chi2(x)[1], name=names)
minuit.limits = bounds
minuit.tol = 1e-5  # in a curved valley, the errors change quickly beside the minimum
minuit.migrad().hesse()
print(f"iminuit {minuit.fval:.3f}")
for name in names:
    print(f"{name:7} {minuit.values[name]:10.5g} {minuit.errors[name]:10.4g}")
lib.us_chisquare_free(fit)
lib.us_error_free(error)

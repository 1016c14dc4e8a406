"""The quarantine example with SciPy's odeint, which for so small a model is quicker than solve_ivp.

With a number, it sweeps a grid of that side and prints the seconds and the mean of final(R).
With none, it does the job of `wabah simulate`: both scenarios, day by day, as CSV.
"""
import sys
import time

import numpy as np
from scipy.integrate import odeint

START = [0.96248, 0.02789, 0.0025, 0.00198, 0.00515]


def rates(y, _, alpha, c):
    S, E, I1, I2, R = y.tolist()
    infection = alpha * S * (I1 + I2)
    return [
        0.0125 - 0.0125 * S - infection,
        infection - 1.0125 * E,
        0.4 * E - (c + 0.08714875) * I1,
        0.1 * E - 0.08714875 * I2,
        (0.087 + c) * I1 + 0.087 * I2 + 0.5 * E - 0.0125 * R,
    ]


if len(sys.argv) > 1:
    side = int(sys.argv[1])
    began = time.perf_counter()
    finals = [
        odeint(rates, START, [0, 365], args=(alpha, c), rtol=1e-8, atol=1e-10, mxstep=10000)[-1, 4]
        for alpha in np.linspace(0.2, 1, side).tolist()
        for c in np.linspace(0, 0.5, side).tolist()
    ]
    print(time.perf_counter() - began, np.mean(finals))
else:
    print("scenario,time,S,E,I1,I2,R")
    for name, c in [("baseline", 0), ("quarantine", 0.1)]:
        for day, row in enumerate(odeint(rates, START, np.arange(366), args=(0.62, c), rtol=1e-10, atol=1e-14)):
            print(name, day, *row, sep=",")

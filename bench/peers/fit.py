"""Fits with SciPy's least_squares and odeint, and prints the seconds and what was reached.

fit.py school CSV: the boarding school by least squares; prints the sum of squares.
fit.py waves CSV:  25 rates of 14 days each, by Poisson deviance residuals; prints the log-likelihood.
Both work on the rates' logarithms, within the same ranges and from the same start as the benchmark gives Wabah.
"""
import csv
import sys
import time

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares
from scipy.special import gammaln, xlogy

with open(sys.argv[2], newline="") as file:
    counts = np.array([float(row[1]) for row in list(csv.reader(file))[1:]])


def sir(y, _, beta, gamma, size):
    S, I = y.tolist()
    infection = beta * S * I / size
    return [-infection, infection - gamma * I]


def solve(start, days, *parameters):
    return odeint(sir, start, np.arange(days + 1), args=parameters, rtol=1e-9, atol=1e-9)


def school(u):
    return solve([762, 1], len(counts), *np.exp(u).tolist(), 763)[1:, 1] - counts


def cases(u):
    state, days = [4_415_000 - 112_679, 1137], []
    for beta in np.exp(u).tolist():
        course = solve(state, 14, beta, 1 / 7, 4_415_000)
        state = course[-1]
        days.append(-np.diff(course[:, 0]))
    return np.maximum(np.concatenate(days)[: len(counts)], 1e-30)


def waves(u):
    mean = cases(u)
    return np.sign(counts - mean) * np.sqrt(np.maximum(2 * (xlogy(counts, counts / mean) - counts + mean), 0))


began = time.perf_counter()
if sys.argv[1] == "school":
    for _ in range(20):
        found = least_squares(school, np.log([1, 0.5]), bounds=(np.log([0.01, 0.001]), np.log([20, 10])))
    print((time.perf_counter() - began) / 20, 2 * found.cost)
else:
    found = least_squares(waves, np.full(25, np.log(0.14)), bounds=np.log([0.001, 5]), diff_step=1e-5)
    seconds, mean = time.perf_counter() - began, cases(found.x)
    print(seconds, np.sum(xlogy(counts, mean) - mean - gammaln(counts + 1)))

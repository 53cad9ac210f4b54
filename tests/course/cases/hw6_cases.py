"""Answers to assignment 6 that test_course_assignments.py grades."""

# Each is: a name, text of the model answer, its replacement, the checks lost, a phrase of feedback.
MISTAKES = [
    ("F transposed", "return fitted[:, :-1],", "return fitted[:, :-1].T,", ["1a", "1b"], "swapped"),
    ("only rounds with everybody on", "powers[:, i] > 0", "powers.all(axis=1)", ["1b"], "silent"),
    (
        "only the newcomer's budget",
        "np.min(spare / np.bincount(station, d))",
        "(spare / np.bincount(station, d))[station[-1]]",
        ["2b"],
        "could not afford",
    ),
    (
        "no test of the radius",
        "(among_old)).max() >= 1",
        "(among_old)).max() < 0",
        ["2c"],
        "promises",
    ),
    ("no transpose", "system.T, costs", "system, costs", ["3a", "3b"], "transpose"),
    ("users released only once", "while (released", "if (released", ["4a", "4b"], "The power"),
]

# Right but for the call. Functions that are left out here get a call to gwbe added for them.
CALLS_GWBE = """
from gwbe.power import _fixed_point as least

def target_prices(F, u, targets, costs):
    A = targets[:, None] * F
    return least(A.T, costs) * least(A, targets * u) / targets
"""

# Other routes (bisection, a linear program), lists for arrays, and inputs overwritten.
ALSO_RIGHT = """
from scipy.optimize import linprog

def learn_coupling(powers, reports):
    rows = []
    for sent, report in zip(powers.T, reports.T):
        rows.append(np.linalg.pinv(np.c_[report, report[:, None] * powers]) @ sent)
    return [[list(row[1:]) for row in rows], [row[0] for row in rows]]

def newcomer_sinr(F, u, promised, station, budgets):
    def fits(target):
        gamma = np.append(promised, target)
        P = np.linalg.solve(np.diag(1 / gamma) - F, u)
        return P.min() > 0 and all(P[station == m].sum() <= b for m, b in enumerate(budgets))
    low, high = 0, 1 / F[-1, -1]
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low

def target_prices(F, u, targets, costs):
    F *= targets[:, None]
    inverse = np.linalg.inv(np.eye(len(u)) - F)
    return ((costs @ inverse) * (inverse @ (targets * u)) / targets).tolist()

def settled_powers(F, u, targets, caps):
    rows = np.eye(len(u)) - targets[:, None] * F
    return linprog(-np.ones(len(u)), rows, targets * u, bounds=[(0, cap) for cap in caps]).x
"""

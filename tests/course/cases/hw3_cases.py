"""Answers to assignment 3 that test_course_assignments.py grades."""

# Each is: a name, text of the model answer, its replacement, the checks lost, a phrase of feedback.
MISTAKES = [
    ("no cap", " & (sizes <= 1 / cells + 1e-9)", "", ["1"], "above the cap"),
    (
        "a join that is only sorted",
        "return shares",
        "return np.sort(np.diff(upper, prepend=0))[::-1]",
        ["2b"],
        "more even",
    ),
    ("a sort applied twice", "plan[np.argsort(z_rank)]", "plan[z_rank]", ["3"], "own inverse"),
    ("the sign of e", "np.arctan2(A[g, t],", "np.arctan2(-A[g, t],", ["4a", "4b"], "term in e"),
    (
        "a T-transform's range",
        "> radius + 1e-9",
        "> abs(half_gap) + 1e-9",
        ["4b"],
        "can be reached",
    ),
    ("the load's diagonal", "np.linalg.eigvalsh(load)", "np.diag(load)", ["5a"], "eigenvalues"),
    ("eigenvectors not reordered", "axes[:, ::-1]", "axes", ["5b"], "own eigenvector"),
]

# Right but for the call. Functions that are left out here get a call to gwbe added for them.
CALLS_GWBE = """
def share_meet(x, y):
    return np.diff(np.minimum(gwbe.lorenz_curve(x), gwbe.lorenz_curve(y)))
"""

# Other routes: another set of users, linear programs, a reflection, and pilots with other signs.
ALSO_RIGHT = """
from scipy.optimize import linprog

def admit_most(targets, cells, tau):
    z, room, chosen = 1 / (1 + 1 / targets), tau / cells + 1e-9, []
    allowed = sorted(np.flatnonzero(z <= 1 / cells + 1e-9), key=lambda k: z[k])
    while allowed and z[allowed[0]] <= room:
        chosen.append(allowed.pop(0))
        room -= z[chosen[-1]]
    for k in allowed:
        if z[k] - z[chosen[0]] <= room:
            chosen[0] = k
            break
    return [k in chosen for k in range(len(z))]

def share_meet(x, y):
    x.sort()
    y.sort()
    return np.diff([0, *np.maximum(x.cumsum(), y.cumsum())])[::-1]

def share_join(x, y):
    K = len(x)
    totals, rises = np.tri(K), np.diff(np.eye(K), axis=0)
    floor = np.maximum(totals @ np.sort(x)[::-1], totals @ np.sort(y)[::-1])
    return linprog(totals.sum(0), np.vstack([-totals, rises]), [*-floor, *np.zeros(K - 1)]).x

def payment_plan(x, z):
    I, ones = np.eye(len(x)), np.ones(len(x))
    sums = np.vstack([np.kron(I, ones), np.kron(ones, I), np.kron(I, x)])
    return linprog(np.zeros(I.size), A_eq=sums, b_eq=[*ones, *ones, *z]).x.reshape(I.shape)

def rotation_to(A, g, t, wanted):
    block = np.ix_([g, t], [g, t])
    (low, high), U = np.linalg.eigh(A[block])
    if not low - 1e-9 <= wanted <= high + 1e-9:
        return None
    xi = np.clip((wanted - low) / (high - low), 0, 1) if high > low else 0
    c, s = U @ np.sqrt([1 - xi, xi])
    W = np.eye(len(A))
    W[block] = [[c, s], [s, -c]]
    return W

def load_is_possible(load, z):
    lead = np.cumsum(np.linalg.svd(load)[1]) - np.cumsum(np.sort(z)[::-1])[: len(load)]
    return lead.min() > -1e-9 and abs(np.trace(load) - z.sum()) < 1e-9

def pilots_for_load(load, z):
    U, x, _ = np.linalg.svd(load)
    order = np.argsort(z)[::-1]
    W = gwbe.schur_horn([*x, *np.zeros(len(z) - len(x))], z[order])
    S = np.empty((len(x), len(z)))
    S[:, order] = U @ np.diag(x**0.5) @ W[: len(x)]
    return S / np.linalg.norm(S, axis=0) * (-1) ** np.arange(len(z))
"""

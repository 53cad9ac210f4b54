"""Sizes past a limit are refused before memory is taken, and large networks stay small."""

import subprocess
import sys

import numpy as np
import pytest

import gwbe
from tests.benchmarks.package import peak_megabytes
from tests.networks import random_network

TOO_LARGE = [
    "Network.uniform(10**6, 4, 0.5)",
    "Network.uniform(2, 10**9, 0.5)",
    "Network.uniform(1000, 1000, 0.5)",
    "Network(np.broadcast_to(1.0, (500, 2000, 500)))",
    "design_gwbe(small.network, paper.TARGETS, 10**9)",
    "design_fos(Network.uniform(1, 10**5, 0), np.ones((1, 10**5)), 4000)",
    "wbe_frame(10**6, 4000)",
    "schur_horn(np.ones(10**5), np.ones(10**5))",
    "sinr(wide, np.arange(1, 10**5))",
    "sinr(small, 1e13)",
    "simulate(small, 10**9, method='direct')",
    "simulate(small, 100, trials=10**12)",
    "simulate(wide, 100)",
    "simulate(small, 10**4, correlation=np.broadcast_to(1.0, (2, 4, 2, 10**4, 10**4)))",
    "local_scattering(10**5, [0, 10], 10)",
    "complex_normal((10**6, 10**6))",
    "least_power(wide, wide.power, 100)",
    "balance_power(wide, 100, 1)",
    "optimize_pilots(wide, 100, 1)",
]
UNDER_A_CAP = """
import resource, sys
import numpy as np, psutil
from gwbe import *
small = paper.running_designs()["GWBE"]
wide = design_fos(Network.uniform(2, 10_000, 0.5), np.ones((2, 10_000)), 3)
cap = psutil.Process().memory_info().vms + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for call in sys.argv[1:]:
    try:
        print("accepted:", type(eval(call)))
    except (ValueError, MemoryError) as error:
        print(repr(error))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_refusals_under_a_cap_on_memory():
    answers = subprocess.check_output([sys.executable, "-c", UNDER_A_CAP, *TOO_LARGE], text=True)
    for call, answer in zip(TOO_LARGE, answers.splitlines(), strict=True):
        assert answer.startswith("ValueError") and "limit" in answer, f"{call}: {answer}"


def test_ten_thousand_users_need_no_users_by_users_matrix():
    rng = np.random.default_rng(0)
    network, targets = random_network(rng, 20, 500), rng.uniform(0.001, 0.002, (20, 500))

    def design_and_check():
        assert (gwbe.sinr(gwbe.design_gwbe(network, targets, 20)) >= targets).all()

    assert peak_megabytes(design_and_check) < 50  # A users x users matrix alone would take 800.

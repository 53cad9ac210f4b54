"""The paper's tables and figures, and the values that replace those which do not follow."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import gwbe
from gwbe import paper

DESIGNS = paper.running_designs()


@pytest.mark.parametrize("name", DESIGNS)
def test_table_1_pilots(name):
    assert_allclose(DESIGNS[name].pilots, paper.TABLE_I[name], atol=3e-4)


def test_rounded_inflated_targets_are_used_as_given():
    rounded = np.array(paper.PRINTED_INFLATED)
    design = gwbe.design_gwbe(paper.NETWORK, paper.TARGETS, 3, inflated=rounded)
    assert 3e-4 < abs(design.pilots - paper.TABLE_I["GWBE"]).max() < 7e-3
    assert_allclose(design.power, design.alpha * rounded / (1 + rounded))


@pytest.mark.parametrize("name", DESIGNS)
def test_table_2(name):
    assert_allclose(DESIGNS[name].alpha, paper.TABLE_II_ALPHA[name], atol=0.005)
    assert_array_equal(gwbe.sinr(DESIGNS[name]) >= paper.TARGETS, paper.TABLE_II_MET[name])


@pytest.mark.parametrize(("users", "printed"), paper.FIGURE_3_GWBE.items())
def test_figure_3(users, printed):
    assert round(gwbe.max_target([1] * 3 + [1 / 3] * (users - 3), 2, 3), 2) == printed


def test_figure_3_steps_of_fos():
    steps = [gwbe.max_target([1] * 3 + [1 / 3] * extra, 2, 3, "fos") for extra in range(1, 10)]
    assert_allclose(steps, np.repeat([0.5352, 0.3798, 0.2975], 3), atol=5e-5)


@pytest.mark.parametrize(
    ("omega", "region", "expected"),
    [
        (0.01, "gwbe", 0.9746),
        (0.01, "wbe", 0.5962),
        (0.01, "fos", 0.9626),
        (2, "gwbe", 0.3176),
        (2, "wbe", 0.2583),
        (2, "fos", 0.2287),
        (10, "gwbe", 0.1),
    ],
)
def test_figure_4(omega, region, expected):
    assert round(gwbe.max_target([1, 1, 1, omega, omega], 2, 3, region), 4) == expected


@pytest.mark.parametrize(("cells", "printed"), paper.FIGURE_5_GWBE.items())
def test_figure_5(cells, printed):
    assert round(gwbe.max_target([1, 1, 1 / 3, 1 / 3, 1 / 3], cells, 3), 2) == printed


def test_figure_6():
    expected = [[0.8936, 0.7315, 0.6349, 0.2409], [1.1260, 0.9017, 0.7725, 0.2786]]
    assert_allclose(gwbe.sinr(DESIGNS["GWBE"], [100, np.inf])[:, 0], expected, atol=5e-5)


@pytest.mark.parametrize(
    ("name", "for_mu", "for_targets"),
    [("GWBE", 239, 112), ("WBE", 247, np.inf), ("FOS", 407, np.inf)],
)
def test_figure_7_and_the_antennas_that_meet_the_targets(name, for_mu, for_targets):
    design = DESIGNS[name]
    assert gwbe.min_antennas(design, 0.9 * gwbe.sinr(design)).max() == for_mu
    assert gwbe.min_antennas(design, paper.TARGETS).max() == for_targets


def test_default_inflation_needs_102_antennas():
    design = gwbe.design_gwbe(paper.NETWORK, paper.TARGETS, paper.TAU)
    assert gwbe.min_antennas(design, paper.TARGETS).max() == 102

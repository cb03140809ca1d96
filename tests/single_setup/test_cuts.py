from itertools import permutations

import numpy as np
import pytest

from schedgap.hybrid.links import LocalLink
from schedgap.instances import SingleSetup
from schedgap.models.single_setup.cuts import limits, no_cuts
from schedgap.models.single_setup.prices import Arcs, reduced_blocks, reduced_costs
from schedgap.models.single_setup.root import Root
from schedgap.models.single_setup.separation import Separator
from schedgap.models.single_setup.subtours import violated_subtours
from schedgap.models.single_setup.support import new_support
from schedgap.validation.certificates import derive_bound


def left_sides(cuts, tails, heads, values=1):
    one, other = cuts[:, tails], cuts[:, heads]
    return (((one & other & 1) + ((one > 1) & (one // 2 == other // 2))) * values).sum(axis=-1)


def mixture(random, nodes):
    """A blend of covers by cycles, so that every node has degree 2."""
    heads = []
    while len(heads) < 2:
        cover = random.permutation(nodes)
        if (cover != np.arange(nodes)).all():
            heads.append(cover)
    arcs = Arcs(np.tile(np.arange(nodes), 2), np.concatenate(heads))
    return arcs, np.repeat(random.dirichlet([1, 1]), nodes)


@pytest.mark.parametrize("seed", range(60))
def test_a_subtour_is_found_exactly_when_there_is_one(seed):
    random = np.random.default_rng(seed)
    arcs, values = mixture(random, 8)
    subsets = np.arange(1, 255)[:, None] >> np.arange(8) & 1
    violated = (left_sides(subsets, *arcs, values) > subsets.sum(axis=1) - 1 + 1e-4).any()
    found = violated_subtours(new_support(8, arcs, values), random.permutation(8))
    assert (len(found) > 0) == violated
    assert (left_sides(found, *arcs, values) > limits(found)).all()


def test_the_comb_of_two_triangles_is_found_and_no_tour_breaks_it():
    # Two triangles of halves, joined by paths of 1, 1 and 3 whole edges.
    arcs = Arcs(
        np.array([0, 1, 2, 3, 4, 5, 0, 1, 2, 6, 7]), np.array([1, 2, 0, 4, 5, 3, 3, 4, 6, 7, 5])
    )
    values = np.repeat([0.5, 1], [6, 5])
    combs = Separator(8, seed=0).combs(new_support(8, arcs, values), no_cuts(8))
    assert len(combs) > 0
    assert (left_sides(combs, *arcs, values) - limits(combs) == 0.5).all()
    tours = np.array([(0, *rest) for rest in permutations(range(1, 8))])
    assert (left_sides(combs, tours, np.roll(tours, 1, axis=1)).max(axis=1) == limits(combs)).all()


@pytest.mark.parametrize("seed", range(4))
def test_every_cut_passes_the_checker_and_both_pricings_agree(seed):
    random = np.random.default_rng(seed)
    points = random.random((150, 2)) * 1000
    setup = np.rint(np.hypot(*(points[:, None] - points).T))
    instance = SingleSetup(setup + seed % 2 * random.integers(0, 20, setup.shape), cyclic=True)
    root, seen = Root(instance.data, LocalLink(instance, seconds=20), None), []

    def separate(support):
        seen.append(root.subtours_and_combs(support))
        return seen[-1]

    root.tighten("combs", separate)
    cuts = np.concatenate(seen)
    assert cuts.max() > 1
    prices = root.prices._replace(cuts=cuts, weights=random.integers(1, 10**6, len(cuts)))
    assert derive_bound(instance, prices.certificate(root.tour)) <= root.length
    for tails, block in reduced_blocks(instance.data, prices, root.tour):
        rows, heads = np.nonzero(tails[:, None] != np.arange(150))
        arcs = Arcs(tails[rows], heads.copy())
        assert (reduced_costs(instance.data, prices, arcs) == block[rows, heads]).all()

"""The exact side: position weights, enumeration from both ends, and then HiGHS."""

from ...instances import NoIdle
from ...instances.kernels.position_weights import Multipliers, without_weights
from ...instances.kernels.two_ended import MAX_JOBS, new_rules
from ..proof import Link, Relaxation
from .enumeration import Enumeration
from .lagrangian import MAX_PRODUCTS, most_blocks, weigh_positions
from .quick import johnson_lags, quick_bound
from .tree import explore, new_memory, new_tree

_SMALL_JOBS = 10
# Makespan's weights rest on a few positions at each end; flow time's spread over the middle too.
_COARSE_BLOCKS, _FINE_BLOCKS = 14, 40
# The fine LP takes up to this many times as long as the coarse one.
_FINE_COST = 12
_HIGHS_SHARE, _LEAST_HIGHS_SECONDS = 0.13, 1.2


def prove(instance: NoIdle, link: Link) -> None:
    _enumerate(instance, link, _HIGHS_SHARE)
    if not link.stopped() and link.seconds_left() > _LEAST_HIGHS_SECONDS:
        from .windows import improve_with_highs

        improve_with_highs(instance, link)


def _enumerate(instance: NoIdle, link: Link, spared: float = 0.0) -> None:
    """Leaves the `spared` share of the time, if that is long enough to be of use."""
    plain = without_weights(instance.data)
    if not instance.data.flowtime or instance.job_count <= _SMALL_JOBS:
        # This settles most makespans sooner than the LP could be solved.
        _climb(instance, link, plain, link.seconds_left() / 10)
    if link.stopped():
        return
    before = link.best_bound()
    weights = _weigh(instance, link)
    if weights is None or link.best_bound() == before:
        weights = plain
    rest = spared * link.seconds_left()
    seconds = link.seconds_left() - (rest if rest > _LEAST_HIGHS_SECONDS else 0)
    _climb(instance, link, weights, seconds)


def _climb(instance: NoIdle, link: Link, multipliers: Multipliers, seconds: float) -> None:
    jobs, machines = instance.data.processing.shape
    if jobs > MAX_JOBS or jobs * jobs * machines > MAX_PRODUCTS:
        link.notice("there are too many jobs to enumerate, so that bound was skipped")
    elif not link.stopped():
        Enumeration(instance, link, multipliers).climb(seconds)


def _weigh(instance: NoIdle, link: Link) -> Multipliers | None:
    most = most_blocks(instance)
    if most == 0:
        link.notice("the instance is too large for position weights, so that bound was skipped")
        return None
    began = link.elapsed()
    weights = weigh_positions(instance, link, min(_COARSE_BLOCKS, most), link.seconds_left() / 2)
    link.guide(weights)
    expected = _FINE_COST * (link.elapsed() - began)
    if instance.data.flowtime and most > _COARSE_BLOCKS and expected < link.seconds_left() / 3:
        coarse = link.best_bound()
        finer = weigh_positions(instance, link, min(_FINE_BLOCKS, most), link.seconds_left() / 2)
        if link.best_bound() > coarse:
            weights = finer
            link.guide(weights)
    return weights


def _johnson(instance: NoIdle, link: Link) -> None:
    link.proved(quick_bound(instance))


def _positional_lp(instance: NoIdle, link: Link) -> None:
    if most_blocks(instance) < instance.job_count:
        link.notice("the positional LP is too large, so it was skipped; its Lagrangian form scales")
    else:
        weigh_positions(instance, link, instance.job_count, 0.9 * link.seconds_left())


def _lagrangian(instance: NoIdle, link: Link) -> None:
    _weigh(instance, link)


RELAXATIONS = {
    "johnson": Relaxation("Johnson's rule on each pair of neighbouring machines", _johnson),
    "lp": Relaxation("The LP of the positional formulation", _positional_lp),
    "lagrangian": Relaxation("Weights on blocks of positions, which scale further", _lagrangian),
    "enumeration": Relaxation("Branch and bound from both ends of the order", _enumerate),
}


def warm_up() -> None:
    """The kernels are compiled for each width of lane, and the size of the times chooses it."""
    for longest in (9, 10**4, 10**9):
        data = NoIdle([[1, longest], [2, 1]]).data
        rules, root = new_rules(data, without_weights(data), johnson_lags(data))
        explore(rules, new_tree(root), new_memory(root, False), 0, 0, 1)

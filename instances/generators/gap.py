"""The five standard types of generalized assignment instance, from loose (A) to hard (D, E)."""

import numpy as np

from ..exact import Ints
from ..parameters import Parameter
from ..problems.gap import Gap
from .recipe import Recipe, Request


def _type_a(request: Request) -> Gap:
    cost, resource = _uniform(request, 10, 50), _uniform(request, 5, 25)
    return _instance(request, cost, resource, _loose_capacity(cost, resource))


def _type_b(request: Request) -> Gap:
    cost, resource = _uniform(request, 10, 50), _uniform(request, 5, 25)
    return _instance(request, cost, resource, 7 * _loose_capacity(cost, resource) // 10)


def _type_c(request: Request) -> Gap:
    cost, resource = _uniform(request, 10, 50), _uniform(request, 5, 25)
    return _instance(request, cost, resource, _tight_capacity(resource))


def _type_d(request: Request) -> Gap:
    resource = _uniform(request, 1, 100)
    cost = 111 - resource + _uniform(request, -10, 10)
    return _instance(request, cost, resource, _tight_capacity(resource))


def _type_e(request: Request) -> Gap:
    shape = (request.jobs, request.machines[0])
    resource = (1 - 10 * np.log(1 - request.random.random(shape))).astype(np.int64)
    cost = (1000 / resource - 10 * request.random.random(shape)).astype(np.int64)
    capacity = np.maximum(_tight_capacity(resource), resource.max(axis=0))
    return _instance(request, cost, resource, capacity)


def _uniform(request: Request, low: int, high: int) -> Ints:
    return request.random.integers(low, high + 1, (request.jobs, request.machines[0]))


def _loose_capacity(cost: Ints, resource: Ints) -> Ints:
    """0.6 * 15 n / m + 0.4 R, where R is the largest load when each job takes its cheapest."""
    jobs, agents = cost.shape
    cheapest = cost.argmin(axis=1)
    heaviest = int(np.bincount(cheapest, resource[np.arange(jobs), cheapest]).max())
    return np.full(agents, (45 * jobs + 2 * heaviest * agents) // (5 * agents))


def _tight_capacity(resource: Ints) -> Ints:
    """80% of an even share of the agent's own column."""
    return 4 * resource.sum(axis=0) // (5 * resource.shape[1])


def _instance(request: Request, cost: Ints, resource: Ints, capacity: Ints) -> Gap:
    return Gap(cost, resource, capacity, request.parameters["sense"])


_SENSE = {"sense": Parameter("min", "Minimise cost or maximise profit", choices=("min", "max"))}

RECIPES = {
    name: Recipe(summary, build, (10,), _SENSE, lambda jobs, agents: 2 * jobs * agents)
    for name, summary, build in (
        ("c", "Costs 10 to 50, resources 5 to 25, tight capacities", _type_c),
        ("a", "Costs 10 to 50, resources 5 to 25, loose capacities", _type_a),
        ("b", "Type A with 70% of its capacities", _type_b),
        ("d", "Cost falls in step with the resource; tight capacities", _type_d),
        ("e", "Cost is inverse to an exponential resource; tight capacities", _type_e),
    )
}

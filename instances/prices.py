"""Prices on the agents' capacities: nearly optimal duals of a packing's linear relaxation.

Searches start from them and bounds are built on them, and those two layers may not import each
other. Any prices give a valid bound, so nothing here needs to be exact.

The dual, max over prices of sum_j min_i (cost_ji + price_i weight_ji) - price . capacity, has one
variable per agent. Newton's method maximises it with the minimum softened at a temperature that
falls stage by stage.
"""

import numpy as np

from .exact import Floats
from .packing import Packing

FULL_CELLS = 2_000_000
_STAGES = 8
_COOLING = 0.25
_STEPS_PER_STAGE = 6
# Past this many agents only the diagonal of the Hessian is used.
_MAX_DENSE_AGENTS = 300


def cost_prices(packing: Packing, cells: int = FULL_CELLS) -> Floats:
    """The cost of one unit of each capacity, from a sample of at most `cells` pairs."""
    return _Dual(packing, cells, balancing=False).maximise()


def load_prices(packing: Packing, cells: int = FULL_CELLS) -> Floats:
    """Prices, up to a factor, for making the largest share of any capacity smallest."""
    return _Dual(packing, cells, balancing=True).maximise()


def priced_costs(packing: Packing, prices: Floats) -> Floats:
    """Each pair's cost with its use of capacity paid for; infinite where it is not allowed."""
    return np.where(packing.allowed, packing.cost + packing.weight * prices, np.inf)


class _Dual:
    """Tables are [agent, job], and each agent's weights are in shares of its capacity per job."""

    def __init__(self, packing: Packing, cells: int, balancing: bool) -> None:
        rows = slice(None, None, -(-packing.cost.size // cells))
        allowed = packing.allowed[rows].T
        self.room = np.maximum(packing.capacity, 1) / len(packing.cost)
        self.weight = np.ascontiguousarray(packing.weight[rows].T * allowed / self.room[:, None])
        cost = np.zeros(allowed.shape) if balancing else packing.cost[rows].T
        cost = np.ascontiguousarray(np.where(allowed, cost, np.inf))
        self.cost = cost - cost.min(axis=0)
        self.balancing = balancing
        extra = self.cost[(self.cost > 0) & allowed]
        self.scale = float(np.median(extra)) if len(extra) else 1.0

    def maximise(self) -> Floats:
        prices = np.full(len(self.room), self.scale / len(self.room))
        temperature = self.scale * (0.05 if self.balancing else 0.25)
        for _ in range(_STAGES):
            value, shares = self._soften(prices, temperature)
            for _ in range(_STEPS_PER_STAGE):
                step, gain = self._newton(prices, shares, temperature)
                if not gain > 1e-4 * temperature:
                    break
                # In one step no price may fall to zero, nor run off if the dual is unbounded.
                change = step / prices
                length = 1 / max(1.0, -1.1 * float(change.min()), 0.1 * float(change.max()))
                for _ in range(8):
                    trial, trial_shares = self._soften(prices + length * step, temperature)
                    if trial > value:
                        prices, value, shares = prices + length * step, trial, trial_shares
                        break
                    length *= 0.3
                else:
                    break
            temperature *= _COOLING
        return prices / self.room

    def _soften(self, prices: Floats, temperature: float) -> tuple[float, Floats]:
        """The smooth dual's value per job, and how it shares each job among the agents."""
        shares = self.weight * prices[:, None]
        shares += self.cost
        least = shares.min(axis=0)
        shares -= least
        shares /= -temperature
        np.exp(np.maximum(shares, -60, out=shares), out=shares)
        mass = shares.sum(axis=0)
        shares /= mass
        # The square fixes the free factor of balancing prices; the barrier keeps prices positive.
        paid = prices.sum() ** 2 / 2 if self.balancing else prices.sum()
        barrier = temperature * np.log(prices).sum() / len(mass)
        return float((least - temperature * np.log(mass)).mean() - paid + barrier), shares

    def _newton(self, prices: Floats, shares: Floats, temperature: float) -> tuple[Floats, float]:
        """The Newton step, and twice the gain that it promises."""
        jobs = shares.shape[1]
        used = shares * self.weight
        barrier = temperature / jobs / prices
        slope = used.mean(axis=1) - (prices.sum() if self.balancing else 1.0) + barrier
        diagonal = np.einsum("ij,ij->i", used, self.weight) / (jobs * temperature)
        diagonal = diagonal * (1 + 1e-9) + barrier / prices
        if len(prices) > _MAX_DENSE_AGENTS:
            step = slope / (diagonal + self.balancing * len(prices))
        else:
            curvature = np.diag(diagonal) - used @ used.T / (jobs * temperature) + self.balancing
            step = np.linalg.solve(curvature, slope)
        return step, float(step @ slope)

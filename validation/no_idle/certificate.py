"""Re-derives bounds for the no-idle flowshop; `docs/no-idle.md` says why they hold."""

from typing import Any

import numpy as np

from ...instances import NoIdle
from ...instances.exact import total
from ..certificates import integer, integers, require, round_up
from .enumeration import require_none_below
from .weighing import Weighing, least_lags


def johnson(instance: NoIdle, certificate: Any) -> int:
    times = instance.data.processing
    chain = integers(certificate, "machines", None, 0, times.shape[1] - 1)
    machines = np.array(chain, dtype=np.int64)
    require((np.diff(machines) > 0).all(), "the machines are not in increasing order")
    end, flow = total(least_lags(times, machines)), 0
    for time in sorted(times[:, -1].tolist()):
        end += time
        flow += end
    return flow if instance.data.flowtime else end


def position_weights(instance: NoIdle, certificate: Any) -> int:
    weighing = Weighing(instance, certificate)
    return round_up(weighing.bound, weighing.scale)


def enumeration(instance: NoIdle, certificate: Any) -> int:
    target = integer(certificate, "target", 0, instance._scaled.largest)
    require_none_below(Weighing(instance, certificate), target)
    return target


KINDS = {"johnson": johnson, "position-weights": position_weights, "enumeration": enumeration}

"""The Pyomo formulations of `dyo`, the default first."""

from .precedence import PRECEDENCE
from .time_indexed import TIME_INDEXED

FORMULATIONS = {"time-indexed": TIME_INDEXED, "precedence": PRECEDENCE}

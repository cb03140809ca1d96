"""The length of a closed tour. `SingleSetupData` turns tours into schedules and back."""

from ...instances.compiled import lean
from ...instances.exact import Ints


@lean
def tour_length(distance: Ints, tour: Ints) -> int:
    """The makespan without the data's `constant`."""
    length = 0
    previous = tour[len(tour) - 1]
    for node in tour:
        length += distance[previous, node]
        previous = node
    return length

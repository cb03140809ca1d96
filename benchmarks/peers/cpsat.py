"""Solves an instance in the JSON form with CP-SAT, and prints the answer as JSON.

    python cpsat.py INSTANCE.json SECONDS WORKERS SEED

It is a program of its own, because OR-Tools and highspy each bring a HiGHS and may clash.
Building the model and its hint is not counted against the limit.
"""

import json
import math
import sys
from typing import Any

import cpsat_assignment
import cpsat_dyo
import cpsat_no_idle
import cpsat_setups
from cpsat_parts import complete_hint
from ortools.sat.python import cp_model

import schedgap
from schedgap.instances.exact import plain

# With more variables than this, the default presolve takes all of a ten-second limit.
LARGE_MODEL = 10_000
# Each adds its problem to a model, in the instance's integer units, and returns a function
# that reads the sequences from a solver.
MODELS = {
    "dyo": cpsat_dyo.dyo,
    "gap": cpsat_assignment.gap,
    "unrelated": cpsat_assignment.unrelated,
    "single-setup": cpsat_setups.single_setup,
    "parallel-setup": cpsat_setups.parallel_setup,
    "no-idle": cpsat_no_idle.no_idle,
}


def solve(instance: Any, seconds: float, workers: int, seed: int) -> dict[str, Any]:
    model = cp_model.CpModel()
    read_sequences = MODELS[instance.problem](model, instance.data)
    complete_hint(model)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    if len(model.proto.variables) > LARGE_MODEL:
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
        solver.parameters.max_presolve_iterations = 1
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(model.validate())
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = solver.best_objective_bound
    # Stopped in presolve, it reports a bound of 0 that it never proved.
    proved = status != cp_model.INFEASIBLE and (found or bound != 0) and math.isfinite(bound)
    return {
        "sequences": read_sequences(solver) if found else None,
        "statistics": {
            "claimed_bound": plain(round(bound) * instance.unit) if proved else None,
            "solver_status": solver.status_name(status),
            "solver_seconds": solver.wall_time,
        },
    }


if __name__ == "__main__":
    file, limit, count, number = sys.argv[1:]
    print(json.dumps(solve(schedgap.read(file), float(limit), int(count), int(number))))

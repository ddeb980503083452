"""One timed run of SCIP on one thread, printed as JSON. Arguments: MODEL TIME_LIMIT."""

import json
import sys
import time

from pyscipopt import Model


def solve(path: str, time_limit: float) -> dict[str, object]:
    """Solve to a gap of 0, which is SCIP's default. Reading the model is not timed."""
    model = Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", time_limit)
    model.setParam("lp/threads", 1)
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start
    status = model.getStatus()
    found = model.getNSols() > 0
    if status == "timelimit":
        status = "feasible" if found else "unknown"
    elif status not in ("optimal", "infeasible"):
        sys.exit(f"SCIP ended with status {status}")
    return {
        "status": status,
        "objective": model.getObjVal() if found else None,
        "bound": None if status == "infeasible" else max(0.0, model.getDualbound()),
        "seconds": seconds,
        "version": str(model.version()),
    }


if __name__ == "__main__":
    print(json.dumps(solve(sys.argv[1], float(sys.argv[2]))))

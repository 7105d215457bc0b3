"""Times `report` on 1,000 nights of 50 jobs against 100 nights. The limit is twice as long.

Every fifth job has failed since the tenth night, so the report must look far back to date it.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from figures import Figure, hold
from timing import ORACLE, costs

import oracle
from oracle.database.connection import Database
from oracle.history.recording import result_record
from oracle.history.run_record import ResultRecord, RunRecord
from oracle.history.runs import store_run

JOBS = [f"job-{number}" for number in range(50)]


def judged(error: float) -> ResultRecord:
    t = np.linspace(0, 4, 41)
    output = {"t": t, "stress": 100 / np.sqrt(1 + 2 * t) * (1 + error * t)}
    return result_record(oracle.diff("norton-relaxation/cubic", output), "job")


def write_history(file: Path, nights: int) -> None:
    right, wrong = judged(1e-4), judged(1e-2)
    with Database(file) as database:
        for night in range(nights):
            results = [
                (wrong if night >= 10 and number % 5 == 0 else right).model_copy(
                    update={"job": job}
                )
                for number, job in enumerate(JOBS)
            ]
            names = {"solver": "solver", "solver_version": str(night), "suite": "suite"}
            store_run(database, RunRecord(**names, jobs=JOBS, results=results))


def main() -> None:
    with TemporaryDirectory() as folder:
        commands = {}
        for nights in (100, 1000):
            file = Path(folder, f"{nights}.sqlite")
            write_history(file, nights)
            commands[f"{nights} nights"] = (*ORACLE, "report", f"--db={file}", "--report", folder)
        short, long = costs(commands, 5).values()
    what = "`report` on 1,000 nights of 50 jobs, against 100 nights"
    hold(Figure(what, [long.seconds / short.seconds], 2))


if __name__ == "__main__":
    main()

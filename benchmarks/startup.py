"""The time of a script that extracts one small diagram, beside that of importing PyZX."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from common import print_row, timed

EXAMPLE = Path(__file__).parents[1] / "examples" / "adder.json"
SCRIPT = "import sys, pyzx_pauliflow as pf; pf.extract_with_pauli_flow(pf.load(sys.argv[1]))"


def main() -> None:
    """Run the benchmark, with an empty folder as numba's cache."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as other:

        def seconds(*arguments: str, cache: str = folder) -> float:
            command, environment = [sys.executable, *arguments], {**os.environ, "NUMBA_CACHE_DIR": cache}
            return timed(subprocess.run, command, env=environment, check=True, capture_output=True)[1]

        def report(name: str, run: Callable[[], float], runs: int) -> None:
            # The two take turns, so that a slow spell of the machine falls on both.
            times, baselines = [], [seconds("-c", "import pyzx") for _ in range(3)]
            for _ in range(runs):
                times.append(run())
                baselines += [seconds("-c", "import pyzx") for _ in range(1 if runs > 1 else 3)]
            print_row([name, median(times), median(times) / median(baselines)])

        print_row(["Run", "Seconds", "Times `import pyzx`"], heading=True)
        extract = partial(seconds, "-c", SCRIPT, str(EXAMPLE))
        report("first ever", extract, 1)
        report("later", extract, 9)
        report("`pyzx-pauliflow compile`", partial(seconds, "-m", "pyzx_pauliflow", "compile", cache=other), 1)


if __name__ == "__main__":
    main()

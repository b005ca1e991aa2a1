"""Running short tasks on threads, with a progress bar, so that Ctrl-C takes effect at once."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from tqdm import tqdm

from ..rotations.kernels.rows import EVERY_EXTRACTION

Result = TypeVar("Result")

_SECONDS_BEFORE_BAR = 1.0


def _without_compiling(task: Callable[[], Result]) -> Result:
    """Ctrl-C cannot stop a compilation on a worker, so that is left to the thread that waits for it."""
    with EVERY_EXTRACTION.waived():
        return task()


class ThreadPool:
    """A thread pool that lives for one search only, so that a process can fork safely between searches."""

    def __init__(self, threads: int, progress: bool | None, steps: int) -> None:
        self._pool = ThreadPoolExecutor(threads, "pyzx_pauliflow") if threads > 1 else None
        self.cancelled = threading.Event()
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._wanted = watched if progress is None else progress
        self._show_from = time.monotonic() + (0 if progress else _SECONDS_BEFORE_BAR)
        self._bar: tqdm[Any] | None = None
        self._steps, self._done = steps, 0.0

    def __enter__(self) -> ThreadPool:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancelled.set()
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        if self._bar is not None:
            self._bar.close()

    def run(self, tasks: Sequence[Callable[[], Result]], share: float) -> list[Result]:
        """The results of the tasks, in order. Together they are ``share`` of one step of the bar."""
        waits = tasks
        if self._pool and len(tasks) > 1:
            waits = [self._pool.submit(_without_compiling, task).result for task in tasks]
        results = []
        for wait in waits:
            results.append(wait())
            self._advance(share / len(tasks))
        return results

    def _advance(self, amount: float) -> None:
        self._done = min(self._done + amount, self._steps)
        if self._bar is None and self._wanted and time.monotonic() >= self._show_from:
            layout = "{l_bar}{bar}| {elapsed}<{remaining}"
            self._bar = tqdm(desc="Searching", total=self._steps, initial=self._done, leave=False, bar_format=layout)
        if self._bar is not None:
            self._bar.update(self._done - self._bar.n)

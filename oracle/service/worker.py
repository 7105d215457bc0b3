"""One process that computes, and can be killed. mpmath's precision is global to a process."""

import logging
import math
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from mpmath.libmp import NoConvergence

from oracle.errors import OracleError, SolverError
from oracle.readers.options import MIB
from oracle.service.limits import ServiceLimits

_LOG = logging.getLogger(__name__)
_GRACE_SECONDS = 10
_NICENESS = 10

if sys.platform == "win32":
    _CONTEXT = multiprocessing.get_context("spawn")
else:
    # The server has threads, so it must not fork. The fork server has none.
    _CONTEXT = multiprocessing.get_context("forkserver")
    _CONTEXT.set_forkserver_preload(["oracle.service.preload"])


class Worker:
    def __init__(self, limits: ServiceLimits) -> None:
        self._pipe, theirs = _CONTEXT.Pipe()
        self._process = _CONTEXT.Process(target=_work, args=(theirs, limits), daemon=True)
        self._process.start()
        theirs.close()
        self._pipe.recv()

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def call(self, job: Callable[[], Any]) -> Any:
        """Give the job's result or its exception. Blocks until it is done or the process dies."""
        try:
            self._pipe.send(job)
            return self._pipe.recv()
        except (EOFError, OSError):
            return SolverError("the computation stopped, most likely at the memory limit")

    def lower_priority(self) -> None:
        if sys.platform != "win32" and self._process.pid:
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, _NICENESS)

    def kill(self) -> None:
        self._process.kill()


def _work(pipe: Connection, limits: ServiceLimits) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (limits.memory_mib * MIB,) * 2)
    with suppress(EOFError, OSError):
        pipe.send("ready")
        while True:
            job = pipe.recv()
            # Should the server itself be killed, nobody else would end this process.
            _die_after(math.ceil(limits.seconds) + _GRACE_SECONDS)
            outcome = _attempt(job)
            _die_after(0)
            pipe.send(outcome)


def _die_after(seconds: int) -> None:
    if sys.platform != "win32":
        signal.alarm(seconds)


def _attempt(job: Callable[[], Any]) -> Any:
    try:
        return job()
    except OracleError as error:
        return error
    except MemoryError:
        return SolverError("the computation needs more memory than this service allows")
    except Exception as error:
        _LOG.exception("a computation failed")
        cause = f"{type(error).__name__}: {error}"
        if isinstance(error, ArithmeticError | ValueError | NoConvergence):
            return SolverError(f"nothing could be computed at these values ({cause})")
        return RuntimeError(cause)

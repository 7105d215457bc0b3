"""Shares the workers out, so that heavy requests never keep a light one waiting for long.

Every job starts in the quick lane. One that is still running after `quick_seconds` moves to the
long lane. If that is full, it is stopped, and starts again when there is room.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

from oracle.errors import OracleError
from oracle.service.limits import ServiceLimits
from oracle.service.worker import Worker

T = TypeVar("T")


class BusyError(OracleError):
    """The same request may succeed later."""


class TimeLimitError(OracleError):
    """The computation was stopped."""


class Pool:
    def __init__(self, limits: ServiceLimits) -> None:
        self._limits = limits
        self._quick = asyncio.Semaphore(limits.workers)
        self._long = asyncio.Semaphore(limits.workers)
        # Each waits on one worker's pipe. The spare ones cover those whose worker is dying.
        self._threads = ThreadPoolExecutor(4 * limits.workers)
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._pending = 0

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.kill()
        self._threads.shutdown()

    async def run(self, job: Callable[[], T]) -> T:
        """Run a picklable job in a worker, and give its result or raise its error."""
        if self._pending >= self._limits.pending:
            raise BusyError(f"{self._pending} computations are under way; try again shortly")
        self._pending += 1
        try:
            outcome = await self._through_the_lanes(job)
        finally:
            self._pending -= 1
        if isinstance(outcome, Exception):
            raise outcome
        return cast(T, outcome)

    async def _through_the_lanes(self, job: Callable[[], Any]) -> Any:
        seconds = self._limits.seconds
        quick_seconds = min(self._limits.quick_seconds, seconds)
        async with self._quick:
            worker, call = await self._start(job)
            try:
                await asyncio.wait([call], timeout=quick_seconds)
            except asyncio.CancelledError:
                self._retire(worker)
                raise
        if call.done():
            self._busy.remove(worker)
            self._idle.append(worker)
            return call.result()
        if seconds == quick_seconds:
            return await self._finish(worker, call, 0)
        if not self._long.locked():
            async with self._long:
                return await self._finish(worker, call, seconds - quick_seconds)
        self._retire(worker)
        await self._enter_long_lane()
        try:
            return await self._finish(*await self._start(job), seconds)
        finally:
            self._long.release()

    async def _finish(self, worker: Worker, call: "asyncio.Future[Any]", seconds: float) -> Any:
        # A priority cannot be raised again, so a worker does one long job at most.
        worker.lower_priority()
        try:
            await asyncio.wait([call], timeout=seconds)
        finally:
            self._retire(worker)
        if not call.done():
            raise TimeLimitError(
                f"the computation was stopped at this service's limit of {self._limits.seconds:g} "
                "seconds; ask for fewer digits or points, or use the command line"
            )
        return call.result()

    async def _enter_long_lane(self) -> None:
        try:
            async with asyncio.timeout(self._limits.seconds):
                await self._long.acquire()
        except TimeoutError:
            raise BusyError("other long computations fill the service; try again later") from None

    async def _start(self, job: Callable[[], Any]) -> tuple[Worker, "asyncio.Future[Any]"]:
        loop = asyncio.get_running_loop()
        self._idle = [worker for worker in self._idle if worker.is_alive()]
        if self._idle:
            worker = self._idle.pop()
        else:
            worker = await loop.run_in_executor(self._threads, Worker, self._limits)
        self._busy.add(worker)
        return worker, loop.run_in_executor(self._threads, worker.call, job)

    def _retire(self, worker: Worker) -> None:
        self._busy.discard(worker)
        worker.kill()

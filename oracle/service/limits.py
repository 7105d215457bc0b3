"""The most that one request may ask for. Imports nothing heavy, so `serve --help` can show it."""

from dataclasses import dataclass

from oracle.readers.options import MIB, Limits

MOST_DIGITS = 1000
MOST_POINTS = 1000
LONGEST_NAME = 200
#: Of a request that carries neither a file nor a run.
SMALL_BODY = MIB // 4
_UNPACKED_OVER_UPLOAD = 4


@dataclass(frozen=True)
class ServiceLimits:
    upload_mib: int = 16
    seconds: float = 60
    #: Long computations at once. As many quick ones run beside them.
    workers: int = 2
    #: After this, a computation counts as long.
    quick_seconds: float = 2
    #: Computations that run or wait.
    pending: int = 100
    #: Of one worker, where the system enforces it.
    memory_mib: int = 4096

    @property
    def upload_bytes(self) -> int:
        return self.upload_mib * MIB

    @property
    def reading(self) -> Limits:
        unpacked = _UNPACKED_OVER_UPLOAD * self.upload_bytes
        return Limits(size=self.upload_bytes, unpacked_size=unpacked, document_size=unpacked)

    def stated(self) -> dict[str, str]:
        return {
            "An upload or a recorded run": f"{self.upload_mib} MiB",
            "An upload, once unpacked": f"{self.reading.unpacked_size // MIB} MiB",
            "Any other body": f"{SMALL_BODY // 1024} KiB",
            "Digits": str(MOST_DIGITS),
            "Points in one evaluation": str(MOST_POINTS),
            "Computing time": f"{self.seconds:g} seconds",
            "Computations that run or wait": str(self.pending),
        }

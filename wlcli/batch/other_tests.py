"""Jobs that are done under other tests than the run's own."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wlcli.batch.jobs import Job, Rows
from wlcli.refinement.settings import Settings, Test


@dataclass(frozen=True)
class Under(Job):
    """Another job's rows, under a given test."""

    job: Job
    test: Test

    @classmethod
    def of(cls, job: Job, test: Test) -> "Under":
        """The same units, with the same names."""
        return cls(job.piece, job, test)

    @property
    def size(self) -> int:
        return self.job.size

    def costs(self, k: int) -> NDArray[np.float64]:
        return self.job.costs(Settings().under(self.test).k)

    def memory(self, settings: Settings) -> int:
        return self.job.memory(settings.under(self.test))

    def part(self, start: int, stop: int) -> "Under":
        return self.of(self.job.part(start, stop), self.test)

    def names(self, unit: int) -> tuple[str, ...]:
        return self.job.names(unit)

    def run(self, settings: Settings) -> Rows:
        return self.job.run(settings.under(self.test))


@dataclass(frozen=True)
class SideBySide(Job):
    """Jobs with the same units. A row holds a row of each, so a unit that fails one fails all."""

    columns: tuple[Under, ...]

    @classmethod
    def of(cls, *columns: Under) -> "SideBySide":
        """Of at least one."""
        return cls(columns[0].piece, columns)

    @property
    def size(self) -> int:
        return self.columns[0].size

    def costs(self, k: int) -> NDArray[np.float64]:
        total: NDArray[np.float64] = np.sum([column.costs(k) for column in self.columns], axis=0)
        return total

    def memory(self, settings: Settings) -> int:
        return max(column.memory(settings) for column in self.columns)

    def part(self, start: int, stop: int) -> Job:
        return self.of(*(column.part(start, stop) for column in self.columns))

    def names(self, unit: int) -> tuple[str, ...]:
        return self.columns[0].names(unit)

    def run(self, settings: Settings) -> Rows:
        results = [column.run(settings) for column in self.columns]
        return Rows(np.stack([rows.values for rows in results], axis=1), results[0].notes)

"""What the station has besides lab, drive and balance. The command line supplies it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Protocol

from controller.computer import Computer
from controller.exchange.settings import ReportSettings
from controller.lab.lab import Setup
from controller.web.simulator import SimulatedBench

Changes = Mapping[str, Mapping[str, object]]  # By section of the config file, then by key.


class ConfigFile(Protocol):
    @property
    def path(self) -> Path: ...

    def change(self, changes: Changes, by: str) -> tuple[Setup, ReportSettings]: ...


@dataclass(frozen=True)
class Host:
    report: ReportSettings
    config_file: ConfigFile
    computer: Computer
    folders: tuple[Path, ...] = ()
    simulator: SimulatedBench | None = None
    set_date: Callable[[datetime], None] | None = None  # It may raise RefusedError.
    alive: Callable[[], None] = lambda: None  # Called often, while all is well.

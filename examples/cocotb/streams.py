"""What the benches share: a clock, a reset, and cocotbext-axi's sources and sinks."""

import logging
import random
import warnings
from collections.abc import Iterator
from typing import Any

from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import (  # type: ignore[import-untyped]
    AxiStreamBus,
    AxiStreamSink,
    AxiStreamSource,
)

# cocotbext-axi still calls parts of cocotb that version 2 deprecates.
warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")


async def hold_in_reset(core: Any) -> None:
    core.rst.value = 1
    Clock(core.clk, 10, unit="ns").start(start_high=False)
    await ClockCycles(core.clk, 2)


async def release_reset(core: Any) -> None:
    await ClockCycles(core.clk, 2)
    core.rst.value = 0


def pauses(share: float) -> Iterator[bool]:
    while True:
        yield random.random() < share


def attach(core: Any, prefix: str, pause_share: float, in_bytes: bool = False) -> Any:
    """Put a source on an input stream of the core, or a sink on an output.

    Unless it is `in_bytes`, each beat is a single lane as wide as tdata.
    """
    kind = AxiStreamSource if prefix.startswith("s_") else AxiStreamSink
    logging.getLogger(f"cocotb.{core._name}.{prefix}").setLevel(logging.WARNING)
    bus = AxiStreamBus.from_prefix(core, prefix)
    end = kind(bus, core.clk, core.rst, byte_lanes=None if in_bytes else 1)
    end.set_pause_generator(pauses(pause_share))
    return end

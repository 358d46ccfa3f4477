"""The two ends of a frame link, each with a source, a sink, a key and any pad store."""

import os
import random
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import RisingEdge
from cocotbext.axi import AxiStreamFrame  # type: ignore[import-untyped]
from registers import Registers, Status
from streams import attach, hold_in_reset, release_reset

DESIGN = Path(os.environ["RMAUTH_CORE"]).with_suffix(".toml")
SCHEME = tomllib.loads(DESIGN.read_text())["frames"]
NEEDS_PADS = SCHEME["keying"] == "pads"
NUMBER_BYTES = 8
TAG_BYTES = SCHEME["tag_bits"] // 8
# Sealing fills a payload to SHORTEST bytes, and inserts the marker and the number at HEADER_AT.
SHORTEST, HEADER_AT, MARKER = (
    (60, 12, bytes.fromhex("88b55201")) if SCHEME.get("ethernet") else (1, 0, b"")
)
ADDED_BYTES = len(MARKER) + NUMBER_BYTES + TAG_BYTES


def filled(payload: bytes) -> bytes:
    return payload.ljust(SHORTEST, b"\0")


def without_tag(number: int, payload: bytes) -> bytes:
    """A sealed frame, up to its tag."""
    header = MARKER + number.to_bytes(NUMBER_BYTES, "little")
    return filled(payload)[:HEADER_AT] + header + filled(payload)[HEADER_AT:]


async def serve_pads(requests: Any, answers: Any, pads: dict[int, int]) -> None:
    """A pad store answers every request, and with the same pad if it is asked again."""
    while True:
        number = (await requests.recv()).tdata[0]
        await answers.send(AxiStreamFrame([pads[number]], tuser=0))


class End:
    """Make it while the core is in reset."""

    def __init__(self, core: Any, pads: dict[int, int], pause_share: float) -> None:
        self.core = core
        self.source = attach(core, "s_axis_frame", pause_share, in_bytes=True)
        self.sink = attach(core, "m_axis_frame", pause_share, in_bytes=True)
        self.has_registers = hasattr(core, "irq")
        if self.has_registers:
            self.registers = Registers(core, pause_share)
        else:
            self.keys = attach(core, "s_axis_key", pause_share, in_bytes=True)
        if NEEDS_PADS:
            requests = attach(core, "m_axis_number", pause_share)
            answers = attach(core, "s_axis_pad", pause_share)
            cocotb.start_soon(serve_pads(requests, answers, pads))

    async def load_key(self, key: bytes) -> None:
        if self.has_registers:
            assert await self.registers.load_key(key) == Status.KEY_LOADED
        else:
            await self.keys.send(key)
            await RisingEdge(self.core.key_loaded)


async def start(
    tagger: Any, first_number: int, pause_share: float
) -> tuple[End, End, bytes]:
    """Reset the tagger and the verifier, and load one key into both. Gives that too."""
    # These are seeded, so that a run repeats. Real secrets come from `rmauth keygen`.
    secret = random.randbytes(SCHEME["max_bytes"] + ADDED_BYTES if NEEDS_PADS else 20)
    key = first_number.to_bytes(NUMBER_BYTES, "little") + secret
    pads: dict[int, int] = defaultdict(lambda: random.getrandbits(8 * TAG_BYTES))
    ends = []
    for core in (tagger, cocotb.tops[os.environ["RMAUTH_VERIFIER"].casefold()]):
        await hold_in_reset(core)
        ends.append(End(core, pads, pause_share))
        await release_reset(core)
        await ends[-1].load_key(key)
    return ends[0], ends[1], key

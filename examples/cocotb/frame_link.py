"""A frame tagger, a lossy link and a verifier, under cocotbext-axi's sources and sinks."""

import os
import random
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiStreamFrame  # type: ignore[import-untyped]
from streams import attach, hold_in_reset, release_reset

DESIGN = Path(os.environ["RMAUTH_CORE"]).with_suffix(".toml")
SCHEME = tomllib.loads(DESIGN.read_text())["frames"]
HAS_PADS = SCHEME["keying"] == "pads"
NUMBER_BYTES = 8
ADDED_BYTES = NUMBER_BYTES + SCHEME["tag_bits"] // 8
VERDICTS = ("authentic", "forged", "replayed", "malformed")
FATES = ("arrives", "lost", "changed", "arrives", "doubled", "cut", "arrives") * 2


def carry(sealed: bytes, fate: str) -> list[tuple[bytes, str]]:
    """What the link delivers in a frame's place, each with the verdict that is due."""
    changed = bytearray(sealed)
    # A wrong bit in the payload would slip past a short tag now and then.
    changed[random.randrange(NUMBER_BYTES - ADDED_BYTES, 0)] ^= 1 << random.randrange(8)
    return {
        "arrives": [(sealed, "authentic")],
        "lost": [],
        "changed": [(bytes(changed), "forged")],
        "doubled": [(sealed, "authentic"), (sealed, "replayed")],
        "cut": [(sealed[:ADDED_BYTES], "malformed")],
    }[fate]


async def serve_pads(requests: Any, answers: Any, pads: dict[int, int]) -> None:
    """A pad store answers every request, and with the same pad if it is asked again."""
    while True:
        number = (await requests.recv()).tdata[0]
        await answers.send(AxiStreamFrame([pads[number]], tuser=0))


async def start(
    core: Any, key: bytes, pads: dict[int, int], pause_share: float
) -> tuple[Any, Any]:
    """Reset a core and offer it the key. Gives its frame source and its frame sink."""
    await hold_in_reset(core)
    keys = attach(core, "s_axis_key", pause_share, in_bytes=True)
    source = attach(core, "s_axis_frame", pause_share, in_bytes=True)
    sink = attach(core, "m_axis_frame", pause_share, in_bytes=True)
    if HAS_PADS:
        requests = attach(core, "m_axis_number", pause_share)
        answers = attach(core, "s_axis_pad", pause_share)
        cocotb.start_soon(serve_pads(requests, answers, pads))
    await release_reset(core)
    await keys.send(key)
    return source, sink


async def note_verdicts(verifier: Any, verdicts: list[str]) -> None:
    while True:
        await RisingEdge(verifier.clk)
        verdicts += [it for it in VERDICTS if verifier[f"frame_{it}"].value]


@cocotb.test(timeout_time=10, timeout_unit="ms")
@cocotb.parametrize(pause_share=[0.0, 0.4])
async def only_true_payloads_arrive_each_once(tagger: Any, pause_share: float) -> None:
    verifier = cocotb.tops[os.environ["RMAUTH_VERIFIER"].casefold()]
    # These are seeded, so that a run repeats. Real secrets come from `rmauth keygen`.
    secret = random.randbytes(SCHEME["max_bytes"] + ADDED_BYTES if HAS_PADS else 20)
    key = bytes(NUMBER_BYTES) + secret
    pads: dict[int, int] = defaultdict(lambda: random.getrandbits(SCHEME["tag_bits"]))
    application, link_in = await start(tagger, key, pads, pause_share)
    link_out, destination = await start(verifier, key, pads, pause_share)
    verdicts: list[str] = []
    cocotb.start_soon(note_verdicts(verifier, verdicts))

    longest = min(SCHEME["max_bytes"], 100)
    payloads = [random.randbytes(random.randint(1, longest)) for _ in FATES]
    for payload in payloads:
        await application.send(payload)

    due_verdicts, due_payloads = [], []
    for number, (payload, fate) in enumerate(zip(payloads, FATES, strict=True)):
        sealed = bytes(await link_in.recv())
        assert sealed.startswith(number.to_bytes(NUMBER_BYTES, "little") + payload)
        assert len(sealed) == len(payload) + ADDED_BYTES
        for frame, verdict in carry(sealed, fate):
            await link_out.send(frame)
            due_verdicts.append(verdict)
            if verdict == "authentic":
                due_payloads.append(payload)

    await link_out.wait()
    await ClockCycles(verifier.clk, 500)
    assert verdicts == due_verdicts
    frames = [
        destination.recv_nowait(compact=False) for _ in range(destination.count())
    ]
    # A cut-through verifier ends a refused frame with tuser set.
    good = [frame for frame in frames if not frame.tuser[-1]]
    for frame in good:
        frame.compact()
    assert [bytes(frame) for frame in good] == due_payloads

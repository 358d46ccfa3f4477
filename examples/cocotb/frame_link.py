"""A frame tagger, a lossy link and a verifier, under cocotbext-axi's sources and sinks."""

import random
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge
from frame_ends import ADDED_BYTES, SCHEME, TAG_BYTES, filled, start, without_tag

VERDICTS = ("authentic", "forged", "replayed", "malformed")
FATES = ("arrives", "lost", "changed", "arrives", "doubled", "cut", "arrives") * 2


def carry(sealed: bytes, fate: str) -> list[tuple[bytes, str]]:
    """What the link delivers in a frame's place, each with the verdict that is due."""
    changed = bytearray(sealed)
    # A wrong bit in the payload would slip past a short tag now and then.
    changed[random.randrange(-TAG_BYTES, 0)] ^= 1 << random.randrange(8)
    return {
        "arrives": [(sealed, "authentic")],
        "lost": [],
        "changed": [(bytes(changed), "forged")],
        "doubled": [(sealed, "authentic"), (sealed, "replayed")],
        "cut": [(sealed[:ADDED_BYTES], "malformed")],
    }[fate]


async def note_verdicts(verifier: Any, verdicts: list[str]) -> None:
    while True:
        await RisingEdge(verifier.clk)
        verdicts += [it for it in VERDICTS if verifier[f"frame_{it}"].value]


@cocotb.test(timeout_time=10, timeout_unit="ms")
@cocotb.parametrize(pause_share=[0.0, 0.4])
async def only_true_payloads_arrive_each_once(top: Any, pause_share: float) -> None:
    tagger, verifier, _ = await start(top, 0, pause_share)
    for end in (tagger, verifier):
        if end.has_registers:
            await end.registers.set_limit(len(FATES))
    verdicts: list[str] = []
    cocotb.start_soon(note_verdicts(verifier.core, verdicts))

    longest = min(SCHEME["max_bytes"], 100)
    payloads = [random.randbytes(random.randint(1, longest)) for _ in FATES]
    for payload in payloads:
        await tagger.source.send(payload)

    due_verdicts, due_payloads = [], []
    for number, (payload, fate) in enumerate(zip(payloads, FATES, strict=True)):
        sealed = bytes(await tagger.sink.recv())
        assert sealed[:-TAG_BYTES] == without_tag(number, payload)
        for frame, verdict in carry(sealed, fate):
            await verifier.source.send(frame)
            if SCHEME.get("ethernet"):
                # Such a verifier cannot make frames wait, so it needs a wire's gaps.
                await verifier.source.wait()
                await ClockCycles(verifier.core.clk, 24)
            due_verdicts.append(verdict)
            if verdict == "authentic":
                due_payloads.append(filled(payload))

    await verifier.source.wait()
    await ClockCycles(verifier.core.clk, 500)
    assert verdicts == due_verdicts
    sink = verifier.sink
    frames = [sink.recv_nowait(compact=False) for _ in range(sink.count())]
    # A cut-through verifier ends a refused frame with tuser set.
    good = [frame for frame in frames if not frame.tuser[-1]]
    for frame in good:
        frame.compact()
    assert [bytes(frame) for frame in good] == due_payloads

"""Drive a word core of either role with cocotbext-axi's own source and sink."""

import csv
import itertools
import os
import random
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles
from streams import attach, hold_in_reset, release_reset

CORE = Path(os.environ["RMAUTH_CORE"])
DESIGN = tomllib.loads(CORE.with_suffix(".toml").read_text())


@dataclass(frozen=True)
class Vector:
    positions: tuple[int, ...]
    pad: int
    source: int
    tag: int


def read_vectors() -> list[Vector]:
    with (CORE.with_name(f"{CORE.stem}_kit") / "vectors.csv").open() as file:
        return [
            Vector(
                positions=tuple(map(int, row["positions"].split())),
                pad=int(row["pad"], 16),
                source=int(row["source"], 16),
                tag=int(row["tag"], 16),
            )
            for row in csv.DictReader(file)
        ]


def key_beats(positions: tuple[int, ...]) -> list[int]:
    if DESIGN["core"]["key_format"] == "positions":
        return list(positions)
    scheme = DESIGN["scheme"]
    length = 2 ** scheme["m"] if "m" in scheme else len(scheme["generator"][0])
    return [int(position in positions) for position in range(length)]


@cocotb.test(timeout_time=10, timeout_unit="ms")
@cocotb.parametrize(pause_share=[0.0, 0.3, 0.8])
async def every_vector_gets_its_answer(dut: Any, pause_share: float) -> None:
    is_verifier = DESIGN["core"]["role"] == "verifier"
    await hold_in_reset(dut)
    keys = attach(dut, "s_axis_key", pause_share)
    sources = attach(dut, "s_axis_source", pause_share)
    pads = attach(dut, "s_axis_pad", pause_share)
    results = attach(
        dut, "m_axis_verdict" if is_verifier else "m_axis_tag", pause_share
    )
    if is_verifier:
        tags = attach(dut, "s_axis_tag", pause_share)
    if DESIGN["core"]["codeword"]:
        attach(dut, "m_axis_codeword", pause_share)
    await release_reset(dut)

    expected = []
    for positions, batch in itertools.groupby(read_vectors(), lambda it: it.positions):
        # A source belongs to the newest key, so each must wait for the other.
        await sources.wait()
        await keys.send(key_beats(positions))
        await keys.wait()
        for index, vector in enumerate(batch):
            await sources.send([vector.source])
            await pads.send([vector.pad])
            if is_verifier:
                is_forged = index % 3 == 1
                wrong_bit = 1 << random.randrange(DESIGN["scheme"]["tag_bits"])
                await tags.send([vector.tag ^ wrong_bit if is_forged else vector.tag])
                expected.append(int(not is_forged))
            else:
                expected.append(vector.tag)

    assert expected, "there are no vectors"
    assert [(await results.recv()).tdata[0] for _ in expected] == expected
    await ClockCycles(dut.clk, 100)
    assert results.empty(), "a result came without a source"
    assert pads.idle(), "a pad was left over"

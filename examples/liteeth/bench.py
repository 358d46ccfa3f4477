"""Record what sealed_port.v sends on its GMII, and play that back to its receiver."""

import logging
import random
import sys
import warnings
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext import axi, eth  # type: ignore[import-untyped]

# cocotbext still calls parts of cocotb that version 2 deprecates.
warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")

TOP = "sealed_port"
BYTE_PS = 8000
OVERHEAD_BYTES = 24  # the FCS, the preamble and the gap
NAMES = ("authentic", "forged", "replayed", "malformed", "unsealed", "dropped")
ARP = bytes.fromhex(
    "ffffffffffff 020000000001 0806 0001 0800 06 04 0001"
    "020000000001 0a000001 000000000000 0a000002"
)
PAUSE = bytes.fromhex("0180c2000001 020000000002 8808 0001 ffff")


def ipv4(length: int) -> bytes:
    header = bytes.fromhex("020000000002 020000000001 0800")
    return header + random.randbytes(length - len(header))


async def note_pulses(dut: Any, name: str, log: list[str]) -> None:
    while True:
        await RisingEdge(getattr(dut, name))
        log.append(name)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def frames_cross_at_line_rate_and_impostors_do_not(dut: Any) -> None:
    logging.getLogger(f"cocotb.{TOP}").setLevel(logging.WARNING)
    dut.rst.value, dut.gmii_rx_dv.value, dut.gmii_rxd.value = 1, 0, 0
    Clock(dut.clk, BYTE_PS, "ps").start(start_high=False)
    # The far end's clock is 250 parts in a million faster.
    Clock(dut.gmii_rx_clk, BYTE_PS - 2, "ps").start(start_high=False)
    await ClockCycles(dut.clk, 8)

    def attach(kind: Any, prefix: str) -> Any:
        return kind(axi.AxiStreamBus.from_prefix(dut, prefix), dut.clk)

    keys = [attach(axi.AxiStreamSource, name) for name in ("tx_key", "rx_key")]
    send, received = (
        attach(axi.AxiStreamSource, "send"),
        attach(axi.AxiStreamSink, "received"),
    )
    wire_out = eth.GmiiSink(dut.gmii_txd, None, dut.gmii_tx_en, dut.clk)
    wire_in = eth.GmiiSource(dut.gmii_rxd, None, dut.gmii_rx_dv, dut.gmii_rx_clk)
    log: list[str] = []
    for name in NAMES:
        cocotb.start_soon(note_pulses(dut, name, log))
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    # The port talks to itself, so here both directions have one key.
    lines = Path("key.hex").read_text().splitlines()
    for port in keys:
        await port.send(bytes.fromhex("".join(line.split("//")[0] for line in lines)))
    await RisingEdge(dut.rx_key_loaded)

    frames = [ARP, *map(ipv4, [54, 66, 1514, 1514, 60, 61, 590]), *[ARP] * 8]
    for frame in frames:
        await send.send(frame)
    sealed = [await wire_out.recv() for _ in frames]
    assert all(frame.check_fcs() for frame in sealed)
    for frame, following in pairwise(sealed):
        period = (following.sim_time_sfd - frame.sim_time_sfd) / BYTE_PS
        assert period == len(frame.get_payload()) + OVERHEAD_BYTES, "below line rate"

    *others, last = (eth.GmiiFrame.from_payload(it.get_payload()) for it in sealed)
    damaged = eth.GmiiFrame(last)
    damaged.data[50] ^= 1
    arrivals = [
        (eth.GmiiFrame.from_payload(PAUSE), "unsealed"),
        *((frame, "authentic") for frame in others),
        (damaged, "malformed"),
        (eth.GmiiFrame.from_payload(damaged.get_payload()), "forged"),
        (last, "authentic"),
        (last, "replayed"),
    ]
    for frame, _ in arrivals:
        await wire_in.send(frame)
    await wire_in.wait()
    await ClockCycles(dut.clk, 2000)
    assert log == [name for _, name in arrivals]
    delivered = [bytes(received.recv_nowait()) for _ in range(received.count())]
    assert delivered == [frame.ljust(60, b"\0") for frame in frames]
    cocotb.log.info(
        f"{len(delivered)} frames crossed. The verifier said: {dict(Counter(log))}"
    )


if __name__ == "__main__":
    runner = get_runner("icarus")

    # Under SystemVerilog's rules, the MAC's combinational blocks would not start.
    runner.build(
        sources=sys.argv[1:],
        build_args=["-g2005"],
        timescale=("1ns", "1ps"),
        hdl_toplevel=TOP,
        build_dir="build",
        always=True,
    )
    tests, failures = get_results(runner.test("bench", hdl_toplevel=TOP, seed=1))
    sys.exit(0 if tests and not failures else 1)

"""The registers of a tagger and a verifier, under cocotbext-axi's AxiLiteMaster."""

from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge
from frame_ends import ADDED_BYTES, TAG_BYTES, End, filled, start, without_tag
from registers import KEY_LAST, Address, Status

# The next number carries into the high half.
FIRST = 2**32 - 1


async def assert_waits(end: End, number: int) -> None:
    if not end.core.irq.value:
        await RisingEdge(end.core.irq)
    await ClockCycles(end.core.clk, 50)
    assert end.sink.empty() and not end.core.m_axis_frame_tvalid.value
    assert await end.registers.status() == Status.KEY_LOADED | Status.WAITING
    assert await end.registers.read(Address.NUMBER, 8) == number


async def pass_at_the_limit(end: End, frame: bytes, number: int) -> bytes:
    """The frame waits until both halves of a limit above its number are written."""
    await end.source.send(frame)
    await assert_waits(end, number)
    assert await end.registers.write(Address.LIMIT, (number + 1) % 2**32)
    await assert_waits(end, number)
    assert await end.registers.write(Address.LIMIT + 4, (number + 1) // 2**32)
    return bytes(await end.sink.recv())


@cocotb.test(timeout_time=10, timeout_unit="ms")
async def frames_wait_at_the_limit_and_are_counted(top: Any) -> None:
    tagger, verifier, _ = await start(top, FIRST, 0.3)
    for number in (FIRST, FIRST + 1):
        sealed = await pass_at_the_limit(tagger, b"x", number)
        assert sealed[:-TAG_BYTES] == without_tag(number, b"x")
        if number > FIRST:
            await verifier.source.send(sealed[:-1] + bytes([sealed[-1] ^ 1]))
        assert await pass_at_the_limit(verifier, sealed, number) == filled(b"x")
    for frame in (sealed, sealed, sealed[:ADDED_BYTES], sealed):
        await verifier.source.send(frame)
    await verifier.source.wait()
    await ClockCycles(verifier.core.clk, 200)

    counters = (Address.GOOD, Address.FORGED, Address.REPLAYED, Address.MALFORMED)
    assert [await tagger.registers.read(it) for it in counters] == [2, 0, 0, 0]
    assert [await verifier.registers.read(it) for it in counters] == [2, 1, 3, 1]


@cocotb.test(timeout_time=10, timeout_unit="ms")
async def bad_writes_change_nothing_and_a_key_clears_the_limit(top: Any) -> None:
    tagger, verifier, key = await start(top, FIRST, 0.3)
    for registers in (tagger.registers, verifier.registers):
        await registers.set_limit(2**40 + 5)
        for address in (Address.STATUS, Address.NUMBER, Address.GOOD, 0x3C):
            assert not await registers.write(address, 1)
        assert not await registers.write(Address.LIMIT + 4, 0, size=2)
        assert not await registers.write(Address.KEY, KEY_LAST, size=3)
        # The low half alone is not yet in force.
        assert await registers.write(Address.LIMIT, 9)
        assert await registers.read(Address.LIMIT, 8) == 2**40 + 5
        assert await registers.status() == Status.KEY_LOADED
        assert [await registers.read(it) for it in (Address.KEY, 0x3C)] == [0, 0]

        assert await registers.load_key(key[:3]) == Status.KEY_ERROR
        assert await registers.read(Address.LIMIT, 8) == 0

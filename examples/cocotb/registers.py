"""A core's registers, behind cocotbext-axi's AxiLiteMaster."""

import logging
from enum import IntEnum, IntFlag
from typing import Any

from cocotbext.axi import (  # type: ignore[import-untyped]
    AxiLiteBus,
    AxiLiteMaster,
    AxiResp,
)
from streams import pauses

KEY_LAST = 1 << 8


class Address(IntEnum):
    STATUS = 0x00
    KEY = 0x04
    LIMIT = 0x08
    NUMBER = 0x10
    GOOD = 0x20
    FORGED = 0x24
    REPLAYED = 0x28
    MALFORMED = 0x2C


class Status(IntFlag):
    KEY_LOADED = 1
    KEY_ERROR = 2
    WAITING = 4
    KEY_BUSY = 8


class Registers:
    def __init__(self, core: Any, pause_share: float) -> None:
        logging.getLogger(f"cocotb.{core._name}.s_axil").setLevel(logging.WARNING)
        bus = AxiLiteBus.from_prefix(core, "s_axil")
        self.master = AxiLiteMaster(bus, core.clk, core.rst)
        writer, reader = self.master.write_if, self.master.read_if
        for channel in (writer.aw_channel, writer.w_channel, writer.b_channel):
            channel.set_pause_generator(pauses(pause_share))
        for channel in (reader.ar_channel, reader.r_channel):
            channel.set_pause_generator(pauses(pause_share))

    async def read(self, address: int, size: int = 4) -> int:
        """Eight bytes are two accesses, the low half first."""
        answer = await self.master.read(address, size)
        assert answer.resp == AxiResp.OKAY
        return int.from_bytes(answer.data, "little")

    async def write(self, address: int, value: int, size: int = 4) -> bool:
        """False if the core answers SLVERR."""
        answer = await self.master.write(address, value.to_bytes(size, "little"))
        assert answer.resp in (AxiResp.OKAY, AxiResp.SLVERR)
        return bool(answer.resp == AxiResp.OKAY)

    async def status(self) -> Status:
        return Status(await self.read(Address.STATUS))

    async def load_key(self, key: bytes) -> Status:
        """Gives STATUS once the key has been checked."""
        for count, byte in enumerate(key, 1):
            while Status.KEY_BUSY in await self.status():
                pass
            assert await self.write(Address.KEY, byte | KEY_LAST * (count == len(key)))
        while not (status := await self.status()) & (
            Status.KEY_LOADED | Status.KEY_ERROR
        ):
            pass
        return status

    async def set_limit(self, limit: int) -> None:
        assert await self.write(Address.LIMIT, limit, 8)

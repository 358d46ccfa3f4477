"""Write LiteEth's MAC core, with a GMII PHY, as the Verilog module `mac`."""

import sys

from liteeth.mac.core import LiteEthMACCore  # type: ignore[import-untyped]
from liteeth.phy.gmii import LiteEthPHYGMII  # type: ignore[import-untyped]
from litex.build.generic_platform import GenericPlatform  # type: ignore[import-untyped]
from litex.gen.fhdl.verilog import convert  # type: ignore[import-untyped]
from migen import ClockDomain, Module, Record  # type: ignore[import-untyped]

gmii = Record([("tx_en", 1), ("tx_data", 8), ("rx_dv", 1), ("rx_data", 8)], name="gmii")
phy = LiteEthPHYGMII(None, gmii, model=True)
mac = LiteEthMACCore(phy, dw=8)

# The PHY's own clock block is left out, so that each clock is a port.
top = Module()
top.submodules += [mac, phy.tx, phy.rx]
# At 8 bits LiteEth 2024.12 leaves this undriven, and then it checks no FCS.
top.comb += phy.source.last_be.eq(phy.source.last)
ports = set(gmii.flatten())
for name in ("sys", "eth_tx", "eth_rx"):
    domain = ClockDomain(name)
    top.clock_domains += domain
    ports |= {domain.clk, domain.rst}
for name, stream in (("tx", mac.sink), ("rx", mac.source)):
    for field in ("valid", "ready", "data", "last", "last_be", "error"):
        signal = getattr(stream, field)
        signal.name_override = f"{name}_{field}"
        ports.add(signal)

# Icarus loops for ever on the default style of combinational logic.
platform = GenericPlatform("", [])
convert(top, ports, "mac", platform, regular_comb=False).write(sys.argv[1])

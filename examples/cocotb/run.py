"""Run axi_streams.py in Icarus Verilog, on a core that `rmauth generate` wrote."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("core", type=Path, help="DIR/NAME.v, with its kit beside it")
    core: Path = parser.parse_args().core.resolve()
    for needed in (core, core.with_suffix(".toml"), core.with_name(f"{core.stem}_kit")):
        if not needed.exists():
            parser.error(f"{needed} is missing: run `rmauth generate` first")

    os.environ["RMAUTH_CORE"] = str(core)
    runner = get_runner("icarus")
    with tempfile.TemporaryDirectory() as build_dir:
        runner.build(
            sources=[core],
            hdl_toplevel=core.stem,
            build_dir=build_dir,
            timescale=("1ns", "1ps"),
        )
        results = runner.test(test_module="axi_streams", hdl_toplevel=core.stem, seed=1)
        tests, failures = get_results(results)
    return 0 if tests and not failures else 1


if __name__ == "__main__":
    sys.exit(main())

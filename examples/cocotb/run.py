"""Run a cocotb bench in Icarus Verilog, on cores that `rmauth generate` wrote.

Give one word core, or a frame tagger and then its verifier.
"""

import argparse
import os
import sys
import tempfile
import tomllib
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner


def choose_benches(cores: list[Path]) -> list[str]:
    for core in cores:
        for needed in (
            core,
            core.with_suffix(".toml"),
            core.with_name(f"{core.stem}_kit"),
        ):
            if not needed.exists():
                raise ValueError(f"{needed} is missing: run `rmauth generate` first")
    designs = [tomllib.loads(core.with_suffix(".toml").read_text()) for core in cores]
    match designs:
        case [{"scheme": _}]:
            return ["axi_streams"]
        case [
            {"frames": sent, "core": {"role": "tagger"}},
            {"frames": received, "core": {"role": "verifier"}},
        ]:
            if sent != received:
                raise ValueError(f"the two ends differ: {sent} and {received}")
            if cores[0].stem.casefold() == cores[1].stem.casefold():
                raise ValueError("the two ends have one name: change it with --name")
            if all(design["core"].get("registers") for design in designs):
                return ["frame_link", "frame_limit"]
            return ["frame_link"]
    raise ValueError("give one word core, or a frame tagger and then its verifier")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "cores", type=Path, nargs="+", help="DIR/NAME.v, beside its kit"
    )
    cores: list[Path] = [core.resolve() for core in parser.parse_args().cores]
    try:
        benches = choose_benches(cores)
    except ValueError as error:
        parser.error(str(error))

    top = cores[0].stem
    os.environ.update(RMAUTH_CORE=str(cores[0]), RMAUTH_VERIFIER=cores[-1].stem)
    runner = get_runner("icarus")
    with tempfile.TemporaryDirectory() as build_dir:
        runner.build(
            sources=cores,
            hdl_toplevel=top,
            # The verifier is a second top module, and only Python joins the two.
            build_args=[f"-s{core.stem}" for core in cores[1:]],
            build_dir=build_dir,
            timescale=("1ns", "1ps"),
        )
        results = runner.test(test_module=benches, hdl_toplevel=top, seed=1)
        tests, failures = get_results(results)
    return 0 if tests and not failures else 1


if __name__ == "__main__":
    sys.exit(main())

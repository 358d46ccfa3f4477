//! The peer, at its fastest settings.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rmauth_hdl::Design;

use crate::Result;
use crate::clock::seconds;

const FAST: [&str; 10] = [
    "-O3",
    "--x-assign",
    "fast",
    "--x-initial",
    "fast",
    "--noassert",
    "-CFLAGS",
    "-march=native",
    "-MAKEFLAGS",
    "OPT_FAST=-O3 OPT_GLOBAL=-O3",
];

pub(crate) struct Verilated {
    program: PathBuf,
    pub(crate) build_seconds: f64,
}

fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|why| format!("cannot run {name}: {why}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    if output.status.success() { Ok(()) } else { Err(format!("{name} failed: {complaint}").into()) }
}

impl Verilated {
    /// `tracing` is the flags that choose what it dumps.
    pub(crate) fn build(design: &Design, folder: &Path, tracing: &[&str]) -> Result<Self> {
        let folder = folder.join(format!("{}-{}", design.architecture(), tracing.len()));
        let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
        let sizes = format!(
            "-DTAG_BITS={tag_bits} -DSOURCE_BITS={} -DKEY_BITS={}",
            code.source_bits(),
            code.position_bits()
        );
        let sources = [&design.core()?.verilog(), include_str!("driver.cpp")];
        Self::with_driver(&folder, sources, &sizes, tracing)
    }

    /// `sizes` is the driver's definitions, as flags for the C++ compiler.
    pub(crate) fn with_driver(
        folder: &Path,
        [verilog, driver]: [&str; 2],
        sizes: &str,
        tracing: &[&str],
    ) -> Result<Self> {
        fs::create_dir(folder)?;
        fs::write(folder.join("rmauth_core.v"), verilog)?;
        fs::write(folder.join("driver.cpp"), driver)?;
        let mut command = Command::new("verilator");
        command.args(["--cc", "--exe", "--build", "rmauth_core.v", "driver.cpp", "-CFLAGS", sizes]);
        command.args(tracing);
        let build_seconds = seconds(|| run(command.args(FAST).current_dir(folder)))?;
        Ok(Self { program: folder.join("obj_dir/Vrmauth_core"), build_seconds })
    }

    pub(crate) fn run(&self, cycles: u64, vcd: &Path) -> Result<()> {
        run(Command::new(&self.program).arg(cycles.to_string()).arg(vcd))
    }
}

//! The peer, at its fastest settings.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use rmauth_hdl::Design;

use crate::Result;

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
    /// A traced build dumps the top module's signals alone, which are fewer than ours.
    pub(crate) fn build(design: &Design, folder: &Path, traced: bool) -> Result<Self> {
        let folder = folder.join(format!("{}-{traced}", design.architecture()));
        fs::create_dir(&folder)?;
        fs::write(folder.join("rmauth_core.v"), design.core()?.verilog())?;
        fs::write(folder.join("driver.cpp"), include_str!("driver.cpp"))?;
        let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
        let sizes = format!(
            "-DTAG_BITS={tag_bits} -DSOURCE_BITS={} -DKEY_BITS={}",
            code.source_bits(),
            code.position_bits()
        );
        let start = Instant::now();
        let mut command = Command::new("verilator");
        command.args([
            "--cc",
            "--exe",
            "--build",
            "rmauth_core.v",
            "driver.cpp",
            "-CFLAGS",
            &sizes,
        ]);
        command.args(["--trace", "--trace-depth", "1"].iter().filter(|_| traced));
        run(command.args(FAST).current_dir(&folder))?;
        Ok(Self {
            program: folder.join("obj_dir/Vrmauth_core"),
            build_seconds: start.elapsed().as_secs_f64(),
        })
    }

    pub(crate) fn run(&self, cycles: u64, vcd: &Path) -> Result<()> {
        run(Command::new(&self.program).arg(cycles.to_string()).arg(vcd))
    }
}

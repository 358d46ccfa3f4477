//! Both ends of an 8-bit link, each in its harness, in one iCEBreaker's FPGA.

use std::fs;
use std::time::Duration;

use rmauth_fpga::{Tool, ToolError};
use rmauth_golden::KeySource;
use rmauth_hdl::Role;
use serde_json::Value;

use crate::cases::frame_spec;
use crate::{Result, runs};

pub(crate) const SOURCES: [KeySource; 2] = [KeySource::Ascon, KeySource::Grain];
/// nextpnr can search a crowded device for ever.
const TIME_LIMIT: Duration = Duration::from_secs(900);

const TOP: &str = "\
module pair (input wire clk, input wire [1:0] serial_in, output wire [1:0] serial_out);
  tagger__harness   tagger   (.clk(clk), .serial_in(serial_in[0]), .serial_out(serial_out[0]));
  verifier__harness verifier (.clk(clk), .serial_in(serial_in[1]), .serial_out(serial_out[1]));
endmodule
";
const SYNTHESIS: &str =
    "read_verilog pair.v; synth_ice40 -top pair; delete t:$scopeinfo; write_json pair.json";
const PLACEMENT: &str = "--up5k --package sg48 --seed 1 --json pair.json --report report.json";

pub(crate) fn name(source: KeySource) -> String {
    format!("pair {source}-8 up5k")
}

pub(crate) fn measure(source: KeySource) -> Result<String> {
    let mut verilog = String::new();
    for role in [Role::Tagger, Role::Verifier] {
        let mut spec = frame_spec(source, 8, role);
        spec.core.name = Some(role.to_string());
        verilog += &spec.build()?.harness()?.verilog();
    }
    let folder = runs::folder(&name(source));
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("pair.v"), verilog + TOP)?;
    Tool::find("yosys")?.run(["-p", SYNTHESIS], &folder, "yosys.log", None)?;
    let title = format!("Both {source}-8 ends in one UP5K, with their harnesses");
    let nextpnr = Tool::find("nextpnr-ice40")?;
    match nextpnr.run(PLACEMENT.split(' '), &folder, "nextpnr.log", Some(TIME_LIMIT)) {
        Err(why @ (ToolError::Failed { .. } | ToolError::TimedOut { .. })) => {
            return Ok(format!("{title}: {why}"));
        }
        placed => placed?,
    };

    let report: Value = serde_json::from_slice(&fs::read(folder.join("report.json"))?)?;
    let usage = |kind: &str| {
        let usage = &report["utilization"][kind];
        format!("{} of {}", usage["used"], usage["available"])
    };
    let clock = report["fmax"].as_object().and_then(|clocks| clocks.values().next());
    let mhz = clock.and_then(|it| it["achieved"].as_f64()).ok_or("nextpnr timed no clock")?;
    Ok(format!(
        "{title}: {} cells, {} RAMs, {mhz:.0} MHz (seed 1).",
        usage("ICESTORM_LC"),
        usage("ICESTORM_RAM"),
    ))
}

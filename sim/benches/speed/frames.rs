//! Frame taggers, with all their traffic and scoring, beside Verilator with neither.

use std::path::Path;

use rmauth_hdl::{AnyDesign, AnySpec};
use rmauth_sim::{Engine, Options, Simulation};

use crate::clock::rate;
use crate::verilator::Verilated;
use crate::{Result, passed};

const CYCLES: u64 = 8_000_000;

pub(crate) fn speed(folder: &Path) -> Result<()> {
    for preset in ["frames-1g", "frames-10g", "ethernet-1g", "ethernet-10g"] {
        let AnyDesign::Frame(design) = AnySpec::preset(preset)?.build()? else {
            return Err(format!("{preset} is no frame core").into());
        };
        println!("\n{preset}");
        let (scheme, width) = (design.scheme(), design.width());
        let (key_bytes, has_pads) = (scheme.key_bytes(), u8::from(scheme.needs_pads()));
        let plain = Verilated::with_driver(
            &folder.join(preset),
            [&design.core()?.verilog(), include_str!("frame_driver.cpp")],
            &format!("-DWIDTH={width} -DKEY_BYTES={key_bytes} -DPADS={has_pads}"),
            &[],
        )?;
        let theirs = rate("Verilator, unscored", CYCLES, |cycles| plain.run(cycles, folder))?;
        let design = AnyDesign::from(design);
        let ours = rate("compiled, scored", CYCLES, |cycles| {
            let mut options = Options::default();
            (options.cycles, options.engine, options.threads) = (cycles, Engine::Compiled, 1);
            passed(Simulation::of(&design)?.random(&options, None, &|_, _| {})?)
        })?;
        println!("    {:.2} times Verilator; the target is 1", ours / theirs);
    }
    Ok(())
}

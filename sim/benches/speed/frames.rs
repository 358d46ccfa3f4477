//! Frame taggers, with all their traffic and scoring, beside Verilator with neither.

use std::path::Path;

use rmauth_golden::Keying;
use rmauth_hdl::{AnyDesign, FrameDesignSpec};
use rmauth_sim::{Engine, Options, Simulation};

use crate::clock::rate;
use crate::verilator::Verilated;
use crate::{Result, passed};

const CYCLES: u64 = 8_000_000;

pub(crate) fn speed(folder: &Path) -> Result<()> {
    for (keying, width) in [(Keying::Grain, 8), (Keying::Pads, 64)] {
        let mut spec = FrameDesignSpec::default();
        (spec.scheme.keying, spec.core.width) = (Some(keying), Some(width));
        let design = spec.build()?;
        println!("\n{}", design.flags());
        let (key_bytes, has_pads) = (design.scheme().key_bytes(), u8::from(keying == Keying::Pads));
        let plain = Verilated::with_driver(
            &folder.join(keying.to_string()),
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
        println!("    {:.2} times Verilator; the target is 0.5", ours / theirs);
    }
    Ok(())
}

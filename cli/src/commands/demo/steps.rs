//! What the parts of the demo share.

use std::path::Path;

use rmauth_constraints::Board;
use rmauth_fpga::{BuildOptions, Target};
use rmauth_hdl::{AnyDesign, Bridge};

use crate::commands::build;
use crate::failure::Result;

const BOARD: &str = "icebreaker";

/// Builds a bitstream in a folder of its own, and says so in a line.
pub(super) fn build_for_board(
    design: &AnyDesign,
    folder: &Path,
) -> Result<(build::Report, String)> {
    let board = Board::named(BOARD)?;
    let target = Target::Board { board: board.clone(), baud: Bridge::DEFAULT_BAUD };
    let built = build::build(design, &target, BuildOptions::default(), &folder.join(BOARD))?;
    built.check()?;
    let (title, cells, mhz) = (board.title(), &built.figures.cells, built.figures.mhz);
    let line = format!("{title} with a UART bridge: logic cells {cells}, {mhz:.0} MHz");
    Ok((built, line))
}

pub(super) fn gtkwave_command(vcd: &Path) -> String {
    let view = vcd.with_extension("gtkw").display().to_string();
    format!("gtkwave {}", shlex::try_quote(&view).unwrap_or_default())
}

//! The datasheet's timing diagram, from a simulation of the core.

mod svg;
mod trace;

use rmauth_hdl::{Design, Hardware, Result};

use crate::vectors::Vectors;

/// The diagram as an SVG document.
pub(crate) fn diagram(design: &Design, core: &Hardware, vectors: &Vectors) -> Result<String> {
    Ok(svg::draw(&trace::record(design, core, &vectors.batches[0])?))
}

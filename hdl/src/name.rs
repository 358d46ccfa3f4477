//! Which words may name a module.

use rmauth_circuit::is_keyword;

use crate::error::{Error, Result, excerpt};

pub(crate) const DEFAULT: &str = "rmauth_core";
const TAKEN: &str = "is taken by a port";
const MAX_LENGTH: usize = 64;

fn is_port(name: &str) -> bool {
    let is_stream = name.starts_with("s_axis_") || name.starts_with("m_axis_");
    let has_signal = ["_tdata", "_tvalid", "_tready", "_tlast"].iter().any(|it| name.ends_with(it));
    (is_stream && has_signal) || ["clk", "rst", "key_loaded", "key_error"].contains(&name)
}

pub(crate) fn check(name: &str) -> Result<()> {
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let why = match name {
        _ if !is_identifier => "is not a plain Verilog identifier",
        _ if name.len() > MAX_LENGTH => "is too long",
        _ if is_keyword(name) => "is a Verilog keyword",
        // Inner modules are called `NAME__part`, so this keeps two cores' modules apart.
        _ if name.contains("__") => "has a double underscore, which marks a core's inner modules",
        _ if is_port(name) => TAKEN,
        _ if name == "unused" => "is taken by the wire that collects unread bits",
        _ if name.starts_with("SB_") => "is kept for iCE40 primitives",
        _ => return Ok(()),
    };
    Err(Error::Name { name: excerpt(name), why })
}

/// A frame core has more ports to keep clear of.
pub(crate) fn check_for_frames(name: &str, is_ethernet: bool, has_registers: bool) -> Result<()> {
    let is_stream = name.starts_with("s_axis_") || name.starts_with("m_axis_");
    let verdicts = ["frame_authentic", "frame_forged", "frame_replayed", "frame_malformed"];
    let is_port = (is_stream && (name.ends_with("_tkeep") || name.ends_with("_tuser")))
        || verdicts.contains(&name)
        || name == "accepted_number"
        || (is_ethernet && ["frame_unsealed", "frame_dropped"].contains(&name))
        || (has_registers && (name == "irq" || name.starts_with("s_axil_")));
    if is_port { Err(Error::Name { name: excerpt(name), why: TAKEN }) } else { check(name) }
}

//! Which words may name a module.

use rmauth_circuit::is_keyword;

use crate::error::{Error, Result, excerpt};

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
        _ if is_port(name) => "is taken by a port",
        _ if name == "unused" => "is taken by the wire that collects unread bits",
        _ if name.starts_with("SB_") => "is kept for iCE40 primitives",
        _ => return Ok(()),
    };
    Err(Error::Name { name: excerpt(name), why })
}

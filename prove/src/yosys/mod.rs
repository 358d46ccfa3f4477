//! From Verilog to a circuit. yosys parses and elaborates, and optimises nothing: its passes
//! would settle an x, or merge a wire's two drivers, in whichever way suits them.

mod draft;
mod link;
mod memory;
mod operators;
mod rtlil;

use std::path::Path;

use rmauth_fpga::{Tool, ToolError};

use crate::circuit::Circuit;
use crate::error::{Error, Result};
use crate::folder::Folder;

/// The start of the path of every wire in the core.
pub(crate) const CORE: &str = "ports.core.";

/// The Verilog to be proved.
pub(crate) struct Core<'a> {
    pub(crate) verilog: &'a str,
    pub(crate) top: &'a str,
    /// The user's file, if it is not newly generated.
    pub(crate) path: Option<&'a Path>,
}

/// A core and its checks, as yosys has read them.
pub(crate) struct Netlists<'a> {
    core: Core<'a>,
    core_text: String,
    checks_text: String,
}

impl<'a> Netlists<'a> {
    /// `checks` are files by name and content, with a top module `checks`.
    pub(crate) fn read(
        yosys: &Tool,
        folder: &Folder,
        core: Core<'a>,
        checks: &[(&str, &str)],
    ) -> Result<Self> {
        let elaborate = |name: &str, files: &[(&str, &str)], top: &str| -> Result<String> {
            files.iter().try_for_each(|(file, text)| folder.write(file, text))?;
            let files = files.iter().map(|(file, _)| *file).collect::<Vec<_>>().join(" ");
            let netlist = |flag: &str| -> Result<String> {
                let script = format!(
                    "read_verilog -sv -defer {files}\nhierarchy {top}\nproc -norom -noopt\n\
                     memory_collect\nwrite_rtlil {flag} {name}.il\n"
                );
                let (file, log) = (format!("{name}.ys"), format!("{name}.log"));
                folder.write(&file, script)?;
                yosys.run(["-s", &file], &folder.work, &log, None)?;
                Ok(folder.read(&format!("{name}.il")))
            };
            // Newer versions write numbers for names, unless given a flag that older ones refuse.
            let text = netlist("")?;
            if text.lines().any(|line| line == "metadata") {
                netlist("-readable")
            } else {
                Ok(text)
            }
        };
        let (core_text, checks_text) = rayon::join(
            || elaborate("core", &[("core.v", core.verilog)], &format!("-check -top {}", core.top)),
            || elaborate("checks", checks, "-top checks"),
        );
        let checks_text = checks_text?;
        let core_text = core_text.map_err(|error| match error {
            Error::Tool(ToolError::Failed { reason, .. }) if core.path.is_some() => {
                core.refuse(with_line(reason, &folder.read("core.log")))
            }
            error => error,
        })?;
        Ok(Self { core, core_text, checks_text })
    }

    /// Each of `probes` is a wire of the checks, and the wire inside the core that drives it.
    pub(crate) fn joined(&self, probes: &[(&str, &str)]) -> Result<Circuit> {
        self.link(Some(&modules(&self.checks_text)?), probes)
    }

    /// The core alone, with its inputs free.
    pub(crate) fn bare(&self) -> Result<Circuit> {
        self.link(None, &[])
    }

    fn link(&self, checks: Option<&rtlil::Modules>, probes: &[(&str, &str)]) -> Result<Circuit> {
        link::link(checks, &modules(&self.core_text)?, self.core.top, probes)
            .map_err(|it| self.core.refuse(it))
    }
}

impl Core<'_> {
    /// A user's file that cannot be read is bad input, and not a broken tool.
    fn refuse(&self, reason: String) -> Error {
        match self.path {
            Some(path) => Error::Verilog { path: path.into(), reason },
            None => ToolError::Failed { name: "yosys".into(), reason, log: None }.into(),
        }
    }
}

fn modules(text: &str) -> Result<rtlil::Modules<'_>> {
    let reason = match rtlil::parse(text) {
        Ok(modules) if !modules.is_empty() => return Ok(modules),
        Ok(_) => "it wrote no netlist".into(),
        Err(line) => format!("its netlist has the unknown line `{:.80}`", line.trim()),
    };
    Err(ToolError::Failed { name: "yosys".into(), reason, log: None }.into())
}

fn with_line(reason: String, log: &str) -> String {
    match log.lines().find_map(|line| line.strip_prefix("core.v:")?.split_once(": ERROR")) {
        Some((line, _)) => format!("line {line}: {reason}"),
        None => reason,
    }
}

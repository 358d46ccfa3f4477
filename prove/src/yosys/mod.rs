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
    /// Wires inside it, each with a name to look for if it lacks that one.
    pub(crate) former_names: &'a [(&'a str, &'a str)],
}

/// Which module of a core is meant. Each stage wraps the next as its instance `core`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Part {
    /// The stages around it.
    pub(crate) depth: usize,
    /// It is a stage itself, and the core that it wraps is cut away.
    pub(crate) is_stage: bool,
}

/// A core, as yosys has read it.
pub(crate) struct Netlist<'a> {
    core: Core<'a>,
    text: String,
}

/// A module `checks` and all that it uses, as yosys has read them.
pub(crate) struct Checks(String);

impl Checks {
    /// `files` are in the folder. `name` begins the names of the script and the log.
    pub(crate) fn read(yosys: &Tool, folder: &Folder, name: &str, files: &[&str]) -> Result<Self> {
        elaborate(yosys, folder, name, files, "-top checks").map(Self)
    }
}

impl<'a> Netlist<'a> {
    pub(crate) fn read(yosys: &Tool, folder: &Folder, core: Core<'a>) -> Result<Self> {
        folder.write("core.v", core.verilog)?;
        match elaborate(yosys, folder, "core", &["core.v"], &format!("-check -top {}", core.top)) {
            Err(Error::Tool(ToolError::Failed { reason, .. })) if core.path.is_some() => {
                Err(core.refuse(with_line(reason, &folder.read("core.log"))))
            }
            text => Ok(Self { core, text: text? }),
        }
    }

    /// Each of `probes` is a wire of the checks, and the wire inside the part that drives it.
    pub(crate) fn joined(
        &self,
        part: Part,
        checks: &Checks,
        probes: &[(&str, &str)],
    ) -> Result<Circuit> {
        self.link(Some(&modules(&checks.0)?), part, probes)
    }

    /// The part alone, with its inputs free.
    pub(crate) fn bare(&self, part: Part) -> Result<Circuit> {
        self.link(None, part, &[])
    }

    fn link(
        &self,
        checks: Option<&rtlil::Modules>,
        part: Part,
        probes: &[(&str, &str)],
    ) -> Result<Circuit> {
        link::link(checks, &modules(&self.text)?, &self.core, part, probes)
            .map_err(|it| self.core.refuse(it))
    }
}

fn elaborate(
    yosys: &Tool,
    folder: &Folder,
    name: &str,
    files: &[&str],
    top: &str,
) -> Result<String> {
    let netlist = |flag: &str| -> Result<String> {
        let script = format!(
            "read_verilog -sv -defer {}\nhierarchy {top}\nproc -norom -noopt\n\
             memory_collect\nwrite_rtlil {flag} {name}.il\n",
            files.join(" ")
        );
        let (file, log) = (format!("{name}.ys"), format!("{name}.log"));
        folder.write(&file, script)?;
        yosys.run(["-s", &file], &folder.work, &log, None)?;
        Ok(folder.read(&format!("{name}.il")))
    };
    // Newer versions write numbers for names, unless given a flag that older ones refuse.
    let text = netlist("")?;
    if text.lines().any(|line| line == "metadata") { netlist("-readable") } else { Ok(text) }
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

use std::time::Duration;

use rmauth_constraints::Family;

use super::{Target, ToolUsed};
use crate::{Tool, ToolError};

/// The tools for one target. All are found before any runs, so a missing one costs no wait.
#[derive(Clone)]
pub(crate) struct Toolchain {
    pub(super) yosys: Found,
    pub(super) nextpnr: Found,
    pub(super) packer: Option<Found>,
}

#[derive(Clone)]
pub(super) struct Found {
    pub(super) tool: Tool,
    pub(super) version: Option<String>,
}

impl Toolchain {
    pub(crate) fn find(target: &Target, limit: Option<Duration>) -> Result<Self, ToolError> {
        let (nextpnr, packer) = match target.part().device().family {
            Family::Ice40 => ("nextpnr-ice40", "icepack"),
            Family::Ecp5 => ("nextpnr-ecp5", "ecppack"),
        };
        let (yosys, nextpnr) = (Tool::find("yosys")?, Tool::find(nextpnr)?);
        let packer = target.board().map(|_| Tool::find(packer)).transpose()?;
        Ok(Self {
            yosys: Found::new(yosys, limit)?,
            nextpnr: Found::new(nextpnr, limit)?,
            packer: packer.map(|packer| Found::new(packer, limit)).transpose()?,
        })
    }

    pub(crate) fn used(&self) -> Vec<ToolUsed> {
        let record = |Found { tool, version }: &Found| ToolUsed {
            name: tool.name().to_owned(),
            path: tool.path().display().to_string(),
            version: version.clone(),
        };
        [&self.yosys, &self.nextpnr].into_iter().chain(&self.packer).map(record).collect()
    }
}

impl Found {
    fn new(tool: Tool, limit: Option<Duration>) -> Result<Self, ToolError> {
        // icepack has no way to tell its version.
        let version = (tool.name() != "icepack").then(|| tool.version_within(limit)).transpose()?;
        Ok(Self { tool, version })
    }
}

//! Carries a plan out.

use std::fs;
use std::path::Path;

use rmauth_files::{Folder, Job};

use super::{NETLIST, NEXTPNR_REPORT, Plan, Step};
use crate::ToolError;
use crate::build::netlist::Netlist;
use crate::build::nextpnr::{self, Figures};
use crate::build::{BuildError, BuildReport};

impl Plan {
    pub(crate) fn run(
        &self,
        folder: &Path,
        progress: &dyn Fn(&str),
    ) -> Result<BuildReport, BuildError> {
        let mut locked = Folder::lock(folder, Job::Build)?;
        locked.claim(&self.entries())?;
        locked.reserve(&self.reserved);
        self.synthesis.run(&[], folder, progress)?;
        // The flag keeps the figures of a slow design. The script lacks it, so that it stops there.
        let placed = self.placement.run(&["--timing-allow-fail"], folder, progress);
        let path = folder.join(self.placement.log);
        let log = String::from_utf8_lossy(&fs::read(&path).unwrap_or_default()).into_owned();
        // The flag makes these mere warnings too.
        if log.contains("Hold/min time violation") {
            return Err(BuildError::HoldViolated { log: path });
        }
        placed.map_err(|error| nextpnr::diagnose(error, &log, self.part))?;
        let mut report = self.read_report(folder)?;
        let is_slow = report.required_mhz.is_some_and(|required| report.mhz < required);
        report.mhz = nextpnr::rounded(report.mhz);
        if is_slow {
            return Err(BuildError::MissedTiming(Box::new(report)));
        }
        if let Some(packing) = &self.packing {
            let bitstream = folder.join(&packing.products[0]);
            if let Err(error) = packing.run(&[], folder, progress) {
                locked.withdraw(&packing.products[0])?;
                return Err(error.into());
            }
            report.bitstream = Some(bitstream);
        }
        Ok(report)
    }

    fn read_report(&self, folder: &Path) -> Result<BuildReport, ToolError> {
        let read = |name: &str| fs::read(folder.join(name)).unwrap_or_default();
        let Figures { cells, rams, mhz, mut critical_path } =
            nextpnr::figures(&read(NEXTPNR_REPORT)).ok_or_else(|| {
                self.placement.failed(format!("{NEXTPNR_REPORT} lacks the usual figures"), folder)
            })?;
        let verilog = String::from_utf8(read(&format!("{}.v", self.top))).unwrap_or_default();
        if let Some(netlist) = Netlist::parse(&read(NETLIST), &self.top, &verilog) {
            critical_path.from = netlist.register(&critical_path.from);
            critical_path.to = netlist.register(&critical_path.to);
        }
        Ok(BuildReport {
            top: self.top.clone(),
            seed: self.seed,
            cells,
            rams,
            mhz,
            required_mhz: self.required.map(|rate| rate.mhz()),
            critical_path,
            tools: self.tools.clone(),
            bitstream: None,
        })
    }
}

impl Step {
    fn run(&self, extra: &[&str], folder: &Path, progress: &dyn Fn(&str)) -> Result<(), ToolError> {
        let tool = &self.found.tool;
        progress(tool.name());
        let arguments = self.arguments.iter().map(String::as_str).chain(extra.iter().copied());
        tool.run(arguments, folder, self.log, self.time_limit)?;
        let is_written =
            |name: &String| fs::metadata(folder.join(name)).is_ok_and(|it| it.len() > 0);
        match self.products.iter().find(|name| !is_written(name)) {
            Some(name) => Err(self.failed(format!("it wrote no {name}"), folder)),
            None => Ok(()),
        }
    }

    fn failed(&self, reason: String, folder: &Path) -> ToolError {
        self.found.tool.failed(reason, Some(folder.join(self.log)))
    }
}

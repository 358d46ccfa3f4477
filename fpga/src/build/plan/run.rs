//! Carries a plan out.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;

use super::{NETLIST, NEXTPNR_REPORT, Plan, Step};
use crate::ToolError;
use crate::build::netlist::Netlist;
use crate::build::nextpnr::{self, Figures};
use crate::build::{BuildError, BuildReport};

const SHELL_SCRIPT: &str = "build.sh";

impl Plan<'_> {
    pub(crate) fn run(
        &self,
        folder: &Path,
        progress: &dyn Fn(&str),
    ) -> Result<BuildReport, BuildError> {
        let _lock = self.prepare(folder)?;
        self.synthesis.run(&[], folder, progress)?;
        // The flag keeps the figures of a slow design. The script lacks it, so that it stops there.
        self.placement.run(&["--timing-allow-fail"], folder, progress).map_err(|error| {
            let log = fs::read(folder.join(self.placement.log)).unwrap_or_default();
            nextpnr::diagnose(error, &String::from_utf8_lossy(&log), self.part)
        })?;
        let mut report = self.read_report(folder)?;
        if report.required_mhz.is_some_and(|required| report.mhz < required) {
            return Err(BuildError::MissedTiming(Box::new(report)));
        }
        if let Some(packing) = &self.packing {
            let bitstream = folder.join(&packing.products[0]);
            if let Err(error) = packing.run(&[], folder, progress) {
                remove(&bitstream)?;
                return Err(error.into());
            }
            report.bitstream = Some(bitstream);
        }
        Ok(report)
    }

    /// Writes the sources, and removes what an earlier build made from others. The folder is this
    /// build's alone while the returned file is open.
    fn prepare(&self, folder: &Path) -> Result<File, BuildError> {
        fs::create_dir_all(folder).map_err(BuildError::writing(folder))?;
        let path = folder.join(".lock");
        let lock = File::create(&path).map_err(BuildError::writing(&path))?;
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(BuildError::Busy { folder: folder.into() });
        }
        for step in self.steps() {
            let mut files = step.products.iter().map(String::as_str).chain([step.log]);
            files.try_for_each(|name| remove(&folder.join(name)))?;
        }
        let script = (SHELL_SCRIPT.to_owned(), self.shell_script());
        for (name, content) in self.sources.iter().chain([&script]) {
            let path = folder.join(name);
            fs::write(&path, content).map_err(BuildError::writing(&path))?;
        }
        Ok(lock)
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
            tools: self.tools.used(),
            bitstream: None,
        })
    }
}

impl Step<'_> {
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

fn remove(path: &Path) -> Result<(), BuildError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(BuildError::writing(path)(error)),
        _ => Ok(()),
    }
}

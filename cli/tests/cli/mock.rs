//! Shell scripts that stand in for external tools.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use crate::runner::{Run, Sandbox};

impl Sandbox {
    /// A program that answers `--version`, and otherwise runs `body`.
    pub(crate) fn mock(&self, name: &str, body: &str) -> PathBuf {
        let script =
            format!("#!/bin/sh\n[ \"$1\" != --version ] || exec echo {name} 1.0\n{body}\n");
        let path = self.path(name);
        // Written by a child: a file that one of our threads has open for writing cannot be run.
        Run::of(Command::new("sh").args(["-c", "printf %s \"$0\" > \"$1\"", &script]).arg(&path))
            .ok();
        fs::set_permissions(&path, Permissions::from_mode(0o755)).unwrap();
        path
    }

    /// Runs `rmauth` with one tool replaced through its variable.
    pub(crate) fn run_with_tool(&self, arguments: &str, variable: &str, body: &str) -> Run {
        Run::of(self.command(arguments).env(variable, self.mock("mock", body)))
    }
}

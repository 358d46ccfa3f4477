//! Finds and runs external programs.

mod error;
#[cfg(unix)]
mod tether;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

pub use self::error::ToolError;
use self::error::variable;

/// YoWASP compiles a tool on its first use, which takes minutes on a slow machine.
const VERSION_TIME_LIMIT: Duration = Duration::from_secs(900);

/// An external program that has been found. A run of it, with all that it starts, ends when this
/// process does.
#[derive(Clone, Debug)]
pub struct Tool {
    name: String,
    program: PathBuf,
    may_prompt: bool,
}

impl Tool {
    /// Takes the program that the tool's variable names (`NEXTPNR_ICE40` for `nextpnr-ice40`),
    /// else `name` on PATH, else `yowasp-name` on PATH. A path is taken as it is.
    pub fn find(name: &str) -> Result<Self, ToolError> {
        // Tools run in another folder, where a relative path would mean something else.
        let locate = |program: &OsStr| std::path::absolute(which::which(program).ok()?).ok();
        let name = name.to_owned();
        let program = match std::env::var_os(variable(&name)).filter(|value| !value.is_empty()) {
            Some(value) => locate(&value).ok_or(ToolError::Override { name: name.clone(), value }),
            None if name.contains(std::path::is_separator) => {
                locate(name.as_ref()).ok_or(ToolError::NotAProgram { path: name.clone().into() })
            }
            None => locate(name.as_ref())
                .or_else(|| locate(format!("yowasp-{name}").as_ref()))
                .ok_or(ToolError::Missing { name: name.clone() }),
        }?;
        Ok(Self { name, program, may_prompt: false })
    }

    /// The first line that the tool prints for `--version`.
    pub fn version(&self) -> Result<String, ToolError> {
        self.version_within(None)
    }

    pub(crate) fn version_within(&self, limit: Option<Duration>) -> Result<String, ToolError> {
        let limit = limit.unwrap_or(VERSION_TIME_LIMIT);
        let ask = || {
            let (mut file, mut text) = (tempfile::tempfile()?, Vec::new());
            let status = self.execute(self.command().arg("--version"), &file, Some(limit))?;
            file.rewind().and_then(|()| file.read_to_end(&mut text))?;
            Ok((status, String::from_utf8_lossy(&text).into_owned()))
        };
        let (Some(status), text) = ask().map_err(|cause| self.not_started(cause))? else {
            let reason = format!("it did not tell its version within {} s", limit.as_secs_f64());
            return Err(self.failed(reason, None));
        };
        // YoWASP announces that it is compiling itself on first use.
        let line = text.lines().find(|line| !line.starts_with("Preparing to run"));
        match line {
            Some(line) if status.success() => Ok(line.trim().to_owned()),
            _ => Err(self.failed(format!("asked its version, {}", why(&text, status)), None)),
        }
    }

    /// Runs the tool in `folder`, and returns all that it printed, which is kept there as `log`.
    ///
    /// Give it paths relative to `folder`: YoWASP tools cannot open every absolute one.
    pub fn run(
        &self,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
        folder: &Path,
        log: &str,
        timeout: Option<Duration>,
    ) -> Result<String, ToolError> {
        let log = folder.join(log);
        let log_error = |cause| ToolError::Log { log: log.clone(), cause };
        let file = File::create(&log).map_err(log_error)?;
        let mut command = self.command();
        command.args(arguments).current_dir(folder);
        let status = self.execute(&mut command, &file, timeout);
        let Some(status) = status.map_err(|cause| self.not_started(cause))? else {
            let limit = timeout.unwrap_or_default();
            return Err(ToolError::TimedOut { name: self.name.clone(), limit, log });
        };
        let text = String::from_utf8_lossy(&std::fs::read(&log).map_err(log_error)?).into_owned();
        if status.success() { Ok(text) } else { Err(self.failed(why(&text, status), Some(log))) }
    }

    /// The tool's status, or `None` once it has been killed for taking too long.
    fn execute(
        &self,
        command: &mut Command,
        log: &File,
        timeout: Option<Duration>,
    ) -> io::Result<Option<ExitStatus>> {
        command.stdout(log.try_clone()?).stderr(log.try_clone()?);
        #[cfg(unix)]
        return tether::run(command, self.may_prompt, |child| wait(child, timeout));
        #[cfg(not(unix))]
        wait(command.spawn()?, timeout)
    }

    /// Lets the tool use our terminal, as `sudo` does.
    pub(crate) fn prompting(self) -> Self {
        Self { may_prompt: io::stdin().is_terminal(), ..self }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn variable(&self) -> String {
        variable(&self.name)
    }

    /// Where the program is.
    pub fn path(&self) -> &Path {
        &self.program
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.stdin(Stdio::null());
        command
    }

    fn not_started(&self, cause: io::Error) -> ToolError {
        ToolError::Start { program: self.program.clone(), cause }
    }

    pub(crate) fn failed(&self, reason: String, log: Option<PathBuf>) -> ToolError {
        ToolError::Failed { name: self.name.clone(), reason, log }
    }
}

fn wait(mut child: Child, timeout: Option<Duration>) -> io::Result<Option<ExitStatus>> {
    let Some(timeout) = timeout else { return child.wait().map(Some) };
    let start = Instant::now();
    while start.elapsed() < timeout {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill()?;
    child.wait().map(|_| None)
}

/// The line of a failed tool's output that most likely names the cause.
fn why(output: &str, status: ExitStatus) -> String {
    let error = output.lines().find_map(|line| Some(line.split_once("ERROR: ")?.1));
    match (error, output.lines().rfind(|line| !line.trim().is_empty())) {
        (Some(error), _) => error.trim().to_owned(),
        (None, Some(last)) => format!("it ended with {status} after printing `{}`", last.trim()),
        (None, None) => format!("it ended with {status} and printed nothing"),
    }
}

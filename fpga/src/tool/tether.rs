//! Ties a tool, and all that it starts, to the life of this process.
//!
//! The tool joins the process group of a shell that waits on a pipe from us. When the pipe closes,
//! because we drop it or because anything at all has ended us, the shell kills the group.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

/// Starts the command and gives it to `wait`. Whatever is left of it afterwards is killed.
///
/// Only our own group can read the terminal. So a tool that `may_prompt` for a password stays in
/// it, and is left to end its own children.
pub(super) fn run<T>(
    command: &mut Command,
    may_prompt: bool,
    wait: impl FnOnce(Child) -> io::Result<T>,
) -> io::Result<T> {
    if !may_prompt {
        let tether = Tether::new("kill -KILL 0")?;
        return wait(command.process_group(tether.0.id().cast_signed()).spawn()?);
    }
    let child = command.spawn()?;
    let mut tether = Tether::new(&format!("kill {}", child.id()))?;
    let outcome = wait(child);
    // The tool's number may now pass to another process.
    tether.0.kill().and(outcome)
}

struct Tether(Child);

impl Tether {
    fn new(kill: &str) -> io::Result<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &format!("read -r line; {kill}")]).process_group(0);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().map(Self)
    }
}

impl Drop for Tether {
    fn drop(&mut self) {
        // This closes the pipe first.
        let _ = self.0.wait();
    }
}

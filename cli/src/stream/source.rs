//! Where the input comes from: a file, a serial port, a pipe or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use rmauth_hdl::Bridge;

use super::live::Live;
use crate::failure::{Failure, Result};
use crate::output;

#[derive(Clone, Copy, Default, clap::Args)]
pub(crate) struct PortArgs {
    /// The rate of the serial port that --input names [default: 115200]
    #[arg(long, requires = "input", value_parser = clap::value_parser!(u32).range(50..))]
    baud: Option<u32>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Source<'a> {
    /// That of `--input`. None, or `-`, means standard input.
    pub(crate) path: Option<&'a Path>,
    pub(crate) port: PortArgs,
    /// Whether damage costs only the line that it is in.
    pub(crate) follow: bool,
}

impl<'a> From<Option<&'a Path>> for Source<'a> {
    fn from(path: Option<&'a Path>) -> Self {
        Self { path, ..Self::default() }
    }
}

pub(super) enum Opened {
    /// It has an end, and can be read twice.
    File(File),
    Live(Live),
}

impl Source<'_> {
    fn path(&self) -> Option<&Path> {
        self.path.filter(|path| *path != Path::new("-"))
    }

    pub(super) fn name(&self) -> String {
        self.path().map_or("standard input".into(), |path| path.display().to_string())
    }

    pub(super) fn open(&self) -> Result<Opened> {
        let opened = match self.path() {
            Some(path) => self.open_path(path),
            None => {
                if io::stdin().is_terminal() {
                    output::note("Reading standard input, a line at a time. Ctrl-D ends it.");
                }
                Ok(Opened::Live(Live::new(io::stdin())))
            }
        };
        opened.map_err(|error| Failure::input(format_args!("{}: {error}", self.name())))
    }

    fn open_path(&self, path: &Path) -> io::Result<Opened> {
        let port_failure = match (self.port.baud, may_be_port(path)) {
            (None, false) => None,
            (baud, _) => match Port::open(path, baud.unwrap_or(Bridge::DEFAULT_BAUD)) {
                Ok(port) => return Ok(Opened::Live(Live::new(port))),
                Err(error) => Some(error),
            },
        };
        let file = File::open(path)?;
        match port_failure {
            Some(error) if file.is_terminal() => Err(error),
            Some(_) if self.port.baud.is_some() => {
                Err(io::Error::other("this is not a serial port: drop --baud"))
            }
            _ if file.metadata()?.is_file() => Ok(Opened::File(file)),
            _ => Ok(Opened::Live(Live::new(file))),
        }
    }
}

/// Not the user's own terminal, on which Ctrl-C must keep its meaning.
#[cfg(unix)]
fn may_be_port(path: &Path) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    let device = |path: &Path| {
        path.metadata().ok().filter(|it| it.file_type().is_char_device()).map(|it| it.rdev())
    };
    let own = ["/dev/tty", "/dev/stdin", "/dev/stderr"].map(|it| device(it.as_ref()));
    device(path).is_some_and(|it| !own.contains(&Some(it)))
}

#[cfg(not(unix))]
fn may_be_port(path: &Path) -> bool {
    !path.is_file()
}

/// Raw, with 8 bits and no parity: the system neither echoes a stray byte nor acts on it.
struct Port(Box<dyn serialport::SerialPort>);

impl Port {
    fn open(path: &Path, baud: u32) -> io::Result<Self> {
        let port = serialport::new(path.to_string_lossy(), baud).timeout(Duration::from_secs(60));
        // Another program may be sending on it.
        #[cfg(unix)]
        let port = port.exclusive(false);
        let port = port.open()?;
        output::note(format_args!("Reading {} at {baud} baud. Ctrl-C ends it.", path.display()));
        Ok(Self(port))
    }
}

impl Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{Interrupted, TimedOut};
        loop {
            match self.0.read(buffer) {
                Ok(count @ 1..) => return Ok(count),
                Err(error) if matches!(error.kind(), TimedOut | Interrupted) => {}
                _ => return Err(io::Error::other("the port was closed or unplugged")),
            }
        }
    }
}

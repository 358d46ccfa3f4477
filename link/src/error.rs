use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rmauth_hdl::Role;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a board, real or simulated, could not be used or trusted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error("cannot open {port} as a serial port: {cause}")]
    Open { port: String, cause: String },
    #[error("lost the serial port: {0}")]
    Lost(io::Error),
    #[error(
        "the board stayed silent for {:.1} s, through {attempts} attempts: check the port, the \
         baud rate and that it holds a bitstream from `rmauth build --board`",
        waited.as_secs_f64()
    )]
    Silent { waited: Duration, attempts: u32 },
    #[error(
        "no intact reply came in {:.1} s, through {attempts} attempts, though {bytes} bytes \
         arrived: the line is too noisy, or the baud rate is wrong",
        waited.as_secs_f64()
    )]
    Garbled { waited: Duration, attempts: u32, bytes: usize },
    #[error("the board speaks another version of the protocol: build its bitstream again")]
    Version,
    #[error("the board holds another design\n  on the board: {board}\n  asked for:    {wanted}")]
    OtherDesign { board: String, wanted: String },
    #[error("the board is a {0}: for this, build it with the other --role")]
    OtherRole(Role),
    #[error("the board keeps losing its key or its replies: check its power and the line")]
    KeyLost,
    #[error("the board disagrees with the golden model {0}")]
    Mismatch(String),
    #[error("cannot run a pseudo-terminal: {0}")]
    Terminal(io::Error),
    #[error("only an iCE40 bitstream can be turned back into Verilog: build without --verify")]
    NotIce40,
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Tool(#[from] rmauth_fpga::ToolError),
    #[error(transparent)]
    Keys(#[from] rmauth_keys::Error),
    #[error(transparent)]
    Scheme(#[from] rmauth_golden::Error),
    #[error(transparent)]
    Design(#[from] rmauth_hdl::Error),
}

impl Error {
    /// The board does not hold the design that is `wanted`.
    pub fn other_design(board: impl Display, wanted: impl Display) -> Self {
        Self::OtherDesign { board: board.to_string(), wanted: wanted.to_string() }
    }

    pub(crate) fn unless_role(actual: Role, wanted: Role) -> Result<()> {
        if actual == wanted { Ok(()) } else { Err(Self::OtherRole(actual)) }
    }

    pub(crate) fn file(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { path: path.into(), cause }
    }
}

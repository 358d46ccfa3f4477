use std::io;
use std::path::PathBuf;

use rmauth_fpga::ToolError;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why the proofs could not be run. A property that does not hold is no error but an outcome.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Design(#[from] rmauth_hdl::Error),
    #[error(transparent)]
    Read(#[from] rmauth_golden::Error),
    #[error(transparent)]
    Tool(#[from] ToolError),
    #[error("cannot take {} as this design's core: {reason}", path.display())]
    Verilog { path: PathBuf, reason: String },
    #[error("{} would be overwritten: choose another output folder", path.display())]
    InTheWay { path: PathBuf },
    #[error("this core has no property `{name}`: use one of {valid}")]
    Property { name: &'static str, valid: String },
    #[error("another proof is running in {}", folder.display())]
    Busy { folder: PathBuf },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Refused(String),
}

impl From<rmauth_files::Error> for Error {
    fn from(error: rmauth_files::Error) -> Self {
        use rmauth_files::Error::*;
        match error {
            Write { path, cause } => Self::Write { path, cause },
            NotOurs(path) => Self::InTheWay { path },
            Busy(folder) => Self::Busy { folder },
            _ => Self::Refused(error.to_string()),
        }
    }
}

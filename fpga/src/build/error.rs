use std::io;
use std::path::{Path, PathBuf};

use rmauth_constraints::{Device, Part};

use super::BuildReport;
use crate::ToolError;

/// Why a build gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum BuildError {
    #[error(transparent)]
    Design(#[from] rmauth_hdl::Error),
    #[error(transparent)]
    Tool(#[from] ToolError),
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(
        "{} would be overwritten, but no build left it as it is: move it, or build in another folder",
        path.display()
    )]
    InTheWay { path: PathBuf },
    #[error("another build is running in {}", folder.display())]
    Busy { folder: PathBuf },
    /// Never returned: `explore` has estimates for every device.
    #[error("explore knows the sizes of iCE40 cores only: measure the {} with `rmauth build`", .0.name)]
    NoEstimates(&'static Device),
    #[error("the pin file does not suit the {part}: {reason}")]
    Pins { part: Part, reason: String },
    #[error(
        "the design does not fit the {}: {reason}. Try fewer --lanes, a smaller --width or a larger \
         device, or let `rmauth explore` search",
        part.device().name
    )]
    DoesNotFit { part: Part, reason: String },
    #[error(
        "timing missed: the design reaches {:.2} MHz, and {} MHz is required. Try another --seed \
         or a slower clock",
        .0.mhz, .0.required_mhz.unwrap_or_default()
    )]
    MissedTiming(Box<BuildReport>),
    #[error("timing missed: a hold time is violated (see {}). Try another --seed", log.display())]
    HoldViolated { log: PathBuf },
    #[error("{0}")]
    Refused(String),
}

impl BuildError {
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write { path: path.into(), cause }
    }
}

impl From<rmauth_files::Error> for BuildError {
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

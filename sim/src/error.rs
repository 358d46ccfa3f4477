/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a run could not be made. A core that misbehaves is no error but an
/// [`Outcome`](crate::Outcome).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Design(#[from] rmauth_hdl::Error),
    #[error("{0}")]
    Usage(String),
    #[error("{}: {cause}", path.display())]
    Trace { path: std::path::PathBuf, cause: String },
    #[error("cannot write the waveform: {0}")]
    Write(#[from] std::io::Error),
}

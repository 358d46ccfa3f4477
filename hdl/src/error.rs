/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a design was refused, or could not be turned into hardware.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Scheme(#[from] rmauth_golden::Error),
    #[error("{token:?} is not {what}: use {valid}")]
    Choice { token: String, what: &'static str, valid: String },
    #[error(
        "the name {name:?} {why}: use up to 64 letters, digits and single underscores that \
         start with a letter, such as link_tagger"
    )]
    Name { name: String, why: &'static str },
    #[error("{0}")]
    Unsupported(String),
    #[error("{place}: {cause}")]
    File { place: String, cause: String },
    #[error("the hardware description cannot be lowered: {0}")]
    Lowering(String),
}

impl From<rmauth_circuit::Error> for Error {
    fn from(error: rmauth_circuit::Error) -> Self {
        Self::Lowering(error.to_string())
    }
}

/// Users' text, short enough for a message.
pub(crate) fn excerpt(token: &str) -> String {
    token.chars().take(80).collect()
}

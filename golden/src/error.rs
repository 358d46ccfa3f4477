use std::path::PathBuf;

/// The result of anything here that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why parameters, a value or a file were refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error("{name} = {value} is not valid: {valid}")]
    Parameter { name: &'static str, value: usize, valid: String },
    #[error("the scheme needs {0}")]
    Missing(&'static str),
    #[error("{0}")]
    Conflict(&'static str),
    #[error("`{0}` is not a selection rule: use subset or independent")]
    Selection(String),
    #[error("`{0}` is not a keying for frames: use pads or grain")]
    Keying(String),
    #[error("`{0}` is not a keying for frames: use ascon, grain or pads")]
    KeySource(String),

    #[error("`{0}` is not a bit vector: write 0x…, 0b… or a Verilog literal such as 8'hA5")]
    NotBits(String),
    #[error(
        "`{0}` is ambiguous, as bare digits could be binary, decimal or hex: put 0b, 'd or 0x in front"
    )]
    Ambiguous(String),
    #[error("`{0}` is not a decimal number")]
    NotDecimal(String),
    #[error("`{token}` does not fit in {width} bits")]
    TooWide { token: String, width: usize },
    #[error("the {what} has {found} bits, but the scheme takes {expected}")]
    Width { what: &'static str, found: usize, expected: usize },

    #[error("the key selects {found} positions, but l = {expected}")]
    PositionCount { found: usize, expected: usize },
    #[error("position {position} is out of range: positions run from 0 to {last}")]
    PositionRange { position: String, last: String },
    #[error(
        "position {later} follows {earlier}, but the subset rule needs distinct positions in ascending order"
    )]
    PositionOrder { earlier: String, later: String },
    #[error("rank {rank} is out of range: ranks run from 0 to {last}")]
    RankRange { rank: String, last: String },

    #[error("the key has {found} bytes, but the scheme takes {expected}")]
    KeyBytes { found: usize, expected: usize },
    #[error("the payload has {bytes} bytes, but a frame carries 1 to {max_bytes} (--max-bytes)")]
    Payload { bytes: usize, max_bytes: usize },

    #[error("the generator matrix has no rows")]
    EmptyMatrix,
    #[error("this row has {found} entries, but the first has {expected}")]
    Ragged { found: usize, expected: usize },
    #[error("`{0}` is not a matrix entry: only 0 and 1 are")]
    MatrixEntry(String),
    #[error(
        "row {0} of the generator is zero or a sum of rows above it, so two sources share a \
         codeword and a forgery always succeeds: remove that row"
    )]
    DependentRow(usize),
    #[error(
        "the code holds the all-ones word, so inverting a tag always gives a forgery: \
         add --drop-all-ones to take the subcode without it"
    )]
    AllOnes,
    #[error("{0} is out of reach: {1}")]
    OutOfReach(&'static str, String),

    #[error(
        "this could be a comment, or a row whose first cell opens with #: remove the line or the #"
    )]
    CommentOrRow,
    #[error("this is {0}, not text")]
    NotText(&'static str),
    #[error("{0}")]
    Format(String),
    #[error("{place}: {cause}")]
    At { place: String, cause: Box<Error> },
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: std::io::Error },
    #[error("{} is larger than the limit of {max_bytes} bytes", path.display())]
    TooLarge { path: PathBuf, max_bytes: u64 },
}

impl Error {
    /// Says where the error arose: a file, a line, a column or a flag.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        Self::At { place: place.to_string(), cause: Box::new(self) }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }
}

/// A user's token, made short and printable for a message.
pub(crate) fn excerpt(token: &str) -> String {
    const SHOWN: usize = 80;
    let printable = token.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c });
    printable.take(SHOWN).chain(token.chars().nth(SHOWN).map(|_| '…')).collect()
}

/// Checks that `1 <= value <= max`; `why` follows the range in the message.
pub(crate) fn check_range(name: &'static str, value: usize, max: usize, why: &str) -> Result<()> {
    if (1..=max).contains(&value) {
        return Ok(());
    }
    Err(Error::Parameter { name, value, valid: format!("use 1 to {max}{why}") })
}

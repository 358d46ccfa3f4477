use std::fmt;
use std::path::{Path, PathBuf};

use rmauth_golden::{Bits, Scheme};
use rmauth_keys::{Message, Verdict, read_messages};
use serde::Serialize;

use super::key::{SOURCE_IS_FOR_WORDS, bits, check_kind};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::stream;

/// One message in flags, or many in a file or on standard input.
#[derive(clap::Args)]
pub(crate) struct MessageArgs {
    /// The source, or message, for a word key [default: one from each line of standard input]
    #[arg(long, value_name = "BITS", required_unless_present = "key", requires = "tag")]
    source: Option<String>,
    /// The tag that came with the source
    #[arg(long, value_name = "BITS", requires = "source")]
    tag: Option<String>,
    /// The pad's number in the key file, as `rmauth tag` printed it
    #[arg(long, value_name = "N", requires = "source")]
    index: Option<u64>,
    /// Read the messages or frames from a file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "tag", "index"])]
    input: Option<PathBuf>,
}

impl MessageArgs {
    /// Prints each message with its verdict. `verdicts` may judge only the first few it is given.
    pub(crate) fn judge(
        &self,
        scheme: &Scheme,
        output: &Output,
        mut verdicts: impl FnMut(&[Message]) -> Result<Vec<Verdict>>,
    ) -> Result {
        let mut judge = |messages: &[Message]| -> Result<Vec<Judged>> {
            let pairs = messages.iter().cloned().zip(verdicts(messages)?);
            Ok(pairs.map(|(message, verdict)| Judged { message, verdict }).collect())
        };
        if self.source.is_some() {
            let needed = "--index is missing: it is the first number that `rmauth tag` prints";
            let index = self.index.ok_or_else(|| Failure::input(needed))?;
            let (source, tag) = self.source_and_tag(scheme)?;
            let judged = judge(&[Message { index, source, tag }])?.remove(0);
            output.report(&judged, &judged)?;
            return require_authentic(judged.verdict);
        }
        let (mut total, mut refused) = (0, 0);
        let read = |reader| read_messages(scheme, reader);
        stream::answer_all(self.input.as_deref(), read, output, |messages| {
            let judged = judge(messages)?;
            total += judged.len();
            refused += judged.iter().filter(|one| one.verdict != Verdict::Authentic).count();
            Ok(judged)
        })?;
        stream::require_none_refused::<Message>(refused, total)
    }

    /// Where the frames are, when the key is for frames.
    pub(crate) fn frames(&self) -> Result<Option<&Path>> {
        check_kind(&self.source, SOURCE_IS_FOR_WORDS).map(|()| self.input.as_deref())
    }

    pub(crate) fn source_and_tag(&self, scheme: &Scheme) -> Result<(Bits, Bits)> {
        let source = bits("--source", self.source.as_deref(), scheme.code().source_bits())?;
        Ok((source, bits("--tag", self.tag.as_deref(), scheme.tag_bits())?))
    }
}

pub(crate) fn require_authentic(verdict: Verdict) -> Result {
    match verdict {
        Verdict::Authentic => Ok(()),
        _ => Err(Failure::check(format_args!("the message was refused: {verdict}"))),
    }
}

#[derive(Serialize)]
struct Judged {
    #[serde(flatten)]
    message: Message,
    verdict: Verdict,
}

impl fmt::Display for Judged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.message, self.verdict)
    }
}

use std::fmt;
use std::path::PathBuf;

use rmauth_golden::{Bits, Scheme};
use rmauth_keys::{Message, Verdict, follow_messages, read_messages};
use serde::Serialize;

use super::key::{SOURCE_IS_FOR_WORDS, bits, check_kind};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::stream::{self, Answer, HasVerdict, PortArgs, Source};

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
    /// Read the messages or frames from a file, a pipe or a serial port
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "tag", "index"])]
    input: Option<PathBuf>,
    /// Read a live, noisy stream: a damaged line is malformed, and Ctrl-C prints the counts
    #[arg(long, conflicts_with_all = ["source", "tag", "index"])]
    follow: bool,
    /// `device` has a --baud of its own, so only `verify` sets this.
    #[arg(skip)]
    pub(crate) port: PortArgs,
}

impl MessageArgs {
    /// Prints each message with its verdict. `verdicts` may give those of only the first few.
    pub(crate) fn verify_all(
        &self,
        scheme: &Scheme,
        output: &Output,
        mut verdicts: impl FnMut(&[Message]) -> Result<Vec<Verdict>>,
    ) -> Result {
        let mut verify = |messages: &[Message]| -> Result<Vec<Verified>> {
            let pairs = messages.iter().cloned().zip(verdicts(messages)?);
            Ok(pairs.map(|(message, verdict)| Verified::Read { message, verdict }).collect())
        };
        if self.source.is_some() {
            let needed = "--index is missing: it is the first number that `rmauth tag` prints";
            let index = self.index.ok_or_else(|| Failure::input(needed))?;
            let (source, tag) = self.source_and_tag(scheme)?;
            let message = Message { index, source, tag };
            let answer = stream::answer_one(output, || Ok(verify(&[message])?.remove(0)))?;
            return require_authentic(answer.recorded().is_some(), answer.verdict());
        }
        let read = |reader| read_messages(scheme, reader);
        let follow = |reader| follow_messages(scheme, reader);
        stream::verify_all(self.stream(), read, follow, None, output, verify)
    }

    /// Where the frames are, when the key is for frames.
    pub(crate) fn frames(&self) -> Result<Source<'_>> {
        check_kind(&self.source, SOURCE_IS_FOR_WORDS).map(|()| self.stream())
    }

    fn stream(&self) -> Source<'_> {
        Source { path: self.input.as_deref(), port: self.port, follow: self.follow }
    }

    pub(crate) fn source_and_tag(&self, scheme: &Scheme) -> Result<(Bits, Bits)> {
        let source = bits("--source", self.source.as_deref(), scheme.code().source_bits())?;
        Ok((source, bits("--tag", self.tag.as_deref(), scheme.tag_bits())?))
    }
}

pub(crate) fn require_authentic(is_authentic: bool, verdict: impl fmt::Display) -> Result {
    match is_authentic {
        true => Ok(()),
        false => Err(Failure::check(format_args!("the message was refused: {verdict}"))),
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Verified {
    Read {
        #[serde(flatten)]
        message: Message,
        verdict: Verdict,
    },
    /// The units are nulls, so that every JSON object has the same fields.
    Damaged { index: (), source: (), tag: (), verdict: &'static str },
}

impl Answer for Verified {
    const NOUN: &str = Message::NOUN;

    fn recorded(&self) -> Option<u64> {
        match self {
            Self::Read { message, verdict: Verdict::Authentic } => Some(message.index),
            _ => None,
        }
    }
}

impl HasVerdict for Verified {
    fn malformed() -> Self {
        Self::Damaged { index: (), source: (), tag: (), verdict: "malformed" }
    }

    fn verdict(&self) -> String {
        match self {
            Self::Read { verdict, .. } => verdict.to_string(),
            Self::Damaged { verdict, .. } => verdict.to_string(),
        }
    }
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read { message, verdict } => write!(f, "{message} {verdict}"),
            Self::Damaged { verdict, .. } => write!(f, "- - - {verdict}"),
        }
    }
}

use std::fmt;
use std::path::PathBuf;

use rmauth_golden::{Bits, Scheme};
use rmauth_keys::{Message, Verdict, read_messages};
use serde::Serialize;
use serde_json::json;

use crate::args::{GivenKey, KeyArgs, SchemeArgs, bits};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::stream;

const EXAMPLES: &str = "\
With a key file, each message `INDEX SOURCE TAG` comes back with its verdict after it: authentic,
forged, replayed or no-such-pad. With a typed key and --pad, the verdict alone is printed and
replays go unnoticed. The exit status is 1 unless every message is authentic.

Examples:
  rmauth verify --key rx.key --index 0 --source 0x2a --tag 0x9c41d07e
  rmauth verify --key rx.key < messages.txt
  rmauth verify -m 3 -r 2 -M 5 -l 3 --positions 1,4,6 --pad 0x3 --source 0x16 --tag 0x6";

/// Check tags in software
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    messages: MessageArgs,
    /// The pad, for a typed key
    #[arg(long, value_name = "BITS", required_unless_present = "key")]
    #[arg(conflicts_with_all = ["key", "index"])]
    pad: Option<String>,
    #[command(flatten)]
    key: KeyArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        match self.key.build(&self.scheme)? {
            GivenKey::Typed(key) => {
                let pad = bits("--pad", self.pad.as_deref(), key.scheme().tag_bits())?;
                let (source, tag) = self.messages.source_and_tag(key.scheme())?;
                let authentic = key.verify(&pad, &source, &tag)?;
                let verdict = if authentic { Verdict::Authentic } else { Verdict::Forged };
                output.report(verdict, &json!({ "verdict": verdict }))?;
                require_authentic(verdict)
            }
            GivenKey::File(mut file) => {
                let scheme = file.scheme().clone();
                self.messages.judge(&scheme, output, |messages| Ok(file.verify(messages)?))
            }
        }
    }
}

/// One message in flags, or many in a file or on standard input.
#[derive(clap::Args)]
pub(super) struct MessageArgs {
    /// The source [default: a message from each line of standard input]
    #[arg(long, value_name = "BITS", required_unless_present = "key", requires = "tag")]
    source: Option<String>,
    /// The tag that came with the source
    #[arg(long, value_name = "BITS", requires = "source")]
    tag: Option<String>,
    /// The pad's number in the key file, as `rmauth tag` printed it
    #[arg(long, value_name = "N", requires = "source")]
    index: Option<u64>,
    /// Read the messages from a file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "tag", "index"])]
    input: Option<PathBuf>,
}

impl MessageArgs {
    /// Prints each message with its verdict. `verdicts` may judge only the first few it is given.
    pub(super) fn judge(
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
        match refused {
            0 => Ok(()),
            _ => Err(Failure::check(format_args!("refused {refused} of {total} messages"))),
        }
    }

    fn source_and_tag(&self, scheme: &Scheme) -> Result<(Bits, Bits)> {
        let source = bits("--source", self.source.as_deref(), scheme.code().source_bits())?;
        Ok((source, bits("--tag", self.tag.as_deref(), scheme.tag_bits())?))
    }
}

fn require_authentic(verdict: Verdict) -> Result {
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

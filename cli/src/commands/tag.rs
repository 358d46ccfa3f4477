use std::path::PathBuf;

use rmauth_keys::{KeyFile, read_sources};
use serde_json::json;

use crate::args::{GivenKey, KeyArgs, SchemeArgs, bits};
use crate::failure::Result;
use crate::output::Output;
use crate::stream;

const EXAMPLES: &str = "\
With a key file, each source takes a fresh pad and gives a line `INDEX SOURCE TAG`, where INDEX is
the pad's number. With a typed key and --pad, the tag alone is printed and nothing stops a pad
from being used twice: that form is for test benches.

Examples:
  rmauth tag --key tx.key --source 0x2a
  rmauth tag --key tx.key < sources.txt > messages.txt
  rmauth tag -m 3 -r 2 -M 5 -l 3 --positions 1,4,6 --pad 0x3 --source 0x16";

/// Tag sources in software
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The source [default: one from each line of standard input]
    #[arg(long, value_name = "BITS", required_unless_present = "key")]
    source: Option<String>,
    /// Read the sources from a file, and tag all or none
    #[arg(long, value_name = "FILE", conflicts_with = "source")]
    input: Option<PathBuf>,
    /// The pad, for a typed key
    #[arg(long, value_name = "BITS", required_unless_present = "key", conflicts_with = "key")]
    pad: Option<String>,
    #[command(flatten)]
    key: KeyArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let source = |width| bits("--source", self.source.as_deref(), width);
        match self.key.build(&self.scheme)? {
            GivenKey::Typed(key) => {
                let pad = bits("--pad", self.pad.as_deref(), key.scheme().tag_bits())?;
                let tag = key.tag(&pad, &source(key.scheme().code().source_bits())?)?;
                output.report(&tag, &json!({ "tag": tag.to_string() }))
            }
            GivenKey::File(mut file) if self.source.is_some() => {
                let message = file.tag(&[source(file.scheme().code().source_bits())?])?.remove(0);
                output.report(&message, &message)
            }
            GivenKey::File(mut file) => {
                let (scheme, input) = (file.scheme().clone(), self.input.as_deref());
                let all_or_none = stream::file(input).is_some();
                let tag = if all_or_none { KeyFile::tag } else { KeyFile::tag_while_pads_last };
                let read = |reader| read_sources(&scheme, reader);
                stream::answer_all(input, read, output, |sources| Ok(tag(&mut file, sources)?))
            }
        }
    }
}

use std::path::PathBuf;

use serde_json::json;

use crate::args::{
    GivenKey, KeyArgs, OUT_IS_FOR_FRAMES, SOURCE_IS_FOR_WORDS, SchemeArgs, bits, check_kind,
};
use crate::failure::Result;
use crate::frames;
use crate::output::Output;
use crate::stream::{self, Input, PortArgs, Source};

const EXAMPLES: &str = "\
With a frame key, payloads come as pcap, pcapng or one line of hex each, and every sealed frame is
printed as a line of hex. With a word key, each source (the message) takes a fresh pad and gives a
line `INDEX SOURCE TAG`, where INDEX is the pad's number. With a typed key and --pad, the tag alone
is printed and nothing stops a pad from being used twice: that form is for test benches.

Examples:
  rmauth tag --key tx.key --input packets.pcap --out sealed.pcap
  rmauth tag --key tx.key --source 0x2a
  rmauth tag --key tx.key < sources.txt > messages.txt
  rmauth tag -m 3 -r 2 -M 5 -l 3 --positions 1,4,6 --pad 0x3 --source 0x16";

/// Tag frames or messages in software
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The source, or message, for a word key [default: one from each line of standard input]
    #[arg(long, value_name = "BITS", required_unless_present = "key")]
    source: Option<String>,
    /// Read the payloads or sources from a file, which is checked first, a pipe or a serial port
    #[arg(long, value_name = "FILE", conflicts_with = "source")]
    input: Option<PathBuf>,
    #[command(flatten)]
    port: PortArgs,
    /// Also write the sealed frames as a capture, named .pcap or .pcapng
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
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
        let key = self.key.build(&self.scheme)?;
        let input = Source { path: self.input.as_deref(), port: self.port, follow: false };
        match key {
            GivenKey::Frames(_) => check_kind(&self.source, SOURCE_IS_FOR_WORDS)?,
            _ => check_kind(&self.out, OUT_IS_FOR_FRAMES)?,
        }
        match key {
            GivenKey::Typed(key) => {
                let pad = bits("--pad", self.pad.as_deref(), key.scheme().tag_bits())?;
                let tag = key.tag(&pad, &source(key.scheme().code().source_bits())?)?;
                output.report(&tag, &json!({ "tag": tag.to_string() }))
            }
            GivenKey::File(mut file) if self.source.is_some() => {
                let source = source(file.scheme().code().source_bits())?;
                stream::answer_one(output, || Ok(file.tag(&[source])?.remove(0))).map(drop)
            }
            GivenKey::File(mut file) => {
                let sources = Input::open(input, file.source_reader())?;
                file.check_supply(sources.count.unwrap_or(0))?;
                sources.answer_all(None, output, |sources| Ok(file.tag_while_pads_last(sources)?))
            }
            GivenKey::Frames(mut file) => {
                let out = self.out.as_deref();
                frames::tag_all(&mut file, input, out, output, |file, some| Ok(file.seal(some)?))
            }
        }
    }
}

use std::path::PathBuf;

use rmauth_keys::Verdict;
use serde_json::json;

use crate::args::{
    GivenKey, KeyArgs, MessageArgs, OUT_IS_FOR_FRAMES, SchemeArgs, bits, check_kind,
    require_authentic,
};
use crate::failure::Result;
use crate::frames;
use crate::output::Output;
use crate::stream::PortArgs;

const EXAMPLES: &str = "\
With a frame key, sealed frames come as pcap, pcapng or one line of hex each, and each gives a line
`NUMBER PAYLOAD VERDICT`: authentic, forged, replayed, malformed or, with an Ethernet key, unsealed.
Only an authentic frame's payload is shown. With a word key, each message `INDEX SOURCE TAG` comes
back with its verdict after it: authentic, forged, replayed or no-such-pad. With a typed key and
--pad, the verdict alone is printed and replays go unnoticed. The exit status is 1 unless all are
authentic.

Examples:
  rmauth verify --key rx.key --input sealed.pcap --out payloads.pcap
  rmauth verify --key rx.key --follow --input /dev/ttyUSB1
  rmauth verify --key rx.key --index 0 --source 0x2a --tag 0x9c41d07e
  rmauth verify --key rx.key < messages.txt
  rmauth verify -m 3 -r 2 -M 5 -l 3 --positions 1,4,6 --pad 0x3 --source 0x16 --tag 0x6";

/// Check tags in software
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    messages: MessageArgs,
    #[command(flatten)]
    port: PortArgs,
    /// Also write the authentic payloads as a capture, named .pcap or .pcapng
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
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
    pub(crate) fn run(mut self, output: &Output) -> Result {
        self.messages.port = self.port;
        let key = self.key.build(&self.scheme)?;
        if !matches!(key, GivenKey::Frames(_)) {
            check_kind(&self.out, OUT_IS_FOR_FRAMES)?;
        }
        match key {
            GivenKey::Frames(mut file) => {
                let (scheme, input) = (file.scheme().clone(), self.messages.frames()?);
                let out = self.out.as_deref();
                frames::verify_all(&scheme, input, out, output, |frames| Ok(file.verify(frames)?))
            }
            GivenKey::Typed(key) => {
                let pad = bits("--pad", self.pad.as_deref(), key.scheme().tag_bits())?;
                let (source, tag) = self.messages.source_and_tag(key.scheme())?;
                let authentic = key.verify(&pad, &source, &tag)?;
                let verdict = if authentic { Verdict::Authentic } else { Verdict::Forged };
                output.report(verdict, &json!({ "verdict": verdict }))?;
                require_authentic(authentic, verdict)
            }
            GivenKey::File(mut file) => {
                let scheme = file.scheme().clone();
                self.messages.verify_all(&scheme, output, |messages| Ok(file.verify(messages)?))
            }
        }
    }
}

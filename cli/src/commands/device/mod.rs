mod frames;
mod words;

use std::path::PathBuf;
use std::time::Duration;

use rmauth_hdl::Bridge;
use rmauth_link::AnyDevice;
use serde_json::json;

use crate::args::{MessageArgs, SchemeArgs, parse_count};
use crate::failure::{Failure, Result};
use crate::output::{self, Output};

const EXAMPLES: &str = "\
The board must hold a bitstream from `rmauth build --board`; `rmauth emulate` stands in for one.
This is for evaluation: the key and the pads cross the wire in the clear. A board that does not
answer gives exit status 3.

Examples:
  rmauth device --port /dev/ttyUSB1 self-test
  rmauth device --port /dev/ttyUSB1 tag --key tx.key --input packets.pcap --out sealed.pcap
  rmauth device --port /dev/ttyUSB1 tag --key tx.key < sources.txt > messages.txt
  rmauth device --port /dev/ttyUSB1 verify --key rx.key < messages.txt";

/// Talk to a board over its serial port
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The serial port, such as /dev/ttyUSB1 or COM3
    #[arg(long, value_name = "PATH", global = true)]
    port: Option<String>,
    /// The rate that the bitstream was built for
    #[arg(long, global = true, default_value_t = Bridge::DEFAULT_BAUD)]
    #[arg(value_parser = clap::value_parser!(u32).range(50..))]
    baud: u32,
    /// How long to keep repeating a request that gets no reply, for each 64 bytes in it
    #[arg(long, value_name = "SECONDS", global = true, default_value = "5", value_parser = seconds)]
    timeout: Duration,
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print the design that the board reports (the default)
    #[command(after_help = "Example:\n  rmauth device --port COM3 info")]
    Info,
    /// Score the board under throwaway keys, which replace its own
    #[command(after_help = "The scheme's flags are needed only for a matrix.\n\n\
                            Example:\n  rmauth device --port COM3 self-test --messages 1000")]
    SelfTest {
        /// How many messages or frames
        #[arg(long, value_name = "N", default_value_t = 100)]
        #[arg(value_parser = message_count)]
        messages: u32,
        /// The seed of the keys and messages
        #[arg(long, value_name = "S", default_value_t = 1)]
        seed: u64,
        #[command(flatten)]
        scheme: Box<SchemeArgs>,
    },
    /// Load a key and leave it there; `tag` and `verify` load their own
    #[command(after_help = "Example:\n  rmauth device --port COM3 load-key --key tx.key")]
    LoadKey(KeyPath),
    /// Tag frames or messages on the board, as `rmauth tag` does
    #[command(after_help = "Example:\n  rmauth device --port COM3 tag --key tx.key --source 0x2a")]
    Tag {
        #[command(flatten)]
        key: KeyPath,
        /// The source, or message, for a word core [default: one from each line of standard input]
        #[arg(long, value_name = "BITS")]
        source: Option<String>,
        /// Read the payloads or sources from a file
        #[arg(long, value_name = "FILE", conflicts_with = "source")]
        input: Option<PathBuf>,
        /// Also write the sealed frames as a capture, named .pcap or .pcapng
        #[arg(short, long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Check frames or messages on the board, as `rmauth verify` does
    #[command(after_help = "Example:\n  rmauth device --port COM3 verify --key rx.key < in.txt")]
    Verify {
        #[command(flatten)]
        key: KeyPath,
        #[command(flatten)]
        messages: MessageArgs,
        /// Also write the authentic payloads as a capture, named .pcap or .pcapng
        #[arg(short, long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
struct KeyPath {
    /// A key file from `rmauth keygen`
    #[arg(long, alias = "key-file", value_name = "FILE")]
    key: PathBuf,
}

fn message_count(text: &str) -> Result<u32, &'static str> {
    let count = parse_count(text)?.try_into().ok();
    count.filter(|count| (1..=100_000).contains(count)).ok_or("use 1 to 100000")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = text.parse().ok().filter(|value| (0.01..=3600.0).contains(value));
    value.map(Duration::from_secs_f64).ok_or("use 0.01 to 3600 seconds")
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let needed = "--port is missing: name the board's serial port, or the one that \
                      `rmauth emulate` prints";
        let port = self.port.ok_or_else(|| Failure::input(needed))?;
        let mut device = AnyDevice::open(&port, self.baud, self.timeout)?;
        let action = self.action.unwrap_or(Action::Info);
        let outcome = match &mut device {
            AnyDevice::Word(device) => words::run(action, device, output),
            AnyDevice::Frame(device) => frames::run(action, device, output),
        };
        match device.resent() {
            0 => {}
            count => output::warn(format_args!("requests sent again for want of a reply: {count}")),
        }
        outcome
    }
}

fn report_passed(output: &Output, count: u32, noun: &str, seed: u64) -> Result {
    let agree = if count == 1 { " agrees" } else { "s agree" };
    let text = format!("passed: {count} {noun}{agree} with the golden model");
    output.report(text, &json!({ "passed": true, "messages": count, "seed": seed }))
}

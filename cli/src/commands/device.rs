use std::path::{Path, PathBuf};
use std::time::Duration;

use rmauth_golden::Scheme;
use rmauth_hdl::{Bridge, Role};
use rmauth_keys::{KeyFile, read_sources};
use rmauth_link::Device;
use serde_json::json;

use crate::args::{MessageArgs, SchemeArgs, bits, open_key_file};
use crate::failure::{Failure, Result};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::stream;
use crate::table::Facts;

const EXAMPLES: &str = "\
The board must hold a bitstream from `rmauth build --board`; `rmauth emulate` stands in for one.
This is for evaluation: the key and the pads cross the wire in the clear. A board that does not
answer gives exit status 3.

Examples:
  rmauth device --port /dev/ttyUSB1 self-test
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
        /// How many messages
        #[arg(long, value_name = "N", default_value_t = 100)]
        #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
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
    /// Tag sources on the board, as `rmauth tag` does
    #[command(after_help = "Example:\n  rmauth device --port COM3 tag --key tx.key --source 0x2a")]
    Tag {
        #[command(flatten)]
        key: KeyPath,
        /// The source [default: one from each line of standard input]
        #[arg(long, value_name = "BITS")]
        source: Option<String>,
        /// Read the sources from a file
        #[arg(long, value_name = "FILE", conflicts_with = "source")]
        input: Option<PathBuf>,
    },
    /// Check messages on the board, as `rmauth verify` does
    #[command(after_help = "Example:\n  rmauth device --port COM3 verify --key rx.key < in.txt")]
    Verify {
        #[command(flatten)]
        key: KeyPath,
        #[command(flatten)]
        messages: MessageArgs,
    },
}

#[derive(clap::Args)]
struct KeyPath {
    /// A key file from `rmauth keygen`
    #[arg(long, alias = "key-file", value_name = "FILE")]
    key: PathBuf,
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
        let mut device = Device::open(&port, self.baud, self.timeout)?;
        let outcome = self.action.unwrap_or(Action::Info).run(&mut device, output);
        match device.resent() {
            0 => {}
            count => output::warn(format_args!("requests sent again for want of a reply: {count}")),
        }
        outcome
    }
}

impl Action {
    fn run(self, device: &mut Device, output: &Output) -> Result {
        match self {
            Self::Info => info(device, output),
            Self::SelfTest { messages, seed, scheme } => {
                let (scheme, progress) =
                    (tested_scheme(device, &scheme)?, Progress::new("testing"));
                let mut advance = |done, total| progress.set(done, total);
                device.self_test(&scheme, messages as usize, seed, &mut advance)?;
                drop(progress);
                let text = format!("passed: {messages} messages agree with the golden model");
                output.report(text, &json!({ "passed": true, "messages": messages, "seed": seed }))
            }
            Self::LoadKey(path) => {
                load(device, &path.key)?;
                output.report("the key is loaded", &json!({ "loaded": true }))
            }
            Self::Tag { key, source, input } => {
                device.require(Role::Tagger)?;
                let mut file = load(device, &key.key)?;
                let scheme = file.scheme().clone();
                if source.is_some() {
                    let source = bits("--source", source.as_deref(), scheme.code().source_bits())?;
                    let message = device.tag(&mut file, &source)?;
                    return output.report(&message, &message);
                }
                let read = |reader| read_sources(&scheme, reader);
                stream::answer_all(input.as_deref(), read, output, |sources| {
                    Ok(vec![device.tag(&mut file, &sources[0])?])
                })
            }
            Self::Verify { key, messages } => {
                device.require(Role::Verifier)?;
                let mut file = load(device, &key.key)?;
                messages.judge(&file.scheme().clone(), output, |messages| {
                    Ok(vec![device.verify(&mut file, &messages[0])?])
                })
            }
        }
    }
}

fn load(device: &mut Device, path: &Path) -> Result<KeyFile> {
    let file = open_key_file(path, &SchemeArgs::default())?;
    device.load_key(file.key())?;
    Ok(file)
}

fn tested_scheme(device: &Device, flags: &SchemeArgs) -> Result<Scheme> {
    if *flags != SchemeArgs::default() {
        return flags.build();
    }
    device.identity().scheme().ok_or_else(|| {
        Failure::input(format_args!(
            "the board holds {}: describe it with --config, or with --generator and -l",
            device.identity()
        ))
    })
}

fn info(device: &Device, output: &Output) -> Result {
    let identity = device.identity();
    let fingerprint = format!("{:08x}", identity.fingerprint());
    let text = Facts::default()
        .row("Scheme", identity)
        .row("Role", identity.role())
        .row("Key format", identity.key_format())
        .row("Fingerprint", &fingerprint);
    let object = json!({
        "scheme": identity.to_string(),
        "role": identity.role(),
        "key_format": identity.key_format(),
        "fingerprint": fingerprint,
    });
    output.report(text, &object)
}

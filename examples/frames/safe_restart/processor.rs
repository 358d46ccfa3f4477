//! The kit's driver, compiled with `processor.c` and run as a child process.

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use rmauth_examples::Result;
use rmauth_golden::FrameKey;
use rmauth_hdl::FrameDesign;
use tempfile::TempDir;

/// What the driver keeps in storage.
pub(crate) type Record = [u8; 20];

/// A change to the driver's source: some of its text, and what takes its place.
pub(crate) type Edit = (&'static str, &'static str);

/// The compiled program. It serves both ends, since their drivers are the same.
pub(crate) struct Firmware(TempDir);

impl Firmware {
    pub(crate) fn new(design: &FrameDesign, edit: Option<Edit>) -> Result<Self> {
        let folder = TempDir::new()?;
        for (path, mut text) in rmauth_kit::files_of(&design.clone().into())? {
            if let Some((old, new)) = edit.filter(|_| path.ends_with("_driver.c")) {
                assert!(text.contains(old), "the driver has no `{old}`");
                text = text.replace(old, new);
            }
            fs::write(folder.path().join(path.trim_start_matches("link_kit/")), text)?;
        }
        fs::write(folder.path().join("processor.c"), include_str!("processor.c"))?;
        let flags = "-std=c99 -DLINK_DRIVER_PATIENCE=500 -o processor processor.c link_driver.c";
        let compiler = Command::new("cc").args(flags.split(' ')).current_dir(&folder).status();
        match compiler.map_err(|error| format!("cc: {error}"))?.success() {
            true => Ok(Self(folder)),
            false => Err("the driver does not compile".into()),
        }
    }
}

/// What the processor is waiting for.
#[derive(Clone)]
pub(crate) enum Request {
    Read {
        address: u64,
    },
    Write {
        address: u64,
        value: u64,
    },
    Load,
    Store(Record),
    /// The next call. The last one ended with this status, such as `OK`.
    Idle {
        status: String,
        first_number: u64,
    },
}

/// A call of the driver. Each key comes with its id.
#[derive(Clone, Copy)]
pub(crate) enum Call<'a> {
    NewKey(u64, &'a FrameKey),
    Start(u64, &'a FrameKey),
    MoveUp(u64, &'a FrameKey, u64),
    Service,
}

pub(crate) struct Processor {
    child: Child,
    pub(crate) request: Request,
}

impl Processor {
    pub(crate) fn new(firmware: &Firmware, step: u64) -> Result<Self> {
        let mut command = Command::new(firmware.0.path().join("processor"));
        command.arg(step.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut processor = Self { child: command.spawn()?, request: Request::Load };
        processor.listen()?;
        Ok(processor)
    }

    pub(crate) fn call(&mut self, call: Call) -> Result<()> {
        match call {
            Call::NewKey(id, key) => self.send(b'n', id, 0, &key.to_bytes()),
            Call::Start(id, key) => self.send(b's', id, 0, &key.to_bytes()),
            Call::MoveUp(id, key, number) => self.send(b'm', id, number, &key.to_bytes()),
            Call::Service => self.send(b'v', 0, 0, &[]),
        }
    }

    /// Ends an access to the bus or the storage, with the word read or whether it succeeded.
    pub(crate) fn answer(&mut self, value: u64, record: &[u8]) -> Result<()> {
        self.send(b'.', value, 0, record)
    }

    /// The program starts again, and has forgotten everything.
    pub(crate) fn restart(&mut self) -> Result<()> {
        self.send(b'!', 0, 0, &[])
    }

    fn send(&mut self, verb: u8, a: u64, b: u64, bytes: &[u8]) -> Result<()> {
        let mut message = [verb.into(), a, b].map(u64::to_ne_bytes).concat();
        message.extend(bytes);
        message.resize(MESSAGE_BYTES, 0);
        self.child.stdin.as_mut().expect("it is piped").write_all(&message)?;
        self.listen()
    }

    fn listen(&mut self) -> Result<()> {
        let mut message = [0; MESSAGE_BYTES];
        self.child.stdout.as_mut().expect("it is piped").read_exact(&mut message)?;
        let [verb, a, b] = [0, 1, 2].map(|i| u64::from_ne_bytes(message.as_chunks().0[i]));
        let bytes = &message[24..];
        self.request = match verb as u8 {
            b'r' => Request::Read { address: a },
            b'w' => Request::Write { address: a, value: b },
            b'l' => Request::Load,
            b's' => Request::Store(bytes[..size_of::<Record>()].try_into()?),
            _ => {
                let status = str::from_utf8(bytes)?.trim_end_matches('\0').into();
                Request::Idle { status, first_number: a }
            }
        };
        Ok(())
    }
}

/// A verb, two numbers and 32 bytes.
const MESSAGE_BYTES: usize = 56;

impl Drop for Processor {
    /// This closes its input, at which it exits.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}

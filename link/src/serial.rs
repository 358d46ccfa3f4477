//! A real serial port as a [`Wire`].

use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort};

use crate::channel::Wire;
use crate::{Error, Result};

/// A port that is ready takes this much without blocking.
const WRITE_BYTES: usize = 128;
/// A write may wait for all the bytes before it to leave, and this long besides.
const WRITE_SLACK: Duration = Duration::from_secs(5);

/// Opens the port for this process alone, and drops what an earlier one left in it.
pub(crate) fn open(path: &str, baud: u32) -> Result<Box<dyn SerialPort>> {
    let opened = serialport::new(path, baud).open();
    opened.and_then(|port| port.clear(ClearBuffer::All).map(|()| port)).map_err(|error| {
        let advice = match error.kind() {
            serialport::ErrorKind::NoDevice => "; is another program using it?",
            serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
                "; on Linux, join the group `dialout`"
            }
            _ => "",
        };
        Error::Open { port: path.into(), cause: format!("{error}{advice}") }
    })
}

impl Wire for Box<dyn SerialPort> {
    fn send(&mut self, bytes: &[u8], line_time: Duration) -> io::Result<()> {
        self.set_timeout(WRITE_SLACK + line_time)?;
        match bytes.chunks(WRITE_BYTES).try_for_each(|chunk| self.write_all(chunk)) {
            // When the other end takes nothing, that is one more cut packet.
            Err(error) if error.kind() == ErrorKind::TimedOut => {
                Ok(self.clear(ClearBuffer::Output)?)
            }
            outcome => outcome,
        }
    }

    fn receive(&mut self, limit: Duration) -> io::Result<Vec<u8>> {
        self.set_timeout(limit)?;
        let mut bytes = [0; 1024];
        match self.read(&mut bytes) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => Ok(bytes[..count].to_vec()),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(Vec::new())
            }
            Err(error) => Err(error),
        }
    }
}

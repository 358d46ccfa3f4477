//! A stream that may never end, read so that Ctrl-C can end the wait for it.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::stopping;

const READ_BYTES: usize = 1 << 18;
const LOOK_FOR_SIGNAL_EVERY: Duration = Duration::from_millis(20);

pub(super) struct Live {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: VecDeque<u8>,
}

impl Live {
    pub(super) fn new(mut reader: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = sync_channel(0);
        std::thread::spawn(move || {
            let mut buffer = vec![0; READ_BYTES];
            loop {
                let chunk = match reader.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    count => count.map(|count| buffer[..count].to_vec()),
                };
                if sender.send(chunk).is_err() {
                    return;
                }
            }
        });
        Self { chunks, chunk: VecDeque::new() }
    }
}

impl Read for Live {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.is_empty() {
            match self.chunks.recv_timeout(LOOK_FOR_SIGNAL_EVERY) {
                // An error and not the end, or half a line would pass for the last one.
                _ if stopping::is_requested() => return Err(io::Error::other("stopped")),
                Ok(chunk) => self.chunk = chunk?.into(),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            }
        }
        self.chunk.read(buffer)
    }
}

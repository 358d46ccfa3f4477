//! One request and its reply at a time, over a line that may lose or damage either.

use std::io;
use std::time::{Duration, Instant};

use crate::frame::{Decoder, MAX_REPLY_BYTES};
use crate::protocol::{Reply, Request};
use crate::{Error, Result};

/// Well above the 16 ms for which a USB serial adapter may hold bytes back.
const FIRST_WAIT: Duration = Duration::from_millis(100);

/// A request gets its waits once more for each so many bytes: an emulator needs them for a key.
const SHORT_REQUEST_BYTES: usize = 64;

/// A serial line.
pub(crate) trait Wire: Send {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// The bytes that have arrived; none if none came in time.
    fn receive(&mut self, limit: Duration) -> io::Result<Vec<u8>>;
}

pub(crate) struct Channel {
    wire: Box<dyn Wire>,
    byte_time: Duration,
    timeout: Duration,
    decoder: Decoder,
    number: u8,
    pub(crate) resent: u64,
}

impl Channel {
    pub(crate) fn new(wire: impl Wire + 'static, baud: u32, timeout: Duration) -> Self {
        Self {
            wire: Box::new(wire),
            byte_time: Duration::from_secs(10) / baud.max(1),
            timeout,
            decoder: Decoder::default(),
            number: 0,
            resent: 0,
        }
    }

    /// Every attempt sends the very same bytes, so a pad meets one source only.
    pub(crate) fn exchange(&mut self, request: &Request) -> Result<Reply> {
        self.number = self.number.wrapping_add(1);
        let frame = request.frame(self.number);
        let on_the_wire = self.byte_time * (frame.len() + MAX_REPLY_BYTES) as u32;
        let patience = frame.len().div_ceil(SHORT_REQUEST_BYTES) as u32;
        let (mut wait, timeout) = (FIRST_WAIT * patience, self.timeout.saturating_mul(patience));
        let (mut waited, mut attempts, mut bytes) = (Duration::ZERO, 0, 0);
        loop {
            wait = wait.min(timeout - waited);
            self.wire.send(&frame).map_err(Error::Lost)?;
            if let Some(reply) = self.listen(request, wait + on_the_wire, &mut bytes)? {
                return Ok(reply);
            }
            (waited, attempts) = (waited + wait, attempts + 1);
            if waited >= timeout {
                return Err(match bytes {
                    0 => Error::Silent { waited, attempts },
                    _ => Error::Garbled { waited, attempts, bytes },
                });
            }
            self.resent += 1;
            wait += wait / 4;
        }
    }

    /// Skips damaged frames and late replies to earlier requests. `heard` counts the bytes.
    fn listen(
        &mut self,
        request: &Request,
        limit: Duration,
        heard: &mut usize,
    ) -> Result<Option<Reply>> {
        let (start, mut left) = (Instant::now(), limit);
        loop {
            let bytes = self.wire.receive(left).map_err(Error::Lost)?;
            *heard += bytes.len();
            let bodies = bytes.iter().filter_map(|&byte| self.decoder.push(byte));
            let reply = bodies.filter_map(|body| request.reply_in(&body, self.number)).last();
            left = limit.saturating_sub(start.elapsed());
            if reply.is_some() || bytes.is_empty() || left.is_zero() {
                return Ok(reply);
            }
        }
    }
}

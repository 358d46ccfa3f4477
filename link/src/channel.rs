//! One request and its reply at a time, over a line that may lose or damage either.

use std::io;
use std::time::{Duration, Instant};

use crate::packet::Decoder;
use crate::protocol::{Exchange, Reply, Request};
use crate::{Error, Result};

/// Well above the 16 ms for which a USB serial adapter may hold bytes back.
const FIRST_WAIT: Duration = Duration::from_millis(100);

/// A request gets its waits once more for each so many bytes: an emulator needs them for a key.
const SHORT_REQUEST_BYTES: usize = 64;

/// A line that costs the key or the reply this often within one request is of no use.
const MAX_RELOADS: usize = 20;

/// A serial line.
pub(crate) trait Wire: Send {
    /// The line needs `line_time` for these bytes.
    fn send(&mut self, bytes: &[u8], line_time: Duration) -> io::Result<()>;
    /// The bytes that have arrived; none if none came in time.
    fn receive(&mut self, limit: Duration) -> io::Result<Vec<u8>>;
}

pub(crate) struct Channel {
    wire: Box<dyn Wire>,
    byte_time: Duration,
    timeout: Duration,
    decoder: Decoder,
    number: u8,
    /// The line brings back what is sent, as a half-duplex adapter does.
    echoes: bool,
    /// A short reply can equal its request, so no more copies are skipped than were sent.
    echoes_due: u32,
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
            echoes: false,
            echoes_due: 0,
            resent: 0,
        }
    }

    /// The bytes of the board's identity.
    pub(crate) fn identify(&mut self) -> Result<Vec<u8>> {
        Ok(self.exchange(&Request::identify())?.payload)
    }

    pub(crate) fn load(&mut self, key: &Request) -> Result<()> {
        self.confirm(&Exchange::new(key.clone(), Reply::READY), key, "a good key")
    }

    /// For requests under a user's key. No reply is shown: it could be the request's own bytes,
    /// and a wrong tag beside the right one says something of the key.
    pub(crate) fn confirm(
        &mut self,
        exchange: &Exchange,
        key: &Request,
        subject: &str,
    ) -> Result<()> {
        if exchange.is_answered_by(&self.ask(exchange, key)?) {
            return Ok(());
        }
        Err(Error::Mismatch(format!("on {subject}: run its self-test")))
    }

    /// Loads `key` again if the board lost it, by a restart or by noise that looked like a key's
    /// start. A frame whose reply was lost needs the same, to take the board back a step.
    pub(crate) fn ask(&mut self, exchange: &Exchange, key: &Request) -> Result<Reply> {
        for _ in 0..=MAX_RELOADS {
            let reply = self.exchange(&exchange.request)?;
            if reply != Reply::NO_KEY && reply != Reply::REPEATED {
                return Ok(reply);
            }
            match exchange.resumes_at {
                Some(first) => self.exchange(&key.clone().starting_at(first))?,
                None => self.exchange(key)?,
            };
        }
        Err(Error::KeyLost)
    }

    /// Every attempt sends the very same bytes, so a pad meets one source only.
    fn exchange(&mut self, request: &Request) -> Result<Reply> {
        (self.number, self.echoes_due) = (self.number.wrapping_add(1), 0);
        let packet = request.packet(self.number);
        let sending = self.byte_time * packet.len() as u32;
        // Every byte of the reply may need an escape.
        let on_the_wire = sending + self.byte_time * (2 * request.reply_bytes()) as u32;
        let patience = packet.len().div_ceil(SHORT_REQUEST_BYTES) as u32;
        let (mut wait, timeout) = (FIRST_WAIT * patience, self.timeout.saturating_mul(patience));
        let (mut waited, mut attempts, mut bytes) = (Duration::ZERO, 0, 0);
        loop {
            wait = wait.min(timeout - waited);
            self.wire.send(&packet, sending).map_err(Error::Lost)?;
            self.echoes_due += 1;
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

    /// Skips echoes, damaged packets and late replies to earlier requests. `heard` counts the bytes.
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
            let bodies: Vec<_> = bytes.iter().filter_map(|&byte| self.decoder.push(byte)).collect();
            let reply = bodies.iter().find_map(|body| self.reply_in(body, request));
            left = limit.saturating_sub(start.elapsed());
            if reply.is_some() || bytes.is_empty() || left.is_zero() {
                return Ok(reply);
            }
        }
    }

    fn reply_in(&mut self, body: &[u8], request: &Request) -> Option<Reply> {
        if request.is_echoed_by(body, self.number) {
            // No reply looks like the request for the identity, which comes first.
            self.echoes |= *request == Request::identify();
            if self.echoes && self.echoes_due > 0 {
                self.echoes_due -= 1;
                return None;
            }
        }
        request.reply_in(body, self.number)
    }
}

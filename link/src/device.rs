//! A board at the other end of a serial line.

use std::time::Duration;

use rmauth_golden::{Bits, Key, Scheme};
use rmauth_hdl::{Design, Identity, Role};
use rmauth_keys::{KeyFile, Message, Verdict};

use crate::channel::Channel;
use crate::protocol::{Reply, Request};
use crate::{Error, Result, exam, serial};

/// Noise that wipes the key this often within one request is no accident.
const MAX_RELOADS: usize = 4;

/// A board that has said what it is. Every answer that it gives is held against the golden model.
pub struct Device {
    channel: Channel,
    identity: Identity,
    key: Option<Key>,
    /// What to send again should the board lose its key.
    key_request: Option<Request>,
}

impl Device {
    /// Opens the port and asks the board for its design. A request is repeated until its reply
    /// comes or `timeout` has passed for each 64 bytes in it.
    pub fn open(port: &str, baud: u32, timeout: Duration) -> Result<Self> {
        Self::greet(Channel::new(serial::open(port, baud)?, baud, timeout))
    }

    pub(crate) fn greet(mut channel: Channel) -> Result<Self> {
        let reply = channel.exchange(&Request::identify())?;
        let identity = Identity::from_bytes(&reply.payload).ok_or(Error::Version)?;
        Ok(Self { channel, identity, key: None, key_request: None })
    }

    /// What the board reported.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// How many requests had to be sent again so far.
    pub fn resent(&self) -> u64 {
        self.channel.resent
    }

    /// Fails unless the board has this role.
    pub fn require(&self, role: Role) -> Result<()> {
        match self.identity.role() {
            actual if actual == role => Ok(()),
            actual => Err(Error::OtherRole(actual)),
        }
    }

    /// Loads the key. One for another scheme is refused before any of it is sent.
    pub fn load_key(&mut self, key: &Key) -> Result<()> {
        if self.key.as_ref() == Some(key) {
            return Ok(());
        }
        let request = Request::key(&self.design_for(key.scheme())?, key);
        match self.ask(&request)? {
            reply if reply == Reply::READY => self.key = Some(key.clone()),
            reply => return Err(Error::Mismatch(format!("on a good key: it answered {reply}"))),
        }
        Ok(())
    }

    /// Tags the source under the file's next pad, which is spent on disk before it is sent.
    pub fn tag(&mut self, file: &mut KeyFile, source: &Bits) -> Result<Message> {
        self.require(Role::Tagger)?;
        self.load_key(file.key())?;
        // This finds a source of the wrong width before a pad is spent on it.
        let unmasked = file.key().tag(&Bits::zeros(file.scheme().tag_bits()), source)?;
        let unmasked = zeroize::Zeroizing::new(unmasked);
        let pad = file.reserve(1)?.remove(0);
        let (index, tag) = (pad.index(), &*unmasked ^ pad.bits());
        self.confirm(&Request::tag(source, pad.bits()), &Reply::tag(&tag), index)?;
        Ok(Message { index, source: source.clone(), tag })
    }

    /// Has the board judge the message. The file refuses replays, and records an acceptance.
    pub fn verify(&mut self, file: &mut KeyFile, message: &Message) -> Result<Verdict> {
        self.require(Role::Verifier)?;
        let key = file.key().clone();
        self.load_key(&key)?;
        let judge = |Message { index, source, tag }: &Message, pad: &Bits| {
            let authentic = key.verify(pad, source, tag)?;
            self.confirm(&Request::verify(source, pad, tag), &Reply::verdict(authentic), *index)?;
            Ok::<_, Error>(authentic)
        };
        Ok(file.verify_with(std::slice::from_ref(message), judge)?.remove(0))
    }

    /// Tries `messages` messages under throwaway keys drawn from `seed`. `progress` is told the
    /// requests done and their number.
    pub fn self_test(
        &mut self,
        scheme: &Scheme,
        messages: usize,
        seed: u64,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<()> {
        let questions = exam::questions(&self.design_for(scheme)?, messages, seed)?;
        for (question, done) in questions.iter().zip(1..) {
            question.mark(Some(&self.ask(&question.request)?))?;
            progress(done, questions.len() as u64);
        }
        Ok(())
    }

    fn design_for(&self, scheme: &Scheme) -> Result<Design> {
        self.identity.design_for(scheme).ok_or_else(|| Error::OtherDesign {
            board: self.identity.to_string(),
            wanted: scheme.to_string(),
        })
    }

    /// Neither value is shown: under one pad, the two together say something of the key.
    fn confirm(&mut self, request: &Request, expected: &Reply, index: u64) -> Result<()> {
        if self.ask(request)? == *expected {
            return Ok(());
        }
        Err(Error::Mismatch(format!("on the message with pad {index}: run its self-test")))
    }

    /// A board loses its key when it restarts, or when noise looks like the start of a key.
    fn ask(&mut self, request: &Request) -> Result<Reply> {
        if request.is_key() {
            (self.key, self.key_request) = (None, Some(request.clone()));
        }
        for _ in 0..=MAX_RELOADS {
            let reply = self.channel.exchange(request)?;
            match &self.key_request {
                Some(key) if reply == Reply::NO_KEY => self.channel.exchange(key)?,
                _ => return Ok(reply),
            };
        }
        Err(Error::KeyLost)
    }
}

//! A board with a word core.

use std::time::Duration;

use rmauth_golden::{Bits, Key, Scheme};
use rmauth_hdl::{Design, FrameIdentity, Identity, Role};
use rmauth_keys::{KeyFile, Message, Verdict};

use crate::channel::Channel;
use crate::protocol::{Exchange, Reply, Request};
use crate::{Error, Result, self_test, serial};

/// A board with a word core. Every answer that it gives is held against the golden model.
pub struct Device {
    channel: Channel,
    identity: Identity,
    /// The loaded key, and what to send again should the board lose it.
    key: Option<(Key, Request)>,
}

impl Device {
    /// Opens the port and asks the board for its design. A request is repeated until its reply
    /// comes or `timeout` has passed for each 64 bytes in it.
    pub fn open(port: &str, baud: u32, timeout: Duration) -> Result<Self> {
        Self::greet(Channel::new(serial::open(port, baud)?, baud, timeout))
    }

    pub(crate) fn greet(mut channel: Channel) -> Result<Self> {
        let bytes = channel.identify()?;
        if let Some(board) = FrameIdentity::from_bytes(&bytes) {
            return Err(Error::other_design(board.scheme(), "a word core"));
        }
        Ok(Self::new(channel, Identity::from_bytes(&bytes).ok_or(Error::Version)?))
    }

    pub(crate) fn new(channel: Channel, identity: Identity) -> Self {
        Self { channel, identity, key: None }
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
        Error::unless_role(self.identity.role(), role)
    }

    /// Loads the key. One for another scheme is refused before any of it is sent.
    pub fn load_key(&mut self, key: &Key) -> Result<()> {
        self.loaded(key).map(drop)
    }

    /// Tags the source under the file's next pad, which is spent on disk before it is sent.
    pub fn tag(&mut self, file: &mut KeyFile, source: &Bits) -> Result<Message> {
        self.require(Role::Tagger)?;
        let key = self.loaded(file.key())?;
        // This finds a source of the wrong width before a pad is spent on it.
        let unmasked = file.key().tag(&Bits::zeros(file.scheme().tag_bits()), source)?;
        let unmasked = zeroize::Zeroizing::new(unmasked);
        let pad = file.reserve(1)?.remove(0);
        let (index, tag) = (pad.index(), &*unmasked ^ pad.bits());
        self.confirm(Request::tag(source, pad.bits()), Reply::tag(&tag), &key, index)?;
        Ok(Message { index, source: source.clone(), tag })
    }

    /// Has the board verify the message. The file refuses replays, and records an acceptance.
    pub fn verify(&mut self, file: &mut KeyFile, message: &Message) -> Result<Verdict> {
        self.require(Role::Verifier)?;
        let key = file.key().clone();
        let loaded = self.loaded(&key)?;
        let verify = |Message { index, source, tag }: &Message, pad: &Bits| {
            let authentic = key.verify(pad, source, tag)?;
            self.confirm(
                Request::verify(source, pad, tag),
                Reply::verdict(authentic),
                &loaded,
                *index,
            )?;
            Ok::<_, Error>(authentic)
        };
        Ok(file.verify_with(std::slice::from_ref(message), verify)?.remove(0))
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
        let questions = self_test::words::questions(&self.design_for(scheme)?, messages, seed)?;
        self.key = None;
        self_test::run(&mut self.channel, &questions, progress)
    }

    fn design_for(&self, scheme: &Scheme) -> Result<Design> {
        self.identity.design_for(scheme).ok_or_else(|| Error::other_design(self.identity, scheme))
    }

    /// Loads the key unless the board has it, and returns its request.
    fn loaded(&mut self, key: &Key) -> Result<Request> {
        if let Some((_, request)) = self.key.as_ref().filter(|(loaded, _)| loaded == key) {
            return Ok(request.clone());
        }
        let request = Request::key(&self.design_for(key.scheme())?, key);
        self.key = None;
        self.channel.load(&request)?;
        self.key = Some((key.clone(), request.clone()));
        Ok(request)
    }

    fn confirm(&mut self, request: Request, reply: Reply, key: &Request, index: u64) -> Result<()> {
        let subject = format!("the message with pad {index}");
        self.channel.confirm(&Exchange::new(request, reply), key, &subject)
    }
}

//! A board with a frame core.

use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict};
use rmauth_hdl::{FrameIdentity, Role};
use rmauth_keys::FrameKeyFile;

use crate::channel::Channel;
use crate::frame_model::{Input, Outcome, seal, verify};
use crate::protocol::Request;
use crate::{Error, Result, self_test};

/// A board with a frame core. Every answer that it gives is held against the golden model.
///
/// The key file, not the board, is the record of numbers. Whenever the board's next number may
/// differ from the file's, the key is loaded again with the file's as its first number.
pub struct FrameDevice {
    channel: Channel,
    identity: FrameIdentity,
    /// The key request that would put the board where it is now, if that is known.
    state: Option<Request>,
}

impl FrameDevice {
    pub(crate) fn new(channel: Channel, identity: FrameIdentity) -> Self {
        Self { channel, identity, state: None }
    }

    /// What the board reported.
    pub fn identity(&self) -> &FrameIdentity {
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

    /// Fails unless the board has this scheme.
    pub fn require_scheme(&self, wanted: &FrameScheme) -> Result<()> {
        let board = self.identity.scheme();
        if board == wanted { Ok(()) } else { Err(Error::other_design(board, wanted)) }
    }

    /// Loads the key, and returns its first number: the file's next one, or for a verifier the
    /// lowest that it accepts. A key for another scheme is refused before any of it is sent, and so
    /// is one that may not tag if the board is a tagger.
    pub fn load_key(&mut self, file: &mut FrameKeyFile) -> Result<u64> {
        self.require_scheme(file.scheme())?;
        let first = match self.identity.role() {
            Role::Tagger => file.check_supply(1).and_then(|()| file.status())?.next_number,
            Role::Verifier => file.status()?.accepts_from,
        };
        // No key can start past the last number. The file still refuses what a board then accepts.
        let first = first.unwrap_or(u64::MAX);
        self.start_at(file.key(), first).map(|_| first)
    }

    /// Seals the payload under the file's next number, which is spent on disk before it is sent.
    pub fn seal(&mut self, file: &mut FrameKeyFile, payload: &[u8]) -> Result<Vec<u8>> {
        self.require(Role::Tagger)?;
        self.require_scheme(file.scheme())?;
        file.scheme().check_payload(payload.len())?;
        let spent = file.reserve(1)?.remove(0);
        let (key, number, pad) = (file.key(), spent.number(), spent.pad());
        let input = Input { frame: payload, pad: Some(pad), is_bad: false };
        self.confirm(key, number, &seal(key, number, input)?)?;
        Ok(key.seal(number, pad, payload)?)
    }

    /// Has the board verify the frame. An acceptance is in the file on return, and only then.
    pub fn verify(&mut self, file: &mut FrameKeyFile, sealed: &[u8]) -> Result<FrameVerdict> {
        self.require(Role::Verifier)?;
        let (lowest, key) = (self.load_key(file)?, file.key().clone());
        let verdict = |frame: &[u8], pad| {
            let outcome = verify(&self.identity, &key, lowest, Input { frame, pad, is_bad: false });
            // A stream cannot carry a frame of no bytes.
            if !frame.is_empty() {
                self.confirm(&key, lowest, &outcome)?;
            }
            Ok::<_, Error>(outcome.verdict)
        };
        Ok(file.verify_with(&[sealed], verdict)?.remove(0))
    }

    /// Tries `frames` frames, good and bad, under throwaway keys drawn from `seed`. `progress` is
    /// told the requests done and their number.
    pub fn self_test(
        &mut self,
        frames: usize,
        seed: u64,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<()> {
        self.state = None;
        let questions = self_test::frames::questions(&self.identity, frames, usize::MAX, seed)?;
        self_test::run(&mut self.channel, &questions, progress)
    }

    fn start_at(&mut self, key: &FrameKey, first: u64) -> Result<Request> {
        let request = Request::frame_key(key).starting_at(first);
        if self.state.take().as_ref() != Some(&request) {
            self.channel.load(&request)?;
        }
        self.state = Some(request.clone());
        Ok(request)
    }

    fn confirm(&mut self, key: &FrameKey, at: u64, outcome: &Outcome) -> Result<()> {
        let key = self.start_at(key, at)?;
        self.state = None;
        self.channel.confirm(&outcome.exchange, &key, "a frame")?;
        self.state = outcome.next.map(|next| key.starting_at(next));
        Ok(())
    }
}

//! Follows the key stream, and knows which key is in force.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rmauth_golden::{FrameKey, FrameScheme, FrameVerifier};

use super::Checked;
use super::tally::Tally;
use crate::frame::pins::{ERROR, KEY, KEY_SETTLING, LOADED, hash_key_cycles};
use crate::ports::Sample;

/// Old answers that are kept, to see that the pad store repeats them.
const REMEMBERED_PADS: usize = 1024;

/// One load of a good key.
pub(super) struct Session {
    /// The least number that it accepts is also a tagger's next.
    pub(super) model: FrameVerifier,
    /// What the pad store has answered. `None` means that there is no such pad.
    pub(super) pads: BTreeMap<u64, Option<u128>>,
    /// Of the last frame that needed a pad.
    pub(super) last_number: Option<u64>,
}

pub(super) type SharedSession = Rc<RefCell<Session>>;

impl Session {
    /// No frame will need the pads up to this number's again.
    pub(super) fn retire(&mut self, number: u64) {
        while self.pads.len() > REMEMBERED_PADS {
            let Some(old) = self.pads.first_entry().filter(|it| *it.key() <= number) else { break };
            old.remove();
        }
    }
}

enum State {
    None,
    Loading,
    Good(SharedSession),
    Bad,
    /// A tagger has sent its last number.
    Spent,
}

pub(super) struct Keys {
    scheme: FrameScheme,
    state: State,
    bytes: Vec<u8>,
    /// Cycles until the status outputs must agree with the state.
    settling: u64,
    /// Cycles for which `key_loaded` may yet stay low, while a cipher makes the hash key.
    setting_up: u64,
}

impl Keys {
    pub(super) fn new(scheme: &FrameScheme) -> Self {
        let scheme = scheme.clone();
        Self { scheme, state: State::None, bytes: Vec::new(), settling: 0, setting_up: 0 }
    }

    pub(super) fn current(&self) -> Option<&SharedSession> {
        if let State::Good(session) = &self.state { Some(session) } else { None }
    }

    pub(super) fn is_loading(&self) -> bool {
        matches!(self.state, State::Loading)
    }

    pub(super) fn is_spent(&self) -> bool {
        matches!(self.state, State::Spent)
    }

    pub(super) fn is_setting_up(&self) -> bool {
        self.setting_up > 0
    }

    /// A key may have begun that the ports do not show yet.
    pub(super) fn expect_change(&mut self) {
        self.settling = KEY_SETTLING;
    }

    pub(super) fn spend(&mut self) {
        (self.state, self.settling) = (State::Spent, KEY_SETTLING);
    }

    /// `key_loaded` may fall early: once the next key is on offer, and while a tagger `is_ending`,
    /// at work on its last number.
    #[inline]
    pub(super) fn check_status(&self, sample: &Sample, is_ending: impl Fn() -> bool) -> Checked {
        let (loaded, error) = (sample.is_high(LOADED), sample.is_high(ERROR));
        let may_be_low = || self.is_setting_up() || sample.is_high(KEY.valid) || is_ending();
        let when = match &self.state {
            _ if loaded && error => "at once",
            _ if self.settling > 0 => return Ok(()),
            State::Loading if loaded => "while a key goes in",
            State::None if loaded || error => "after reset",
            State::Good(_) if error || !loaded && !may_be_low() => "after a good key",
            State::Bad if !error => "after a key with a wrong count of bytes",
            State::Spent if loaded || error => "after frame 2^64 - 1",
            _ => return Ok(()),
        };
        Err(format!("key_loaded is {} and key_error is {} {when}", loaded as u8, error as u8))
    }

    /// Returns whether this cycle completes a good key.
    #[inline]
    pub(super) fn observe(&mut self, sample: &Sample, tally: &mut Tally) -> bool {
        self.settling = self.settling.saturating_sub(1);
        if self.is_setting_up() {
            self.setting_up = if sample.is_high(LOADED) { 0 } else { self.setting_up - 1 };
        }
        sample.transfers(KEY) && self.take_byte(sample, tally)
    }

    #[inline(never)]
    fn take_byte(&mut self, sample: &Sample, tally: &mut Tally) -> bool {
        (self.state, self.setting_up) = (State::Loading, 0);
        // One byte too many is enough to know, however long the stream goes on.
        if self.bytes.len() <= self.scheme.key_bytes() {
            self.bytes.push(sample.word(KEY.data) as u8);
        }
        if !sample.is_high(KEY.last) {
            return false;
        }
        let session = |key| Session {
            model: FrameVerifier::new(key),
            pads: BTreeMap::new(),
            last_number: None,
        };
        let key = FrameKey::from_bytes(&self.scheme, &self.bytes);
        if let Ok(key) = &key {
            tally.shared.keys += 1;
            tally.ascon.odd_first_numbers += key.first_number() % 2;
            self.setting_up = hash_key_cycles(&self.scheme);
        } else {
            tally.shared.bad_keys += 1;
        }
        self.state = key.map_or(State::Bad, |key| State::Good(Rc::new(session(key).into())));
        self.settling = KEY_SETTLING;
        self.bytes.clear();
        self.current().is_some()
    }
}

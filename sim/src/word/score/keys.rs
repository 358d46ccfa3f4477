//! Follows the key stream, and knows which key is in force.

use rmauth_golden::{Bits, Key};
use rmauth_hdl::{Design, KeyFormat};

use crate::counts::Counts;
use crate::ports::Sample;
use crate::word::pins::{ERROR, KEY, KEY_SETTLING, LOADED};

enum State {
    None,
    Loading(Vec<Bits>),
    Good(Key),
    /// With the reason.
    Bad(String),
}

pub(super) struct Keys {
    design: Design,
    state: State,
    /// Cycles until the status outputs must agree with the state.
    settling: usize,
}

impl Keys {
    pub(super) fn new(design: &Design) -> Self {
        Self { design: design.clone(), state: State::None, settling: 0 }
    }

    pub(super) fn reset(&mut self) {
        (self.state, self.settling) = (State::None, 0);
    }

    pub(super) fn current(&self) -> Option<&Key> {
        if let State::Good(key) = &self.state { Some(key) } else { None }
    }

    pub(super) fn is_loading(&self) -> bool {
        matches!(self.state, State::Loading(_))
    }

    pub(super) fn check_status(&self, sample: &Sample) -> Result<(), String> {
        let shown = (sample.is_high(LOADED), sample.is_high(ERROR));
        let after = match &self.state {
            State::Loading(_) if shown.0 => "a key's first beat".into(),
            _ if self.settling > 0 => return Ok(()),
            State::None if shown != (false, false) => "reset".into(),
            State::Good(_) if shown != (true, false) => "a good key".into(),
            State::Bad(why) if shown != (false, true) => format!("a malformed key ({why})"),
            _ => return Ok(()),
        };
        let (loaded, error) = (u8::from(shown.0), u8::from(shown.1));
        Err(format!("key_loaded is {loaded} and key_error is {error} after {after}"))
    }

    /// Returns the key if this cycle completes a good one.
    pub(super) fn observe(&mut self, sample: &Sample, counts: &mut Counts) -> Option<&Key> {
        self.settling = self.settling.saturating_sub(1);
        let beat = sample.transfers(KEY).then(|| sample.bits(KEY.data))?;
        let mut beats = match std::mem::replace(&mut self.state, State::None) {
            State::Loading(beats) => beats,
            _ => Vec::new(),
        };
        // One beat too many is enough to know, however long the stream goes on.
        if beats.len() <= self.design.key_beat_count() {
            beats.push(beat);
        }
        if !sample.is_high(KEY.last) {
            self.state = State::Loading(beats);
            return None;
        }
        self.settling = KEY_SETTLING;
        self.state = self.key_from(beats).map_or_else(State::Bad, State::Good);
        *if self.current().is_some() { &mut counts.keys } else { &mut counts.bad_keys } += 1;
        self.current()
    }

    fn key_from(&self, beats: Vec<Bits>) -> Result<Key, String> {
        let (scheme, count) = (self.design.scheme(), self.design.key_beat_count());
        if beats.len() != count {
            let amount = if beats.len() < count { "fewer" } else { "more" };
            return Err(format!("{amount} than {count} beats"));
        }
        let key = match self.design.key_format() {
            KeyFormat::Positions => Key::from_positions(scheme, beats),
            KeyFormat::Mask => {
                Key::from_mask(scheme, &Bits::from_fn(count, |bit| beats[count - 1 - bit].bit(0)))
            }
        };
        key.map_err(|why| why.to_string())
    }
}

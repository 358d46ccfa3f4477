//! A busy link whose ends lose power or restart at random, and whose attacker replays frames.

use std::collections::{HashMap, HashSet};

use oorandom::Rand32;
use rmauth_examples::Result;
use rmauth_golden::{FrameKey, FrameScheme, KeySource};
use rmauth_hdl::{FrameDesign, FrameDesignSpec, Role, registers};

use crate::end::{BLANK, End};
use crate::processor::{Call, Edit, Firmware, Request};

/// Far too small for real storage, so that the limit is always near.
pub(crate) const STEP: u64 = 8;
const MOST_CLOCKS_BETWEEN_CUTS: u32 = 700;
const TAGGER: usize = 0;
const VERIFIER: usize = 1;

pub(crate) fn design(role: Role) -> Result<FrameDesign> {
    let mut spec = FrameDesignSpec::default();
    spec.scheme = KeySource::Ascon.into();
    spec.scheme.max_bytes = Some(16);
    spec.core.name = Some("link".into());
    (spec.core.role, spec.core.width, spec.core.registers) = (Some(role), Some(64), Some(true));
    Ok(spec.build()?)
}

/// The key with this id. A real secret comes from `rmauth keygen`.
pub(crate) fn key(scheme: &FrameScheme, id: u64) -> Result<FrameKey> {
    let mut random = Rand32::new(id);
    let bytes: Vec<u8> = (0..scheme.key_bytes()).map(|_| random.rand_u32() as u8).collect();
    // The numbers soon carry into their upper half.
    Ok(FrameKey::from_bytes(scheme, &bytes)?.starting_at((1 << 32) - 5 * STEP))
}

#[derive(Debug, Default)]
pub(crate) struct Counts {
    pub(crate) cuts_in_a_key: usize,
    pub(crate) cuts_in_a_store: usize,
    /// A new one follows each cut that destroys a stored limit.
    pub(crate) keys: usize,
    pub(crate) sealed: usize,
    pub(crate) sealed_twice: usize,
    pub(crate) delivered: usize,
    pub(crate) delivered_twice: usize,
}

/// Runs the link through this many power cuts and restarts, each at one end.
pub(crate) fn run(edit: Option<Edit>, cuts: usize, seed: u64) -> Result<Counts> {
    let mut link = Link::new(edit, seed)?;
    for _ in 0..cuts {
        for _ in 0..link.random.rand_range(0..MOST_CLOCKS_BETWEEN_CUTS) {
            link.clock()?;
        }
        link.cut()?;
    }
    let delivered = link.delivered.len();
    let delivered_twice = delivered - HashSet::<_>::from_iter(&link.delivered).len();
    Ok(Counts { keys: link.keys.len(), delivered, delivered_twice, ..link.counts })
}

struct Link {
    ends: [End; 2],
    /// The owner gives both ends the last of these. Its place is its id.
    keys: Vec<FrameKey>,
    /// The id of the key that each end is known to have started, and of one that it is starting.
    started: [Option<usize>; 2],
    starting: [Option<usize>; 2],
    verifiers_first: u64,
    /// Every sealed frame by its payload, which is a serial number.
    overheard: HashMap<Vec<u8>, Vec<u8>>,
    payloads_sent: u128,
    /// Each key id and number that has been sealed, and the payloads that have been delivered.
    numbers: HashSet<(usize, u64)>,
    delivered: Vec<Vec<u8>>,
    verifier_had_key: bool,
    counts: Counts,
    random: Rand32,
}

impl Link {
    fn new(edit: Option<Edit>, seed: u64) -> Result<Self> {
        let (tagger, verifier) = (design(Role::Tagger)?, design(Role::Verifier)?);
        let firmware = Firmware::new(&tagger, edit)?;
        let mut ends = [End::new(&tagger, &firmware, STEP)?, End::new(&verifier, &firmware, STEP)?];
        ends.iter_mut().for_each(|end| end.failure_odds = 50);
        Ok(Self {
            ends,
            keys: vec![key(tagger.scheme(), 0)?],
            started: [None; 2],
            starting: [None; 2],
            verifiers_first: 0,
            overheard: HashMap::new(),
            payloads_sent: 0,
            numbers: HashSet::new(),
            delivered: Vec::new(),
            verifier_had_key: false,
            counts: Counts::default(),
            random: Rand32::new(seed),
        })
    }

    fn cut(&mut self) -> Result<()> {
        let end = &mut self.ends[self.random.rand_range(0..2) as usize];
        let is_key =
            |address| registers().iter().any(|it| (it.name, it.address.into()) == ("KEY", address));
        match end.processor.request {
            Request::Write { address, .. } if is_key(address) => self.counts.cuts_in_a_key += 1,
            Request::Store(_) => self.counts.cuts_in_a_store += 1,
            _ => {}
        }
        if self.random.rand_range(0..2) == 0 { end.cut_power() } else { end.restart_processor() }
    }

    fn clock(&mut self) -> Result<()> {
        // The sender slows down while the link is full, but does not stop.
        let sends = self.has_room() || self.random.rand_range(0..64) == 0;
        if sends && self.ends[TAGGER].input.is_empty() {
            self.payloads_sent += 1;
            self.ends[TAGGER].input.push_back(self.payloads_sent.to_le_bytes().into());
        }
        if let Some(frame) = self.ends[TAGGER].clock()? {
            self.carry(frame)?;
        }
        if let Some(payload) = self.ends[VERIFIER].clock()? {
            self.delivered.push(payload);
        }
        self.replay();
        for end in [TAGGER, VERIFIER] {
            // A processor has other work too.
            if self.random.rand_range(0..16) == 0 {
                self.make_call(end)?;
            }
        }
        Ok(())
    }

    fn has_room(&self) -> bool {
        self.ends[VERIFIER].input.len() < 8
    }

    /// Notes a sealed frame's key and number, and passes it on unless the link is full.
    fn carry(&mut self, frame: Vec<u8>) -> Result<()> {
        let parts = self.keys[0].scheme().split(&frame).ok_or("a frame is malformed")?;
        let sealed_it =
            |key: &FrameKey| key.tag(parts.number, 0, parts.payload).ok() == Some(parts.tag);
        let id = self.keys.iter().rposition(sealed_it).ok_or("a frame is under no key")?;
        self.counts.sealed += 1;
        self.counts.sealed_twice += usize::from(!self.numbers.insert((id, parts.number)));
        self.overheard.insert(parts.payload.into(), frame.clone());
        if self.has_room() {
            self.ends[VERIFIER].input.push_back(frame);
        }
        Ok(())
    }

    /// When the verifier loses its key, the frames that it delivered last are the next to come.
    fn replay(&mut self) {
        let verifier = &mut self.ends[VERIFIER];
        let has_key = verifier.core.bit("key_loaded");
        if std::mem::replace(&mut self.verifier_had_key, has_key) && !has_key {
            let latest = &self.delivered[self.delivered.len().saturating_sub(3)..];
            verifier.input.truncate(1);
            verifier.input.extend(latest.iter().map(|payload| self.overheard[payload].clone()));
        }
    }

    /// What an end's firmware does next, if it is idle, and what the owner does if a limit is lost.
    fn make_call(&mut self, end: usize) -> Result<()> {
        let Request::Idle { status, first_number } = self.ends[end].processor.request.clone()
        else {
            return Ok(());
        };
        if let (Some(id), "OK" | "KEY_NOT_NEW") = (self.starting[end].take(), &*status) {
            self.started[end] = Some(id);
        }
        if end == VERIFIER {
            self.verifiers_first = first_number;
        }
        if let "STORAGE_BLANK" | "STORAGE_DAMAGED" = &*status {
            self.ends[end].storage = BLANK;
            if self.started[end] == Some(self.keys.len() - 1) {
                self.keys.push(key(self.keys[0].scheme(), self.keys.len() as u64)?);
            }
        }

        let newest = self.keys.len() - 1;
        let (id, key) = (newest as u64, &self.keys[newest]);
        let call = match &*status {
            _ if self.started[end] != Some(newest) => {
                self.starting[end] = Some(newest);
                Call::NewKey(id, key)
            }
            "NOT_STARTED" | "KEY_NOT_NEW" => Call::Start(id, key),
            // Now and then the tagger hears where the verifier began, which may be old news.
            "OK" if end == TAGGER && self.random.rand_range(0..32) == 0 => {
                Call::MoveUp(id, key, self.verifiers_first)
            }
            "OK" | "STORAGE_FAILED" => Call::Service,
            _ => return Err(format!("the driver says {status}").into()),
        };
        self.ends[end].processor.call(call)
    }
}

//! Ethernet cores between a source, a sink and a pad store, cycle by cycle.

mod line_rate;
mod ports;

use std::collections::VecDeque;

use oorandom::Rand32;
use rmauth_golden::FrameKey;
use rmauth_hdl::FrameDesign;
use rmauth_sim::Stepper;

const PULSES: [&str; 6] = [
    "frame_authentic",
    "frame_forged",
    "frame_replayed",
    "frame_malformed",
    "frame_unsealed",
    "frame_dropped",
];

/// Some of a frame's bytes, and whether they are its last.
type Beat<'a> = (&'a [u8], bool);

fn noise(length: usize, seed: u64) -> Vec<u8> {
    let mut random = Rand32::new(seed);
    (0..length).map(|_| random.rand_u32() as u8).collect()
}

fn key(design: &FrameDesign, seed: u64, first_number: u64) -> FrameKey {
    let bytes = noise(design.scheme().key_bytes(), seed);
    FrameKey::from_bytes(design.scheme(), &bytes).unwrap().starting_at(first_number)
}

fn pad(number: u64) -> u8 {
    number as u8 ^ 0x5a
}

fn seal(key: &FrameKey, number: u64, frame: &[u8]) -> Vec<u8> {
    let pad = if key.scheme().needs_pads() { pad(number).into() } else { 0 };
    key.seal(number, pad, frame).unwrap()
}

/// One end of a link.
struct End {
    ports: Stepper,
    lanes: usize,
    is_verifier: bool,
    needs_pads: bool,
    cycle: usize,
    /// The bytes of a key that it is being offered.
    key: VecDeque<u8>,
    pad_requests: VecDeque<u64>,
    leaving: Vec<u8>,
    /// The good frames that have left.
    output: Vec<Vec<u8>>,
    /// The cycles in which each of [`PULSES`] was high.
    pulses: [Vec<usize>; 6],
}

impl End {
    /// Just reset.
    fn new(design: &FrameDesign) -> Self {
        let mut ports = Stepper::compiled(&design.core().unwrap()).unwrap();
        ports.set_bit("rst", true);
        ports.clock();
        ports.set_bit("rst", false);
        Self {
            ports,
            lanes: design.width() / 8,
            is_verifier: design.role() == rmauth_hdl::Role::Verifier,
            needs_pads: design.scheme().needs_pads(),
            cycle: 0,
            key: VecDeque::new(),
            pad_requests: VecDeque::new(),
            leaving: Vec::new(),
            output: Vec::new(),
            pulses: Default::default(),
        }
    }

    fn offer_key(&mut self, key: &FrameKey) {
        self.key.extend(key.to_bytes().iter());
    }

    /// Runs until the offered key is in place.
    fn await_key(&mut self) {
        let is_loaded = (0..20_000).any(|_| {
            self.clock(None, true);
            self.key.is_empty() && self.ports.bit("key_loaded")
        });
        assert!(is_loaded, "the key did not load");
    }

    fn beats<'a>(&self, frame: &'a [u8]) -> impl Iterator<Item = Beat<'a>> + use<'a> {
        let count = frame.len().div_ceil(self.lanes);
        frame.chunks(self.lanes).zip(1..).map(move |(bytes, place)| (bytes, place == count))
    }

    fn idle(&mut self, cycles: usize) {
        (0..cycles).for_each(|_| _ = self.clock(None, true));
    }

    fn counts(&self) -> [usize; 6] {
        self.pulses.each_ref().map(Vec::len)
    }

    /// One cycle. Says whether the beat was taken. No frame may leave with a gap.
    fn clock(&mut self, beat: Option<Beat>, ready: bool) -> bool {
        let taken = self.drive(beat);
        self.collect(ready);
        self.ports.clock();
        self.cycle += 1;
        taken
    }

    /// Every output is a register, so each is read before the inputs change.
    fn drive(&mut self, beat: Option<Beat>) -> bool {
        let ports = &mut self.ports;
        let (is_ready, takes_key) =
            (ports.bit("s_axis_frame_tready"), ports.bit("s_axis_key_tready"));
        assert!(is_ready || !self.is_verifier, "a verifier made the wire wait");
        if self.needs_pads {
            let (asks, number) =
                (ports.bit("m_axis_number_tvalid"), ports.get_u64("m_axis_number_tdata"));
            let (takes_pad, answer) =
                (ports.bit("s_axis_pad_tready"), self.pad_requests.front().copied());
            ports.set_bit("m_axis_number_tready", true);
            ports.set_bit("s_axis_pad_tvalid", answer.is_some());
            ports.set_u64("s_axis_pad_tdata", answer.map_or(0, pad).into());
            self.pad_requests.drain(..usize::from(takes_pad && answer.is_some()));
            self.pad_requests.extend(asks.then_some(number));
        }
        ports.set_bit("s_axis_key_tvalid", !self.key.is_empty());
        if let Some(&byte) = self.key.front() {
            ports.set_u64("s_axis_key_tdata", byte.into());
            ports.set_bit("s_axis_key_tlast", self.key.len() == 1);
            self.key.drain(..usize::from(takes_key));
        }
        ports.set_bit("s_axis_frame_tvalid", beat.is_some());
        if let Some((bytes, last)) = beat {
            let data = bytes.iter().rfold(0, |data, &byte| data << 8 | u64::from(byte));
            ports.set_u64("s_axis_frame_tdata", data);
            ports.set_bit("s_axis_frame_tlast", last);
            if self.lanes > 1 {
                ports.set_u64("s_axis_frame_tkeep", (1 << bytes.len()) - 1);
            }
        }
        is_ready && beat.is_some()
    }

    fn collect(&mut self, ready: bool) {
        let ports = &mut self.ports;
        ports.set_bit("m_axis_frame_tready", ready);
        let is_valid = ports.bit("m_axis_frame_tvalid");
        assert!(is_valid || self.leaving.is_empty(), "a gap in a frame, in cycle {}", self.cycle);
        if is_valid && ready {
            let keep = if self.lanes > 1 { ports.get_u64("m_axis_frame_tkeep") } else { 1 };
            let data = ports.get_u64("m_axis_frame_tdata").to_le_bytes();
            let (kept, unkept) = data.split_at(keep.count_ones() as usize);
            assert!(unkept.iter().all(|&byte| byte == 0));
            self.leaving.extend(kept);
            if ports.bit("m_axis_frame_tlast") {
                assert!(!ports.bit("m_axis_frame_tuser"), "a bad frame left");
                self.output.push(std::mem::take(&mut self.leaving));
            }
        }
        for (name, cycles) in PULSES.iter().zip(&mut self.pulses).filter(|_| self.is_verifier) {
            cycles.extend(ports.bit(name).then_some(self.cycle));
        }
    }
}

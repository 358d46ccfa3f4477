//! Whole cores, with frames back to back and the output ready.

use oorandom::Rand64;
use rmauth_golden::FrameKey;

use super::{random_bytes, random_key, spec};
use crate::bench::Bench;
use crate::{FrameDesignSpec, Role, frame};

const MAX_BYTES: usize = 100;
const PATIENCE: usize = 1000;
/// A frame may take this long, however short it is.
const LEAST_CLOCKS: usize = 13;
const JUMP_CLOCKS: usize = 64;

struct Link {
    bench: Bench,
    key: FrameKey,
    role: Role,
    lanes: usize,
    clocks: usize,
    output: Vec<u8>,
}

impl Link {
    fn new(role: Role, width: usize) -> Self {
        let mut design = FrameDesignSpec { scheme: spec(MAX_BYTES), ..Default::default() };
        (design.core.role, design.core.width) = (Some(role), Some(width));
        let mut bench = Bench::new(&frame::core(&design.build().unwrap()));
        bench.set("m_axis_frame_tready", true);
        let key = random_key(&mut Rand64::new(1), MAX_BYTES).starting_at(0);
        let bytes = key.to_bytes();
        let mut link = Self { bench, key, role, lanes: width / 8, clocks: 0, output: Vec::new() };
        link.send("s_axis_key", &bytes, 1);
        link
    }

    fn tick(&mut self) {
        if self.bench.is_high("m_axis_frame_tvalid") {
            let keep = if self.lanes > 1 { self.bench.get("m_axis_frame_tkeep") } else { 1 };
            let beat = self.bench.get("m_axis_frame_tdata").to_le_bytes();
            self.output.extend(&beat[..keep.count_ones() as usize]);
        }
        self.bench.tick();
        self.clocks += 1;
    }

    fn send(&mut self, stream: &str, bytes: &[u8], lanes: usize) {
        let [data, keep, last, valid, ready] =
            ["tdata", "tkeep", "tlast", "tvalid", "tready"].map(|it| format!("{stream}_{it}"));
        for (count, beat) in (1..).zip(bytes.chunks(lanes)) {
            let value = beat.iter().rfold(0, |value, &byte| value << 8 | u128::from(byte));
            self.bench.set(&data, value).set(&last, count * lanes >= bytes.len());
            if lanes > 1 {
                self.bench.set(&keep, (1u16 << beat.len()) - 1);
            }
            self.bench.set(&valid, true);
            let deadline = self.clocks + PATIENCE;
            while !self.bench.is_high(&ready) {
                assert!(self.clocks < deadline, "{stream} is stuck");
                self.tick();
            }
            self.tick();
        }
        self.bench.set(&valid, false);
    }

    /// Sends a frame for each number, and checks what comes out. Returns the clocks that they took.
    fn run(&mut self, numbers: impl IntoIterator<Item = u64>, payload_bytes: usize) -> usize {
        let (start, mut expected) = (self.clocks, Vec::new());
        for number in numbers {
            let payload = random_bytes(&mut Rand64::new(number.into()), payload_bytes);
            let sealed = self.key.seal(number, 0, &payload).unwrap();
            let (input, output) =
                if self.role == Role::Tagger { (payload, sealed) } else { (sealed, payload) };
            self.send("s_axis_frame", &input, self.lanes);
            expected.extend(output);
        }
        let clocks = self.clocks - start;
        (0..2 * MAX_BYTES).for_each(|_| self.tick());
        assert_eq!(std::mem::take(&mut self.output), expected);
        clocks
    }
}

#[test]
fn frames_average_their_beats_plus_two_clocks_or_thirteen() {
    const FRAMES: usize = 50;
    for (role, width) in [Role::Tagger, Role::Verifier]
        .into_iter()
        .flat_map(|role| [8, 16, 32, 64].map(|width| (role, width)))
    {
        let (mut link, mut numbers) = (Link::new(role, width), 0..);
        link.run(numbers.by_ref().take(1), 1);
        for bytes in [1, 5, 28, 64, 65, 73, MAX_BYTES] {
            let allowed = ((bytes + 16).div_ceil(width / 8) + 2).max(LEAST_CLOCKS);
            let clocks = link.run(numbers.by_ref().take(FRAMES), bytes);
            assert!(clocks <= FRAMES * allowed, "{role}, {width} bits, {bytes} bytes: {clocks}");
        }
    }
}

#[test]
fn a_verifier_keeps_that_pace_when_one_frame_in_a_hundred_is_lost() {
    let mut link = Link::new(Role::Verifier, 64);
    link.run([0], 64);
    // The lost numbers are even and odd in turn, and leave no gap on the link.
    let numbers = (1..1010).filter(|number| number % 101 != 0);
    assert!(link.run(numbers, 64) <= 1000 * LEAST_CLOCKS);
}

#[test]
fn a_jump_costs_at_most_64_clocks() {
    let mut link = Link::new(Role::Verifier, 64);
    link.run([0], 64);
    // An odd number is the worst to jump to, since the frame after it needs another block.
    let numbers = (1..=20).flat_map(|jump| [(jump << 40) - 1, jump << 40]);
    assert!(link.run(numbers, 64) <= 20 * (2 * LEAST_CLOCKS + JUMP_CLOCKS));
}

use std::collections::VecDeque;

use rmauth_golden::{FrameKey, KeySource};

use super::map::*;
use crate::bench::Bench;
use crate::{FrameDesign, FrameDesignSpec, Role, frame};

const SLVERR: u128 = 2;
/// A carry into the high half comes three frames later.
const FIRST: u64 = (1 << 32) - 3;

fn design(source: KeySource, role: Role, width: usize, has_registers: bool) -> FrameDesign {
    let mut spec = FrameDesignSpec { scheme: source.into(), ..Default::default() };
    (spec.scheme.max_bytes, spec.core.width) = (Some(24), Some(width));
    (spec.core.role, spec.core.registers) = (Some(role), Some(has_registers));
    spec.build().unwrap()
}

/// A core with a source, a sink, a store of zero pads and a processor.
struct System {
    bench: Bench,
    key: FrameKey,
    lanes: usize,
    to_send: VecDeque<(Vec<u8>, bool)>,
    requests: usize,
    received: usize,
    cycles: usize,
}

impl System {
    fn new(design: &FrameDesign) -> Self {
        let bytes = vec![0x5a; design.scheme().key_bytes()];
        let key = FrameKey::from_bytes(design.scheme(), &bytes).unwrap().starting_at(FIRST);
        let (mut bench, lanes) = (Bench::new(&frame::core(design)), design.width() / 8);
        bench.set("m_axis_frame_tready", true);
        Self { bench, key, lanes, to_send: VecDeque::new(), requests: 0, received: 0, cycles: 0 }
    }

    fn transfers(&mut self, stream: &str) -> bool {
        ["tvalid", "tready"].iter().all(|it| self.bench.is_high(&format!("{stream}_{it}")))
    }

    fn run(&mut self, cycles: usize) {
        for _ in 0..cycles {
            let (bytes, is_last) = self.to_send.front().cloned().unwrap_or_default();
            let data = bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            self.bench.set("s_axis_frame_tdata", data).set("s_axis_frame_tlast", is_last);
            self.bench.set("s_axis_frame_tvalid", !bytes.is_empty());
            if self.lanes > 1 {
                self.bench.set("s_axis_frame_tkeep", (1u16 << bytes.len()) - 1);
            }
            if self.transfers("s_axis_frame") {
                self.to_send.pop_front();
            }
            if self.bench.has("s_axis_pad_tvalid") {
                self.bench.set("m_axis_number_tready", true);
                self.bench.set("s_axis_pad_tvalid", self.requests > 0);
                self.requests += usize::from(self.transfers("m_axis_number"));
                self.requests -= usize::from(self.transfers("s_axis_pad"));
            }
            let leaves = self.transfers("m_axis_frame");
            self.received += usize::from(leaves && self.bench.is_high("m_axis_frame_tlast"));
            self.cycles += 1;
            self.bench.tick();
        }
    }

    /// Runs up to the cycle in which the port is high.
    fn await_port(&mut self, port: &str, most_cycles: usize) {
        let deadline = self.cycles + most_cycles;
        while !self.bench.is_high(port) {
            assert!(self.cycles < deadline, "{port} stays low");
            self.run(1);
        }
    }

    /// Returns the response.
    fn access(&mut self, requests: &[&str], response: &str, value: &str) -> u128 {
        for is_valid in [true, false] {
            requests
                .iter()
                .for_each(|it| _ = self.bench.set(&format!("s_axil_{it}valid"), is_valid));
            if is_valid {
                self.await_port(&format!("s_axil_{}ready", requests[0]), 2);
                self.run(1);
            }
        }
        self.bench.set(&format!("s_axil_{response}ready"), true);
        self.await_port(&format!("s_axil_{response}valid"), 14);
        let value = self.bench.get(value);
        self.run(1);
        value
    }

    fn write(&mut self, register: BusRegister, data: u32, strobes: u8) -> u128 {
        self.bench.set("s_axil_awaddr", register.address).set("s_axil_wdata", data);
        self.bench.set("s_axil_wstrb", strobes);
        self.access(&["aw", "w"], "b", "s_axil_bresp")
    }

    fn read(&mut self, register: BusRegister) -> u64 {
        self.bench.set("s_axil_araddr", register.address | 3);
        self.access(&["ar"], "r", "s_axil_rdata") as u64
    }

    fn number(&mut self) -> u64 {
        self.read(NUMBER_LOW) | self.read(NUMBER_HIGH) << 32
    }

    fn set_limit(&mut self, limit: u64) {
        assert_eq!(self.write(LIMIT_LOW, limit as u32, 15), 0);
        assert_eq!(self.write(LIMIT_HIGH, (limit >> 32) as u32, 15), 0);
    }

    fn load_key(&mut self) {
        let bytes = self.key.to_bytes();
        for (place, &byte) in bytes.iter().enumerate() {
            let is_last = place + 1 == bytes.len();
            if self.bench.has("s_axis_key_tvalid") {
                self.bench.set("s_axis_key_tdata", byte).set("s_axis_key_tlast", is_last);
                self.bench.set("s_axis_key_tvalid", true);
                self.await_port("s_axis_key_tready", 100);
                self.bench.pulse("s_axis_key_tvalid");
            } else {
                let data = u32::from(is_last) << KEY_LAST.bit | u32::from(byte);
                assert!((0..50).any(|_| self.write(KEY, data, 15) == 0));
                assert!(is_last || self.read(STATUS) & 3 == 0);
            }
        }
        self.await_port("key_loaded", 500);
    }

    /// Queues frames with these numbers, which are sealed for a verifier.
    fn send(&mut self, numbers: impl IntoIterator<Item = u64>, bytes: usize) {
        for number in numbers {
            let mut frame = vec![7; bytes];
            if self.bench.has("frame_authentic") {
                frame = self.key.seal(number, 0, &frame).unwrap();
            }
            let beats = frame.len().div_ceil(self.lanes);
            let beat = |(place, bytes): (usize, &[u8])| (bytes.to_vec(), place + 1 == beats);
            self.to_send.extend(frame.chunks(self.lanes).enumerate().map(beat));
        }
    }

    /// How many frames have left, and whether one waits.
    fn settle(&mut self) -> (usize, bool) {
        self.run(600);
        assert_eq!(self.read(STATUS) >> WAITING.bit & 1 == 1, self.bench.is_high("irq"));
        (self.received, self.bench.is_high("irq"))
    }
}

#[test]
fn frames_wait_at_the_limit_and_go_on_when_it_rises() {
    for (source, width) in [(KeySource::Grain, 8), (KeySource::Pads, 64), (KeySource::Ascon, 32)] {
        for role in [Role::Tagger, Role::Verifier] {
            let mut system = System::new(&design(source, role, width, true));
            system.load_key();
            assert_eq!(system.settle(), (0, false));
            assert_eq!(system.number(), FIRST);
            system.set_limit(FIRST + 4);
            system.send(FIRST..FIRST + 5, 3);
            assert_eq!(system.settle(), (4, true));
            assert_eq!(system.number(), FIRST + 4);
            system.set_limit(FIRST + 5);
            assert_eq!(system.settle(), (5, false));
            assert_eq!([system.number(), system.read(GOOD)], [FIRST + 4, 5]);
        }
    }
}

#[test]
fn a_key_zeroes_the_limit_and_discards_what_has_not_begun_to_leave() {
    let mut system = System::new(&design(KeySource::Pads, Role::Verifier, 8, true));
    system.load_key();
    system.set_limit(FIRST + 2);
    system.bench.set("m_axis_frame_tready", false);
    system.send(FIRST..FIRST + 3, 4);
    assert_eq!(system.settle(), (0, true));

    system.load_key();
    assert_eq!([LIMIT_LOW, LIMIT_HIGH].map(|it| system.read(it)), [0, 0]);
    system.set_limit(u64::MAX);
    system.send([FIRST + 9], 4);
    assert_eq!(system.settle(), (0, false));
    system.bench.set("m_axis_frame_tready", true);
    assert_eq!(system.settle(), (2, false), "the frame that had begun, and the new key's");
}

#[test]
fn only_whole_words_to_key_and_limit_are_written() {
    let mut system = System::new(&design(KeySource::Grain, Role::Tagger, 8, true));
    for &register in registers() {
        assert_eq!(system.write(register, 0xff, 7), SLVERR);
        assert_eq!(system.read(register), 0);
    }
    for &register in registers() {
        let response = system.write(register, 0x1ff, 15);
        assert_eq!(response, if register.is_writable { 0 } else { SLVERR });
    }
    assert_eq!([STATUS, KEY].map(|it| system.read(it)), [1 << KEY_ERROR.bit, 0]);
}

#[test]
fn no_clock_is_lost_below_the_limit() {
    let pads = [8, 32, 64].map(|width| (KeySource::Pads, width));
    for (source, width) in pads.into_iter().chain([(KeySource::Grain, 16)]) {
        for (role, bytes) in [(Role::Tagger, 1), (Role::Tagger, 9), (Role::Verifier, 1)] {
            let cycles = |has_registers| {
                let mut system = System::new(&design(source, role, width, has_registers));
                system.load_key();
                if has_registers {
                    system.set_limit(FIRST + 20);
                }
                system.send(FIRST..FIRST + 20, bytes);
                let [start, end] = [4, 20].map(|frames| {
                    while system.received < frames && system.cycles < 5000 {
                        system.run(1);
                    }
                    system.cycles
                });
                (system.received, end - start)
            };
            assert_eq!(cycles(true), (20, cycles(false).1), "{source} {role} at {width} bits");
        }
    }
}

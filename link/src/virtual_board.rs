//! The whole board design in the simulator, reached through its two serial pins.

use rmauth_hdl::{AnyDesign, Bridge};
use rmauth_sim::Stepper;

use crate::Result;
use crate::packet::END;

/// Longer than the power-on reset at any clock that an FPGA takes.
const POWER_ON_MICROSECONDS: usize = 64;

/// A reply starts within so many bit times of its request's end, or not at all.
pub(crate) const QUIET_BITS: usize = 20;

/// Cycles after which a board has left its power-on reset.
pub(crate) fn power_on_cycles(bridge: &Bridge) -> usize {
    POWER_ON_MICROSECONDS * bridge.clock_hz.div_ceil(1_000_000) as usize
}

pub(crate) struct VirtualBoard {
    pub(crate) circuit: Stepper,
    clocks_per_bit: usize,
    /// `uart_tx` in every cycle since a start bit began.
    levels: Vec<bool>,
    idle_cycles: usize,
    /// A reply has begun and not ended. It pauses while the core works.
    in_reply: bool,
    received: Vec<u8>,
}

impl VirtualBoard {
    pub(crate) fn new(design: &AnyDesign, bridge: &Bridge) -> Result<Self> {
        let clocks_per_bit = bridge.clocks_per_bit()?;
        let mut board = Self {
            circuit: Stepper::compiled(&design.board(bridge)?)?,
            clocks_per_bit,
            levels: Vec::new(),
            idle_cycles: 0,
            in_reply: false,
            received: Vec::new(),
        };
        board.hold(true, power_on_cycles(bridge));
        Ok(board)
    }

    /// Sends the bytes without a gap, and returns all that the board says until it falls quiet.
    pub(crate) fn exchange(&mut self, bytes: &[u8]) -> Vec<u8> {
        for &byte in bytes {
            let bits = 1 << 9 | u16::from(byte) << 1;
            (0..10).for_each(|bit| self.hold(bits >> bit & 1 == 1, self.clocks_per_bit));
        }
        self.idle_cycles = 0;
        while self.in_reply || self.idle_cycles < QUIET_BITS * self.clocks_per_bit {
            self.hold(true, self.clocks_per_bit);
        }
        std::mem::take(&mut self.received)
    }

    /// Keeps `uart_rx` at one level.
    pub(crate) fn hold(&mut self, level: bool, cycles: usize) {
        self.circuit.set_bit("uart_rx", level);
        for _ in 0..cycles {
            self.circuit.clock();
            let sent = self.circuit.bit("uart_tx");
            self.listen(sent);
        }
    }

    fn listen(&mut self, level: bool) {
        if level && self.levels.is_empty() {
            self.idle_cycles += 1;
            return;
        }
        self.idle_cycles = 0;
        self.levels.push(level);
        if self.levels.len() == 10 * self.clocks_per_bit {
            let bit = |place: usize| self.levels[(2 * place + 1) * self.clocks_per_bit / 2];
            let byte = (0..8).map(|place| u8::from(bit(place + 1)) << place).sum();
            self.received.extend(bit(9).then_some::<u8>(byte));
            self.in_reply ^= byte == END;
            self.levels.clear();
        }
    }
}

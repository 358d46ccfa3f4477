//! A core behind a UART, for trying it on a board. `docs/bridge.md` gives the protocol.

mod board;
mod crc;
mod frame_identity;
mod frame_server;
mod identity;
mod packet_reader;
mod packet_writer;
mod parser;
mod pick;
mod power_on;
mod protocol;
mod responder;
mod serializer;
mod server;
mod uart;
mod word_server;

pub use frame_identity::FrameIdentity;
pub use identity::Identity;

use self::board::Board;
use self::frame_server::FrameServer;
use self::word_server::WordServer;
use crate::design::either;
use crate::{AnyDesign, Design, Error, FrameDesign, Hardware, Result, frame, word};

/// The receiver's sample is up to a clock late, which must stay within a quarter of a bit.
const MIN_CLOCKS_PER_BIT: u64 = 4;
/// With that, ten bits may drift by a fifth of one.
const MAX_ERROR_PERCENT: u64 = 2;

/// The level that lights an LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// A one.
    ActiveHigh,
    /// A zero.
    ActiveLow,
}

/// What the bridge needs to know of a board. Its ports are `clk`, `uart_rx`, `uart_tx` and the
/// optional ones below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bridge {
    /// The rate of `clk`.
    pub clock_hz: u32,
    /// Bits a second on the serial line.
    pub baud: u32,
    /// Adds `led_ready`, lit while a good key is loaded.
    pub led_ready: Option<Polarity>,
    /// Adds `led_error`, lit after a dropped packet or a malformed key.
    pub led_error: Option<Polarity>,
    /// Adds `flash_cs`, driven high to silence a flash chip that shares the serial pins.
    pub flash_cs: bool,
}

impl Bridge {
    /// Exact at 12, 16 and 25 MHz, and on FTDI's chips.
    pub const DEFAULT_BAUD: u32 = 1_000_000;

    /// A bridge with no pins but the clock and the UART.
    pub const fn new(clock_hz: u32, baud: u32) -> Self {
        Self { clock_hz, baud, led_ready: None, led_error: None, flash_cs: false }
    }

    /// The length of a bit on the line, if the clock can make the baud rate.
    pub fn clocks_per_bit(&self) -> Result<usize> {
        let (clock, baud) = (u64::from(self.clock_hz), u64::from(self.baud));
        let clocks = (clock + baud / 2).checked_div(baud).unwrap_or(0);
        let is_close = 100 * clock.abs_diff(clocks * baud) <= MAX_ERROR_PERCENT * clocks * baud;
        if clocks >= MIN_CLOCKS_PER_BIT && is_close {
            return Ok(clocks as usize);
        }
        Err(Error::Unsupported(format!(
            "a clock of {clock} Hz cannot make {baud} baud: the rate must be within \
             {MAX_ERROR_PERCENT}% of the clock divided by {MIN_CLOCKS_PER_BIT} or more, such as {}",
            clock / clocks.max(MIN_CLOCKS_PER_BIT)
        )))
    }
}

impl Design {
    /// The core behind the UART bridge: the whole design of a board.
    pub fn board(&self, bridge: &Bridge) -> Result<Hardware> {
        let board = Board::new(WordServer::build(self), bridge)?;
        Hardware::new(&board, word::heading(self, self.latency()), Some("board"))
    }
}

impl FrameDesign {
    /// The core behind the UART bridge: the whole design of a board.
    pub fn board(&self, bridge: &Bridge) -> Result<Hardware> {
        let refused =
            [(self.scheme().is_ethernet(), "--ethernet"), (self.has_registers(), "--registers")];
        if let Some((_, flag)) = refused.iter().find(|(is_used, _)| *is_used) {
            return Err(Error::Unsupported(format!(
                "the UART bridge does not serve a core with {flag}: build it without --board, or \
                 put it in a design of your own with `rmauth generate`"
            )));
        }
        let board = Board::new(FrameServer::build(self), bridge)?;
        Hardware::new(&board, frame::heading(self), Some("board"))
    }
}

impl AnyDesign {
    /// The core behind the UART bridge: the whole design of a board.
    pub fn board(&self, bridge: &Bridge) -> Result<Hardware> {
        either!(self, it => it.board(bridge))
    }
}

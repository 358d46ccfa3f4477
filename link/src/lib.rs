//! The host side of rmauth's UART bridge, and stand-ins for a board.
//!
//! A [`Device`] talks to a board over a serial port, and an [`Emulator`] is a simulated board
//! behind a pseudo-terminal. A [`BitstreamCheck`] simulates a finished bitstream. The bridge is
//! for evaluation: keys and pads cross the wire in the clear.
//!
//! ```
//! use std::time::Duration;
//!
//! use rmauth_hdl::{Bridge, DesignSpec};
//! use rmauth_link::{Device, Emulator, Noise};
//!
//! let design = DesignSpec::preset("paper-m4")?.build()?;
//! let emulator = Emulator::new(&design, Noise::new(0.0, 0))?;
//! let port = emulator.path().to_owned();
//! std::thread::spawn(move || emulator.serve());
//!
//! let mut device = Device::open(&port, Bridge::DEFAULT_BAUD, Duration::from_secs(30))?;
//! device.self_test(design.scheme(), 10, 1, &mut |_, _| ())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bitstream;
mod channel;
mod device;
mod emulator;
mod error;
mod exam;
mod frame;
mod noise;
mod protocol;
mod serial;
#[cfg(test)]
mod tests;
mod virtual_board;

pub use bitstream::BitstreamCheck;
pub use device::Device;
pub use emulator::Emulator;
pub use error::{Error, Result};
pub use noise::Noise;

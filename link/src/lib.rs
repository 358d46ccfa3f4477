//! The host side of rmauth's UART bridge, and stand-ins for a board.
//!
//! [`AnyDevice`] opens a board over a serial port, as a [`FrameDevice`] or, for a word core, a
//! [`Device`]. An [`Emulator`] is a simulated board behind a pseudo-terminal, and a
//! [`BitstreamCheck`] simulates a finished bitstream. The bridge is for evaluation: keys and pads
//! cross the wire in the clear.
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

mod any_device;
mod bitstream;
mod channel;
mod device;
mod emulator;
mod error;
mod frame_device;
mod frame_model;
mod noise;
mod packet;
mod protocol;
mod self_test;
mod serial;
mod sleepy_flops;
#[cfg(test)]
mod tests;
mod virtual_board;

pub use any_device::AnyDevice;
pub use bitstream::BitstreamCheck;
pub use device::Device;
pub use emulator::Emulator;
pub use error::{Error, Result};
pub use frame_device::FrameDevice;
pub use noise::Noise;

//! The rust-hdl description of rmauth's cores, and Verilog from it.
//!
//! A [`DesignSpec`] is checked once and becomes a [`Design`]. Elaborating that gives
//! [`Hardware`], from which both the Verilog and the simulator's [`Netlist`] come.
//!
//! ```
//! use rmauth_hdl::DesignSpec;
//!
//! let design = DesignSpec::preset("source64-tag32")?.build()?;
//! assert_eq!(design.cycles_per_tag(), 1);
//! assert!(design.core()?.verilog().contains("module rmauth_core ("));
//! # Ok::<(), rmauth_hdl::Error>(())
//! ```

#[cfg(test)]
mod bench;
mod bridge;
mod design;
mod error;
mod frame;
mod hardware;
mod harness;
mod kinds;
mod name;
mod parts;
mod reference;
#[cfg(test)]
mod stream_bench;
mod word;

pub use bridge::{Bridge, FrameIdentity, Identity, Polarity};
pub use design::{
    AnyDesign, AnySpec, Architecture, CoreSpec, Design, DesignSpec, FrameCoreSpec, FrameDesign,
    FrameDesignSpec, KeyFormat, Preset, Role, frame_presets, presets,
};
pub use error::{Error, Result};
pub use frame::{BusField, BusRegister, registers};
pub use hardware::Hardware;
pub use reference::Reference;
use rmauth_circuit::rtl;
pub use rmauth_circuit::{Flop, Net, Netlist, Node, Port, Storage, Tap};

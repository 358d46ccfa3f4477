//! A small hardware compiler for rust-hdl.
//!
//! Blocks written with [`rtl`] are elaborated to a [`Circuit`]. Its Verilog, its [`Netlist`]
//! and its [`compiled`] form are views of that one circuit.
//!
//! ```
//! use rmauth_circuit::rtl::*;
//!
//! #[derive(Default, LogicBlock)]
//! struct Ticker {
//!     about: About,
//!     clock: Signal<In>,
//!     ticks: Signal<Out, Word>,
//!     count: Register<Word>,
//! }
//!
//! impl Logic for Ticker {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         clock!(self, clock, count);
//!         self.count.d.next = self.count.q.val() + 1;
//!         self.ticks.next = self.count.q.val();
//!     }
//! }
//!
//! let about = About::module("ticker", "Counts clock cycles.");
//! let (ticks, count) = (Signal::word(12), Register::word(12));
//! let circuit = elaborate(&Ticker { about, ticks, count, ..Ticker::default() })?;
//! assert!(circuit.verilog("ticker", "ticker", "").contains("count <= count + 12'd1;"));
//! # Ok::<(), rmauth_circuit::Error>(())
//! ```

pub mod compiled;
mod error;
mod ir;
mod keywords;
mod netlist;
mod probes;
pub mod rtl;
mod scopes;
mod verilog;
mod word;

pub use error::{Error, Result};
pub use ir::{Circuit, Port, Storage};
pub use keywords::is_keyword;
pub use netlist::{Flop, Net, Netlist, Node, Tap};
pub use word::Word;

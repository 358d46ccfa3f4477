//! The engines that clock a description, and the forms of it that they need.

mod core;
mod fault;
mod models;
pub(crate) mod netlist;
mod pair;
mod single;

pub(crate) use self::core::Core;
pub use self::fault::Fault;
pub(crate) use self::models::Models;
pub(crate) use self::pair::CorePair;
pub(crate) use self::single::{Single, power_on};

/// What clocks the description.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The flattened netlist, bit-sliced.
    #[default]
    Netlist,
    /// rust-hdl's own simulator, as a reference.
    RustHdl,
    /// The word-level circuit as machine code, with memories as arrays.
    Compiled,
}

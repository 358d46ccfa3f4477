//! FPGA devices, boards and pin files for rmauth.
//!
//! ```
//! use rmauth_constraints::{Board, Port};
//!
//! let board = Board::named("icebreaker")?;
//! assert_eq!(board.part().to_string(), "up5k sg48");
//! assert_eq!(board.pins().site(Port::Clk), Some("35"));
//! # Ok::<(), rmauth_constraints::Error>(())
//! ```

mod board;
mod catalogue;
mod device;
mod error;
mod frequency;
mod pins;

pub use board::Board;
pub use device::{Device, Family, Part};
pub use error::Error;
pub use frequency::Frequency;
pub use pins::{Pins, Port};

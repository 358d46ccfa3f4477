//! The bytes of a key file, as docs/keys.md lays them out.

mod header;
mod record;
mod state;

pub(crate) use header::{AnyKey, Layout, encode_header, read_header};
pub(crate) use record::{ACCEPTED, decode_record, encode_record, from_bytes, record_bytes};
pub(crate) use state::{STATE_OFFSET, State};

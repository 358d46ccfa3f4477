//! Groups of flags that several commands share.

mod count;
mod design;
mod exports;
mod key;
mod messages;
mod scheme;
mod speed;

pub(crate) use count::parse_count;
pub(crate) use design::DesignArgs;
pub(crate) use exports::ExportArgs;
pub(crate) use key::{
    GivenKey, KEY_FORMAT_IS_FOR_WORDS, KeyArgs, OUT_IS_FOR_FRAMES, SOURCE_IS_FOR_WORDS, bits,
    check_kind, open_any_key_file,
};
pub(crate) use messages::{MessageArgs, require_authentic};
pub(crate) use scheme::SchemeArgs;
pub(crate) use speed::SpeedArgs;

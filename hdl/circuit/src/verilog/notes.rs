//! Places the comments on a block's fields.

use super::module::comment;
use crate::ir::{Module, Note};

/// The comments that are still to be printed. Each goes above the first thing that its field
/// leaves in the Verilog.
pub(super) struct Notes<'a>(Vec<&'a Note>);

impl<'a> Notes<'a> {
    pub(super) fn of(module: &'a Module) -> Self {
        let mut notes: Vec<&Note> = module.notes.iter().collect();
        // A bundle's comment comes before those of its signals.
        notes.sort_by_key(|note| note.field.len());
        Self(notes)
    }

    /// The comments for what has this path in the rust-hdl block.
    pub(super) fn take(&mut self, origin: &str) -> String {
        let is_within = |note: &mut &Note| {
            let rest = origin.strip_prefix(&note.field);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
        };
        self.0.extract_if(.., is_within).map(|note| comment(&note.text)).collect()
    }
}

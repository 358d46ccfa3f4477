//! What makes a block a Verilog module, and what that says of itself.

use documented::{Documented, DocumentedFieldsOpt};

use super::constant::Constant;
use crate::Word;
use crate::ir::{CORE, Note};

const OPAQUE: char = '!';
/// Comes before each field's name and comment.
const NOTE: char = '\0';

/// In a field named `about`, makes its block a Verilog module.
pub type About = Constant<()>;

impl About {
    /// `comment` goes above the module.
    pub fn module(kind: &str, comment: &str) -> Self {
        let mut about = Self::showing((), &Word::zeros(0));
        about.text = format!("{kind}\n{comment}");
        about
    }

    /// A module whose comments are the doc comments of the block `B` and of its fields.
    pub fn of<B: Documented + DocumentedFieldsOpt>(kind: &str) -> Self {
        Self::module(kind, B::DOCS).with_fields_of::<B>()
    }

    /// No module: the block is inlined, and brings its fields' comments along.
    pub fn inlined<B: DocumentedFieldsOpt>() -> Self {
        Self::module("", "").with_fields_of::<B>()
    }

    /// The module that takes the design's own name, even inside a wrapper.
    pub fn core() -> Self {
        Self::module(CORE, "")
    }

    /// Makes this module the [core](Self::core).
    #[must_use]
    pub fn as_core(mut self) -> Self {
        let kind = usize::from(self.text.starts_with(OPAQUE))..self.text.find('\n').unwrap_or(0);
        self.text.replace_range(kind, CORE);
        self
    }

    /// Keeps the module's signals out of waveforms.
    #[must_use]
    pub fn opaque(mut self) -> Self {
        self.text.insert(0, OPAQUE);
        self
    }

    /// Adds a comment on one signal to what its block says.
    #[doc(hidden)]
    pub fn note(path: &str, lines: &[&str]) -> Self {
        let lines: Vec<&str> = lines.iter().map(|line| line.trim()).collect();
        Self::module("", &format!("{NOTE}{path}\n{}", lines.join("\n")))
    }

    fn with_fields_of<B: DocumentedFieldsOpt>(mut self) -> Self {
        for (name, comment) in B::FIELD_NAMES.iter().zip(B::FIELD_DOCS) {
            self.text.extend(comment.map(|comment| format!("{NOTE}{name}\n{comment}")));
        }
        self
    }
}

/// An [`About`], read back from its text.
#[derive(Clone, Default)]
pub(super) struct Heading {
    /// Empty for an inlined block.
    pub(super) kind: String,
    pub(super) is_opaque: bool,
    pub(super) comment: String,
    pub(super) notes: Vec<Note>,
}

impl Heading {
    pub(super) fn parse(text: &str) -> Self {
        let parts = text.trim_start_matches(OPAQUE).split(NOTE);
        let mut parts = parts.filter_map(|part| part.split_once('\n'));
        let (kind, comment) = parts.next().unwrap_or_default();
        let note = |(field, text): (&str, &str)| Note { field: field.into(), text: text.into() };
        Self {
            kind: kind.into(),
            is_opaque: text.starts_with(OPAQUE),
            comment: comment.into(),
            notes: parts.map(note).collect(),
        }
    }
}

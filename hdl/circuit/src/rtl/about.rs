//! What makes a block a Verilog module.

use super::constant::Constant;
use crate::Word;
use crate::ir::CORE;

const OPAQUE: char = '!';

/// In a field named `about`, makes its block a Verilog module.
pub type About = Constant<()>;

impl About {
    /// `comment` goes above the module.
    pub fn module(kind: &str, comment: &str) -> Self {
        let mut about = Self::showing((), &Word::zeros(0));
        about.text = format!("{kind}\n{comment}");
        about
    }

    /// The module that takes the design's own name, even inside a wrapper.
    pub fn core() -> Self {
        Self::module(CORE, "")
    }

    /// Keeps the module's signals out of waveforms.
    #[must_use]
    pub fn opaque(mut self) -> Self {
        self.text.insert(0, OPAQUE);
        self
    }
}

/// An [`About`], read back from its text.
#[derive(Clone, Default)]
pub(super) struct Heading {
    pub(super) kind: String,
    pub(super) is_opaque: bool,
    pub(super) comment: String,
}

impl Heading {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (kind, comment) = text.trim_start_matches(OPAQUE).split_once('\n')?;
        Some(Self {
            kind: kind.into(),
            is_opaque: text.starts_with(OPAQUE),
            comment: comment.into(),
        })
    }
}

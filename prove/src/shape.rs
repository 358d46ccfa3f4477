use rmauth_golden::{Selection, Structure};
use rmauth_hdl::{Architecture, Design, KeyFormat};

/// Cycles that a core's control may add to any wait.
pub(crate) const CONTROL_SLACK: usize = 8;

/// A design, and the figures that the checks derive from it.
pub(crate) struct Shape<'a> {
    pub(crate) design: &'a Design,
    pub(crate) latency: usize,
}

impl<'a> Shape<'a> {
    pub(crate) fn of(design: &'a Design) -> Self {
        Self { design, latency: design.latency() }
    }

    pub(crate) fn folded(&self) -> bool {
        self.design.cycles_per_tag() > 1
    }

    pub(crate) fn mask_key(&self) -> bool {
        self.design.key_format() == KeyFormat::Mask
    }

    /// Whether the core keeps the generator's columns in place of the positions.
    pub(crate) fn column_key(&self) -> bool {
        self.design.architecture() == Architecture::Direct
            && matches!(self.design.scheme().code().structure(), Structure::Matrix(_))
    }

    /// What the core keeps of the key for each tag bit.
    pub(crate) fn entry_bits(&self) -> usize {
        let code = self.design.scheme().code();
        if self.column_key() { code.source_bits() } else { code.position_bits() }
    }

    /// Whether the core has to check the order of a key's positions.
    pub(crate) fn ascending_key(&self) -> bool {
        self.design.scheme().selection() == Selection::Subset && !self.mask_key()
    }

    /// Advances from a message's first beat until its last has entered the outlet.
    pub(crate) fn passage(&self) -> usize {
        self.design.cycles_per_tag() + self.latency
    }

    /// Cycles in which two keys can be loaded and a few messages sent under each.
    pub(crate) fn depth(&self) -> usize {
        2 * (self.design.key_beat_count() + self.passage() + 2 * CONTROL_SLACK)
            + self.design.cycles_per_tag()
    }
}

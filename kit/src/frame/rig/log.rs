//! The cycles in which things happened during one run.

#[derive(Default)]
pub(crate) struct Log {
    /// When the first beat was offered. A tagger may answer before it takes that beat.
    pub(crate) start: Option<usize>,
    pub(crate) input: Frames,
    pub(crate) output: Frames,
    /// When each frame was done with: a tagger's last beat out, or a verdict.
    pub(crate) results: Vec<usize>,
    /// The most clocks from a beat's arrival to its transfer.
    pub(crate) longest_wait: usize,
}

/// The frames that passed one port.
#[derive(Default)]
pub(crate) struct Frames {
    pub(crate) first_beat: Option<usize>,
    pub(crate) last_beats: Vec<usize>,
    /// The most clocks that went by inside one frame without a transfer.
    pub(crate) most_pauses: usize,
    /// The previous beat's cycle and the pauses so far, inside a frame.
    inside: Option<(usize, usize)>,
}

impl Frames {
    pub(super) fn add_beat(&mut self, cycle: usize, is_last: bool) {
        let pauses = self.inside.map_or(0, |(previous, pauses)| pauses + cycle - previous - 1);
        self.first_beat.get_or_insert(cycle);
        self.last_beats.extend(is_last.then_some(cycle));
        self.most_pauses = self.most_pauses.max(pauses);
        self.inside = (!is_last).then_some((cycle, pauses));
    }
}

//! One handshake of a simulated core.

use rmauth_sim::Stepper;

use super::trace::Sample;

pub(crate) struct Stream {
    pub(crate) name: &'static str,
    pub(crate) data: String,
    pub(crate) valid: String,
    pub(crate) ready: String,
    /// The cycle of each transfer so far.
    pub(crate) transfers: Vec<usize>,
}

impl Stream {
    pub(crate) fn new(name: &'static str) -> Self {
        let [data, valid, ready] = ["tdata", "tvalid", "tready"].map(|it| format!("{name}_{it}"));
        Self { name, data, valid, ready, transfers: Vec::new() }
    }

    pub(crate) fn count(&self) -> usize {
        self.transfers.len()
    }

    /// Notes and tells whether a beat transfers at the coming clock edge.
    pub(crate) fn watch(&mut self, core: &mut Stepper, cycle: usize) -> bool {
        let moves = core.bit(&self.valid) && core.bit(&self.ready);
        self.transfers.extend(moves.then_some(cycle));
        moves
    }

    /// The beat on offer, if there is one, under this label.
    pub(crate) fn sample(&self, core: &mut Stepper, label: String) -> Sample {
        if !core.bit(&self.valid) {
            return Sample::Idle;
        }
        Sample::Beat { label, transfers: core.bit(&self.ready) }
    }
}

//! The signals of an AXI4-Stream port.

use ast::VerilogLink;
use rust_hdl_core::direction::Direction;

use super::*;

/// One end of a stream.
#[allow(missing_docs, reason = "the signals are AXI4-Stream's")]
pub struct End<Forward: Direction, Backward: Direction> {
    pub tdata: Signal<Forward, Word>,
    pub tvalid: Signal<Forward>,
    pub tready: Signal<Backward>,
    pub tlast: Signal<Forward>,
    pub tkeep: Signal<Forward, Word>,
    pub tuser: Signal<Forward>,
}

/// A stream that a block takes.
pub type StreamIn = End<In, Out>;
/// A stream that a block gives.
pub type StreamOut = End<Out, In>;

impl<Forward: Direction, Backward: Direction> End<Forward, Backward> {
    /// `tdata` and the handshake. A stream of width zero does not exist.
    pub fn new(width: usize) -> Self {
        Self {
            tdata: Signal::word(width),
            tvalid: Signal::bit().only_if(width > 0),
            tready: Signal::bit().only_if(width > 0),
            tlast: Signal::bit().only_if(false),
            tkeep: Signal::word(0),
            tuser: Signal::bit().only_if(false),
        }
    }

    /// Adds `tlast`.
    #[must_use]
    pub fn with_last(self) -> Self {
        Self { tlast: Signal::bit().only_if(self.tdata.width() > 0), ..self }
    }

    /// Adds `tkeep`, unless there is just one byte.
    #[must_use]
    pub fn with_keep(self) -> Self {
        let bytes = self.tdata.width() / 8;
        Self { tkeep: Signal::word(bytes).only_if(bytes > 1), ..self }
    }

    /// Adds one bit of `tuser`.
    #[must_use]
    pub fn with_user(self) -> Self {
        Self { tuser: Signal::bit().only_if(self.tdata.width() > 0), ..self }
    }

    /// Removes `tready`.
    #[must_use]
    pub fn never_stalled(self) -> Self {
        Self { tready: self.tready.only_if(false), ..self }
    }

    fn signals(&self) -> [&dyn Block; 6] {
        [&self.tdata, &self.tvalid, &self.tready, &self.tlast, &self.tkeep, &self.tuser]
    }

    fn signals_mut(&mut self) -> [&mut dyn Block; 6] {
        let Self { tdata, tvalid, tready, tlast, tkeep, tuser } = self;
        [tdata, tvalid, tready, tlast, tkeep, tuser]
    }
}

const NAMES: [&str; 6] = ["tdata", "tvalid", "tready", "tlast", "tkeep", "tuser"];

ports!(<F: Direction, B: Direction> for End<F, B>: tdata, tvalid, tready, tlast, tkeep, tuser);

/// A blank, to be replaced: it does not elaborate.
impl<Forward: Direction, Backward: Direction> Default for End<Forward, Backward> {
    fn default() -> Self {
        Self { tdata: Signal::default(), ..Self::new(0) }
    }
}

impl<Forward: Direction, Backward: Direction> Logic for End<Forward, Backward> {
    fn update(&mut self) {}
}

impl<Forward: Direction, Backward: Direction> logic::LogicJoin for End<Forward, Backward> {
    // rust-hdl does not say which end this is. Elaboration finds what is left undriven.
    fn join_connect(&mut self) {
        self.signals_mut().into_iter().for_each(|signal| signal.connect());
    }
}

impl<Forward: Direction, Backward: Direction> Block for End<Forward, Backward> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.signals_mut().into_iter().for_each(|signal| signal.update_all());
    }

    fn has_changed(&self) -> bool {
        self.signals().iter().any(|signal| signal.has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn probe::Probe) {
        for (field, signal) in NAMES.iter().zip(self.signals()) {
            signal.accept(&format!("{name}${field}"), probe);
        }
    }
}

/// What can be done with two streams.
pub enum Stream {}

impl Stream {
    /// Sends every signal of `from` on to `to`, and `tready` back.
    pub fn join<A: Direction, B: Direction, C: Direction, D: Direction>(
        from: &mut End<A, B>,
        to: &mut End<C, D>,
    ) {
        (to.tdata.next, to.tkeep.next) = (from.tdata.val(), from.tkeep.val());
        (to.tvalid.next, from.tready.next) = (from.tvalid.val(), to.tready.val());
        (to.tlast.next, to.tuser.next) = (from.tlast.val(), from.tuser.val());
    }

    /// What `hdl_gen` calls in the place of [`Self::join`].
    #[doc(hidden)]
    pub fn join_hdl(_: &str, from: &str, to: &str) -> Vec<VerilogLink> {
        links(from, to, &["tdata", "tvalid", "tlast", "tkeep", "tuser"], &["tready"])
    }
}

//! The three signals of an AXI4-Stream port.

use rust_hdl_core::direction::Direction;

use super::*;

pub(crate) struct Stream<Forward: Direction, Backward: Direction> {
    pub(crate) tdata: Signal<Forward, Word>,
    pub(crate) tvalid: Signal<Forward>,
    pub(crate) tready: Signal<Backward>,
}

pub(crate) type StreamIn = Stream<In, Out>;
pub(crate) type StreamOut = Stream<Out, In>;

impl<Forward: Direction, Backward: Direction> Stream<Forward, Backward> {
    /// A stream of width zero does not exist.
    pub(crate) fn new(width: usize) -> Self {
        Self {
            tdata: Signal::word(width),
            tvalid: Signal::bit().only_if(width > 0),
            tready: Signal::bit().only_if(width > 0),
        }
    }

    pub(crate) fn port(&mut self, name: &str) -> Option<&mut dyn Port> {
        match name {
            "tdata" => Some(&mut self.tdata),
            "tvalid" => Some(&mut self.tvalid),
            "tready" => Some(&mut self.tready),
            _ => None,
        }
    }
}

impl<Forward: Direction, Backward: Direction> Logic for Stream<Forward, Backward> {
    fn update(&mut self) {}
}

impl<Forward: Direction, Backward: Direction> Block for Stream<Forward, Backward> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.tdata.update_all();
        self.tvalid.update_all();
        self.tready.update_all();
    }

    fn has_changed(&self) -> bool {
        self.tdata.has_changed() || self.tvalid.has_changed() || self.tready.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn probe::Probe) {
        self.tdata.accept(&format!("{name}$tdata"), probe);
        self.tvalid.accept(&format!("{name}$tvalid"), probe);
        self.tready.accept(&format!("{name}$tready"), probe);
    }
}

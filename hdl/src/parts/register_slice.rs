use super::skid_buffer::SkidBuffer;
use super::stream_register::{Advance, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Cuts every path of a stream: its `tready` and its output come straight from registers.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(crate) struct RegisterSlice {
    about: About,
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_frame: StreamIn,
    /// It is valid whenever a beat is here.
    pub(crate) m_frame: StreamOut,
    skid: SkidBuffer,
    output: StreamRegister,
}

impl RegisterSlice {
    pub(crate) fn new(lanes: usize) -> Self {
        Self {
            about: About::of::<Self>("register_slice"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes),
            skid: SkidBuffer::new(lanes),
            output: StreamRegister::new(lanes, Advance::WhenFree),
            ..Self::default()
        }
    }
}

impl Logic for RegisterSlice {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, skid, output);
        self.skid.rst.next = self.rst.val();
        self.output.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.skid.s_frame);
        Stream::join(&mut self.skid.m_frame, &mut self.output.s_frame);
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);
    }
}

#[test]
fn frames_pass_unchanged_whatever_stalls() {
    use crate::stream_bench::{Stage, beats, frames};
    let frames = frames(1..=20);
    assert_eq!(Stage::new(&RegisterSlice::new(2), 2).pass(&beats(&frames, 2)), frames);
}

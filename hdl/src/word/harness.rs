//! Puts a core behind registers and three pins, so that it can be placed and timed alone.

use super::Core;
use crate::Design;
use crate::parts::{LUT_INPUTS, Layers, tree};
use crate::rtl::*;

const COMMENT: &str = "\
For measurement only. Every input and output of the core has a register of its own, and
all outputs go into one parity, so that synthesis can remove nothing. The input chain
inverts so that its registers cannot be merged with the core's.";

#[derive(LogicBlock)]
pub(crate) struct Harness {
    about: About,
    clock: Signal<In>,
    serial_in: Signal<In>,
    serial_out: Signal<Out>,
    stimulus: Register<Word>,
    inputs: Split,
    core: Core,
    outputs: Join,
    observed: Register<Word>,
    signature: Layers,
}

impl Harness {
    pub(crate) fn new(design: &Design) -> Self {
        let core = Core::new(design);
        let inputs = Split::new(&[
            core.s_axis_key.tdata.width(),
            core.s_axis_source.tdata.width(),
            core.s_axis_pad.tdata.width(),
            core.s_axis_tag.tdata.width(),
            core.s_axis_key.tlast.width(),
            core.s_axis_key.tvalid.width(),
            core.s_axis_source.tvalid.width(),
            core.s_axis_pad.tvalid.width(),
            core.s_axis_tag.tvalid.width(),
            core.m_axis_tag.tready.width(),
            core.m_axis_verdict.tready.width(),
            core.m_axis_codeword.tready.width(),
            core.rst.width(),
        ]);
        let outputs = Join::new(&[
            core.m_axis_codeword.tdata.width(),
            core.m_axis_tag.tdata.width(),
            core.m_axis_verdict.tdata.width(),
            core.m_axis_codeword.tvalid.width(),
            core.m_axis_tag.tvalid.width(),
            core.m_axis_verdict.tvalid.width(),
            core.s_axis_tag.tready.width(),
            core.s_axis_pad.tready.width(),
            core.s_axis_source.tready.width(),
            core.s_axis_key.tready.width(),
            core.key_loaded.width(),
            core.key_error.width(),
        ]);
        let output_bits = outputs.output.width();
        Self {
            about: About::module("harness", COMMENT),
            clock: Signal::bit(),
            serial_in: Signal::bit(),
            serial_out: Signal::bit(),
            stimulus: Register::word(inputs.input.width()),
            observed: Register::word(output_bits),
            signature: Layers::new(output_bits, &tree(Op::Xor, output_bits, LUT_INPUTS)),
            inputs,
            core,
            outputs,
        }
    }
}

impl Logic for Harness {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, stimulus, core, observed, signature);
        self.stimulus.d.next =
            (!self.stimulus.q.val() << 1) | bit_cast(self.serial_in.val(), self.stimulus.q.width());
        self.inputs.input.next = self.stimulus.q.val();
        self.core.s_axis_key.tdata.next = self.inputs.parts[0].val();
        self.core.s_axis_source.tdata.next = self.inputs.parts[1].val();
        self.core.s_axis_pad.tdata.next = self.inputs.parts[2].val();
        self.core.s_axis_tag.tdata.next = self.inputs.parts[3].val();
        self.core.s_axis_key.tlast.next = self.inputs.parts[4].val().any();
        self.core.s_axis_key.tvalid.next = self.inputs.parts[5].val().any();
        self.core.s_axis_source.tvalid.next = self.inputs.parts[6].val().any();
        self.core.s_axis_pad.tvalid.next = self.inputs.parts[7].val().any();
        self.core.s_axis_tag.tvalid.next = self.inputs.parts[8].val().any();
        self.core.m_axis_tag.tready.next = self.inputs.parts[9].val().any();
        self.core.m_axis_verdict.tready.next = self.inputs.parts[10].val().any();
        self.core.m_axis_codeword.tready.next = self.inputs.parts[11].val().any();
        self.core.rst.next = self.inputs.parts[12].val().any();

        self.outputs.parts[0].next = self.core.m_axis_codeword.tdata.val();
        self.outputs.parts[1].next = self.core.m_axis_tag.tdata.val();
        self.outputs.parts[2].next = self.core.m_axis_verdict.tdata.val();
        self.outputs.parts[3].next = self.core.m_axis_codeword.tvalid.val().into();
        self.outputs.parts[4].next = self.core.m_axis_tag.tvalid.val().into();
        self.outputs.parts[5].next = self.core.m_axis_verdict.tvalid.val().into();
        self.outputs.parts[6].next = self.core.s_axis_tag.tready.val().into();
        self.outputs.parts[7].next = self.core.s_axis_pad.tready.val().into();
        self.outputs.parts[8].next = self.core.s_axis_source.tready.val().into();
        self.outputs.parts[9].next = self.core.s_axis_key.tready.val().into();
        self.outputs.parts[10].next = self.core.key_loaded.val().into();
        self.outputs.parts[11].next = self.core.key_error.val().into();
        self.observed.d.next = self.outputs.output.val();
        self.signature.advance.next = true;
        self.signature.d.next = self.observed.q.val();
        self.serial_out.next = self.signature.q.val().any();
    }
}

//! The two architectures. Each turns a source into its selected codeword bits.

use rmauth_golden::{Code, Structure};

use super::encoder::Encoder;
use super::evaluator::{Columns, Evaluator};
use super::selector::Selector;
use super::shape::Shape;
use crate::Architecture;
use crate::parts::Layers;
use crate::rtl::*;

#[derive(LogicBlock)]
pub(super) struct Datapath {
    pub(super) clock: Signal<In>,
    pub(super) advance: Signal<In>,
    /// A position that is being loaded, and what the key store should keep for it.
    pub(super) new_position: Signal<In, Word>,
    pub(super) new_entry: Signal<Out, Word>,
    pub(super) source: Signal<In, Word>,
    pub(super) entries: Signal<In, Word>,
    /// Both come `latency` advances after the source.
    pub(super) selected: Signal<Out, Word>,
    pub(super) codeword: Signal<Out, Word>,
    pub(super) _latency: usize,
}

port_group!(Datapath);
variant_of!(Datapath: Pipeline, Direct);

impl Datapath {
    pub(super) fn build(architecture: Architecture, shape: &Shape, code: &Code) -> OneOf<Self> {
        match architecture {
            Architecture::Pipeline => OneOf::new(Pipeline::new(shape, code)),
            Architecture::Direct => OneOf::new(Direct::new(shape, code)),
        }
    }

    fn ports(shape: &Shape, latency: usize) -> Self {
        Self {
            clock: Signal::bit(),
            advance: Signal::bit(),
            new_position: Signal::word(shape.position_bits),
            new_entry: Signal::word(shape.entry_bits),
            source: Signal::word(shape.source_bits),
            entries: Signal::word(shape.lanes * shape.entry_bits),
            selected: Signal::word(shape.lanes),
            codeword: Signal::word(shape.codeword_bits),
            _latency: latency,
        }
    }
}

#[derive(LogicBlock)]
struct Pipeline {
    io: Datapath,
    encoder: Encoder,
    selector: Selector,
    positions: Layers,
    codewords: Layers,
}

impl Pipeline {
    fn new(shape: &Shape, code: &Code) -> Self {
        let encoder = Encoder::new(code);
        let selector = Selector::new(shape, encoder.codeword.width());
        let position_delay = if shape.folded() { encoder.latency() } else { 0 };
        Self {
            io: Datapath::ports(shape, encoder.latency() + selector.latency()),
            positions: Layers::delay(selector.positions.width(), position_delay),
            codewords: Layers::delay(shape.codeword_bits, selector.latency()),
            encoder,
            selector,
        }
    }
}

impl Logic for Pipeline {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, encoder, positions, selector, codewords);
        self.io.new_entry.next = self.io.new_position.val();

        self.encoder.advance.next = self.io.advance.val();
        self.encoder.source.next = self.io.source.val();

        self.positions.advance.next = self.io.advance.val();
        self.positions.d.next = self.io.entries.val();

        self.selector.advance.next = self.io.advance.val();
        self.selector.codeword.next = self.encoder.codeword.val();
        self.selector.positions.next = self.positions.q.val();
        self.io.selected.next = self.selector.selected.val();

        self.codewords.advance.next = self.io.advance.val();
        self.codewords.d.next = self.encoder.codeword.val();
        self.io.codeword.next = self.codewords.q.val();
    }
}

#[derive(LogicBlock)]
struct Direct {
    io: Datapath,
    /// Only a matrix code has one.
    columns: Optional<Columns>,
    evaluator: Evaluator,
}

impl Direct {
    fn new(shape: &Shape, code: &Code) -> Self {
        let evaluator = Evaluator::new(shape, code);
        Self {
            io: Datapath::ports(shape, evaluator.latency()),
            columns: match code.structure() {
                Structure::ReedMuller { .. } => Optional::new(false, Columns::default()),
                Structure::Matrix(rows) => {
                    Optional::new(true, Columns::new(rows, shape.position_bits))
                }
            },
            evaluator,
        }
    }
}

impl Logic for Direct {
    #[hdl_gen]
    fn update(&mut self) {
        self.columns.position.next = self.io.new_position.val();
        if self.columns.present.val() {
            self.io.new_entry.next = self.columns.column.val();
        } else {
            self.io.new_entry.next = self.io.new_position.val();
        }
        self.evaluator.clock.next = self.io.clock.val();
        self.evaluator.advance.next = self.io.advance.val();
        self.evaluator.source.next = self.io.source.val();
        self.evaluator.entries.next = self.io.entries.val();
        self.io.selected.next = self.evaluator.selected.val();
        self.io.codeword.next = 0.into();
    }
}

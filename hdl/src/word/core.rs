//! The whole core.
//!
//! ```text
//! key ──▶ key_loader ──▶ key_store ──┐
//!                                    ▼
//! source ──▶ encoder ──▶ selector (or evaluator) ──▶ masker ──▶ [comparator] ──▶ outlet ──▶
//! pad, tag ─────────────────────────────────────────────┘
//! ```
//!
//! One registered `advance`, from the outlet, moves every stage. The intake keeps the valid bits.
//! The alternative, a pipeline that never stalls, needs a queue as deep as itself. On iCE40 that is
//! larger and slower, since the queue's enables end up on global buffers all round the chip.

use super::comparator::Comparator;
use super::datapath::Datapath;
use super::intake::Intake;
use super::key_loader::KeyLoader;
use super::key_store::KeyStore;
use super::masker::Masker;
use super::outlet::Outlet;
use super::shape::Shape;
use crate::Design;
use crate::parts::Layers;
use crate::rtl::*;

#[derive(LogicBlock)]
pub(crate) struct Core {
    about: About,
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_axis_key: StreamIn,
    pub(crate) s_axis_source: StreamIn,
    pub(crate) s_axis_pad: StreamIn,
    pub(crate) s_axis_tag: StreamIn,
    pub(crate) m_axis_tag: StreamOut,
    pub(crate) m_axis_verdict: StreamOut,
    pub(crate) m_axis_codeword: StreamOut,
    pub(crate) key_loaded: Signal<Out>,
    pub(crate) key_error: Signal<Out>,
    advance: Signal<Local>,
    key_loader: KeyLoader,
    key_store: OneOf<KeyStore>,
    intake: Intake,
    datapath: OneOf<Datapath>,
    masker: Masker,
    /// Only a verifier has one.
    comparator: Optional<Comparator>,
    codewords: Layers,
    outlet: Outlet,
    _latency: usize,
}

impl Core {
    pub(crate) fn new(design: &Design) -> Self {
        let shape = Shape::of(design);
        let datapath = Datapath::build(design.architecture(), &shape, design.scheme().code());
        let comparator = Optional::new(shape.verifier, Comparator::new(&shape));
        let tail = Masker::LATENCY + if shape.verifier { comparator.latency() } else { 0 };
        let depth = datapath._latency + tail;
        Self {
            about: About::core(),
            clock: Signal::bit(),
            rst: Signal::bit(),
            s_axis_key: StreamIn::new(shape.key_beat_bits()).with_last(),
            s_axis_source: StreamIn::new(shape.source_bits),
            s_axis_pad: StreamIn::new(shape.tag_bits),
            s_axis_tag: StreamIn::new(shape.claimed_bits()),
            m_axis_tag: StreamOut::new(shape.tag_bits - shape.claimed_bits()),
            m_axis_verdict: StreamOut::new(usize::from(shape.verifier)),
            m_axis_codeword: StreamOut::new(shape.codeword_bits),
            key_loaded: Signal::bit(),
            key_error: Signal::bit(),
            advance: Signal::bit(),
            key_loader: KeyLoader::new(&shape),
            key_store: KeyStore::build(&shape),
            intake: Intake::new(&shape, depth),
            masker: Masker::new(&shape, datapath._latency),
            datapath,
            comparator,
            codewords: Layers::delay(shape.codeword_bits, tail),
            outlet: Outlet::new(&shape),
            _latency: depth + Outlet::LATENCY,
        }
    }

    /// Cycles from a source's transfer to its result's first valid cycle, without stalls.
    pub(crate) fn latency(&self) -> usize {
        self._latency
    }
}

ports!(for Core: clock, rst, s_axis_key, s_axis_source, s_axis_pad, s_axis_tag, m_axis_tag,
    m_axis_verdict, m_axis_codeword, key_loaded, key_error);

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, key_loader, key_store, intake, datapath, masker, codewords, outlet);
        self.advance.next = self.outlet.advance.val();

        self.key_loader.rst.next = self.rst.val();
        Stream::join(&mut self.s_axis_key, &mut self.key_loader.s_key);
        self.key_loader.busy.next = self.intake.busy.val();
        self.key_loaded.next = self.key_loader.loaded.val();
        self.key_error.next = self.key_loader.error.val();

        self.datapath.new_position.next = self.key_loader.position.val();
        self.key_store.entry.next = self.datapath.new_entry.val();
        self.key_store.write.next = self.key_loader.write.val();
        self.key_store.rewind.next = self.key_loader.rewind.val();
        self.key_store.step.next = self.intake.step.val();
        self.key_store.advance.next = self.advance.val();
        self.key_store.next_row.next = self.intake.next_row.val();

        self.intake.rst.next = self.rst.val();
        self.intake.flowing.next = self.outlet.flowing.val();
        self.intake.advance.next = self.advance.val();
        self.intake.open.next = self.key_loader.open.val();
        self.intake.source_tvalid.next = self.s_axis_source.tvalid.val();
        self.intake.pad_tvalid.next = self.s_axis_pad.tvalid.val();
        self.intake.tag_tvalid.next = self.s_axis_tag.tvalid.val();
        self.s_axis_source.tready.next = self.intake.source_tready.val();
        self.s_axis_pad.tready.next = self.intake.pad_tready.val();
        self.s_axis_tag.tready.next = self.intake.tag_tready.val();

        self.datapath.advance.next = self.advance.val();
        self.datapath.source.next = self.s_axis_source.tdata.val();
        self.datapath.entries.next = self.key_store.entries.val();

        self.masker.advance.next = self.advance.val();
        self.masker.continuing.next = self.intake.continuing.val();
        self.masker.pad.next = self.s_axis_pad.tdata.val();
        self.masker.tag.next = self.s_axis_tag.tdata.val();
        self.masker.selected.next = self.datapath.selected.val();

        clock!(self, clock, comparator);
        self.comparator.advance.next = self.advance.val();
        self.comparator.difference.next = self.masker.masked.val();
        if self.comparator.present.val() {
            self.outlet.result_beat.next = self.comparator.authentic.val();
        } else {
            self.outlet.result_beat.next = self.masker.masked.val();
        }

        self.codewords.advance.next = self.advance.val();
        self.codewords.d.next = self.datapath.codeword.val();

        self.outlet.rst.next = self.rst.val();
        self.outlet.arriving.next = self.intake.arriving.val();
        self.outlet.codeword_beat.next = self.codewords.q.val();
        self.outlet.m_result.tready.next =
            self.m_axis_tag.tready.val() || self.m_axis_verdict.tready.val();
        self.m_axis_tag.tdata.next = self.outlet.m_result.tdata.val();
        self.m_axis_tag.tvalid.next = self.outlet.m_result.tvalid.val();
        self.m_axis_verdict.tdata.next = self.outlet.m_result.tdata.val();
        self.m_axis_verdict.tvalid.next = self.outlet.m_result.tvalid.val();
        Stream::join(&mut self.outlet.m_codeword, &mut self.m_axis_codeword);
    }
}

//! The paper's second block: picks the codeword bits that the key names.

use super::shape::Shape;
use crate::parts::Layers;
use crate::rtl::*;

const COMMENT: &str =
    "Picks one codeword bit for each lane. The first lane is the most significant.";
const LANE_COMMENT: &str = "\
A pipelined multiplexer tree. Each level keeps the quarter of the candidates that two
position bits name, high bits first. Position 0 is the codeword's top bit.";

/// One 4:1 level of the tree. With one position bit left it is 2:1.
#[derive(LogicBlock)]
struct Level {
    clock: Signal<In>,
    advance: Signal<In>,
    candidates: Signal<In, Word>,
    position: Signal<In, Word>,
    q: Signal<Out, Word>,
    low_bits: Signal<Out, Word>,
    quarters: Split,
    fields: Split,
    half: Signal<Local, Word>,
    held: Register<Word>,
    offset: Layers,
    four_way: Constant<bool>,
}

impl Level {
    fn new(position_bits: usize, folded: bool) -> Self {
        let four_way = position_bits > 1;
        let rest = position_bits.saturating_sub(2);
        let (kept, wide) = (1 << rest, usize::from(four_way));
        Self {
            clock: Signal::bit(),
            advance: Signal::bit(),
            candidates: Signal::word(1 << position_bits),
            position: Signal::word(position_bits),
            q: Signal::word(kept),
            low_bits: Signal::word(rest),
            quarters: Split::new(&[kept, kept, kept * wide, kept * wide]),
            fields: Split::new(&[wide, 1, rest]),
            half: Signal::word(kept),
            held: Register::word(kept),
            // A position that changes every beat has to travel with its candidates.
            offset: Layers::delay(rest, usize::from(folded)),
            four_way: Constant::flag(four_way),
        }
    }
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        clock!(self, clock, offset);
        self.quarters.input.next = self.candidates.val();
        self.fields.input.next = self.position.val();
        if self.fields.parts[1].val().any() {
            self.half.next = self.quarters.parts[1].val();
        } else {
            self.half.next = self.quarters.parts[0].val();
        }
        if self.advance.val() {
            if self.four_way.val() && self.fields.parts[0].val().any() {
                if self.fields.parts[1].val().any() {
                    self.held.d.next = self.quarters.parts[3].val();
                } else {
                    self.held.d.next = self.quarters.parts[2].val();
                }
            } else {
                self.held.d.next = self.half.val();
            }
        }
        self.q.next = self.held.q.val();
        self.offset.advance.next = self.advance.val();
        self.offset.d.next = self.fields.parts[2].val();
        self.low_bits.next = self.offset.q.val();
    }
}

#[derive(LogicBlock)]
struct Lane {
    about: About,
    clock: Signal<In>,
    advance: Signal<In>,
    codeword: Signal<In, Word>,
    position: Signal<In, Word>,
    selected: Signal<Out, Word>,
    level: Vec<Level>,
}

impl Lane {
    fn new(shape: &Shape) -> Self {
        let bits_left = (1..=shape.position_bits).rev().step_by(2);
        Self {
            about: About::module("selector_lane", LANE_COMMENT),
            clock: Signal::bit(),
            advance: Signal::bit(),
            codeword: Signal::word(1 << shape.position_bits),
            position: Signal::word(shape.position_bits),
            selected: Signal::word(1),
            level: bits_left.map(|bits| Level::new(bits, shape.folded())).collect(),
        }
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        self.level[0].candidates.next = self.codeword.val();
        self.level[0].position.next = self.position.val();
        for i in 1..self.level.len() {
            self.level[i].candidates.next = self.level[i - 1].q.val();
            self.level[i].position.next = self.level[i - 1].low_bits.val();
        }
        for i in 0..self.level.len() {
            clock!(self, clock, level[i]);
            self.level[i].advance.next = self.advance.val();
        }
        self.selected.next = self.level[LAST].q.val();
    }
}

#[derive(LogicBlock)]
pub(super) struct Selector {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) advance: Signal<In>,
    pub(super) codeword: Signal<In, Word>,
    pub(super) positions: Signal<In, Word>,
    pub(super) selected: Signal<Out, Word>,
    padded: Join,
    each_position: Split,
    lane: Vec<Lane>,
    each_bit: Join,
}

impl Selector {
    pub(super) fn new(shape: &Shape, length: usize) -> Self {
        Self {
            about: About::module("selector", COMMENT),
            clock: Signal::bit(),
            advance: Signal::bit(),
            codeword: Signal::word(length),
            positions: Signal::word(shape.lanes * shape.position_bits),
            selected: Signal::word(shape.lanes),
            padded: Join::new(&[length, (1 << shape.position_bits) - length]),
            each_position: Split::new(&vec![shape.position_bits; shape.lanes]),
            lane: (0..shape.lanes).map(|_| Lane::new(shape)).collect(),
            each_bit: Join::new(&vec![1; shape.lanes]),
        }
    }

    pub(super) fn latency(&self) -> usize {
        self.lane[0].level.len()
    }
}

impl Logic for Selector {
    #[hdl_gen]
    fn update(&mut self) {
        self.padded.parts[0].next = self.codeword.val();
        self.padded.parts[1].next = 0.into();
        self.each_position.input.next = self.positions.val();
        for i in 0..self.lane.len() {
            clock!(self, clock, lane[i]);
            self.lane[i].advance.next = self.advance.val();
            self.lane[i].codeword.next = self.padded.output.val();
            self.lane[i].position.next = self.each_position.parts[i].val();
            self.each_bit.parts[i].next = self.lane[i].selected.val();
        }
        self.selected.next = self.each_bit.output.val();
    }
}

//! Turns key beats into positions and decides whether they make a key.

use super::shape::Shape;
use crate::parts::{Comparator, Countdown, Counter};
use crate::rtl::*;

#[derive(Default, LogicBlock)]
pub(super) struct KeyChecker {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A new key is about to start.
    pub(super) restart: Signal<In>,
    pub(super) accepted: Signal<In>,
    pub(super) data: Signal<In, Word>,
    /// Two cycles after the last beat, when the counts are final.
    pub(super) ended: Signal<In>,
    /// One cycle after its beat, a position.
    pub(super) found: Signal<Out>,
    pub(super) position: Signal<Out, Word>,
    /// Final `latency` cycles after the last beat, and held until `restart`.
    pub(super) malformed: Signal<Out>,
    got_position: Register,
    /// `got_position` again, for the key store's enable, which ends up on a global buffer.
    storing: Register,
    got_mask_bit: Register,
    beat: Register<Word>,
    positions: Countdown,
    mask_bits: Counter,
    previous: Register<Word>,
    has_previous: Register,
    order: Comparator,
    comparing: Register<Word>,
    is_position: Signal<Local>,
    miscounted: Signal<Local>,
    out_of_order: Signal<Local>,
    out_of_range: Signal<Local>,
    misshapen: Register,
    fault: Register,
    is_mask: Constant<bool>,
    has_gaps: Constant<bool>,
    length: Constant<Word>,
    last_comparison: Constant<usize>,
}

impl KeyChecker {
    pub(super) fn new(shape: &Shape) -> Self {
        let width = shape.position_bits;
        let length = shape.length.unwrap_or(0);
        // A mask cannot be out of order or out of range.
        let ordered = shape.ascending_key && !shape.mask_key;
        let has_gaps = !shape.mask_key && length > 0 && !length.is_power_of_two();
        let comparisons = if ordered { Comparator::full_latency(width) } else { 0 };
        Self {
            data: Signal::word(shape.key_beat_bits()),
            position: Signal::word(width),
            got_mask_bit: Register::bit().only_if(shape.mask_key),
            beat: Register::word(width).only_if(!shape.mask_key),
            positions: Countdown::new(shape.tag_bits),
            mask_bits: Counter::new(if shape.mask_key { length + 1 } else { 1 }),
            previous: Register::word(width).only_if(ordered),
            has_previous: Register::bit().only_if(ordered),
            order: Comparator::new(width, comparisons),
            comparing: Register::word(comparisons),
            is_mask: Constant::flag(shape.mask_key),
            has_gaps: Constant::flag(has_gaps),
            length: Constant::word(Word::new(length, width)),
            last_comparison: Constant::distance(comparisons.saturating_sub(1)),
            ..Self::default()
        }
    }

    pub(super) fn latency(&self) -> usize {
        2 + self.comparing.q.width().max(2)
    }
}

impl Logic for KeyChecker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, got_position, got_mask_bit, beat, previous, has_previous);
        dff_setup!(self, clock, storing, comparing, misshapen, fault);
        clock!(self, clock, positions, mask_bits, order);
        self.beat.d.next = self.data.val();
        self.got_mask_bit.d.next = self.accepted.val();
        self.is_position.next =
            self.accepted.val() && (!self.is_mask.val() || self.data.val().any());
        self.got_position.d.next = self.is_position.val() && !self.rst.val();
        // `restart` never meets a beat. It gives this register a gate of its own, to be placed with it.
        self.storing.d.next = self.is_position.val() && !self.restart.val();
        self.found.next = self.storing.q.val();
        self.position.next =
            self.beat.q.val() | bit_cast(self.mask_bits.value.val(), self.position.width());

        self.positions.clear.next = self.restart.val();
        self.positions.step.next = self.got_position.q.val();
        self.mask_bits.clear.next = self.restart.val();
        self.mask_bits.step.next = self.got_mask_bit.q.val();
        self.miscounted.next = (self.got_position.q.val() && self.positions.done.val())
            || (self.got_mask_bit.q.val() && self.mask_bits.at_end.val())
            || (self.ended.val() && !(self.positions.done.val() && self.mask_bits.at_end.val()));

        self.order.left.next = self.beat.q.val();
        self.order.or_equal.next = false;
        self.order.right.next = self.previous.q.val();
        if self.got_position.q.val() {
            self.previous.d.next = self.beat.q.val();
        }
        self.has_previous.d.next =
            !self.restart.val() && (self.has_previous.q.val() || self.got_position.q.val());
        self.comparing.d.next = (self.comparing.q.val() << 1)
            | bit_cast(
                self.got_position.q.val() && self.has_previous.q.val(),
                self.comparing.q.width(),
            );
        self.out_of_order.next =
            self.comparing.q.val().get_bit(self.last_comparison.val()) && !self.order.q.val();
        self.out_of_range.next = self.has_gaps.val()
            && self.got_position.q.val()
            && self.beat.q.val() >= self.length.val();

        self.misshapen.d.next = self.miscounted.val() || self.out_of_range.val();
        self.fault.d.next = !self.restart.val()
            && (self.fault.q.val() || self.misshapen.q.val() || self.out_of_order.val());
        if self.rst.val() {
            self.got_mask_bit.d.next = false;
            self.comparing.d.next = 0.into();
            self.misshapen.d.next = false;
            self.fault.d.next = false;
        }
        self.malformed.next = self.fault.q.val();
    }
}

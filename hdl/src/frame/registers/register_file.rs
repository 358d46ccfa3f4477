use super::axi_lite::{AxiLiteSlave, WORD_BITS, Write};
use super::key_register::{KeyChange, KeyRegister};
use super::limit::Limit;
use super::map::*;
use crate::frame::ports::{AxiLite, KeyStatus};
use crate::frame::shape::NUMBER_BITS;
use crate::parts::{Loadable, WideCounter};
use crate::rtl::*;

/// The registers that every core has, in the order of `values`. Its counters follow.
const FIXED: [BusRegister; 5] = [STATUS, LIMIT_LOW, LIMIT_HIGH, NUMBER_LOW, NUMBER_HIGH];
const STATUS_BITS: [BusField; 4] = [KEY_LOADED, KEY_ERROR, WAITING, KEY_BUSY];

/// The registers behind the AXI4-Lite port. No byte of the key but its first number reaches one
/// that can be read.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct RegisterFile {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_axil: AxiLite<In>,
    pub(super) m_key: StreamOut,
    pub(super) key: KeyStatus<In>,
    pub(super) change: KeyChange<Out>,
    pub(super) limit: Limit<Out>,
    /// A pulse for each counter that steps, the first at the bottom.
    pub(super) events: Signal<In, Word>,
    bus: AxiLiteSlave,
    key_register: KeyRegister,
    flags: Join,
    status: Network,
    /// The low half that the next write of the high half puts in force.
    new_limit_low: Loadable,
    new_limit: Join,
    limit_in_force: Loadable,
    /// NUMBER's high half, when its low half was last read.
    number_high: Loadable,
    stepping: Register<Word>,
    each_step: Split,
    /// The last first.
    counter: Vec<WideCounter>,
    counts: Join,
    values: Join,
    number_low_place: Constant<usize>,
}

impl RegisterFile {
    pub(super) fn new(counters: &[BusRegister]) -> Self {
        let count = counters.len();
        let flag = |bit| Gate::new(Op::Or, STATUS_BITS.iter().position(|it| it.bit == bit));
        let number_low_place = FIXED.iter().take_while(|&it| *it != NUMBER_LOW).count();
        Self {
            about: About::of::<Self>("register_file").opaque(),
            s_axil: AxiLite::new(),
            m_key: StreamOut::new(8).with_last(),
            change: KeyChange::new(),
            limit: Limit::new(),
            events: Signal::word(count),
            bus: AxiLiteSlave::new(&[&FIXED[..], counters].concat()),
            key_register: KeyRegister::new(),
            flags: Join::new(&[1; STATUS_BITS.len()]),
            status: Network::new(STATUS_BITS.len(), (0..WORD_BITS as u8).map(flag).collect()),
            new_limit_low: Loadable::new(WORD_BITS),
            new_limit: Join::new(&[WORD_BITS; 2]),
            limit_in_force: Loadable::new(NUMBER_BITS),
            number_high: Loadable::new(WORD_BITS),
            stepping: Register::word(count),
            each_step: Split::new(&vec![1; count]),
            counter: counters.iter().map(|_| WideCounter::new(WORD_BITS)).collect(),
            counts: Join::new(&vec![WORD_BITS; count]),
            values: Join::new(&[count * WORD_BITS, WORD_BITS, WORD_BITS, NUMBER_BITS, WORD_BITS]),
            number_low_place: Constant::distance(number_low_place),
            ..Self::default()
        }
    }
}

impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            bus,
            key_register,
            new_limit_low,
            limit_in_force,
            number_high,
            stepping
        );
        self.bus.rst.next = self.rst.val();
        AxiLite::join(&mut self.s_axil, &mut self.bus.s_axil);

        self.key_register.rst.next = self.rst.val();
        Write::join(&mut self.bus.write, &mut self.key_register.write);
        Stream::join(&mut self.key_register.m_key, &mut self.m_key);
        KeyChange::join(&mut self.key_register.change, &mut self.change);

        self.flags.parts[3].next =
            (self.key.loaded.val() && !self.key_register.change.under_way.val()).into();
        self.flags.parts[2].next =
            (self.key.error.val() && !self.key_register.change.under_way.val()).into();
        self.flags.parts[1].next = self.limit.waiting.val().into();
        self.flags.parts[0].next = self.key_register.write.key_busy.val().into();
        self.status.input.next = self.flags.output.val();

        self.new_limit_low.rst.next = self.rst.val();
        self.new_limit_low.load.next = self.bus.write.limit_low.val();
        self.new_limit_low.d.next = self.bus.write.data.val();
        self.new_limit.parts[0].next = self.bus.write.data.val();
        self.new_limit.parts[1].next = self.new_limit_low.q.val();
        self.limit_in_force.rst.next = self.rst.val() || self.key_register.change.begins.val();
        self.limit_in_force.load.next = self.bus.write.limit_high.val();
        self.limit_in_force.d.next = self.new_limit.output.val();
        self.limit.value.next = self.limit_in_force.q.val();

        self.number_high.rst.next = self.rst.val();
        self.number_high.load.next = self.bus.read.val().get_bit(self.number_low_place.val());
        self.number_high.d.next = bit_cast(self.limit.number.val() >> 32, WORD_BITS);

        self.stepping.d.next = self.events.val();
        if self.rst.val() {
            self.stepping.d.next = 0.into();
        }
        self.each_step.input.next = self.stepping.q.val();
        for i in 0..self.counter.len() {
            clock!(self, clock, counter[i]);
            self.counter[i].load.next = self.rst.val();
            self.counter[i].d.next = 0.into();
            self.counter[i].step.next = self.each_step.parts[i].val().any();
            self.counts.parts[i].next = self.counter[i].q.val();
        }

        self.values.parts[4].next = self.status.output.val();
        self.values.parts[3].next = self.limit_in_force.q.val();
        self.values.parts[2].next = bit_cast(self.limit.number.val(), WORD_BITS);
        self.values.parts[1].next = self.number_high.q.val();
        self.values.parts[0].next = self.counts.output.val();
        self.bus.values.next = self.values.output.val();
    }
}

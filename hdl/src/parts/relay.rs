use std::ops::RangeInclusive;

use super::layers::Layers;
use super::pulses::Pulses;
use crate::rtl::*;

#[derive(Default, LogicBlock)]
struct Leg {
    clock: Signal<In>,
    rst: Signal<In>,
    start: Signal<In>,
    started: Signal<Out>,
    d: Signal<In, Word>,
    q: Signal<Out, Word>,
    strobe: Pulses,
    held: Layers,
}

impl Leg {
    /// It loads `wait` cycles after `start`. Without a wait it is a wire.
    fn new(width: usize, wait: Option<usize>) -> Self {
        Self {
            d: Signal::word(width),
            q: Signal::word(width),
            strobe: Pulses::new(wait.unwrap_or(0)),
            held: Layers::delay(width, usize::from(wait.is_some())),
            ..Self::default()
        }
    }
}

impl Logic for Leg {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, strobe, held);
        self.strobe.rst.next = self.rst.val();
        self.strobe.d.next = self.start.val();
        self.started.next = self.strobe.q.val();
        self.held.advance.next = self.strobe.q.val();
        self.held.d.next = self.d.val();
        self.q.next = self.held.q.val();
    }
}

/// Carries a word to a later cycle. A word starts at most once in a period, so one register
/// covers a whole period of the way.
#[derive(Default, LogicBlock)]
pub(crate) struct Relay {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) start: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    leg: Vec<Leg>,
}

impl Relay {
    /// `d` holds the word until `steady` cycles after `start`, and `q` must hold it in the
    /// cycles `needed`, which are no more than a period.
    pub(crate) fn new(
        width: usize,
        period: usize,
        steady: usize,
        needed: RangeInclusive<usize>,
    ) -> Self {
        let (mut leg, mut loaded, mut steady) = (Vec::new(), 0, steady);
        while steady < *needed.end() {
            let strobe = steady.min(needed.start() - 1);
            leg.push(Leg::new(width, Some(strobe - loaded)));
            (loaded, steady) = (strobe, strobe + period);
        }
        leg.extend(leg.is_empty().then(|| Leg::new(width, None)));
        Self { d: Signal::word(width), q: Signal::word(width), leg, ..Self::default() }
    }
}

impl Logic for Relay {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.leg.len() {
            clock!(self, clock, leg[i]);
            self.leg[i].rst.next = self.rst.val();
        }
        self.leg[0].start.next = self.start.val();
        self.leg[0].d.next = self.d.val();
        for i in 1..self.leg.len() {
            self.leg[i].start.next = self.leg[i - 1].started.val();
            self.leg[i].d.next = self.leg[i - 1].q.val();
        }
        self.q.next = self.leg[LAST].q.val();
    }
}

use std::ops::RangeInclusive;

use super::layers::Layers;
use super::pulses::Pulses;
use crate::rtl::*;

#[derive(Default, LogicBlock)]
struct Stage {
    clock: Signal<In>,
    rst: Signal<In>,
    start: Signal<In>,
    started: Signal<Out>,
    d: Signal<In, Word>,
    q: Signal<Out, Word>,
    strobe: Pulses,
    held: Layers,
}

impl Stage {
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

impl Logic for Stage {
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
pub(crate) struct Hold {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) start: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    stage: Vec<Stage>,
}

impl Hold {
    /// `d` holds the word until `steady` cycles after `start`, and `q` must hold it in the
    /// cycles `needed`, which are no more than a period.
    pub(crate) fn new(
        width: usize,
        period: usize,
        steady: usize,
        needed: RangeInclusive<usize>,
    ) -> Self {
        let (mut stage, mut loaded, mut steady) = (Vec::new(), 0, steady);
        while steady < *needed.end() {
            let strobe = steady.min(needed.start() - 1);
            stage.push(Stage::new(width, Some(strobe - loaded)));
            (loaded, steady) = (strobe, strobe + period);
        }
        stage.extend(stage.is_empty().then(|| Stage::new(width, None)));
        Self { d: Signal::word(width), q: Signal::word(width), stage, ..Self::default() }
    }
}

impl Logic for Hold {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.stage.len() {
            clock!(self, clock, stage[i]);
            self.stage[i].rst.next = self.rst.val();
        }
        self.stage[0].start.next = self.start.val();
        self.stage[0].d.next = self.d.val();
        for i in 1..self.stage.len() {
            self.stage[i].start.next = self.stage[i - 1].started.val();
            self.stage[i].d.next = self.stage[i - 1].q.val();
        }
        self.q.next = self.stage[LAST].q.val();
    }
}

//! Two runs side by side, which is faster than one after the other and gives the same results.

use super::Lanes;
use crate::engine::CorePair;
use crate::kind::{Kind, Traffic};
use crate::ports::Sample;
use crate::report::{Outcome, Violation};
use crate::scorer::Scorer;

struct Run {
    number: u64,
    traffic: Box<dyn Traffic>,
    scorer: Scorer,
    sample: Sample,
    is_over: bool,
    violation: Option<Violation>,
}

impl Run {
    #[inline]
    fn drive(&mut self) {
        self.is_over = self.is_over || !self.traffic.drive(&mut self.sample);
    }

    #[inline]
    fn observe(&mut self) {
        let Self { scorer, traffic, sample, .. } = self;
        if !self.is_over
            && let Err(broken) =
                scorer.observe(sample).and_then(|()| traffic.observe(sample, scorer))
        {
            self.violation = Some(Violation { lane: Some(self.number), ..broken });
            self.is_over = true;
        }
    }
}

/// The sum of two runs, or the first of them that fails.
pub(super) fn play(mut cores: CorePair, kind: &dyn Kind, all: Lanes, numbers: [u64; 2]) -> Outcome {
    cores.power_on(all.seed, numbers);
    let mut runs = numbers.map(|number| Run {
        number,
        traffic: kind.traffic(all.lane(number)),
        scorer: Scorer::new(kind),
        sample: kind.pinout().idle(),
        is_over: false,
        violation: None,
    });
    while runs.iter().any(|run| !run.is_over) {
        runs.iter_mut().for_each(Run::drive);
        cores.cycle(runs.each_mut().map(|run| &mut run.sample));
        runs.iter_mut().for_each(Run::observe);
    }
    match runs.map(|run| Outcome { counts: run.scorer.counts(), violation: run.violation }) {
        [failed @ Outcome { violation: Some(_), .. }, _]
        | [_, failed @ Outcome { violation: Some(_), .. }] => failed,
        [first, second] => Outcome { counts: first.counts.plus(second.counts), violation: None },
    }
}

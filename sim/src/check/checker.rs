//! Scores the samples, and tells a faulty core from a dump that cannot show whether it is.

use super::dump::{Header, Time};
use super::sampler::{Doubts, Moment};
use crate::kind::Kind;
use crate::ports::RST;
use crate::scorer::Scorer;
use crate::{Outcome, Violation};

/// Why the reading ended early.
pub(super) enum Stop {
    Broken(Box<Violation>),
    Gap(Time),
    Unreadable(String),
}

impl From<String> for Stop {
    fn from(why: String) -> Self {
        Self::Unreadable(why)
    }
}

pub(super) struct Checker<'a> {
    header: &'a Header,
    scorer: Scorer,
    first_reset: Option<Time>,
    /// A gap before the first reset hides nothing that would have been scored.
    early_gap: Option<Time>,
    pub(super) is_full: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn new(header: &'a Header, kind: &dyn Kind) -> Self {
        let scorer = Scorer::new(kind);
        Self { header, scorer, first_reset: None, early_gap: None, is_full: false }
    }

    pub(super) fn cycles(&self) -> u64 {
        self.scorer.cycles()
    }

    pub(super) fn observe(&mut self, time: Time, moment: Moment) -> Result<(), Stop> {
        match moment {
            Moment::Edge(sample) => {
                self.first_reset = self.first_reset.or(sample.is_high(RST).then_some(time));
                self.scorer.observe(sample).map_err(|mut violation| {
                    violation.problem += &format!(", at {}", self.header.spell(time));
                    Stop::Broken(Box::new(violation))
                })
            }
            Moment::Gap if self.first_reset.is_some() => Err(Stop::Gap(time)),
            Moment::Gap => {
                self.early_gap.get_or_insert(time);
                Ok(())
            }
        }
    }

    pub(super) fn conclude(
        self,
        end: Result<(), Stop>,
        doubts: &Doubts,
        allow_in_flight: bool,
    ) -> Result<Outcome, String> {
        let (counts, in_flight) = (self.scorer.counts(), self.scorer.in_flight());
        let gap = self.early_gap.filter(|_| self.first_reset.is_none());
        let problem = match end.and(gap.map_or(Ok(()), |time| Err(Stop::Gap(time)))) {
            Err(Stop::Unreadable(why)) => return Err(why),
            Err(Stop::Gap(time)) => return Err(self.explain_gap(time)),
            Err(Stop::Broken(mut violation)) => {
                violation.problem += &self.caveat(doubts).unwrap_or_default();
                return Ok(Outcome { counts, violation: Some(*violation) });
            }
            Ok(()) if counts.cycles == 0 => "clk never rises, so no message was checked".into(),
            Ok(()) if self.first_reset.is_none() && doubts.reset_was_high => {
                "rst is high only between the clock edges that the dump shows, so no message was \
                 checked: hold it over an edge, and dump the clock low before that"
                    .into()
            }
            Ok(()) if self.first_reset.is_none() => {
                "rst is never high at a clock edge, so no message was checked: dump from before a \
                 reset"
                    .into()
            }
            Ok(()) if in_flight > 0 && !allow_in_flight => format!(
                "the trace ends with {in_flight} unanswered in the core, so it is truncated or the \
                 bench stopped early (if that is meant, add --allow-in-flight)"
            ),
            Ok(()) if counts.messages == 0 => format!(
                "no message was checked, so nothing was shown: clk rises {}",
                if counts.cycles == 1 {
                    "only once".into()
                } else {
                    format!("{} times", counts.cycles)
                }
            ),
            Ok(()) => return Ok(Outcome { counts, violation: None }),
        };
        let problem = problem + &self.caveat(doubts).unwrap_or_default();
        Ok(Outcome { counts, violation: Some(Violation::new(counts.cycles, problem)) })
    }

    fn explain_gap(&self, time: Time) -> String {
        let (what, remedy) = match self.is_full {
            true => ("stopped at the dump file limit", "raise $dumplimit"),
            false => {
                ("was paused by $dumpoff", "dump without a gap from before a reset to the end")
            }
        };
        format!(
            "the dump {what} at {}, so the run cannot be judged: {remedy}. Messages checked before \
             that, all right: {}",
            self.header.spell(time),
            self.scorer.counts().messages
        )
    }

    /// How the dump, and not the core, may be to blame for a failure.
    fn caveat(&self, doubts: &Doubts) -> Option<String> {
        let scored = |time: Option<Time>| {
            time.filter(|&time| Some(time) >= self.first_reset).map(|time| self.header.spell(time))
        };
        if let Some(time) = scored(doubts.clock_pulse) {
            return Some(format!(
                " (clk changes more than once in the timestamp {time}, and only its last value \
                 counts: dump each level of the clock at a time of its own)"
            ));
        }
        if let Some(time) = scored(doubts.clock_unknown) {
            return Some(format!(" (clk is X or Z at {time}, so its edges are in doubt)"));
        }
        let is_ours = self.header.writer.starts_with("rmauth");
        scored(doubts.input_on_edge).filter(|_| !is_ours).map(|_| {
            " (inputs that change on an edge's own timestamp count for the next edge: a bench that \
             means them for this one must dump them before it raises the clock)"
                .into()
        })
    }
}

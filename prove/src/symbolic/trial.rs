//! Holds a machine to what is due, and says what a set of runs has shown.

use rayon::prelude::*;

use super::{Formulas, Machine, Value};
use crate::circuit::Run;

/// The circuit has not done what is due, at least under these choices of the unknowns.
pub(crate) struct Doubt(Vec<u32>);

impl Doubt {
    /// A doubt under every choice, unless the `condition` holds.
    pub(crate) fn unless(condition: bool) -> Result<(), Self> {
        if condition { Ok(()) } else { Err(Self::certain()) }
    }

    pub(crate) fn certain() -> Self {
        Self(vec![0])
    }
}

pub(crate) enum Stop {
    /// With the run that raised it.
    Doubt(Doubt, Run),
    /// Time or memory ran out.
    Exhausted,
}

impl Machine<'_> {
    /// A handshake or a verdict, which must not depend on any unknown. Low if there is no such port.
    pub(crate) fn flag(&mut self, port: &str) -> Result<bool, Doubt> {
        self.get(port).first().map_or(Ok(false), |&value| self.known(value))
    }

    pub(crate) fn known(&self, value: Value) -> Result<bool, Doubt> {
        if value.node() == 0 {
            return Ok(value == Value::ONE);
        }
        let samples = self.formulas.samples(value);
        Err(Doubt(vec![samples.trailing_zeros() % 64, samples.trailing_ones() % 64]))
    }

    pub(crate) fn compare(&mut self, seen: &[Value], due: &[Value]) -> Result<(), Doubt> {
        let formulas = &mut self.formulas;
        let differences: Vec<_> = seen.iter().zip(due).map(|(&a, &b)| formulas.xor(a, b)).collect();
        let wrong = differences.iter().fold(0, |wrong, &it| wrong | formulas.samples(it));
        let same = differences.iter().all(|&it| it == Value::ZERO);
        if same { Ok(()) } else { Err(Doubt(vec![wrong.trailing_zeros() % 64])) }
    }
}

pub(crate) enum Trial {
    /// For all values of the data.
    Held {
        runs: usize,
        cycles: usize,
    },
    /// With these values.
    Failed(Run),
    Undecided,
}

impl Trial {
    /// `play` gives the cycles of each run that a scene takes.
    pub(crate) fn of<S: Copy + Send>(
        scenes: Vec<S>,
        play: impl Fn(S, Formulas) -> Result<Vec<usize>, Stop> + Sync,
    ) -> Self {
        let try_scene = |scene| match play(scene, Formulas::new(None)) {
            Ok(lengths) => Ok(Some(lengths)),
            // A doubt counts against the circuit only if a run with known values bears it out.
            Err(Stop::Doubt(Doubt(choices), _)) => {
                choices.into_iter().try_fold(None, |_, choice| {
                    match play(scene, Formulas::new(Some(choice))) {
                        Err(Stop::Doubt(_, run)) => Err(run),
                        _ => Ok(None),
                    }
                })
            }
            Err(Stop::Exhausted) => Ok(None),
        };
        let scenes = scenes.into_par_iter().with_max_len(1);
        match scenes
            .map(try_scene)
            .collect::<Result<Vec<_>, Run>>()
            .map(Option::<Vec<_>>::from_iter)
        {
            Err(run) => Self::Failed(run),
            Ok(Some(lengths)) => {
                let lengths = lengths.concat();
                Self::Held { runs: lengths.len(), cycles: lengths.iter().sum() }
            }
            Ok(None) => Self::Undecided,
        }
    }
}

//! Plays all the runs behind one property.

use std::time::Instant;

use rayon::prelude::*;
use rmauth_hdl::FrameDesign;

use super::bench::{Bench, Doubt, Pace};
use super::scenes::{Scene, scenes};
use super::script::Script;
use crate::Property;
use crate::circuit::{Circuit, Run};
use crate::symbolic::Formulas;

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

/// `core` is the bare core.
pub(crate) fn try_scenes(
    design: &FrameDesign,
    core: &Circuit,
    property: Property,
    deadline: Instant,
) -> Trial {
    let play = |(scene, pace): (Scene, Pace), choice| {
        let mut script = Script::new(design, Formulas::new(choice));
        script.play(scene);
        Bench::new(core, script, pace).play(deadline)
    };
    let try_scene = |scene| match play(scene, None) {
        Some((Ok(()), run)) => Ok(Some(run.0.len())),
        // A doubt counts against the core only if a run with known values bears it out.
        Some((Err(Doubt(choices)), _)) => {
            let mut runs = choices.into_iter().filter_map(|choice| play(scene, Some(choice)));
            runs.find(|(outcome, _)| outcome.is_err()).map_or(Ok(None), |(_, run)| Err(run))
        }
        None => Ok(None),
    };
    let scenes = scenes(design, property).into_par_iter().with_max_len(1);
    match scenes.map(try_scene).collect::<Result<Vec<Option<usize>>, Run>>() {
        Err(run) => Trial::Failed(run),
        Ok(lengths) => match lengths.iter().copied().sum() {
            Some(cycles) => Trial::Held { runs: lengths.len(), cycles },
            None => Trial::Undecided,
        },
    }
}

//! Plays all the runs behind one property.

use std::time::Instant;

use rayon::prelude::*;
use rmauth_hdl::FrameDesign;

use super::bench::{Bench, Doubt, Pace, Stop};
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
        Ok(lengths) => Ok(Some(lengths)),
        // A doubt counts against the core only if a run with known values bears it out.
        Err(Stop::Doubt(Doubt(choices), _)) => {
            choices.into_iter().try_fold(None, |_, choice| match play(scene, Some(choice)) {
                Err(Stop::Doubt(_, run)) => Err(run),
                _ => Ok(None),
            })
        }
        Err(Stop::Exhausted) => Ok(None),
    };
    let scenes = scenes(design, property).into_par_iter().with_max_len(1);
    match scenes.map(try_scene).collect::<Result<Vec<_>, Run>>().map(Option::<Vec<_>>::from_iter) {
        Err(run) => Trial::Failed(run),
        Ok(Some(lengths)) => {
            let lengths = lengths.concat();
            Trial::Held { runs: lengths.len(), cycles: lengths.iter().sum() }
        }
        Ok(None) => Trial::Undecided,
    }
}

//! One simulated run through many kinds of traffic. It reaches the covers, and finds most faults
//! long before a search would.

use crate::circuit::{Bit, Circuit, Run, Simulation};

pub(crate) struct Tour {
    pub(crate) run: Run,
    /// The checks' `cover_` and `broken_` wires that rise in it.
    pub(crate) raised: Vec<String>,
}

impl Tour {
    /// The names of the wires that a tour watches.
    pub(crate) fn watched(checks: &Circuit) -> Vec<String> {
        let is_watched = |name: &&String| name.starts_with("cover_") || name.starts_with("broken_");
        checks.wires.keys().filter(is_watched).cloned().collect()
    }

    /// Lets the checks steer themselves: each wire `tour_NAME` is the next value of `any_NAME`.
    /// `any_noise` is random, and all else that the solver would choose is zero.
    pub(crate) fn steered(checks: &Circuit, cycles: usize) -> Self {
        let steering = checks.wires.iter().filter_map(|(name, bits)| {
            Some(checks.wire(&format!("any_{}", name.strip_prefix("tour_")?)).iter().zip(bits))
        });
        let steering: Vec<(&Bit, &Bit)> = steering.flatten().collect();
        let (mut simulation, mut random) = (Simulation::new(checks), oorandom::Rand32::new(1));
        let mut tour = Self { run: Run::default(), raised: Vec::new() };
        let (mut watched, mut ones) = (Self::watched(checks), Vec::new());
        for _ in 0..cycles {
            let noise = checks.wire("any_noise").iter().filter(|_| random.rand_range(0..2) == 1);
            ones.extend(noise.map(|bit| bit.node()));
            ones.sort_unstable();
            simulation.play(&ones);
            let is_high = |bit: Bit| simulation.value(bit) != 0;
            tour.raised.extend(watched.extract_if(.., |name| is_high(checks.wire(name)[0])));
            let next = steering.iter().filter(|it| is_high(*it.1)).map(|it| it.0.node()).collect();
            tour.run.0.push(std::mem::replace(&mut ones, next));
        }
        tour
    }
}

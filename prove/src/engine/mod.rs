//! A model checker for circuits with little control and much XOR-heavy data, on which SAT solvers
//! stall. Control is explored state by state, as decision diagrams. Data is rewritten as
//! polynomials. It knows nothing of authentication, and takes nothing on trust from the generator.

mod cases;
mod control;
mod invariant;
mod roles;
mod simplify;
mod term;
#[cfg(test)]
mod tests;

use std::time::Instant;

use control::Control;
use invariant::Invariant;
pub(crate) use roles::Hints;
use roles::Role;

use crate::bdd::Bdd;
use crate::circuit::{Bit, Circuit, Run};

pub(crate) enum Verdict {
    /// In every run, however long.
    StaysLow,
    Rises(Run),
    Unknown,
}

pub(crate) struct Engine<'a> {
    circuit: &'a Circuit,
    partings: Vec<Vec<Role>>,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(circuit: &'a Circuit, hints: &Hints) -> Self {
        Self { circuit, partings: hints.partings(circuit) }
    }

    /// Never takes data into control, which a wide datapath would make hopeless.
    pub(crate) fn coarse(mut self) -> Self {
        self.partings.truncate(1);
        self
    }

    pub(crate) fn decide(&self, goal: Bit, deadline: Instant) -> Verdict {
        let mut verdicts =
            self.partings.iter().map(|roles| self.decide_with(roles, goal, deadline));
        verdicts.find(|it| !matches!(it, Verdict::Unknown)).unwrap_or(Verdict::Unknown)
    }

    fn decide_with(&self, roles: &[Role], goal: Bit, deadline: Instant) -> Verdict {
        let Some(mut control) = Control::new(self.circuit, roles, &[goal], deadline) else {
            return Verdict::Unknown;
        };
        let is_control = roles[goal.node()] == Role::Control;
        let reach = control.reach(if is_control { goal } else { Bit::ZERO });
        match reach {
            _ if control.bdds.exhausted => Verdict::Unknown,
            Some(_) if is_control => Verdict::StaysLow,
            Some(reachable) => match Invariant::find(control, reachable, goal) {
                Some(()) => Verdict::StaysLow,
                None => Verdict::Unknown,
            },
            None => {
                let found = control.run_to(goal).and_then(|(run, fixed)| {
                    let plain = run.clone().until(self.circuit, goal);
                    plain.or_else(|| run.vary(self.circuit, &fixed, goal))
                });
                found.map_or(Verdict::Unknown, Verdict::Rises)
            }
        }
    }

    /// A copy of the circuit with a bit that is high in every reachable state. It is low in those
    /// that the control behind the wire `name` rules out. If the checks have the wires `NAME_count` and
    /// `NAME_most`, the second is tied to the greatest value that the first can reach.
    pub(crate) fn confine(&self, name: &str, deadline: Instant) -> Option<(Circuit, Bit)> {
        let goal = self.circuit.wire(name)[0];
        let [count, most] = ["count", "most"].map(|it| self.circuit.wire(&format!("{name}_{it}")));
        let roles = self.partings.first()?;
        let flops = self.circuit.flops_behind(&[goal]);
        let mut control = Control::new(self.circuit, roles, &flops, deadline)?;
        let reachable = control.reach(Bit::ZERO).filter(|_| !control.bdds.exhausted)?;
        let mut circuit = self.circuit.clone();
        let mut highest = reachable;
        for (&bit, most) in count.iter().zip(most).rev() {
            (flops.contains(&bit) && roles[bit.node()] == Role::Control).then_some(())?;
            let is_set = control.function(bit);
            let higher = Some(control.bdds.and(highest, is_set)).filter(|&it| it != Bdd::FALSE);
            circuit.tie(*most, higher.is_some());
            highest = higher.unwrap_or(highest);
        }
        let within = control.as_gates(reachable, &mut circuit);
        Some((circuit, within))
    }

    /// Whether `bit` can be decided without the data.
    pub(crate) fn is_control(&self, bit: Bit) -> bool {
        self.partings.iter().any(|roles| roles[bit.node()] == Role::Control)
    }

    /// Control's part of a shortest run that raises `aim`, and the nodes that it fixes.
    pub(crate) fn steer(&self, aim: Bit, deadline: Instant) -> Option<(Run, Vec<bool>)> {
        let roles = self.partings.iter().rfind(|roles| roles[aim.node()] == Role::Control)?;
        let mut control = Control::new(self.circuit, roles, &[aim], deadline)?;
        control.reach(aim).is_none().then(|| control.run_to(aim))?
    }
}

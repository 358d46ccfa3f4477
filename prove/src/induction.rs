//! The step of an induction over several cycles, as a search that ABC can make.

use crate::circuit::{Bit, Circuit, Node};

/// Lets `circuit` start in any state in which `within` is high. The result can rise only after
/// `goal` has been low for so many `cycles`, and only with it.
pub(crate) fn step(circuit: &mut Circuit, within: Bit, goal: Bit, cycles: usize) -> Bit {
    for node in &mut circuit.nodes {
        if let Node::Flop { first, .. } = node {
            *first = None;
        }
    }
    let begun = circuit.add(Node::Flop { next: Bit::ONE, first: Some(false), alone: true });
    let mut held = circuit.and(!begun, within);
    for _ in 0..cycles {
        let next = circuit.and(held, !goal);
        held = circuit.add(Node::Flop { next, first: Some(false), alone: true });
    }
    circuit.and(held, goal)
}

//! Two copies of a circuit side by side, to show that some inputs have no say in some outputs.

use super::{Bit, Circuit, Node};

/// Each node's copy, which is the node itself where the two cannot differ.
pub(crate) struct Twin(Vec<Bit>);

impl Twin {
    fn copy(&self, bit: Bit) -> Bit {
        self.0[bit.node()].invert_if(bit.is_inverted())
    }

    /// Adds a copy of all that the `hidden` inputs can reach, in which they have values of their
    /// own. It starts in the same state. The `shared` flip-flop is not copied.
    pub(crate) fn new(circuit: &mut Circuit, hidden: &[Bit], shared: Bit) -> Self {
        let is_copied = circuit.reached_from(hidden, |node| node == shared.node());
        let mut twin = Self((0..is_copied.len()).map(Bit::of).collect());
        let begun = circuit.add(Node::Flop { next: Bit::ONE, first: Some(false), alone: true });
        let mut flops = Vec::new();
        for node in (0..is_copied.len()).filter(|&node| is_copied[node]) {
            let of = |bit| twin.copy(bit);
            twin.0[node] = match circuit.nodes[node] {
                Node::And(a, b) => circuit.and(of(a), of(b)),
                Node::Xor(a, b) => circuit.xor(of(a), of(b)),
                Node::Mux(condition, a, b) => circuit.mux(of(condition), of(a), of(b)),
                flop @ Node::Flop { .. } => {
                    let copy = circuit.add(flop);
                    flops.push(copy);
                    circuit.mux(begun, copy, Bit::of(node))
                }
                input => circuit.add(input),
            };
        }
        for flop in flops {
            if let Node::Flop { next, .. } = &mut circuit.nodes[flop.node()] {
                *next = twin.copy(*next);
            }
        }
        twin
    }

    /// High where one of `bits` differs from its copy.
    pub(crate) fn differs(&self, circuit: &mut Circuit, bits: &[Bit]) -> Bit {
        bits.iter().fold(Bit::ZERO, |any, &bit| {
            let differs = circuit.xor(bit, self.copy(bit));
            circuit.or(any, differs)
        })
    }
}

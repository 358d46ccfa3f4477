//! Parts a circuit into control, whose states are enumerated, and data, which stays symbolic.
//! Any parting is sound. A poor one only makes the proof fail or take too long.

use crate::circuit::{Bit, Circuit, Node};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Control,
    /// Where control reads such a node, it takes any value to be possible.
    Data,
    /// A gate that reads both.
    Mixed,
}

/// What the checks say of their own wires.
#[derive(Clone)]
pub(crate) struct Hints {
    /// The handshakes and status pins.
    pub(crate) control: Vec<Bit>,
    /// The inputs that carry data.
    pub(crate) data: Vec<Bit>,
    /// Wires whose values control makes, but which are data for whatever stores them.
    pub(crate) stored: Vec<Bit>,
}

impl Hints {
    /// The partings to try. In the first, control keeps only the flags that data sets, and so does
    /// not know what sets them. In the second, it keeps all that it depends on.
    pub(super) fn partings(&self, circuit: &Circuit) -> Vec<Vec<Role>> {
        let mut steers = vec![false; circuit.nodes.len()];
        circuit.cone(&self.control, |_| true).into_iter().for_each(|node| steers[node] = true);
        let is_flag = |node: usize| matches!(circuit.nodes[node], Node::Flop { alone: true, .. });
        let stored = spread(circuit, &self.stored, |node| steers[node]);
        let coarse = spread(circuit, &self.data, |node| steers[node] && is_flag(node));
        let exact = spread(circuit, &self.data, |node| steers[node]);
        let mut partings = vec![
            roles(circuit, |node| coarse[node] || (stored[node] && !steers[node])),
            roles(circuit, |node| (exact[node] || stored[node]) && !steers[node]),
        ];
        partings.dedup();
        partings
    }
}

/// What `seeds` reach, without entering a flip-flop that `stops`. Every x is marked, but no further.
fn spread(circuit: &Circuit, seeds: &[Bit], stops: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut reached = circuit.reached_from(seeds, stops);
    let inputs = circuit.wires.iter().filter(|(path, _)| path.starts_with("any_"));
    let inputs: Vec<usize> = inputs.flat_map(|(_, bits)| bits).map(|bit| bit.node()).collect();
    for (index, node) in circuit.nodes.iter().enumerate() {
        reached[index] |= *node == Node::Free && !inputs.contains(&index);
    }
    reached
}

fn roles(circuit: &Circuit, is_data: impl Fn(usize) -> bool) -> Vec<Role> {
    let mut roles: Vec<Role> = Vec::new();
    for (index, node) in circuit.nodes.iter().enumerate() {
        let operands = node.operands().map(|operand| roles[operand.node()]);
        let joined = operands.reduce(|a, b| if a == b { a } else { Role::Mixed });
        roles.push(joined.unwrap_or(if is_data(index) { Role::Data } else { Role::Control }));
    }
    roles
}

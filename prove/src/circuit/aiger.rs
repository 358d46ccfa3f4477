//! One goal's cone in the binary AIGER format, which ABC and other model checkers read.

use super::{Bit, Circuit, Node, Run};

pub(crate) struct Aiger {
    pub(crate) bytes: Vec<u8>,
    /// The node behind each input. All latches start at zero, so a flip-flop that may start
    /// anyhow shows an input of its own in the first cycle.
    inputs: Vec<usize>,
}

struct Gates {
    next_literal: usize,
    count: usize,
    bytes: Vec<u8>,
}

impl Gates {
    fn and(&mut self, a: usize, b: usize) -> usize {
        for mut gap in [self.next_literal - a.max(b), a.abs_diff(b)] {
            while gap >= 0x80 {
                self.bytes.push(gap as u8 | 0x80);
                gap >>= 7;
            }
            self.bytes.push(gap as u8);
        }
        self.count += 1;
        self.next_literal += 2;
        self.next_literal - 2
    }

    fn mux(&mut self, condition: usize, high: usize, low: usize) -> usize {
        let (high, low) = (self.and(condition, high), self.and(condition ^ 1, low));
        self.and(high ^ 1, low ^ 1) ^ 1
    }
}

impl Aiger {
    pub(crate) fn of(circuit: &Circuit, goal: Bit) -> Self {
        let mut cone = circuit.cone(&[goal], |_| true);
        cone.sort_unstable();
        let those = |wanted: fn(Node) -> bool| -> Vec<usize> {
            cone.iter().copied().filter(|&node| wanted(circuit.nodes[node])).collect()
        };
        let inputs = those(|it| matches!(it, Node::Free | Node::Flop { first: None, .. }));
        let flops = those(|it| it.next().is_some());
        let input = |node| 2 * (1 + inputs.partition_point(|&it| it < node));
        let started = 2 * (1 + inputs.len());
        let latch = |node| started + 2 * (1 + flops.partition_point(|&it| it < node));

        let next_literal = started + 2 * (1 + flops.len());
        let mut gates = Gates { next_literal, count: 0, bytes: Vec::new() };
        let mut literals = vec![0; circuit.nodes.len()];
        let read =
            |literals: &[usize], bit: Bit| literals[bit.node()] ^ usize::from(bit.is_inverted());
        for &node in &cone {
            let of = |bit| read(&literals, bit);
            literals[node] = match circuit.nodes[node] {
                Node::Zero => 0,
                Node::Free => input(node),
                Node::Flop { first: Some(false), .. } => latch(node),
                Node::Flop { first: Some(true), .. } => gates.mux(started, latch(node), 1),
                Node::Flop { first: None, .. } => gates.mux(started, latch(node), input(node)),
                Node::And(a, b) => gates.and(of(a), of(b)),
                Node::Xor(a, b) => gates.mux(of(a), of(!b), of(b)),
                Node::Mux(condition, a, b) => gates.mux(of(condition), of(a), of(b)),
            };
        }
        let nexts = flops.iter().filter_map(|&flop| circuit.nodes[flop].next());
        let lines = nexts.chain([goal]).map(|bit| format!("{}\n", read(&literals, bit)));
        let (variables, latches) = (gates.next_literal / 2 - 1, flops.len() + 1);
        let head = format!("aig {variables} {} {latches} 1 {}\n1\n", inputs.len(), gates.count);
        Self { bytes: [(head + &lines.collect::<String>()).into(), gates.bytes].concat(), inputs }
    }

    /// Reads what ABC's `write_cex -a` wrote: a line of latches, then a line of inputs a cycle.
    pub(crate) fn run(&self, trace: &str) -> Run {
        let ones = |line: &str| {
            line.bytes().zip(&self.inputs).filter(|it| it.0 == b'1').map(|it| *it.1).collect()
        };
        Run(trace.split('#').next().unwrap_or_default().lines().skip(1).map(ones).collect())
    }
}

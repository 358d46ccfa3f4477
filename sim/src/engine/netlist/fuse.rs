//! Covers the gates with as few `a ^ (b & (c ^ d))` as it can.

use rmauth_hdl::{Net, Node};

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Constant(bool),
    Net(Net),
}

/// A net and the operands of the instruction that computes it.
pub(super) type Form = (Net, [Operand; 4]);

pub(super) struct Fuser<'a> {
    nodes: &'a [Node],
    fanout: Vec<u32>,
}

impl<'a> Fuser<'a> {
    pub(super) fn new(nodes: &'a [Node], roots: impl Iterator<Item = Net>) -> Self {
        let mut fanout = vec![0; nodes.len()];
        let read = nodes.iter().flat_map(|node| node.operands());
        read.chain(roots).for_each(|net| fanout[net as usize] += 1);
        Self { nodes, fanout }
    }

    /// The instructions that the roots need, in order, and how often each net is then read.
    pub(super) fn fuse(&self, roots: impl Iterator<Item = Net>) -> (Vec<Form>, Vec<u32>) {
        let mut readers = vec![0; self.nodes.len()];
        roots.for_each(|net| readers[net as usize] += 1);
        let mut forms = Vec::new();
        for net in (0..self.nodes.len()).rev() {
            let Some(operands) = self.form(self.nodes[net]).filter(|_| readers[net] > 0) else {
                continue;
            };
            for operand in operands {
                if let Operand::Net(read) = operand {
                    readers[read as usize] += 1;
                }
            }
            forms.push((net as Net, operands));
        }
        forms.reverse();
        (forms, readers)
    }

    fn form(&self, node: Node) -> Option<[Operand; 4]> {
        let [zero, one] = [false, true].map(Operand::Constant);
        let (a, [b, c, d]) = match node {
            Node::Constant(_) | Node::Source => return None,
            Node::Not(x) => (Operand::Net(x), [one, one, zero]),
            Node::And(x, y) => (zero, self.product(x, y)),
            Node::Or(x, y) => (Operand::Net(x), [Operand::Net(y), Operand::Net(x), one]),
            Node::Mux(test, x, y) => (Operand::Net(y), [test, x, y].map(Operand::Net)),
            Node::Xor(x, y) => match (self.addend(y), self.addend(x)) {
                (Some(rest), _) => (Operand::Net(x), rest),
                (_, Some(rest)) => (Operand::Net(y), rest),
                _ => (Operand::Net(x), [Operand::Net(y), one, zero]),
            },
        };
        Some([a, b, c, d])
    }

    /// The net as `b & (c ^ d)`, if that saves an instruction.
    fn addend(&self, net: Net) -> Option<[Operand; 3]> {
        match self.nodes[net as usize] {
            Node::And(x, y) if self.fanout[net as usize] == 1 => Some(self.product(x, y)),
            _ => self.sum(net).map(|[c, d]| [Operand::Constant(true), c, d]),
        }
    }

    fn product(&self, x: Net, y: Net) -> [Operand; 3] {
        match (self.sum(y), self.sum(x)) {
            (Some([c, d]), _) => [Operand::Net(x), c, d],
            (_, Some([c, d])) => [Operand::Net(y), c, d],
            _ => [Operand::Net(x), Operand::Net(y), Operand::Constant(false)],
        }
    }

    /// The net as `c ^ d`, if that saves an instruction.
    fn sum(&self, net: Net) -> Option<[Operand; 2]> {
        match self.nodes[net as usize] {
            Node::Not(x) => Some([Operand::Net(x), Operand::Constant(true)]),
            Node::Xor(x, y) if self.fanout[net as usize] == 1 => Some([x, y].map(Operand::Net)),
            _ => None,
        }
    }
}

//! Puts computations and stores in one order, so that state can be updated in place.

use super::graph::{Array, Graph, Node, Value};

#[derive(Clone, Copy)]
pub(super) struct Store {
    pub(super) array: Array,
    pub(super) index: Value,
    pub(super) value: Value,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Compute(Value),
    Store(Store),
}

/// Straight-line code, with no branch to mispredict.
pub(super) struct Schedule {
    pub(super) nodes: Vec<Node>,
    /// The bits of each node that can ever be 1.
    pub(super) possible: Vec<u64>,
    pub(super) tables: Vec<u64>,
    /// The steps that settle the outputs, and then those of the clock edge.
    pub(super) phases: [Vec<Step>; 2],
    /// The words of memory that the steps touch.
    pub(super) words: usize,
}

impl Schedule {
    /// The nodes below `settled` are all that the first phase's stores need. Each store comes as
    /// soon as its value is known and the last reader of the old one has run.
    pub(super) fn new(graph: Graph, stores: [Vec<Store>; 2], settled: Value, words: usize) -> Self {
        let Graph { nodes, possible, tables, .. } = graph;
        let (mut is_needed, mut last_read) = (vec![false; nodes.len()], vec![0; words]);
        for store in stores.iter().flatten() {
            (is_needed[store.index], is_needed[store.value]) = (true, true);
        }
        let mut timed = [Vec::new(), Vec::new()];
        for (value, &node) in nodes.iter().enumerate().rev().filter(|(_, it)| !it.is_leaf()) {
            if !is_needed[value] {
                continue;
            }
            for read in node.operands().map(|operand| nodes[operand]).chain([node]) {
                if let Node::Read(first) | Node::Row(Array { is_table: false, first, .. }, _) = read
                {
                    last_read[first] = last_read[first].max(value);
                }
            }
            node.operands().for_each(|operand| is_needed[operand] = true);
            timed[usize::from(value >= settled)].push((value, Step::Compute(value)));
        }
        for (steps, stores) in timed.iter_mut().zip(stores) {
            let time = |it: &Store| it.index.max(it.value).max(last_read[it.array.first]);
            steps.extend(stores.into_iter().map(|store| (time(&store), Step::Store(store))));
            steps.sort_by_key(|&(time, _)| time);
        }
        let phases = timed.map(|steps| steps.into_iter().map(|(_, step)| step).collect());
        Self { nodes, possible, tables, phases, words }
    }

    pub(super) fn len(&self) -> usize {
        self.phases.iter().map(Vec::len).sum()
    }

    pub(super) fn operands(&self, step: Step) -> impl Iterator<Item = Value> {
        let (node, stored) = match step {
            Step::Compute(value) => (Some(self.nodes[value]), None),
            Step::Store(store) => (None, Some([store.index, store.value])),
        };
        node.into_iter().flat_map(Node::operands).chain(stored.into_iter().flatten())
    }
}

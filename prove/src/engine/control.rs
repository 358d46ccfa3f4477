//! The control that bears on one goal, and the exact set of states that it can reach.

use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::roles::Role;
use crate::bdd::{Bdd, Bdds};
use crate::circuit::{Bit, Circuit, Node, Run};

/// The flip-flops' rules are joined into parts of up to so many nodes.
const PART_NODES: usize = 1000;
/// No search for a better order is made below so many nodes.
const FEW_NODES: usize = 4000;
/// More than this is a datapath, and hopeless.
const MAX_LEAVES: usize = 2000;
/// So many unused nodes are worth freeing.
const MAX_UNUSED: usize = 1 << 20;

pub(super) struct Control<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) roles: &'a [Role],
    pub(super) bdds: Bdds,
    /// The flip-flops and inputs. The nth has level 2n, and level 2n + 1 for its next value.
    leaves: Vec<usize>,
    functions: FxHashMap<usize, Bdd>,
    /// The parts of the relation between one cycle and the next.
    rules: Vec<Bdd>,
    tolerated: usize,
}

impl<'a> Control<'a> {
    pub(super) fn new(
        circuit: &'a Circuit,
        roles: &'a [Role],
        goals: &[Bit],
        deadline: Instant,
    ) -> Option<Self> {
        let is_control = |node: usize| roles[node] == Role::Control;
        let steering = circuit.cone(goals, |node| !is_control(node));
        let steering: Vec<Bit> =
            steering.into_iter().filter(|&it| is_control(it)).map(Bit::of).collect();
        let mut leaves = circuit.cone(&steering, |node| roles[node] != Role::Data);
        leaves.retain(|&node| {
            roles[node] == Role::Data
                || matches!(circuit.nodes[node], Node::Free | Node::Flop { .. })
        });
        if leaves.len() > MAX_LEAVES {
            return None;
        }
        interleave(circuit, roles, &mut leaves);
        let (bdds, functions) = (Bdds::new(deadline), FxHashMap::default());
        let mut control = Self {
            circuit,
            roles,
            bdds,
            leaves,
            functions,
            rules: Vec::new(),
            tolerated: FEW_NODES,
        };
        control.name_leaves();
        for (level, next, _) in control.flops() {
            let (bdds, value) = (&mut control.bdds, level + 1);
            let (high, low) = (bdds.cube([(value, true)]), bdds.cube([(value, false)]));
            let next = control.function(next);
            let rule = control.bdds.choose(next, high, low);
            let joined = control.rules.last().map(|&last| control.bdds.and(last, rule));
            let joined = joined.filter(|&joined| control.bdds.levels(joined).len() < PART_NODES);
            control.rules.truncate(control.rules.len() - usize::from(joined.is_some()));
            control.rules.push(joined.unwrap_or(rule));
        }
        Some(control)
    }

    fn name_leaves(&mut self) {
        let levels = self.leaves.iter().zip((0..).step_by(2));
        self.functions = levels.map(|(&leaf, level)| (leaf, self.bdds.variable(level))).collect();
    }

    /// Each flip-flop's level, next value and first value.
    fn flops(&self) -> Vec<(u32, Bit, Option<bool>)> {
        let flop =
            |(&leaf, level): (&usize, u32)| match (self.circuit.nodes[leaf], self.roles[leaf]) {
                (Node::Flop { next, first, .. }, Role::Control) => Some((level, next, first)),
                _ => None,
            };
        self.leaves.iter().zip((0..).step_by(2)).filter_map(flop).collect()
    }

    /// The cube of the levels that are `chosen`.
    pub(super) fn levels(&mut self, chosen: impl Fn(u32) -> bool) -> Bdd {
        let all = 0..2 * self.leaves.len() as u32;
        self.bdds.cube(all.filter(|&level| chosen(level)).map(|level| (level, true)))
    }

    pub(super) fn inputs(&mut self) -> Bdd {
        let flops = self.flops();
        self.levels(|level| level % 2 == 0 && flops.iter().all(|flop| flop.0 != level))
    }

    /// A bit of control, in terms of the flip-flops and inputs.
    pub(super) fn function(&mut self, bit: Bit) -> Bdd {
        for node in self.circuit.missing(bit, |node| self.functions.contains_key(&node)) {
            let operands = self.circuit.nodes[node].operands();
            let operands: Vec<Bdd> = operands.map(|operand| self.known(operand)).collect();
            let function = match (self.circuit.nodes[node], &operands[..]) {
                (Node::And(..), &[a, b]) => self.bdds.and(a, b),
                (Node::Xor(..), &[a, b]) => {
                    let not_b = self.bdds.not(b);
                    self.bdds.choose(a, not_b, b)
                }
                (Node::Mux(..), &[condition, a, b]) => self.bdds.choose(condition, a, b),
                (Node::Zero, _) => Bdd::FALSE,
                _ => unreachable!("every leaf has a variable"),
            };
            self.functions.insert(node, function);
        }
        self.known(bit)
    }

    fn known(&mut self, bit: Bit) -> Bdd {
        let function = self.functions[&bit.node()];
        if bit.is_inverted() { self.bdds.not(function) } else { function }
    }

    pub(super) fn first_states(&mut self) -> Bdd {
        let flops = self.flops();
        self.bdds.cube(flops.into_iter().filter_map(|(level, _, first)| Some((level, first?))))
    }

    /// Frees all diagrams but `roots` and the rules, and reorders if they have grown much.
    fn tidy(&mut self, roots: &mut [Bdd]) {
        let mut all = [roots, &self.rules[..]].concat();
        let order = self.bdds.tidy(&mut all, self.leaves.len(), self.tolerated);
        if !order.is_sorted() || self.bdds.stored() > self.tolerated {
            self.tolerated = FEW_NODES.max(2 * self.bdds.stored());
        }
        self.rules = all.split_off(roots.len());
        roots.copy_from_slice(&all);
        self.leaves = order.iter().map(|&place| self.leaves[place as usize]).collect();
        self.name_leaves();
    }

    /// For each rule, the variables that no later rule reads.
    fn schedule(&mut self) -> Vec<Bdd> {
        let mut last_reader = vec![0; 2 * self.leaves.len()];
        for (index, &rule) in self.rules.iter().enumerate() {
            self.bdds
                .levels(rule)
                .into_iter()
                .for_each(|level| last_reader[level as usize] = index);
        }
        let done_at = |index| self.levels(|it| it % 2 == 0 && last_reader[it as usize] == index);
        (0..=last_reader.iter().copied().max().unwrap_or(0)).map(done_at).collect()
    }

    fn successors(&mut self, mut states: Bdd, schedule: &[Bdd]) -> Bdd {
        for (index, &rule) in self.rules.iter().enumerate() {
            states = self.bdds.and_exists(states, rule, *schedule.get(index).unwrap_or(&Bdd::TRUE));
        }
        self.bdds.swap_pairs(states)
    }

    /// All reachable states, or `None` as soon as one of them can raise `target`.
    pub(super) fn reach(&mut self, target: Bit) -> Option<Bdd> {
        let mut sets = [self.first_states(); 2];
        loop {
            let (schedule, target) = (self.schedule(), self.function(target));
            let (everything, kept) = (self.levels(|_| true), self.bdds.stored());
            while self.bdds.stored() < kept + MAX_UNUSED.min(30 * self.tolerated) {
                let [reached, newest] = sets;
                if newest == Bdd::FALSE || self.bdds.exhausted {
                    return Some(reached);
                }
                if self.bdds.and_exists(newest, target, everything) != Bdd::FALSE {
                    return None;
                }
                let next = self.successors(newest, &schedule);
                sets = [self.bdds.or(reached, next), self.bdds.without(next, reached)];
            }
            self.tidy(&mut sets);
        }
    }

    /// The steps out of `states`: each state with its inputs and its successor.
    pub(super) fn steps(&mut self, states: Bdd) -> Bdd {
        self.rules.iter().fold(states, |steps, &rule| self.bdds.and(steps, rule))
    }

    /// `states` and their steps, in an order that suits both.
    pub(super) fn settle(&mut self, states: Bdd) -> [Bdd; 2] {
        let mut roots = [states, self.steps(states)];
        self.tidy(&mut roots);
        roots
    }

    /// `states` as gates, added to a copy of the circuit.
    pub(super) fn as_gates(&self, states: Bdd, circuit: &mut Circuit) -> Bit {
        self.bdds.fold(states, [Bit::ZERO, Bit::ONE], &mut |level, low, high| {
            circuit.mux(Bit::of(self.leaves[level as usize / 2]), high, low)
        })
    }

    /// A shortest run that raises `target`, and the nodes that it fixes.
    pub(super) fn run_to(&mut self, target: Bit) -> Option<(Run, Vec<bool>)> {
        let (schedule, target) = (self.schedule(), self.function(target));
        let mut reached = self.first_states();
        let (mut rings, mut newest) = (Vec::new(), reached);
        while self.bdds.and(newest, target) == Bdd::FALSE {
            if newest == Bdd::FALSE || self.bdds.exhausted {
                return None;
            }
            rings.push(newest);
            let next = self.successors(newest, &schedule);
            (reached, newest) = (self.bdds.or(reached, next), self.bdds.without(next, reached));
        }
        let last = self.bdds.and(newest, target);
        let (flops, mut cycles) = (self.flops(), vec![self.bdds.solution(last)]);
        for &ring in rings.iter().rev() {
            let later = cycles.last()?;
            let arrival = self.bdds.cube(flops.iter().map(|it| (it.0 + 1, later.contains(&it.0))));
            let arrivals = self.steps(arrival);
            let steps = self.bdds.and(arrivals, ring);
            cycles.push(self.bdds.solution(steps));
        }
        let nodes = |levels: &Vec<u32>| {
            let present = levels.iter().filter(|level| *level % 2 == 0);
            let mut nodes: Vec<usize> =
                present.map(|level| self.leaves[*level as usize / 2]).collect();
            nodes.sort_unstable();
            nodes
        };
        let mut fixed = vec![false; self.roles.len()];
        self.leaves.iter().for_each(|&leaf| fixed[leaf] = self.roles[leaf] == Role::Control);
        Some((Run(cycles.iter().rev().map(nodes).collect()), fixed))
    }
}

/// Puts the copies of each input bit side by side, below all else. Words that are compared take
/// exponential room in any other order, and sifting finds this one too late.
fn interleave(circuit: &Circuit, roles: &[Role], leaves: &mut [usize]) {
    let mut inputs: FxHashMap<usize, usize> = FxHashMap::default();
    for &leaf in leaves.iter().filter(|&&leaf| roles[leaf] == Role::Control) {
        let (mut seen, mut open) = (FxHashSet::default(), vec![leaf]);
        while let Some(node) = open.pop() {
            match circuit.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Free => _ = inputs.insert(leaf, node),
                Node::Flop { next, alone: false, .. } => open.push(next.node()),
                Node::Mux(_, high, low) => open.extend([high.node(), low.node()]),
                _ => {}
            }
        }
    }
    // An input and its sender's copy are not yet a word inside the core.
    let is_word = |input: &&usize| inputs.values().filter(|it| it == input).count() > 2;
    leaves.sort_by_cached_key(|leaf| inputs.get(leaf).filter(is_word).copied());
}

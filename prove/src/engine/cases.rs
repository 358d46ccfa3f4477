//! The data's gates as terms: one for each way that control can steer them.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::control::Control;
use super::roles::Role;
use super::term::{Form, Term, Terms};
use crate::bdd::Bdd;
use crate::circuit::{Bit, Node};

const MAX_CASES: usize = 1 << 14;

/// The number of a list of conditions, of which exactly one holds in every reachable cycle.
/// All the bits of a word share theirs, so the work on diagrams is done once for the word.
pub(super) type Fork = usize;
/// Which condition of each of several forks holds, and where that is so.
pub(super) type Branch = (Vec<usize>, Bdd);

/// A bit's term under each condition of a fork.
#[derive(Clone)]
pub(super) struct Cases {
    pub(super) fork: Fork,
    terms: Rc<[Term]>,
    inverted: bool,
}

impl Cases {
    /// The term in the branch that makes these `choices` at these `forks`.
    pub(super) fn term(&self, forks: &[Fork], choices: &[usize]) -> Term {
        self.terms[choices[forks.partition_point(|&fork| fork < self.fork)]]
            .invert_if(self.inverted)
    }
}

pub(super) struct Data<'a> {
    pub(super) control: Control<'a>,
    pub(super) terms: Terms,
    reachable: Bdd,
    everything: Bdd,
    forks: Vec<Vec<Bdd>>,
    numbers: FxHashMap<Vec<Bdd>, Fork>,
    crossings: FxHashMap<Vec<Fork>, Rc<[Branch]>>,
    nodes: FxHashMap<usize, Cases>,
}

impl<'a> Data<'a> {
    pub(super) fn new(mut control: Control<'a>, reachable: Bdd) -> Self {
        let everything = control.levels(|_| true);
        let (forks, numbers, crossings, nodes) = Default::default();
        Self {
            control,
            terms: Terms::new(),
            reachable,
            everything,
            forks,
            numbers,
            crossings,
            nodes,
        }
    }

    /// The ways in which `forks` divide the cycles `within`.
    pub(super) fn branches(&mut self, within: Bdd, forks: &[Fork]) -> Option<Vec<Branch>> {
        let mut branches = vec![(Vec::new(), within)];
        for &fork in forks {
            for (choices, cycles) in std::mem::take(&mut branches) {
                for (choice, &condition) in self.forks[fork].iter().enumerate() {
                    let cycles = self.control.bdds.and(cycles, condition);
                    if cycles != Bdd::FALSE {
                        branches.push(([&choices[..], &[choice]].concat(), cycles));
                    }
                }
            }
            if branches.len() > MAX_CASES {
                return None;
            }
        }
        Some(branches)
    }

    pub(super) fn cases(&mut self, bit: Bit) -> Option<Cases> {
        let (circuit, roles) = (self.control.circuit, self.control.roles);
        let is_given = |node| roles[node] == Role::Control || self.nodes.contains_key(&node);
        for node in circuit.missing(bit, is_given) {
            let cases = self.work_out(node)?;
            self.nodes.insert(node, cases);
        }
        if !self.nodes.contains_key(&bit.node()) {
            let (high, low) = (Bit::of(bit.node()), !Bit::of(bit.node()));
            let both = [
                (Term::ONE, self.control.function(high)),
                (Term::ZERO, self.control.function(low)),
            ];
            let cases = self.gather(both);
            self.nodes.insert(bit.node(), cases);
        }
        Some(Cases { inverted: bit.is_inverted(), ..self.nodes[&bit.node()].clone() })
    }

    fn work_out(&mut self, index: usize) -> Option<Cases> {
        let node = self.control.circuit.nodes[index];
        let operands = node.operands().map(|it| self.cases(it)).collect::<Option<Vec<_>>>()?;
        let forks = forks_of(&operands);
        let mut cases = Vec::new();
        for (choices, cycles) in self.crossing(&forks)?.iter() {
            let of: Vec<Term> = operands.iter().map(|it| it.term(&forks, choices)).collect();
            let term = match node {
                Node::And(..) => self.terms.product(&of),
                Node::Xor(..) => self.terms.sum(&of),
                Node::Mux(..) => self.terms.choose(of[0], of[1], of[2]),
                _ => self.terms.store(Form::Variable { node: index, is_input: node == Node::Free }),
            };
            cases.push((term, *cycles));
        }
        (!self.terms.is_full() && !self.control.bdds.spend()).then(|| self.gather(cases))
    }

    /// The branches of `forks` that can be reached.
    fn crossing(&mut self, forks: &[Fork]) -> Option<Rc<[Branch]>> {
        if !self.crossings.contains_key(forks) {
            let mut branches = self.branches(Bdd::TRUE, forks)?;
            let bdds = &mut self.control.bdds;
            branches
                .retain(|it| bdds.and_exists(it.1, self.reachable, self.everything) != Bdd::FALSE);
            self.crossings.insert(forks.into(), branches.into());
        }
        Some(self.crossings[forks].clone())
    }

    /// Joins the cases that have the same term.
    fn gather(&mut self, cases: impl IntoIterator<Item = (Term, Bdd)>) -> Cases {
        let mut joined = BTreeMap::new();
        for (term, condition) in cases {
            let so_far = joined.entry(term).or_insert(Bdd::FALSE);
            *so_far = self.control.bdds.or(*so_far, condition);
        }
        let mut cases: Vec<(Term, Bdd)> = joined.into_iter().collect();
        cases.sort_unstable_by_key(|case| case.1);
        if let [(_, only)] = &mut cases[..] {
            *only = Bdd::TRUE;
        }
        let (terms, conditions): (Vec<Term>, Vec<Bdd>) = cases.into_iter().unzip();
        let fork = *self.numbers.entry(conditions).or_insert_with_key(|conditions| {
            self.forks.push(conditions.clone());
            self.forks.len() - 1
        });
        Cases { fork, terms: terms.into(), inverted: false }
    }
}

/// The forks of these bits, in order, and each once.
pub(super) fn forks_of(bits: &[Cases]) -> Vec<Fork> {
    let mut forks: Vec<Fork> = bits.iter().map(|cases| cases.fork).collect();
    forks.sort_unstable();
    forks.dedup();
    forks
}

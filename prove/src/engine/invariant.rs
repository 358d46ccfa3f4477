//! Derives an inductive invariant of the data, backward from the goal.
//!
//! A claim says that a term is zero whenever control is in a set of states. It needs that the term
//! of the flip-flops' next values was zero a cycle earlier, which gives further claims. Once no new
//! claim arises and all hold in the first cycle, they hold for ever, by induction.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cases::{Branch, Cases, Data, Fork, forks_of};
use super::control::Control;
use super::term::Term;
use crate::bdd::Bdd;
use crate::circuit::{Bit, Node};

/// About 400 MB.
const MAX_CLAIMS: usize = 1 << 20;

type Forks = Rc<[Fork]>;
type Branches = Rc<[Branch]>;

/// What is known of one term.
#[derive(Default)]
struct Claim {
    /// The forks of its variables' next values.
    forks: Option<Forks>,
    /// What it needs in each branch of them.
    needs: FxHashMap<Vec<usize>, Rc<[Term]>>,
}

pub(super) struct Invariant<'a> {
    data: Data<'a>,
    first_states: Bdd,
    steps: Bdd,
    inputs: Bdd,
    next_values: Bdd,
    claims: FxHashMap<Term, Claim>,
    /// Where each term is claimed to be zero, and where that has yet to be followed back.
    claimed: FxHashMap<Term, Bdd>,
    open: BTreeMap<Term, Bdd>,
    origins: FxHashMap<(Bdd, Forks), Branches>,
}

impl<'a> Invariant<'a> {
    /// Succeeds if there is an invariant that keeps `goal` low.
    pub(super) fn find(mut control: Control<'a>, reachable: Bdd, goal: Bit) -> Option<()> {
        let [reachable, steps] = control.settle(reachable);
        let mut this = Self {
            first_states: control.first_states(),
            steps,
            inputs: control.inputs(),
            next_values: control.levels(|level| level % 2 == 1),
            data: Data::new(control, reachable),
            claims: FxHashMap::default(),
            claimed: FxHashMap::default(),
            open: BTreeMap::new(),
            origins: FxHashMap::default(),
        };
        let goal = this.data.cases(goal)?;
        for (choices, states) in this.divide(reachable, &[goal.fork])? {
            let mut terms = Vec::new();
            this.data.terms.simplify(goal.term(&[goal.fork], &choices), &mut terms)?;
            terms.into_iter().try_for_each(|term| this.claim(term, states))?;
        }
        while !this.open.is_empty() {
            for (term, states) in std::mem::take(&mut this.open) {
                this.follow_back(term, states)?;
            }
        }
        (!this.data.control.bdds.exhausted).then_some(())
    }

    /// Fails if the claim is plainly false, or one too many.
    fn claim(&mut self, term: Term, states: Bdd) -> Option<()> {
        let bdds = &mut self.data.control.bdds;
        if term == Term::ONE || bdds.spend() || self.claimed.len() > MAX_CLAIMS {
            return None;
        }
        let claimed = self.claimed.entry(term).or_insert(Bdd::FALSE);
        let new = bdds.without(states, *claimed);
        if new != Bdd::FALSE {
            *claimed = bdds.or(*claimed, new);
            let open = self.open.entry(term).or_insert(Bdd::FALSE);
            *open = bdds.or(*open, new);
        }
        Some(())
    }

    fn follow_back(&mut self, term: Term, states: Bdd) -> Option<()> {
        let at_first = self.data.control.bdds.and(states, self.first_states) != Bdd::FALSE;
        if at_first && !self.starts_at_zero(term) {
            return None;
        }
        let forks = match self.claims.entry(term).or_default().forks.clone() {
            Some(forks) => forks,
            None => {
                let nexts: Vec<_> = self.nexts(term)?.into_values().collect();
                self.claims.get_mut(&term)?.forks.insert(forks_of(&nexts).into()).clone()
            }
        };
        for (choices, earlier) in self.origins(states, forks.clone())?.iter() {
            let needs = match self.claims[&term].needs.get(choices) {
                Some(needs) => needs.clone(),
                None => self.needs(term, &forks, choices)?,
            };
            needs.iter().try_for_each(|&need| self.claim(need, *earlier))?;
        }
        Some(())
    }

    fn starts_at_zero(&mut self, term: Term) -> bool {
        let first = |node: usize| match self.data.control.circuit.nodes[node] {
            Node::Flop { first, .. } => first.map(|value| Term::ZERO.invert_if(value)),
            _ => None,
        };
        self.data.terms.replace(term, &first) == Term::ZERO
    }

    fn nexts(&mut self, term: Term) -> Option<FxHashMap<usize, Cases>> {
        let (circuit, flops) = (self.data.control.circuit, self.data.terms.variables(term));
        flops
            .into_iter()
            .map(|it| Some((it, self.data.cases(circuit.nodes[it].next()?)?)))
            .collect()
    }

    fn needs(&mut self, term: Term, forks: &[Fork], choices: &[usize]) -> Option<Rc<[Term]>> {
        let (nexts, mut needs) = (self.nexts(term)?, Vec::new());
        let terms = &mut self.data.terms;
        let earlier = terms.replace(term, &|flop| Some(nexts[&flop].term(forks, choices)));
        terms.simplify(earlier, &mut needs).filter(|()| !terms.is_full())?;
        let needs: Rc<[Term]> = needs.into();
        self.claims.get_mut(&term)?.needs.insert(choices.into(), needs.clone());
        Some(needs)
    }

    /// The reachable states that lead into `states`, for each branch of `forks` that does.
    fn origins(&mut self, states: Bdd, forks: Forks) -> Option<Branches> {
        let key = (states, forks);
        if let Some(known) = self.origins.get(&key) {
            return Some(known.clone());
        }
        let bdds = &mut self.data.control.bdds;
        let arrivals = bdds.swap_pairs(states);
        let cycles = bdds.and_exists(self.steps, arrivals, self.next_values);
        let origins: Branches = self.divide(cycles, &key.1)?.into();
        self.origins.insert(key, origins.clone());
        Some(origins)
    }

    /// The states in which each branch of `forks` is taken in one of these `cycles`.
    fn divide(&mut self, cycles: Bdd, forks: &[Fork]) -> Option<Vec<Branch>> {
        let mut branches = self.data.branches(cycles, forks)?;
        for (_, cycles) in &mut branches {
            *cycles = self.data.control.bdds.and_exists(*cycles, Bdd::TRUE, self.inputs);
        }
        Some(branches)
    }
}

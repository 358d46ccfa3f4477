//! Breaks the claim that a term is zero into simpler claims that together imply it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::term::{Form, Term, Terms};

impl Terms {
    /// Adds to `claims` terms without inputs. If all are zero, so is `term`, whatever the inputs.
    pub(super) fn simplify(&mut self, term: Term, claims: &mut Vec<Term>) -> Option<()> {
        let parts = match self.form(term) {
            _ if term == Term::ZERO => Vec::new(),
            Form::Product(parts) if term.is_inverted() => parts.iter().map(|&part| !part).collect(),
            _ => match self.comparisons(term).or_else(|| self.merged_result(term)) {
                Some(parts) => parts,
                None if self.has_input(term) => self.coefficients(term)?,
                None => {
                    claims.push(term);
                    Vec::new()
                }
            },
        };
        parts.into_iter().try_for_each(|part| self.simplify(part, claims))
    }

    /// A polynomial is zero for all inputs exactly if each product of inputs has a zero factor.
    fn coefficients(&mut self, term: Term) -> Option<Vec<Term>> {
        let polynomial = self.expand(term)?;
        let mut by_inputs: BTreeMap<Vec<Term>, Vec<Term>> = BTreeMap::new();
        for monomial in self.summands(polynomial) {
            let (inputs, others): (Vec<Term>, Vec<Term>) =
                self.factors(monomial).into_iter().partition(|&factor| self.has_input(factor));
            by_inputs.entry(inputs).or_default().push(self.product(&others));
        }
        let coefficients: Vec<Term> = by_inputs.values().map(|it| self.sum(it)).collect();
        // A variable that must be zero itself need not burden the others.
        let (bare, others): (Vec<Term>, Vec<Term>) = coefficients
            .iter()
            .partition(|&&it| !it.is_inverted() && matches!(self.form(it), Form::Variable { .. }));
        let zeros: Vec<usize> = bare.iter().flat_map(|&it| self.variables(it)).collect();
        let zero = |node| zeros.contains(&node).then_some(Term::ZERO);
        Some(others.into_iter().map(|it| self.replace(it, &zero)).chain(bare).collect())
    }

    /// A sum that is ORed with some flip-flops, and then compared with a sum that shares a variable
    /// with it. The flip-flops must be zero, and without them the term is much simpler.
    fn merged_result(&mut self, term: Term) -> Option<Vec<Term>> {
        let summands = self.summands(term);
        let is_variable = |it: &Term| matches!(self.form(*it), Form::Variable { .. });
        let (neither, sum, flops) = summands.iter().find_map(|&neither| {
            let Form::Product(factors) = self.form(neither) else { return None };
            let (flops, others): (Vec<Term>, Vec<Term>) =
                factors.iter().partition(|it| it.is_inverted() && is_variable(it));
            let [sum] = others[..] else { return None };
            let shares =
                self.summands(sum).iter().any(|it| is_variable(it) && summands.contains(it));
            (shares && !is_variable(&sum)).then_some((neither, sum, flops))
        })?;
        Some(flops.into_iter().map(|it| !it).chain([self.sum(&[term, neither, sum])]).collect())
    }

    /// Takes apart the claim that two comparisons of tags agree, whose polynomial would have 2^l
    /// monomials. One may be ORed with other things, which must then be zero.
    fn comparisons(&mut self, term: Term) -> Option<Vec<Term>> {
        let Form::Sum(sides) = self.form(term) else { return None };
        let [a, b] = <[Term; 2]>::try_from(&sides[..]).ok()?;
        let (pairs, ones) = match term.is_inverted() {
            false => (self.paired_factors(a, b)?, Vec::new()),
            true => [(a, b), (b, a)].into_iter().find_map(|(neither, other)| {
                let mut factors = self.factors(neither);
                let (place, pairs) = (0..factors.len()).find_map(|place| {
                    Some((place, self.paired_factors(!factors[place], other)?))
                })?;
                factors.remove(place);
                Some((pairs, factors))
            })?,
        };
        Some(pairs.iter().map(|pair| self.sum(pair)).chain(ones.iter().map(|&it| !it)).collect())
    }

    /// Two products of sums are equal if their factors are equal in pairs. Two factors make a pair if some
    /// variable occurs in them and in no other.
    fn paired_factors(&self, left: Term, right: Term) -> Option<Vec<[Term; 2]>> {
        let (left, right) = (self.factors(left), self.factors(right));
        let all_sums = left.iter().chain(&right).all(|&it| matches!(self.form(it), Form::Sum(_)));
        if left.len() != right.len() || left.len() < 2 || !all_sums {
            return None;
        }
        let mut holders: FxHashMap<usize, [Vec<Term>; 2]> = FxHashMap::default();
        for (side, factors) in [&left, &right].into_iter().enumerate() {
            for &factor in factors {
                for variable in self.variables(factor) {
                    holders.entry(variable).or_default()[side].push(factor);
                }
            }
        }
        let pair = |[a, b]: &[Vec<Term>; 2]| (a.len() == 1 && b.len() == 1).then(|| [a[0], b[0]]);
        let mut pairs: Vec<[Term; 2]> = holders.values().filter_map(pair).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let covers = |side: usize, factors: &[Term]| {
            factors.iter().all(|factor| pairs.iter().any(|pair| pair[side] == *factor))
        };
        (pairs.len() == left.len() && covers(0, &left) && covers(1, &right)).then_some(pairs)
    }
}

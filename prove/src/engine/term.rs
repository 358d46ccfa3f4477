//! Formulas over GF(2) in the data's flip-flops and inputs. Each is stored once, with its sums and
//! products flat and sorted, so the shape of an XOR tree makes no difference.

use std::ops::Not;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

/// The stored terms may have so many operands in all: about 600 MB.
const MAX_OPERANDS: usize = 1 << 26;
/// What a term costs beside its operands, in the same unit.
const OVERHEAD: usize = 12;
const MAX_MONOMIALS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);

    pub(super) fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn invert_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    fn plain(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        self.invert_if(true)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// A node of the circuit.
    Variable {
        node: usize,
        is_input: bool,
    },
    Sum(Rc<[Term]>),
    Product(Rc<[Term]>),
}

pub(super) struct Terms {
    /// Each form, and whether an input occurs in it.
    forms: Vec<(Form, bool)>,
    known: FxHashMap<Form, Term>,
    expanded: FxHashMap<Term, Term>,
    operands: usize,
}

impl Terms {
    pub(super) fn new() -> Self {
        let forms = vec![(Form::Sum([].into()), false)];
        Self { forms, known: FxHashMap::default(), expanded: FxHashMap::default(), operands: 0 }
    }

    pub(super) fn is_full(&self) -> bool {
        self.operands > MAX_OPERANDS
    }

    /// The form of `term`, but for its inversion.
    pub(super) fn form(&self, term: Term) -> &Form {
        &self.forms[term.0 as usize >> 1].0
    }

    pub(super) fn has_input(&self, term: Term) -> bool {
        self.forms[term.0 as usize >> 1].1
    }

    pub(super) fn store(&mut self, form: Form) -> Term {
        let (has_input, operands) = match &form {
            Form::Variable { is_input, .. } => (*is_input, 0),
            Form::Sum(parts) | Form::Product(parts) => {
                (parts.iter().any(|&part| self.has_input(part)), parts.len())
            }
        };
        *self.known.entry(form).or_insert_with_key(|form| {
            self.operands += operands + OVERHEAD;
            self.forms.push((form.clone(), has_input));
            Term(2 * (self.forms.len() as u32 - 1))
        })
    }

    /// Terms that add up to `term`, none of them a sum.
    pub(super) fn summands(&self, term: Term) -> Vec<Term> {
        let mut summands = match self.form(term) {
            Form::Sum(parts) => parts.to_vec(),
            _ => vec![term.plain()],
        };
        summands.extend(term.is_inverted().then_some(Term::ONE));
        summands
    }

    /// Terms whose product is `term`, none of them a product.
    pub(super) fn factors(&self, term: Term) -> Vec<Term> {
        match self.form(term) {
            Form::Product(parts) if !term.is_inverted() => parts.to_vec(),
            _ if term == Term::ONE => Vec::new(),
            _ => vec![term],
        }
    }

    pub(super) fn sum(&mut self, parts: &[Term]) -> Term {
        let mut all: Vec<Term> = parts.iter().flat_map(|&part| self.summands(part)).collect();
        all.sort_unstable();
        let odd = all.chunk_by(Term::eq).filter(|alike| alike.len() % 2 == 1);
        let odd: Vec<Term> = odd.map(|alike| alike[0]).collect();
        let inverted = odd.first() == Some(&Term::ONE);
        let sum = match &odd[usize::from(inverted)..] {
            [] => Term::ZERO,
            [only] => *only,
            parts => self.store(Form::Sum(parts.into())),
        };
        sum.invert_if(inverted)
    }

    pub(super) fn product(&mut self, parts: &[Term]) -> Term {
        let mut all: Vec<Term> = parts.iter().flat_map(|&part| self.factors(part)).collect();
        all.sort_unstable();
        all.dedup();
        match all[..] {
            [] => Term::ONE,
            [Term::ZERO, ..] => Term::ZERO,
            [only] => only,
            _ if all.windows(2).any(|pair| pair[0] == !pair[1]) => Term::ZERO,
            _ => self.store(Form::Product(all.into())),
        }
    }

    pub(super) fn choose(&mut self, condition: Term, high: Term, low: Term) -> Term {
        if condition.plain() == Term::ZERO {
            return if condition == Term::ONE { high } else { low };
        }
        let change = self.sum(&[high, low]);
        let change = self.product(&[condition, change]);
        self.sum(&[low, change])
    }

    /// The nodes that occur in `term`.
    pub(super) fn variables(&self, term: Term) -> Vec<usize> {
        let (mut seen, mut open, mut nodes) = (FxHashSet::default(), vec![term], Vec::new());
        while let Some(term) = open.pop() {
            match self.form(term) {
                _ if !seen.insert(term.plain()) => {}
                Form::Variable { node, .. } => nodes.push(*node),
                Form::Sum(parts) | Form::Product(parts) => open.extend(parts.iter()),
            }
        }
        nodes
    }

    /// `term` with each variable replaced by its `value`, where it has one.
    pub(super) fn replace(&mut self, term: Term, value: &impl Fn(usize) -> Option<Term>) -> Term {
        self.replace_once(term, value, &mut FxHashMap::default())
    }

    fn replace_once(
        &mut self,
        term: Term,
        value: &impl Fn(usize) -> Option<Term>,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        let result = match (self.form(term).clone(), done.get(&term.plain())) {
            (Form::Variable { node, .. }, _) => value(node).unwrap_or(term.plain()),
            (_, Some(&known)) => known,
            (ref form @ (Form::Sum(ref parts) | Form::Product(ref parts)), None) => {
                let parts: Vec<Term> =
                    parts.iter().map(|&it| self.replace_once(it, value, done)).collect();
                let result =
                    if let Form::Sum(_) = form { self.sum(&parts) } else { self.product(&parts) };
                done.insert(term.plain(), result);
                result
            }
        };
        result.invert_if(term.is_inverted())
    }

    /// `term` as a sum of products of variables, which is unique to its function.
    /// `None` if that is too long.
    pub(super) fn expand(&mut self, term: Term) -> Option<Term> {
        let polynomial = match (self.form(term).clone(), self.expanded.get(&term.plain())) {
            (Form::Variable { .. }, _) => return Some(term),
            (_, Some(&known)) => known,
            (Form::Sum(parts), None) => {
                let parts =
                    parts.iter().map(|&part| self.expand(part)).collect::<Option<Vec<_>>>()?;
                self.sum(&parts)
            }
            (Form::Product(parts), None) => parts.iter().try_fold(Term::ONE, |so_far, &part| {
                let part = self.expand(part)?;
                let (left, right) = (self.summands(so_far), self.summands(part));
                if left.len() * right.len() > MAX_MONOMIALS || self.is_full() {
                    return None;
                }
                let pairs = left.iter().flat_map(|&a| right.iter().map(move |&b| [a, b]));
                let monomials: Vec<Term> = pairs.map(|pair| self.product(&pair)).collect();
                Some(self.sum(&monomials))
            })?,
        };
        self.expanded.insert(term.plain(), polynomial);
        Some(polynomial.invert_if(term.is_inverted()))
    }
}

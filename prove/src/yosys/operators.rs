//! Verilog's operators as gates. Where the language gives x, the solver chooses.

use crate::circuit::{Bit, Circuit};

type Word = Vec<Bit>;
type Gate = fn(&mut Circuit, Bit, Bit) -> Bit;

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub(super) bits: &'a [Bit],
    pub(super) signed: bool,
}

impl Operand<'_> {
    fn sign(self) -> Bit {
        self.bits.last().copied().filter(|_| self.signed).unwrap_or(Bit::ZERO)
    }

    fn sized(self, width: usize) -> Word {
        (0..width).map(|bit| self.bits.get(bit).copied().unwrap_or(self.sign())).collect()
    }
}

fn inverted(word: &[Bit]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

impl Circuit {
    /// The output of one of yosys's cells; `None` for a kind that is not known here.
    pub(super) fn operate(
        &mut self,
        kind: &str,
        [a, b, s]: [Operand; 3],
        width: usize,
    ) -> Option<Word> {
        let (left, right) = (a.sized(width), b.sized(width));
        let mut word = match kind {
            "$pos" | "$buf" => left,
            "$not" => inverted(&left),
            "$and" => self.pairwise(Self::and, &left, &right),
            "$or" => self.pairwise(Self::or, &left, &right),
            "$xor" => self.pairwise(Self::xor, &left, &right),
            "$xnor" => self.pairwise(Self::xor, &left, &inverted(&right)),
            "$neg" => self.negate(&left),
            "$add" => self.sum(&left, &right, Bit::ZERO),
            "$sub" => self.sum(&left, &inverted(&right), Bit::ONE),
            "$mul" => self.product(&left, &right),
            "$mux" | "$pmux" => self.select(left, b.bits, s.bits),
            "$shl" | "$sshl" => self.shift_up(left, b.bits),
            "$shr" => self.shift_down(a.sized(width.max(a.bits.len())), b.bits, Bit::ZERO, width),
            "$sshr" => self.shift_down(a.bits.into(), b.bits, a.sign(), width),
            "$shift" => self.slide(a.sized(width.max(a.bits.len())), b, width),
            "$shiftx" => {
                let inside = self.slide(vec![Bit::ONE; a.bits.len()], b, width);
                let found = self.slide(a.bits.into(), b, width);
                inside.iter().zip(found).map(|(&inside, bit)| self.or_free(inside, bit)).collect()
            }
            _ => vec![self.test(kind, a, b)?],
        };
        word.resize(width, Bit::ZERO);
        Some(word)
    }

    /// The operators with a result of one bit.
    fn test(&mut self, kind: &str, a: Operand, b: Operand) -> Option<Bit> {
        let width = a.bits.len().max(b.bits.len()) + 1;
        let (left, right) = (a.sized(width), b.sized(width));
        Some(match kind {
            "$reduce_and" => !self.reduce(Self::or, &inverted(a.bits)),
            "$reduce_or" | "$reduce_bool" => self.reduce(Self::or, a.bits),
            "$logic_not" => !self.reduce(Self::or, a.bits),
            "$reduce_xor" => self.reduce(Self::xor, a.bits),
            "$reduce_xnor" => !self.reduce(Self::xor, a.bits),
            "$logic_and" | "$logic_or" => {
                let (a, b) = (self.reduce(Self::or, a.bits), self.reduce(Self::or, b.bits));
                if kind == "$logic_and" { self.and(a, b) } else { self.or(a, b) }
            }
            "$eq" | "$eqx" => !self.differ(&left, &right),
            "$ne" | "$nex" => self.differ(&left, &right),
            "$lt" => self.less(&left, &right),
            "$ge" => !self.less(&left, &right),
            "$gt" => self.less(&right, &left),
            "$le" => !self.less(&right, &left),
            _ => return None,
        })
    }

    pub(super) fn choose(&mut self, condition: Bit, high: &[Bit], low: &[Bit]) -> Word {
        high.iter().zip(low).map(|(&high, &low)| self.mux(condition, high, low)).collect()
    }

    pub(super) fn differ(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let differences = self.pairwise(Self::xor, a, b);
        self.reduce(Self::or, &differences)
    }

    fn pairwise(&mut self, gate: Gate, a: &[Bit], b: &[Bit]) -> Word {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    fn reduce(&mut self, gate: Gate, bits: &[Bit]) -> Bit {
        if bits.len() < 2 {
            return bits.first().copied().unwrap_or(Bit::ZERO);
        }
        let (low, high) = bits.split_at(bits.len() / 2);
        let (low, high) = (self.reduce(gate, low), self.reduce(gate, high));
        gate(self, low, high)
    }

    fn sum(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> Word {
        let place = |(&a, &b)| {
            let half = self.xor(a, b);
            let bit = self.xor(half, carry);
            carry = if b == Bit::ZERO { self.and(a, carry) } else { self.mux(half, carry, a) };
            bit
        };
        a.iter().zip(b).map(place).collect()
    }

    fn negate(&mut self, word: &[Bit]) -> Word {
        self.sum(&inverted(word), &vec![Bit::ZERO; word.len()], Bit::ONE)
    }

    /// For operands that have a bit to spare, so that the difference has the right sign.
    fn less(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        self.sum(a, &inverted(b), Bit::ONE)[a.len() - 1]
    }

    fn product(&mut self, a: &[Bit], b: &[Bit]) -> Word {
        let mut total = vec![Bit::ZERO; a.len()];
        for (place, &bit) in b.iter().enumerate() {
            let row = self.pairwise(Self::and, a, &vec![bit; a.len()]);
            let upper = self.sum(&total[place..], &row, Bit::ZERO);
            total[place..].copy_from_slice(&upper);
        }
        total
    }

    /// The option whose condition holds; x if several do.
    fn select(&mut self, mut word: Word, options: &[Bit], conditions: &[Bit]) -> Word {
        let (mut any, mut several) = (Bit::ZERO, Bit::ZERO);
        for (option, &condition) in options.chunks(word.len().max(1)).zip(conditions) {
            word = self.choose(condition, option, &word);
            let again = self.and(any, condition);
            (any, several) = (self.or(any, condition), self.or(several, again));
        }
        if several == Bit::ZERO {
            return word;
        }
        word.into_iter().map(|bit| self.or_free(!several, bit)).collect()
    }

    fn shift_up(&mut self, mut word: Word, distance: &[Bit]) -> Word {
        for (place, &bit) in distance.iter().enumerate() {
            let step = word.len().min(1 << place.min(31));
            word = self.choose(bit, &[vec![Bit::ZERO; step], word.clone()].concat(), &word);
        }
        word
    }

    fn shift_down(&mut self, mut word: Word, distance: &[Bit], fill: Bit, width: usize) -> Word {
        word.resize(word.len().max(width), fill);
        for (place, &bit) in distance.iter().enumerate().rev() {
            let step = 1usize << place.min(31);
            let needed = word.len().min(width + step - 1);
            let moved: Word = (0..needed).map(|at| *word.get(at + step).unwrap_or(&fill)).collect();
            word = self.choose(bit, &moved, &word);
        }
        word
    }

    /// A shift down by a distance that may be negative.
    fn slide(&mut self, word: Word, distance: Operand, width: usize) -> Word {
        let down = self.shift_down(word.clone(), distance.bits, Bit::ZERO, width);
        if distance.sign() == Bit::ZERO {
            return down;
        }
        let back = self.negate(distance.bits);
        let up = self.shift_up(Operand { bits: &word, signed: false }.sized(width), &back);
        self.choose(distance.sign(), &up, &down)
    }
}

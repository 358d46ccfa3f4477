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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{Node, Simulation};

    /// What Verilog says, on whole numbers: `a` and `b` with their signs, and `b` as a distance.
    fn due(kind: &str, a: i64, b: i64, [a_bits, b_bits, width]: [usize; 3]) -> i64 {
        let unsigned = |value: i64, bits: usize| value & ((1 << bits) - 1);
        let (plain, widened) = (unsigned(a, a_bits), unsigned(a, a_bits.max(width)));
        let (distance, parity) = (unsigned(b, b_bits), i64::from(plain.count_ones() % 2));
        match kind {
            "$pos" => a,
            "$not" => !a,
            "$neg" => -a,
            "$and" => a & b,
            "$or" => a | b,
            "$xor" => a ^ b,
            "$xnor" => !(a ^ b),
            "$add" => a + b,
            "$sub" => a - b,
            "$mul" => a * b,
            "$shl" | "$sshl" => a << distance,
            "$shr" => widened >> distance,
            "$sshr" => a >> distance,
            "$shift" if b < 0 => widened << -b,
            "$shift" => widened >> b,
            "$reduce_xor" => parity,
            "$reduce_xnor" => 1 - parity,
            "$reduce_and" => (unsigned(!a, a_bits) == 0).into(),
            "$reduce_or" | "$reduce_bool" => (a != 0).into(),
            "$logic_not" => (a == 0).into(),
            "$logic_and" => (a != 0 && b != 0).into(),
            "$logic_or" => (a != 0 || b != 0).into(),
            "$eq" | "$eqx" => (a == b).into(),
            "$ne" | "$nex" => (a != b).into(),
            "$lt" => (a < b).into(),
            "$le" => (a <= b).into(),
            "$gt" => (a > b).into(),
            "$ge" => (a >= b).into(),
            _ => unreachable!("{kind}"),
        }
    }

    /// The result for each value of six bits: three of A, and then three of B. Each x is `x`.
    fn results(
        kind: &str,
        [a, b, s]: [&[usize]; 3],
        signed: bool,
        width: usize,
        x: u64,
    ) -> Vec<i64> {
        let mut circuit = Circuit::new();
        let inputs = [(); 6].map(|()| circuit.add(Node::Free));
        let words = [a, b, s].map(|places| places.iter().map(|&it| inputs[it]).collect::<Word>());
        let operands = words.each_ref().map(|bits| Operand { bits, signed });
        let result = circuit.operate(kind, operands, width).unwrap();
        let mut simulation = Simulation::new(&circuit);
        let column = |bit: usize| (0..64u64).fold(0, |all, row| all | (row >> bit & 1) << row);
        simulation.step(|node| if node <= inputs.len() { column(node - 1) } else { x });
        let value = |row: u64| {
            result.iter().rfold(0, |sum, &bit| 2 * sum + (simulation.value(bit) >> row & 1))
        };
        (0..64).map(|row| value(row) as i64).collect()
    }

    #[test]
    fn each_operator_has_its_truth_table_at_all_small_widths() {
        let kinds = "$pos $not $neg $and $or $xor $xnor $add $sub $mul $shl $sshl $shr $sshr $shift \
            $reduce_xor $reduce_xnor $reduce_and $reduce_or $reduce_bool $logic_not $logic_and \
            $logic_or $eq $eqx $ne $nex $lt $le $gt $ge";
        let sizes = (0..3 * 3 * 5).map(|it| [1 + it % 3, 1 + it / 3 % 3, 1 + it / 9]);
        for (sizes, signed) in sizes.flat_map(|it| [(it, false), (it, true)]) {
            let [a_bits, b_bits, width] = sizes;
            let number = |row: i64, bits: usize| match signed {
                true => row << (64 - bits) >> (64 - bits),
                false => row % (1 << bits),
            };
            let operands = [&[0, 1, 2][..a_bits], &[3, 4, 5][..b_bits], &[]];
            for kind in kinds.split_whitespace() {
                let due = |row| due(kind, number(row, a_bits), number(row >> 3, b_bits), sizes);
                let due: Vec<i64> = (0..64).map(|row| due(row) & ((1 << width) - 1)).collect();
                assert_eq!(
                    results(kind, operands, signed, width, 0),
                    due,
                    "{kind} {sizes:?} {signed}"
                );
            }
        }
    }

    #[test]
    fn an_index_out_of_range_and_two_cases_at_once_give_x() {
        for x in [0, 1] {
            let bit = |row: i64, place: i64| row >> place & 1;
            let everywhere = (x as u64).wrapping_neg();
            let indexed = |row: i64| if row >> 3 < 3 { bit(row, row >> 3) } else { x };
            let seen = results("$shiftx", [&[0, 1, 2], &[3, 4, 5], &[]], false, 1, everywhere);
            assert_eq!(seen, (0..64).map(indexed).collect::<Vec<_>>());
            let chosen = |row: i64| if row >> 4 < 3 { bit(row, row >> 4) } else { x };
            let seen = results("$pmux", [&[0], &[1, 2], &[4, 5]], false, 1, everywhere);
            assert_eq!(seen, (0..64).map(chosen).collect::<Vec<_>>());
        }
    }
}

//! Random circuits, with every operator at awkward widths, against their gates.

use std::sync::Arc;

use oorandom::Rand64;

use super::{Code, Compiled, Machine, Pair};
use crate::ir::{Circuit, Class, Driver, Expr, Module, Op, Ram, Signal};
use crate::{Netlist, Node, Word};

const WIDTHS: [usize; 10] = [1, 1, 3, 8, 33, 63, 64, 65, 128, 200];
const INPUTS: usize = 6;
const STATES: usize = 12;
const OUTPUTS: usize = 8;

struct Generator {
    random: Rand64,
    /// Those of the inputs and the state, after the clock's.
    widths: Vec<usize>,
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.random.rand_range(0..limit as u64) as usize
    }

    fn width(&mut self) -> usize {
        WIDTHS[self.below(WIDTHS.len())]
    }

    /// Mostly ones or mostly zeros at times, so that carries run far and comparisons tie.
    fn word(&mut self, width: usize) -> Word {
        let (odds, usual) = ([2, 2, 150][self.below(3)], self.below(2) == 0);
        Word::from_fn(width, |_| usual ^ (self.below(odds) == 0))
    }

    fn reference(&mut self, width: usize) -> Expr {
        let signal = 1 + self.below(self.widths.len());
        match self.widths[signal - 1].checked_sub(width) {
            Some(spare) => Expr::Ref { signal, offset: self.below(spare + 1), width },
            None => Expr::Const(self.word(width)),
        }
    }

    fn operands<const N: usize>(&mut self, width: usize, depth: usize) -> Box<[Expr; N]> {
        Box::new([(); N].map(|()| self.expression(width, depth)))
    }

    fn expression(&mut self, width: usize, depth: usize) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.reference(width) };
        let (op, other) = ([Op::And, Op::Or, Op::Xor][self.below(3)], self.width());
        match self.below(if width == 1 { 11 } else { 7 }) {
            0 => self.reference(width),
            1 => Expr::Not(self.expression(width, depth).into()),
            2 => Expr::Bitwise(op, self.operands::<3>(width, depth).to_vec()),
            3 => Expr::Add(self.operands(width, depth)),
            4 => Expr::Mux([1, width, width].map(|it| self.expression(it, depth)).into()),
            5 => Expr::Concat((0..width).map(|_| self.expression(1, depth.min(1))).collect()),
            6 => {
                let low = self.below(width);
                Expr::concat([low + 1, width - low - 1].map(|it| self.reference(it)))
            }
            7 => Expr::Reduce(op, self.expression(other, depth).into()),
            8 => Expr::Equal(self.operands(other, depth)),
            9 => Expr::Less(self.operands(other, depth)),
            _ => {
                let index_bits = 1 + self.below(9);
                Expr::Lookup(self.word(other), self.expression(index_bits, depth).into())
            }
        }
    }

    fn state(&mut self, width: usize) -> Driver {
        let clock = Expr::Ref { signal: 0, offset: 0, width: 1 };
        if self.below(4) > 0 {
            return Driver::Register {
                clock,
                next: self.expression(width, 2),
                starts_at_zero: false,
            };
        }
        let [write, read, write_address, read_address, data] =
            [1, 1, 3, 3, width].map(|it| self.expression(it, 1));
        let rows = 5 + self.below(4);
        Driver::Ram(Ram { rows, clock, write, write_address, data, read, read_address }.into())
    }

    fn circuit(&mut self) -> Circuit {
        self.widths = (0..INPUTS + STATES).map(|_| self.width()).collect();
        let mut signals = vec![Signal::new("clock".into(), 1, Class::Input)];
        for index in 0..INPUTS + STATES + OUTPUTS {
            let width = self.widths.get(index).copied().unwrap_or_else(|| self.width());
            let (class, driver) = match index.checked_sub(INPUTS) {
                None => (Class::Input, Driver::Parent),
                Some(..STATES) => (Class::Output, self.state(width)),
                Some(_) => (Class::Output, Driver::Wire(self.expression(width, 3))),
            };
            signals.push(Signal { driver, ..Signal::new(format!("s{index}"), width, class) });
        }
        Circuit { modules: vec![Module { signals, ..Module::default() }] }
    }
}

fn settle(netlist: &Netlist, nets: &mut [bool]) {
    for (net, &node) in netlist.nodes.iter().enumerate() {
        let of = |net| nets[net as usize];
        nets[net] = match node {
            Node::Constant(value) => value,
            Node::Source => continue,
            Node::Not(a) => !of(a),
            Node::And(a, b) => of(a) & of(b),
            Node::Or(a, b) => of(a) | of(b),
            Node::Xor(a, b) => of(a) ^ of(b),
            Node::Mux(test, a, b) => of(if of(test) { a } else { b }),
        };
    }
}

fn words(bits: &[bool]) -> impl Iterator<Item = u64> {
    bits.chunks(64).map(|bits| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit)))
}

#[test]
fn machine_code_and_the_interpreter_do_what_the_gates_do() {
    for seed in 0..30 {
        let mut generator = Generator { random: Rand64::new(seed), widths: Vec::new() };
        let circuit = generator.circuit();
        let (netlist, probes) = (circuit.netlist().unwrap(), circuit.probes());
        let mut machines = [usize::MAX, 0].map(|max_native| {
            let compiled = Compiled::build(&circuit, probes.clone(), &probes, max_native).unwrap();
            assert_eq!(matches!(compiled.code, Code::Native(_)), max_native > 0);
            Machine::new(&Arc::new(compiled))
        });
        let mut nets = vec![false; netlist.nodes.len()];
        for cycle in 0..100 {
            for tap in &netlist.taps[..INPUTS] {
                let value = generator.word(tap.nets.len());
                tap.nets
                    .iter()
                    .enumerate()
                    .for_each(|(bit, &it)| nets[it as usize] = value.bit(bit));
            }
            settle(&netlist, &mut nets);
            let bits = |tap: &crate::Tap| tap.nets.iter().map(|&it| nets[it as usize]).collect();
            let ports: Vec<Vec<bool>> = netlist.taps.iter().map(bits).collect();
            let laid_out =
                |ports: &[Vec<bool>]| ports.iter().flat_map(|it| words(it)).collect::<Vec<_>>();
            for machine in &mut machines {
                let inputs = laid_out(&ports[..INPUTS]);
                machine.ports()[..inputs.len()].copy_from_slice(&inputs);
                machine.settle();
                machine.clock();
                assert_eq!(machine.ports(), laid_out(&ports), "seed {seed}, cycle {cycle}");
                assert_eq!(machine.snapshot(), laid_out(&[ports.concat()]), "seed {seed}");
            }
            let next: Vec<bool> = netlist.flops.iter().map(|flop| nets[flop.d as usize]).collect();
            netlist.flops.iter().zip(next).for_each(|(flop, bit)| nets[flop.q as usize] = bit);
        }
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_pair_does_what_two_machines_do() {
    for seed in 0..15 {
        let mut generator = Generator { random: Rand64::new(seed), widths: Vec::new() };
        let compiled = Arc::new(Compiled::new(&generator.circuit(), |_| true).unwrap());
        let (mut pair, mut machines) =
            (Pair::new(&compiled).unwrap(), [(); 2].map(|()| Machine::new(&compiled)));
        pair.scramble([1, 2]);
        machines.iter_mut().zip(1..).for_each(|(machine, seed)| machine.scramble(seed));
        for cycle in 0..100 {
            for (copy, machine) in machines.iter_mut().enumerate() {
                let inputs = compiled.ports()[..INPUTS].iter().flat_map(|port| {
                    let value = generator.word(port.width);
                    let bits: Vec<_> = (0..port.width).map(|bit| value.bit(bit)).collect();
                    words(&bits).collect::<Vec<_>>()
                });
                for (place, word) in inputs.enumerate() {
                    (machine.ports()[place], pair.ports()[place][copy]) = (word, word);
                }
                machine.settle();
                machine.clock();
            }
            pair.cycle();
            for (copy, machine) in machines.iter_mut().enumerate() {
                let ports: Vec<u64> = pair.ports().iter().map(|both| both[copy]).collect();
                assert_eq!(ports, machine.ports(), "seed {seed}, cycle {cycle}");
            }
        }
    }
}

#[test]
fn noise_follows_the_seed_and_not_what_is_watched() {
    let circuit = Generator { random: Rand64::new(1), widths: Vec::new() }.circuit();
    let outputs = |compiled: Compiled, seed| {
        let mut machine = Machine::new(&Arc::new(compiled));
        machine.scramble(seed);
        machine.settle();
        machine.ports().to_vec()
    };
    let plain = |seed| outputs(Compiled::new(&circuit, |_| true).unwrap(), seed);
    assert_eq!(plain(1), outputs(Compiled::traced(&circuit).unwrap(), 1));
    assert_ne!(plain(1), plain(2));
}

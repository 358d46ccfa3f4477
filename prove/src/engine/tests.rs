//! The polynomials against truth tables, and the verdicts against ABC's.

use std::time::{Duration, Instant};

use oorandom::Rand32;
use rmauth_fpga::Tool;

use super::term::{Form, Term, Terms};
use super::{Engine, Hints, Verdict};
use crate::abc::Problem;
use crate::circuit::{Bit, Circuit, Node};
use crate::folder::Folder;
use crate::induction;

/// Variables 0 to 3 are flip-flops, and 4 and 5 are inputs. So a truth table is 64 bits.
const FLOPS: usize = 4;

fn column(variable: usize) -> u64 {
    (0..64u64).fold(0, |all, row| all | (row >> variable & 1) << row)
}

fn table(terms: &Terms, term: Term) -> u64 {
    let plain = match terms.form(term) {
        Form::Variable { node, .. } => column(*node),
        Form::Sum(parts) => parts.iter().fold(0, |sum, &part| sum ^ table(terms, part)),
        Form::Product(parts) => parts.iter().fold(!0, |all, &part| all & table(terms, part)),
    };
    if term.is_inverted() { !plain } else { plain }
}

fn pick<T: Copy>(random: &mut Rand32, from: &[T]) -> T {
    from[random.rand_range(0..from.len() as u32) as usize]
}

/// Random terms, each with the table that plain logic gives.
fn random_terms(seed: u64) -> (Terms, Vec<(Term, u64)>) {
    let (mut terms, mut random) = (Terms::new(), Rand32::new(seed));
    let variable =
        |node| (terms.store(Form::Variable { node, is_input: node >= FLOPS }), column(node));
    let mut all: Vec<_> = (0..6).map(variable).collect();
    for _ in 0..25 {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| pick(&mut random, &all));
        all.push(match random.rand_range(0..7) {
            0 => (!a, !x),
            1 => (terms.product(&[a, b]), x & y),
            2 => (!terms.product(&[!a, !b]), x | y),
            3 => (terms.choose(a, b, c), x & y | !x & z),
            4 => {
                let replaced = terms.replace(a, &|node| (node == 0).then_some(b));
                let [low, high] = [x & !column(0), (x & column(0)) >> 1].map(|it| it | it << 1);
                (replaced, y & high | !y & low)
            }
            _ => (terms.sum(&[a, b, c]), x ^ y ^ z),
        });
    }
    (terms, all)
}

#[test]
fn terms_have_their_truth_tables_and_a_function_has_one_polynomial() {
    for seed in 0..200 {
        let (mut terms, all) = random_terms(seed);
        let polynomials: Vec<_> = all.iter().map(|it| terms.expand(it.0).unwrap()).collect();
        for (&(term, due), &polynomial) in all.iter().zip(&polynomials) {
            assert_eq!([term, polynomial].map(|it| table(&terms, it)), [due; 2]);
            assert!(all.iter().zip(&polynomials).all(|(a, &b)| (a.1 == due) == (b == polynomial)));
        }
    }
}

#[test]
fn a_term_is_zero_wherever_the_claims_that_it_is_broken_into_are() {
    let mut satisfiable = 0;
    for seed in 0..300 {
        let (mut terms, mut all) = random_terms(seed);
        // The shapes that have rules of their own: two comparisons, and a sum ORed with a flip-flop.
        let (v, mut random): (Vec<Term>, _) =
            (all.iter().map(|it| it.0).collect(), Rand32::new(seed));
        let mut equal = |[a, b]: [Term; 2]| {
            let sums = [!terms.sum(&[v[0], a]), !terms.sum(&[v[1], b])];
            terms.product(&sums)
        };
        let (left, right) = (equal([v[2], v[3]]), equal([(); 2].map(|()| pick(&mut random, &v))));
        let sum = terms.sum(&[v[0], pick(&mut random, &v)]);
        let [gated, merged] = [!left, !sum].map(|it| terms.product(&[it, !v[3]]));
        for parts in [[left, right], [!gated, right], [!merged, v[0]]] {
            let term = terms.sum(&parts);
            all.push((term, table(&terms, term)));
        }
        for (term, due) in all {
            let mut claims = Vec::new();
            terms.simplify(term, &mut claims).unwrap();
            assert!(claims.iter().all(|&claim| !terms.has_input(claim)));
            let all_zero = claims.iter().fold(!0, |rows, &claim| rows & !table(&terms, claim));
            assert_eq!(due & all_zero, 0, "seed {seed}");
            satisfiable += usize::from(all_zero != 0);
        }
    }
    assert!(satisfiable > 3000, "{satisfiable}");
}

/// A little control steers two copies of a datapath, of which one may have a fault. The wire `goal`
/// is high where they differ in some state of control.
fn random_circuit(seed: u64) -> (Circuit, Hints) {
    let (mut circuit, mut random) = (Circuit::new(), Rand32::new(seed));
    let [steer, data] = [(); 2].map(|()| [(); 2].map(|()| circuit.add(Node::Free)));
    circuit.wires.insert("any_input".into(), [steer, data].concat());
    let mut flops = |count: usize, alone| -> Vec<Bit> {
        let flop = |_| {
            let first = (random.rand_range(0..24) != 0).then_some(false);
            circuit.add(Node::Flop { next: Bit::ZERO, first, alone })
        };
        (0..count).map(flop).collect()
    };
    let (states, copies) = (flops(4, true), [flops(3, false), flops(3, false)]);
    let mut drive = |flops: &[Bit], inputs: &[Bit], selects: &[Bit], seed: u64, fault: u32| {
        let (mut bits, mut random) = ([flops, inputs].concat(), Rand32::new(seed));
        for index in 0..8 {
            let [a, b] =
                [(); 2].map(|()| pick(&mut random, &bits).invert_if(random.rand_u32() & 1 == 1));
            let (select, a) = (pick(&mut random, selects), a.invert_if(index == fault));
            bits.push(match random.rand_range(0..4) {
                // A product without an input is never multiplied out, and its claims would not end.
                0 => {
                    let stirred = circuit.xor(a, pick(&mut random, inputs));
                    circuit.and(stirred, b)
                }
                1 => circuit.xor(a, b),
                _ => circuit.mux(select, a, b),
            });
        }
        for (flop, &value) in flops.iter().zip(bits.iter().rev()) {
            if let Node::Flop { next, .. } = &mut circuit.nodes[flop.node()] {
                *next = value;
            }
        }
    };
    drive(&states, &steer, &states, seed + 1000, u32::MAX);
    drive(&copies[0], &data, &states, seed + 2000, u32::MAX);
    drive(&copies[1], &data, &states, seed + 2000, random.rand_range(0..12));
    let differs =
        if seed.is_multiple_of(4) { states[2] } else { circuit.xor(copies[0][0], copies[1][0]) };
    let when = circuit.and(states[0], !states[1]);
    let goal = circuit.and(when, differs);
    circuit.wires.insert("goal".into(), vec![goal]);
    (circuit, Hints { control: states, data: data.into(), stored: Vec::new() })
}

#[test]
fn verdicts_on_random_circuits_are_those_of_yosys_abc() {
    let (abc, top) = (Tool::find("yosys-abc").unwrap(), tempfile::tempdir().unwrap());
    let (folder, deadline) =
        (Folder::claim(top.path(), None).unwrap(), Instant::now() + Duration::from_secs(3600));
    let ask = |circuit: &Circuit, goal, depth: Option<usize>| {
        let problem = Problem::new(&abc, &folder, circuit, goal, "goal".into()).unwrap();
        let verdict =
            depth.map_or_else(|| problem.induce(deadline), |it| problem.search(it, deadline));
        matches!(verdict.unwrap(), Verdict::StaysLow)
    };
    let [mut proved, mut refuted, mut late] = [0; 3];
    for seed in 0..std::env::var("CIRCUITS").map_or(40, |count| count.parse().unwrap()) {
        let (circuit, hints) = random_circuit(seed);
        let (engine, goal) = (Engine::new(&circuit, &hints), circuit.wire("goal")[0]);
        let holds = ask(&circuit, goal, None);
        match engine.decide(goal, deadline) {
            Verdict::StaysLow => {
                assert!(holds, "seed {seed}");
                proved += 1;
            }
            Verdict::Rises(_) => {
                assert!(!holds, "seed {seed}");
                refuted += 1;
            }
            Verdict::Unknown => {}
        }
        // What is false must fail in an induction's step, if not in its base.
        if !holds && ask(&circuit, goal, Some(2)) {
            let (mut confined, within) = engine.confine("goal", deadline).unwrap();
            let step = induction::step(&mut confined, within, goal, 2);
            assert!(!ask(&confined, step, Some(3)), "seed {seed}");
            late += 1;
        }
    }
    assert!(proved >= 10 && refuted >= 1 && late >= 1, "{proved}, {refuted}, {late}");
}

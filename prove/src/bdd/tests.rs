//! The diagrams against truth tables.

use std::time::{Duration, Instant};

use oorandom::Rand32;

use super::{Bdd, Bdds};

const PAIRS: usize = 4;
const LEVELS: usize = 2 * PAIRS;

/// Row r has the variable at level l set if r has bit l.
type Table = Vec<bool>;

fn table(value: impl Fn(usize) -> bool) -> Table {
    (0..1 << LEVELS).map(value).collect()
}

fn table_of(bdds: &Bdds, f: Bdd) -> Table {
    table(|row| bdds.fold(f, [false, true], &mut |level, low, high| [low, high][row >> level & 1]))
}

/// Random functions, each made by the diagrams and, apart from them, as a table.
fn functions(seed: u64) -> (Bdds, Vec<(Bdd, Table)>) {
    let (mut bdds, mut random) =
        (Bdds::new(Instant::now() + Duration::from_secs(3600)), Rand32::new(seed));
    let variable = |level| (bdds.variable(level as u32), table(|row| row >> level & 1 == 1));
    let mut all: Vec<_> = (0..LEVELS).map(variable).collect();
    for _ in 0..60 {
        let [(a, x), (b, y), (c, z)] =
            [(); 3].map(|()| all[random.rand_range(0..all.len() as u32) as usize].clone());
        all.push(match random.rand_range(0..8) {
            0 => (bdds.and(a, b), table(|row| x[row] && y[row])),
            1 => (bdds.or(a, b), table(|row| x[row] || y[row])),
            2 => (bdds.without(a, b), table(|row| x[row] && !y[row])),
            3 => (bdds.not(a), table(|row| !x[row])),
            4 => {
                let hidden = (random.rand_u32() & random.rand_u32()) as usize % (1 << LEVELS);
                let levels = (0..LEVELS as u32).filter(|level| hidden >> level & 1 == 1);
                let cube = bdds.cube(levels.map(|level| (level, true)));
                let mut met = table(|_| false);
                (0..1 << LEVELS).for_each(|row| met[row & !hidden] |= x[row] && y[row]);
                (bdds.and_exists(a, b, cube), table(|row| met[row & !hidden]))
            }
            _ => (bdds.choose(a, b, c), table(|row| if x[row] { y[row] } else { z[row] })),
        });
    }
    (bdds, all)
}

#[test]
fn each_operation_gives_its_truth_table_and_equal_functions_are_one_diagram() {
    for seed in 0..20 {
        let (bdds, all) = functions(seed);
        for (f, table) in &all {
            assert_eq!(&table_of(&bdds, *f), table);
            assert!(all.iter().all(|(g, other)| (f == g) == (table == other)));
            let solution: usize = bdds.solution(*f).iter().map(|level| 1 << level).sum();
            assert_eq!(table[solution], table.contains(&true));
        }
    }
}

#[test]
fn a_function_of_next_values_moves_to_the_present_ones() {
    let (mut bdds, all) = functions(1);
    let present = bdds.cube((0..LEVELS as u32).step_by(2).map(|level| (level, true)));
    for (f, _) in all {
        let next = bdds.and_exists(f, Bdd::TRUE, present);
        let (before, moved) = (table_of(&bdds, next), bdds.swap_pairs(next));
        assert_eq!(table_of(&bdds, moved), table(|row| before[(row & 0x55) << 1]));
    }
}

#[test]
fn sifting_changes_the_order_and_no_function() {
    let mut reordered = 0;
    for seed in 0..20 {
        let (mut bdds, all) = functions(seed);
        let (mut roots, tables): (Vec<Bdd>, Vec<Table>) = all.into_iter().rev().take(10).unzip();
        let order = bdds.tidy(&mut roots, PAIRS, 0);
        let former = |row: usize| -> usize {
            (0..PAIRS).map(|place| (row >> (2 * place) & 3) << (2 * order[place])).sum()
        };
        for (root, before) in roots.into_iter().zip(tables) {
            assert_eq!(table_of(&bdds, root), table(|row| before[former(row)]));
        }
        reordered += usize::from(!order.is_sorted());
    }
    assert!(reordered > 10, "{reordered}");
}

//! No random mutant of a core fails its test bench in Icarus and passes `prove`.
//! `MUTANTS=500` makes a longer run.

use std::process::Command;

use oorandom::Rand32;

use crate::mutant::Mutant;

const SWAPS: [(&str, &str); 14] = [
    (" & ", " | "),
    (" | ", " & "),
    (" ^ ", " | "),
    (" == ", " != "),
    (" + ", " - "),
    ("!", ""),
    ("~", ""),
    ("(rst)", "(1'b0)"),
    ("1'b0", "1'b1"),
    ("1'b0", "1'bx"),
    ("'d0", "'d1"),
    ("[0]", "[1]"),
    ("[1]", "[9]"),
    (" <= ", " <= ~"),
];

/// Changes one operator, constant or index, or gives some wire a second driver.
fn mutate(verilog: &str, random: &mut Rand32) -> (String, String) {
    let mut lines: Vec<String> = verilog.lines().map(String::from).collect();
    let mut below = |count: usize| random.rand_range(0..count as u32) as usize;
    loop {
        let (at, swap) = (below(lines.len()), below(SWAPS.len() + 1));
        let line = &mut lines[at];
        let places: Vec<usize> = match SWAPS.get(swap) {
            _ if line.starts_with("//") => continue,
            Some((old, _)) => line.match_indices(old).map(|it| it.0).collect(),
            None => line.match_indices(" = ").take(1).map(|it| it.0).collect(),
        };
        let Some(&place) = places.get(below(places.len().max(1))) else { continue };
        match SWAPS.get(swap) {
            Some((old, new)) => line.replace_range(place..place + old.len(), new),
            None => {
                let name = line[place + 3..].split([' ', ';', '[']).next().unwrap();
                *line += &format!(" assign {} = 0;", name.trim_start_matches(['!', '(', '{']));
            }
        }
        let change = format!("line {}: {line}", at + 1);
        return (lines.join("\n"), change);
    }
}

/// `None` if it does not compile.
fn passes_its_bench(core: &Mutant) -> Option<bool> {
    core.sandbox.write("mutant.v", &core.verilog);
    let run = |tool: &str, arguments: &[&str]| {
        let output = Command::new(tool).args(arguments).current_dir(core.sandbox.path("")).output();
        output.unwrap_or_else(|error| panic!("{tool}: {error}")).status.success()
    };
    let files = ["-o", "bench", "mutant.v", "rmauth_core_kit/rmauth_core_tb.v"];
    run("iverilog", &files).then(|| run("vvp", &["bench"]))
}

fn assert_none_escapes(flags: &str) {
    let wanted = std::env::var("MUTANTS").map_or(6, |count| count.parse().unwrap());
    let (mut core, mut random) = (Mutant::of(flags), Rand32::new(1));
    assert_eq!(passes_its_bench(&core), Some(true));
    let (sound, mut caught) = (core.verilog.clone(), 0);
    while caught < wanted {
        let change;
        (core.verilog, change) = mutate(&sound, &mut random);
        if passes_its_bench(&core) == Some(false) {
            let run = core.run("--timeout 5");
            assert!(matches!(run.status, Some(1 | 2)), "{change}\n{}{}", run.stdout, run.stderr);
            caught += 1;
        }
    }
}

#[test]
fn in_a_tagger() {
    assert_none_escapes("-m 2 -r 1 -l 2");
}

#[test]
fn in_a_folded_verifier() {
    assert_none_escapes("-m 2 -r 1 -l 4 --lanes 1 --role verifier --selection independent");
}

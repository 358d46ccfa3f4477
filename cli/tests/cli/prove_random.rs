//! No random mutant of a core fails its test bench in Icarus and passes `prove`.
//! `MUTANTS=500` makes a longer run of each test.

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

/// Changes one operator, constant or index, or gives some wire a second driver, in a module whose
/// name holds one of `modules`.
fn mutate(verilog: &str, modules: &[&str], random: &mut Rand32) -> (String, String) {
    let mut lines: Vec<String> = verilog.lines().map(String::from).collect();
    let mut below = |count: usize| random.rand_range(0..count as u32) as usize;
    loop {
        let (at, swap) = (below(lines.len()), below(SWAPS.len() + 1));
        let module = lines[..=at].iter().rfind(|line| line.starts_with("module "));
        if !module.is_some_and(|line| modules.iter().any(|name| line.contains(name))) {
            continue;
        }
        let line = &mut lines[at];
        let places: Vec<usize> = match SWAPS.get(swap) {
            _ if line.trim_start().starts_with("//") => continue,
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

/// Each of `steps` is a run of `prove`, and the cheap ones come first. The sound core must pass them
/// all. A mutant must not, but only a counterexample or a missed cover counts as a catch.
fn assert_none_escapes(flags: &str, modules: &[&str], steps: &[&str], count: usize) {
    let wanted = std::env::var("MUTANTS").map_or(count, |count| count.parse().unwrap());
    let (mut core, mut random) = (Mutant::of(flags), Rand32::new(1));
    assert_eq!(passes_its_bench(&core), Some(true));
    core.run(steps.last().unwrap()).ok();
    let (sound, mut caught, mut undecided) = (core.verilog.clone(), 0, 0);
    while caught < wanted {
        let change;
        (core.verilog, change) = mutate(&sound, modules, &mut random);
        if passes_its_bench(&core) != Some(false) {
            continue;
        }
        let run = steps
            .iter()
            .map(|step| core.run(&format!("{step} --timeout 10")))
            .find(|run| run.status != Some(0));
        let run = run.unwrap_or_else(|| panic!("{change} passes"));
        assert!(matches!(run.status, Some(1 | 2)), "{change}\n{}", run.stderr);
        let is_caught =
            ["the core breaks", "no run shows"].iter().any(|it| run.stderr.contains(it));
        *(if is_caught { &mut caught } else { &mut undecided }) += 1;
        assert!(undecided <= wanted + 2, "too few catches; the last try was {change}");
    }
}

#[test]
fn in_a_tagger() {
    assert_none_escapes("-m 2 -r 1 -l 2", &[""], &["--property tag", ""], 4);
}

#[test]
fn in_a_folded_verifier() {
    let flags = "-m 2 -r 1 -l 4 --lanes 1 --role verifier --selection independent";
    assert_none_escapes(flags, &[""], &["--property tag", ""], 4);
}

#[test]
fn in_a_frame_tagger() {
    let steps = ["--property payload", "--property tag,numbers", ""];
    assert_none_escapes("--frames pads -l 8 --max-bytes 3", &[""], &steps, 3);
}

#[test]
fn in_a_frame_verifier() {
    let steps = ["--property payload", "--property tag,numbers,payload,key"];
    assert_none_escapes("--frames pads -l 8 --max-bytes 3 --role verifier", &[""], &steps, 3);
}

#[test]
fn in_the_ascon_stage() {
    let flags = "--frames ascon --max-bytes 1 --width 64";
    assert_none_escapes(flags, &["__ascon"], &["--property cipher,keystream,progress"], 1);
}

#[test]
fn in_the_ethernet_stages() {
    let flags = "--frames pads -l 8 --ethernet --max-bytes 60 --width 64";
    let modules = ["zero_fill", "header_insert", "field_swap"];
    assert_none_escapes(flags, &modules, &["--property payload"], 1);
}

#[test]
fn in_the_registers() {
    let flags = "--frames pads -l 8 --registers --max-bytes 1";
    assert_none_escapes(flags, &["axi_lite"], &["--property bus"], 1);
}

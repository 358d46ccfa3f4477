//! A seed gives one result, however it is run.

use rmauth_sim::{Engine, Simulation};

use crate::designs::{assert_sum_of_runs, design, options, random_designs, run, spread, traced};
use crate::replay::{assert_engines_agree, assert_icarus_agrees};

#[test]
fn the_engines_and_icarus_agree_cycle_by_cycle() {
    let fixed = ["ragged l=4 direct lanes=1", "simplex l=2 codeword"].map(design);
    for design in random_designs(16).into_iter().chain(fixed) {
        let (_, vcd) = assert_engines_agree(&design, &[Engine::Netlist, Engine::RustHdl], 500);
        assert_icarus_agrees(&design, &vcd);
    }
}

#[test]
fn every_variant_passes_a_regression_that_exercises_everything() {
    for design in spread().into_iter().chain(random_designs(60)) {
        let outcome = run(&Simulation::new(&design).unwrap(), &options(300_000, Engine::Netlist));
        assert_eq!(outcome.violation, None, "{}", design.flags());
        let is_tagger = design.role() == rmauth_hdl::Role::Tagger;
        for (name, count) in outcome.counts.named() {
            assert_eq!(count == 0, is_tagger && name == "forgeries", "{}: {name}", design.flags());
        }
    }
}

#[test]
fn every_corner_runs_alike_compiled_and_as_gates() {
    for design in spread() {
        let simulation = Simulation::new(&design).unwrap();
        let [compiled, netlist] =
            [Engine::Compiled, Engine::Netlist].map(|it| run(&simulation, &options(6000, it)));
        assert_eq!(compiled, netlist, "{}", design.flags());
    }
}

#[test]
fn the_thread_count_and_the_engine_change_nothing() {
    let sound = Simulation::new(&design("m=3 r=2 l=3 verifier")).unwrap();
    let on_any_threads = |simulation: &Simulation, cycles, engine| {
        let outcomes = [1, 2, 5].map(|threads| {
            let mut options = options(cycles, engine);
            options.threads = threads;
            run(simulation, &options)
        });
        assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:?}");
        outcomes[0].clone()
    };
    let stuck_net = sound.with_fault("40=1".parse().unwrap()).unwrap();
    let stuck_flip_flop = sound.with_stuck_flip_flop(0, true).unwrap();
    assert_ne!(on_any_threads(&stuck_net, 2_100_000, Engine::Netlist).violation, None);
    assert_ne!(on_any_threads(&stuck_flip_flop, 200_000, Engine::Compiled).violation, None);
    assert_eq!(on_any_threads(&sound, 2_100_000, Engine::Netlist).violation, None);
    let compiled = on_any_threads(&sound, 200_000, Engine::Compiled);
    assert_eq!(compiled, run(&sound, &options(200_000, Engine::Netlist)));
}

/// A lane alone runs in one machine word and under the other scoreboard.
#[test]
fn a_wide_run_is_the_sum_of_its_lanes_run_alone() {
    let simulation = Simulation::new(&design("m=3 r=2 l=3 verifier codeword")).unwrap();
    assert_sum_of_runs(&simulation, options(70_000, Engine::Netlist), 70);
}

#[test]
fn a_long_waveform_is_one_unbroken_run_in_icarus() {
    let design = design("m=2 r=1 l=2 lanes=1");
    let (outcome, vcd) = traced(&design, &options(66_000, Engine::Compiled));
    assert!(traced(&design, &options(66_000, Engine::Netlist)) == (outcome.clone(), vcd.clone()));
    assert_eq!(assert_icarus_agrees(&design, &vcd), outcome);
    assert_eq!(outcome.counts.cycles, 66_000);
}

#[test]
fn a_default_run_is_cut_down_for_a_huge_design_and_still_checks_a_message() {
    let small = Simulation::new(&design("m=3 r=1 l=2")).unwrap();
    assert_eq!(small.fastest_engine(false), Engine::Netlist);
    for engine in [Engine::Netlist, Engine::Compiled] {
        assert_eq!(small.default_cycles(engine, false), 1_000_000);
    }
    let design = design("m=64 r=2 M=1000 l=80 lanes=40");
    let huge = Simulation::new(&design).unwrap();
    assert!(huge.default_cycles(Engine::Compiled, false) < 1_000_000);
    // What the slowest engine affords is the least that any run is given.
    let cycles = huge.default_cycles(Engine::RustHdl, false);
    assert!(cycles < 1000, "{cycles}");
    for seed in 0..8 {
        let mut options = options(cycles, Engine::Compiled);
        options.seed = seed;
        assert_eq!(run(&huge, &options).violation, None);
    }
}

#[test]
fn seeds_differ() {
    let simulation = Simulation::new(&design("m=3 r=1 l=2")).unwrap();
    let mut options = options(5000, Engine::Netlist);
    let first = run(&simulation, &options);
    options.seed += 1;
    assert_ne!(first, run(&simulation, &options));
}

#[test]
fn a_run_without_a_message_fails() {
    let simulation = Simulation::new(&design("m=3 r=1 l=2")).unwrap();
    for (cycles, engine) in [(0, Engine::Netlist), (5, Engine::Netlist), (5, Engine::RustHdl)] {
        let violation = run(&simulation, &options(cycles, engine)).violation.unwrap();
        assert!(violation.problem.contains("no message"), "{violation}");
    }
}

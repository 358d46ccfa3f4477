//! Frame cores under random traffic, on every engine and as Verilog.

use rmauth_hdl::{FrameDesign, Node, Role};
use rmauth_sim::Engine;

use crate::designs::{assert_sum_of_runs, options, run};
use crate::frame_designs::{design, simulation, variants};
use crate::replay::{Folder, assert_engines_agree, assert_icarus_agrees};
use crate::verilog::assert_lints_clean;

fn cannot_happen(design: &FrameDesign, count: &str) -> bool {
    let is_tagger = design.role() == Role::Tagger;
    match count {
        "forgeries" | "replayed" | "too_short" | "discarded" => is_tagger,
        "jumps_ahead" | "forged_jumps" | "jumps_back" => is_tagger,
        "unsealed" | "dropped" | "dropped_midway" => is_tagger,
        "zero_filled" => !is_tagger,
        "missing_pads" => !design.scheme().needs_pads(),
        "wrongly_packed" => design.width() == 8,
        // No limit lets it out.
        "last_numbers" => is_tagger && design.has_registers(),
        _ => false,
    }
}

#[test]
fn every_variant_passes_a_regression_that_exercises_everything() {
    let full_size =
        ["pads w=64", "pads w=64 verifier", "grain", "grain verifier", "ascon ethernet w=64"]
            .map(design);
    for design in variants().chain(full_size) {
        let cycles = 200_000 + 600 * design.scheme().max_bytes() as u64;
        let outcome = run(&simulation(&design), &options(cycles, Engine::Compiled));
        assert_eq!(outcome.violation, None, "{}", design.flags());
        // Behind registers the ports do not show when a key is offered to the core.
        let is_hidden = |name: &str| {
            design.has_registers() && ["key_changes_in_flight", "keys_during_setup"].contains(&name)
        };
        for (name, count) in outcome.counts.named().filter(|(name, _)| !is_hidden(name)) {
            assert_eq!(count == 0, cannot_happen(&design, name), "{}: {name}", design.flags());
        }
    }
}

/// Icarus powers on with X in every register, and has X on idle inputs.
#[test]
fn the_fast_engines_and_icarus_agree_cycle_by_cycle() {
    for design in variants() {
        let (outcome, vcd) = assert_engines_agree(&design, &[Engine::Netlist], 1200);
        assert_eq!(assert_icarus_agrees(&design, &vcd), outcome);
    }
}

#[test]
fn the_blocks_own_rust_code_agrees_cycle_by_cycle() {
    for words in [
        "pads w=16 l=16 max=5",
        "pads w=64 l=8 max=9 verifier",
        "grain w=16 max=3 cut-through",
        // A byte a clock has blocks of its own.
        "grain w=8 max=2",
        "pads w=8 max=2 verifier",
    ] {
        assert_engines_agree(&design(words), &[Engine::RustHdl], 150);
    }
}

#[test]
fn every_variant_is_clean_in_verilator_and_has_its_outputs_straight_from_registers() {
    let folder = Folder::new();
    for design in variants() {
        let core = design.core().unwrap();
        let (verilog, netlist) = (core.verilog(), core.netlist().unwrap());
        assert_lints_clean(&folder, verilog, &design.flags());
        for port in netlist.taps.iter().filter(|tap| tap.block.is_none() && !tap.is_input) {
            let is_direct = |&net: &u32| {
                matches!(netlist.nodes[net as usize], Node::Constant(_))
                    || netlist.flops.iter().any(|flop| flop.q == net)
            };
            assert!(port.nets.iter().all(is_direct), "{}: {}", design.flags(), port.name);
        }
    }
}

/// Many runs go in pairs, through code of their own.
#[test]
fn many_runs_are_the_sum_of_each_run_alone() {
    for words in ["grain max=9", "ascon ethernet w=64 max=60 verifier", "pads l=128 max=3"] {
        let simulation = simulation(&design(words));
        let runs = 17;
        let cycles = simulation.default_cycles(Engine::Compiled, true) / 2 * runs;
        assert_sum_of_runs(&simulation, options(cycles, Engine::Compiled), runs);
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    let simulation = simulation(&design("pads w=32 l=24 max=19 verifier"));
    let [one, several] = [1, 3].map(|threads| {
        let mut options = options(50_000, Engine::Compiled);
        options.threads = threads;
        run(&simulation, &options)
    });
    assert_eq!((&one, &one.violation), (&several, &None));
}

//! The emitted Verilog, in Verilator's linter, yosys and Icarus.

use rmauth_golden::{Bits, Key, Vector};
use rmauth_hdl::Design;
use rmauth_sim::{Engine, Simulation};

use crate::designs::{design, options, spread, traced};
use crate::replay::{Folder, assert_icarus_agrees};

fn lint(folder: &Folder, files: &[&str]) -> String {
    folder.tool("verilator", &[&["--lint-only", "-Wall", "-Wno-DECLFILENAME"], files].concat())
}

/// Writes `core.v`. It may have no first values, and no waiver but the one for timescales.
pub(crate) fn assert_lints_clean(folder: &Folder, verilog: String, flags: &str) {
    let rest = verilog.replace("lint_off TIMESCALEMOD", "");
    assert!(!rest.contains("lint_off") && !rest.contains("initial"));
    folder.write("core.v", verilog);
    assert_eq!(lint(folder, &["core.v"]), "", "{flags}");
}

#[test]
fn every_variant_is_clean_in_verilator_and_yosys() {
    let folder = Folder::new();
    for design in spread() {
        assert_lints_clean(&folder, design.core().unwrap().verilog(), &design.flags());
        let script = "read_verilog core.v; synth -top rmauth_core -run :fine; check -assert; \
                      select -assert-none t:*latch*";
        assert_eq!(folder.tool("yosys", &["-q", "-p", script]), "", "{}", design.flags());
    }
}

#[test]
fn a_core_may_share_its_name_with_any_of_its_own_signals() {
    let folder = Folder::new();
    for name in ["advance", "masker", "source", "key", "encoder_codeword", "core", "harness"] {
        folder
            .write("core.v", design(&format!("m=2 r=1 l=1 name={name}")).core().unwrap().verilog());
        assert_eq!(lint(&folder, &["core.v"]), "", "{name}");
    }
}

#[test]
fn two_cores_live_in_one_design() {
    let folder = Folder::new();
    for (name, words) in [("a", "m=3 r=1 l=2"), ("a_masker", "m=4 r=2 l=5 verifier")] {
        let core = design(&format!("{words} name={name}")).core().unwrap();
        folder.write(&format!("{name}.v"), core.verilog());
    }
    assert_eq!(folder.tool("iverilog", &["-g2005", "-o", "both", "a.v", "a_masker.v"]), "");
    assert_eq!(
        folder.tool("yosys", &["-q", "-p", "read_verilog a.v a_masker.v; hierarchy -check"]),
        ""
    );
}

#[test]
fn every_variant_matches_the_golden_model_in_icarus() {
    for design in spread() {
        let (ours, vcd) = traced(&design, &options(2000, Engine::Compiled));
        assert_eq!(assert_icarus_agrees(&design, &vcd).counts.messages, ours.counts.messages);
    }
}

fn every_message(design: &Design) -> Vec<Vector> {
    let (scheme, code) = (design.scheme(), design.scheme().code());
    let all =
        |width: usize| (0..1 << width).map(move |value| Bits::from_u64(value, width).unwrap());
    let (m, l) = (code.position_bits(), scheme.tag_bits());
    let split = |it: Bits| (0..l).map(|i| Bits::from_fn(m, |bit| it.bit(i * m + bit))).collect();
    let keys = all(m * l).filter_map(|joined| Key::from_positions(scheme, split(joined)).ok());
    let mut rows = Vec::new();
    for key in keys {
        for (pad, source) in
            all(l).flat_map(|pad| all(code.source_bits()).map(move |it| (pad.clone(), it)))
        {
            rows.push(Vector { line: 0, key: key.clone(), pad, source, tag: None });
        }
    }
    rows
}

#[test]
fn small_codes_are_right_in_icarus_for_every_key_pad_and_source() {
    for (words, messages) in [
        ("m=2 r=1 l=1", 4 * 2 * 4),
        ("m=2 r=2 l=3 mask", 4 * 8 * 8),
        ("m=3 r=2 M=5 l=3", 56 * 8 * 32),
        ("m=3 r=3 l=1", 8 * 2 * 128),
        ("m=3 r=1 l=2 independent lanes=1", 64 * 4 * 8),
        ("simplex l=2", 21 * 4 * 8),
    ] {
        for design in [design(words), design(&format!("{words} direct"))] {
            let (simulation, mut vcd) = (Simulation::new(&design).unwrap(), Vec::new());
            let rows = every_message(&design);
            simulation.vectors(&rows, &Default::default(), Some(&mut vcd)).unwrap();
            let outcome = assert_icarus_agrees(&design, str::from_utf8(&vcd).unwrap());
            assert_eq!(outcome.counts.messages, messages, "{words}");
        }
    }
}

#[test]
fn broken_verilog_is_caught() {
    let design = design("m=4 r=2 l=5");
    let (verilog, (_, vcd)) =
        (design.core().unwrap().verilog(), traced(&design, &options(6000, Engine::Compiled)));
    for (sound, broken, symptom) in [
        ("selected ^ delayed", "selected | delayed", "differs from the golden model"),
        ("if (rst) in_flight <=", "if (1'b0) in_flight <=", "is X or Z"),
        ("assign error = gate_bad", "assign error = 1'b0", "after a malformed key"),
    ] {
        assert!(verilog.contains(sound), "{sound}");
        let folder = Folder::icarus(&design, &verilog.replace(sound, broken), &vcd);
        let violation = folder.check("icarus.vcd", &design).unwrap().violation.expect(broken);
        assert!(violation.problem.contains(symptom), "{violation}");
    }
}

#[test]
fn vectors_of_another_scheme_are_refused() {
    let simulation = Simulation::new(&design("m=2 r=1 l=1")).unwrap();
    let rows = every_message(&design("m=2 r=2 l=1"));
    let refusal = simulation.vectors(&rows, &Default::default(), None).unwrap_err().to_string();
    assert!(refusal.contains("and the core for"), "{refusal}");
}

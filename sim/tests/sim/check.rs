//! Waveform files as simulators write them, and as they get damaged.

use std::fs;

use rmauth_hdl::Design;
use rmauth_sim::{Engine, Outcome, Trace};

use crate::designs::{design, options, traced};
use crate::replay::Folder;

pub(crate) fn sample() -> (Design, Outcome, String) {
    let design = design("m=4 r=2 l=5 verifier");
    let (outcome, vcd) = traced(&design, &options(1000, Engine::Netlist));
    (design, outcome, vcd)
}

pub(crate) fn check(design: &Design, file: impl AsRef<[u8]>) -> Result<Outcome, String> {
    let folder = Folder::new();
    folder.write("trace", file);
    folder.check("trace", design).map_err(|why| why.to_string())
}

/// A port's identifier code.
pub(crate) fn code<'a>(vcd: &'a str, name: &str) -> &'a str {
    let declaration = vcd.lines().find(|line| line.contains(&format!(" {name} "))).unwrap();
    declaration.split_whitespace().nth(3).unwrap()
}

#[test]
fn icarus_dumps_pass_as_vcd_and_fst() {
    let (design, outcome, vcd) = sample();
    let folder = Folder::icarus(&design, &design.core().unwrap().verilog(), &vcd);
    assert_eq!(folder.check("icarus.vcd", &design).unwrap(), outcome);
    assert_eq!(Trace::open(&folder.path("icarus.vcd"), None).unwrap().scope(), "tb.dut");

    folder.tool("vvp", &["-n", "tb", "-fst"]);
    let fst = fs::read(folder.path("icarus.vcd")).unwrap();
    assert!(!fst.starts_with(b"$"));
    // The last 8 bytes are gzip's trailer, without which nothing is lost.
    let needed = fst.len() - 8;
    for kept in needed..=fst.len() {
        assert_eq!(check(&design, &fst[..kept]), Ok(outcome.clone()), "{kept}");
    }
    for kept in (1..needed).step_by(fst.len() / 40).chain([needed - 1]) {
        let why = check(&design, &fst[..kept]).unwrap_err();
        assert!(why.contains("truncated"), "{kept}: {why}");
    }
}

#[test]
fn verilator_dumps_pass_as_vcd_and_fst() {
    let (design, outcome, vcd) = sample();
    for (flag, dump) in [("--trace", "dump.vcd"), ("--trace-fst", "dump.fst")] {
        let folder = Folder::new();
        folder.prepare(&design, &design.core().unwrap().verilog(), &vcd, dump);
        let quick = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"];
        folder.tool(
            "verilator",
            &[&["--binary", flag, "-Wno-fatal", "tb.v", "core.v"], &quick[..]].concat(),
        );
        folder.tool(folder.path("obj_dir/Vtb").to_str().unwrap(), &[]);
        assert_eq!(folder.check(dump, &design).unwrap(), outcome);
    }
}

/// Dumps a four-bit signal as single bits, in a shuffled order.
fn split(vcd: &str, name: &str) -> String {
    let declaration = vcd.lines().find(|line| line.contains(&format!(" {name} "))).unwrap();
    let ending = format!(" {}", code(vcd, name));
    let rewrite = |line: &str| match line.strip_prefix('b').and_then(|it| it.strip_suffix(&ending))
    {
        Some(digits) => {
            digits.chars().rev().zip(0..).map(|(it, bit)| format!("{it}~{bit}\n")).collect()
        }
        None if line == declaration => {
            [2, 3, 0, 1].map(|bit| format!("$var wire 1 ~{bit} {name} [{bit}] $end\n")).concat()
        }
        None => format!("{line}\n"),
    };
    vcd.lines().map(rewrite).collect()
}

#[test]
fn other_spellings_of_a_waveform_read_the_same() {
    let (design, outcome, vcd) = sample();
    let deep = "$scope module a $end\n$scope begin g[0] $end\n$scope module rmauth_core";
    let core = &vcd[vcd.find("$scope").unwrap()..vcd.find("$enddef").unwrap()];
    let ports = &core[core.find("$var").unwrap()..core.find("$upscope").unwrap()];
    let ports = ports.split("$scope").next().unwrap();
    for (index, variant) in [
        vcd.clone(),
        vcd.replace("1 ns", "100 fs"),
        vcd.replace("tdata [", "tdata["),
        vcd.replace("$var wire", "$var logic"),
        vcd.replace("s_axis", "S_AXIS"),
        vcd.replace('\n', "\r\n"),
        format!("\u{feff}{vcd}"),
        vcd.replace("$scope module rmauth_core", deep)
            .replace("$enddef", "$upscope $end $upscope $end $enddef"),
        split(&vcd, "s_axis_key_tdata"),
        vcd.replace('\n', " "),
        vcd.replace('\n', "\r"),
        vcd.replace(' ', "\n\t\x0b\x0c"),
        vcd.trim_end().into(),
        vcd.replace("\nb0", "\nB0").replace("#500\n", "$comment #1 b1 $end #500 #500\n"),
        vcd.replacen(
            "$scope",
            &format!("$scope module $rootio $end {ports} $upscope $end $scope"),
            1,
        ),
        vcd.replacen("$scope", &format!("{ports} $scope"), 1),
        vcd.replacen("$scope module rmauth_core $end", "", 1),
        vcd.replacen("$var", "$attrbegin misc 02 CHARACTER 1 $end $var string 0 ~~ s $end $var", 1)
            .replace("#500\n", "#500 sword ~~\n"),
    ]
    .into_iter()
    .enumerate()
    {
        assert!(index == 0 || variant != vcd, "variant {index} changes nothing");
        assert_eq!(check(&design, variant).as_ref(), Ok(&outcome), "variant {index}");
    }
}

#[test]
fn damage_is_never_a_pass_and_is_named() {
    let (design, _, vcd) = sample();
    for (file, symptom) in [
        (String::new(), "empty"),
        ("positions,pad\n".into(), "not a VCD or FST"),
        (vcd[..300].into(), "truncated"),
        (vcd[..vcd.len() - 2].into(), "truncated"),
        (vcd[..=vcd[..600].rfind('\n').unwrap()].into(), "truncated"),
        (vcd.replace("s_axis_pad_tready", "other"), "the port s_axis_pad_tready is missing"),
        (vcd.replace(" clk ", " clock "), "the port clk is missing"),
        (vcd.replace("s_axis", "in"), "no scope has a core's ports"),
        (vcd.replace("#500\n", "#5\n"), "time runs backwards"),
        (vcd.replace("\nb0", "\nbq"), "damaged"),
        (vcd.replace("\nb0", "\nb1000000"), "is not a value for a"),
        (vcd.replace("#500\n", "#500\n1~~\n"), "not a change of a declared variable"),
    ] {
        let why = check(&design, file).unwrap_err();
        assert!(why.contains(symptom), "{symptom}: {why}");
    }
    let why = check(&crate::designs::design("m=4 r=2 l=6 verifier"), &vcd).unwrap_err();
    assert!(why.contains("s_axis_pad_tdata has 5 bits, but in this design it has 6"), "{why}");
}

#[test]
fn several_cores_are_listed_and_one_can_be_chosen() {
    let (design, outcome, vcd) = sample();
    let core = &vcd[vcd.find("$scope").unwrap()..vcd.find("$enddef").unwrap()];
    let [left, right] = ["left", "right"].map(|name| core.replace("rmauth_core", name));
    let left = left.replace(&format!(" {} key_loaded", code(&vcd, "key_loaded")), " ~~ key_loaded");
    let folder = Folder::new();
    folder.write(
        "two.vcd",
        vcd.replace(core, &format!("$scope module tb $end\n{left}{right}$upscope $end\n")),
    );
    for scope in [None, Some("tb"), Some("middle")] {
        let why = Trace::open(&folder.path("two.vcd"), scope).err().unwrap().to_string();
        assert!(why.ends_with("\n  --scope tb.left\n  --scope tb.right"), "{why}");
    }
    for scope in ["tb.right", "right", "/tb/right"] {
        let trace = Trace::open(&folder.path("two.vcd"), Some(scope)).unwrap();
        assert_eq!(trace.scope(), "tb.right");
        assert_eq!(trace.score(&design, false, &|_, _| {}).unwrap(), outcome);
    }
}

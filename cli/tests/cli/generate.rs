//! `generate`: its report, its files and what it refuses. rmauth-kit tests what is in the files.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::runner::{Sandbox, repository, run};

/// Every file below a folder, by its relative path.
fn tree(folder: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            files.extend(tree(&path).into_iter().map(|(it, text)| (format!("{name}/{it}"), text)));
        } else {
            files.insert(name, fs::read_to_string(path).unwrap());
        }
    }
    files
}

#[test]
fn the_report_states_the_core_and_lists_its_files() {
    let sandbox = Sandbox::new();
    let command = "generate --preset source64-tag32 --lanes 8 --name link --out out";
    let (text, json) = (sandbox.run(command), sandbox.run(&format!("{command} --json")).json());
    assert_eq!(text.stderr, "");
    insta::assert_snapshot!(
        text.ok().replace(&format!("latency {}", json["latency"]), "latency N")
    );

    let listed = json["files"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
    let mut listed: Vec<&str> = listed.collect();
    listed.sort_unstable();
    assert_eq!(listed, tree(&sandbox.path("")).keys().collect::<Vec<_>>());
    assert_eq!(json["cycles_per_tag"], 4);
    assert_eq!(json["p_substitution"]["log2"], -32.0);
}

#[test]
fn a_weak_scheme_is_warned_of_once() {
    let run = run("generate --preset paper-m5 --out out");
    assert!(run.ok().contains("P_S: 12/31"));
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    assert!(run.stderr.starts_with("warning: forgery is easy"), "{}", run.stderr);
    assert!(run.stderr.contains("--selection independent"), "{}", run.stderr);
}

#[test]
fn the_design_file_alone_gives_the_same_files_again() {
    for flags in [
        "-m 4 -r 2 -l 5 --lanes 2 --role verifier --key-format mask --codeword",
        "--generator golay.txt --drop-all-ones -l 9 --selection independent --arch direct",
    ] {
        let sandbox = Sandbox::new();
        fs::copy(repository("examples/codes/golay-24.txt"), sandbox.path("golay.txt")).unwrap();
        sandbox.run(&format!("generate {flags} --name link --out first")).ok();
        fs::remove_file(sandbox.path("golay.txt")).unwrap();
        sandbox.run("generate --config first/link.toml --out second").ok();
        assert!(tree(&sandbox.path("first")) == tree(&sandbox.path("second")), "{flags}");
    }
}

#[test]
fn a_design_file_saved_by_windows_reads_the_same() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --preset paper-m4 --out first").ok();
    let text = format!("\u{feff}{}", sandbox.read("first/rmauth_core.toml").replace('\n', "\r\n"));
    sandbox.write("é.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.run("generate --config é.toml --out second").ok();
    assert!(tree(&sandbox.path("first")) == tree(&sandbox.path("second")));
}

#[test]
fn every_preset_is_the_flags_that_it_lists() {
    let presets = run("presets --json").json();
    assert!(presets["presets"].as_array().unwrap().len() > 4);
    for preset in ["presets", "frame_presets"].iter().flat_map(|it| presets[it].as_array().unwrap())
    {
        let (name, flags) = (preset["name"].as_str().unwrap(), preset["flags"].as_str().unwrap());
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate --preset {name} --out named")).ok();
        sandbox.run(&format!("generate {flags} --out typed")).ok();
        assert!(tree(&sandbox.path("named")) == tree(&sandbox.path("typed")), "{name}");
    }
}

#[test]
fn flags_override_a_preset_and_a_design_file() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --preset demo -l 8 --codeword --name a --out .").ok();
    sandbox
        .run("generate --config a.toml -l 9 --codeword=false --role verifier --name b --out .")
        .ok();
    let start = "-m 6 -r 2 -M 21 -l";
    for (file, flags) in [
        ("a.v", "8 --selection subset --arch pipeline --codeword --name a"),
        ("b.v", "9 --selection subset --arch pipeline --role verifier --name b"),
    ] {
        assert!(sandbox.read(file).contains(&format!("{start} {flags}\n")), "{file}");
    }
}

#[test]
fn cores_share_a_folder_whose_own_verilog_is_the_cores_alone() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --preset paper-toy --name link --out .").ok();
    let first = tree(&sandbox.path(""));
    sandbox.run("generate --preset paper-m4 --name link_kit --out .").ok();
    let both = tree(&sandbox.path(""));
    assert!(first.iter().all(|(path, text)| both[path] == *text));
    assert_eq!(both.len(), 2 * first.len());
    let verilog = both.keys().filter(|path| path.ends_with(".v") && !path.contains('/'));
    assert_eq!(verilog.collect::<Vec<_>>(), ["link.v", "link_kit.v"]);
}

#[test]
fn if_one_file_cannot_be_written_none_is() {
    let sandbox = Sandbox::new();
    sandbox.write("link.v", "an earlier core");
    fs::create_dir_all(sandbox.path("link_kit/link.c")).unwrap();
    let before = tree(&sandbox.path(""));
    sandbox.run("generate --preset paper-toy --name link --out .").fails(2, "link.c");
    assert_eq!(tree(&sandbox.path("")), before);
}

#[test]
fn what_is_impossible_is_refused_with_what_would_do_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("typo.toml", "[scheme]\nm = 4\nr = 1\ntag_bit = 3\n");
    sandbox.write("empty.toml", "");
    let mut transcript = String::new();
    for flags in [
        "-m 4 -r 1",
        "-m 0 -r 1 -l 1",
        "-m 257 -r 1 -l 1",
        "-m 4 -r 5 -l 1",
        "-m 4 -r 1 -M 5 -l 1",
        "-m 4 -r 1 -l 5",
        "-m 256 -r 2 -M 4097 -l 1",
        "-m 4 -r 1 -l 513 --selection independent",
        "-m 13 -r 1 -l 1 --arch pipeline",
        "-m 13 -r 1 -l 1 --key-format mask",
        "--preset demo --lanes 17",
        "--preset demo --arch direct --codeword",
        "--preset demo --selection independent --key-format mask",
        "--preset demo --name module",
        "--preset demo --name 2fast",
        "--preset demo --name ../up",
        "--preset demo --name a__b",
        "--preset fast",
        "--config typo.toml",
        "--config empty.toml",
    ] {
        let run = sandbox.run(&format!("generate {flags} --out out"));
        assert_eq!(run.fails(2, "error: ").stdout, "");
        assert!(!sandbox.path("out").exists(), "{flags}");
        transcript += &format!("{flags}\n    {}", run.stderr);
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn sim_reads_the_vectors() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --preset demo --name link --out .").ok();
    let command = "sim --config link.toml --vectors link_kit/vectors.csv --json";
    assert_eq!(sandbox.run(command).json()["counts"]["messages"], 48);
}

//! The examples that need the binary: the cocotb benches, the LiteEth port and the CI workflow.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::runner::{Run, Sandbox, repository};

fn cocotb(sandbox: &Sandbox, cores: &str) -> Run {
    let mut python = Command::new("python3");
    python.arg(repository("examples/cocotb/run.py"));
    python.args(cores.split(' ').map(|core| sandbox.path(core)));
    Run::of(python.env("PYTHONDONTWRITEBYTECODE", "1"))
}

#[test]
fn cocotbext_axi_drives_taggers_and_verifiers() {
    for flags in [
        "-m 21 -r 1 -l 33 --selection independent",
        "-m 21 -r 1 -l 33 --selection independent --lanes 8 --role verifier",
        "-m 4 -r 2 -l 8 --key-format mask --codeword --role verifier",
    ] {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate {flags} --name link --out .")).ok();
        assert!(cocotb(&sandbox, "link.v").ok().contains("TESTS=3 PASS=3"), "{flags}");
    }
}

#[test]
fn the_cocotb_bench_fails_if_one_tag_differs() {
    let sandbox = Sandbox::new();
    sandbox.run("generate -m 4 -r 2 -M 8 -l 4 --name link --out .").ok();
    let vectors = sandbox.read("link_kit/vectors.csv");
    let (all_but_a_tag, _) = vectors.trim_end().rsplit_once(",0x").unwrap();
    sandbox.write("link_kit/vectors.csv", format!("{all_but_a_tag},0x10\n"));
    let run = cocotb(&sandbox, "link.v");
    assert_eq!(run.status, Some(1), "{}", run.stderr);
    assert!(run.stdout.contains("TESTS=3 PASS=0 FAIL=3"), "{}", run.stdout);
}

#[test]
fn cocotbext_axi_carries_frames_over_a_lossy_link() {
    let sandbox = Sandbox::new();
    for (tagger, verifier) in [
        ("--frames grain", "--width 16"),
        ("--frames pads --max-bytes 30 -l 16 --width 32", "--width 8 --cut-through"),
    ] {
        sandbox.run(&format!("generate {tagger} --name tx --out .")).ok();
        let flags = "--config tx.toml --role verifier --name rx --out .";
        sandbox.run(&format!("generate {flags} {verifier}")).ok();
        assert!(cocotb(&sandbox, "tx.v rx.v").ok().contains("TESTS=2 PASS=2"), "{tagger}");
    }
    for cores in ["tx.v", "rx.v tx.v"] {
        let run = cocotb(&sandbox, cores);
        assert!(run.status == Some(2) && run.stderr.contains("tagger and then"), "{}", run.stderr);
    }

    // A verifier whose reports of forgeries and replays change places.
    let swapped = sandbox.read("rx.v").replace("frame_forged", "\0");
    let swapped = swapped.replace("frame_replayed", "frame_forged").replace('\0', "frame_replayed");
    sandbox.write("rx.v", swapped);
    let run = cocotb(&sandbox, "tx.v rx.v");
    assert!(run.status == Some(1) && run.stdout.contains("PASS=0 FAIL=2"), "{}", run.stdout);
}

#[test]
fn cocotbext_axis_lite_master_drives_the_registers() {
    let sandbox = Sandbox::new();
    let flags = "--preset ethernet-10g --max-bytes 64 --registers --out .";
    sandbox.run(&format!("generate {flags} --name tx")).ok();
    sandbox.run(&format!("generate {flags} --name rx --role verifier")).ok();
    assert!(cocotb(&sandbox, "tx.v rx.v").ok().contains("TESTS=4 PASS=4"));
}

fn path_with_rmauth() -> OsString {
    let installed = Path::new(env!("CARGO_BIN_EXE_rmauth")).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    env::join_paths([installed].into_iter().chain(env::split_paths(&path))).unwrap()
}

#[test]
fn frames_cross_liteeths_mac_at_line_rate_and_impostors_are_named() {
    let sandbox = Sandbox::new();
    for file in ["Makefile", "bench.py", "mac.py", "sealed_port.v"] {
        sandbox.write(file, fs::read(repository("examples/liteeth").join(file)).unwrap());
    }
    let mut make = Command::new("make");
    make.arg("sim").current_dir(sandbox.path("")).env("PATH", path_with_rmauth());
    assert!(Run::of(&mut make).ok().contains("TESTS=1 PASS=1"));
}

#[test]
fn the_workflows_rmauth_steps_run() {
    let workflow = fs::read_to_string(repository("examples/ci/rmauth.yml")).unwrap();
    let values = |key| workflow.lines().filter_map(move |line| line.trim().strip_prefix(key));
    let steps: Vec<&str> = values("run: ").filter(|step| step.starts_with("rmauth ")).collect();
    assert_eq!(steps.len(), 3);

    let sandbox = Sandbox::new();
    sandbox.run("generate --preset paper-toy --name link_tagger --out core").ok();
    for step in steps {
        let mut shell = Command::new("sh");
        shell.args(["-uc", step]).current_dir(sandbox.path("")).env("PATH", path_with_rmauth());
        shell.env("DESIGN", values("DESIGN: ").next().unwrap());
        shell.env("BOARD", values("BOARD: ").next().unwrap());
        Run::of(shell.env("GITHUB_RUN_NUMBER", "7")).ok();
    }
    assert!(sandbox.read("out/core/link_tagger.v").contains("module link_tagger"));
    assert!(sandbox.read("out/sim.xml").contains("failures=\"0\""));
    let mut built = fs::read_dir(sandbox.path("out/build")).unwrap().map(|it| it.unwrap().path());
    assert!(built.any(|file| file.extension().is_some_and(|it| it == "bin")));
}

//! The README's commands, and the links of every page.

use std::fs;

use crate::runner::{Run, Sandbox, repository};

#[test]
fn the_readmes_commands_work() {
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    let blocks = readme.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let lines = blocks.flat_map(str::lines).map(|line| line.split('#').next().unwrap().trim());
    let (sandbox, mut ran) = (Sandbox::new(), 0);
    for line in lines.filter(|line| !line.is_empty()) {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("rmauth", arguments) => {
                sandbox.run(arguments).ok();
                ran += 1;
            }
            ("gtkwave", file) => assert!(sandbox.path(file).is_file(), "{line}"),
            // Without its set-up, this is what the script runs.
            ("scripts/demo", "") => {
                let run = sandbox.run("demo --with-ethernet --with-frames");
                let report = run.ok();
                let links = report.matches("2 accepted; refused 1 forged and 1 replayed");
                assert_eq!(links.count(), 2, "{report}");
                assert_eq!(report.matches("__board.bin").count(), 2);
            }
            // The first runs this test, and then `scripts/check-install`, which covers the second.
            ("scripts/test", "") | ("cargo", "install --locked --path cli") => {}
            _ => panic!("nothing tests `{line}`"),
        }
    }
    assert!(ran >= 5);
}

#[test]
fn a_demo_without_tools_keeps_its_verilog_and_names_the_tool() {
    let sandbox = Sandbox::new();
    Run::of(sandbox.command("demo").env("PATH", "").env_remove("YOSYS")).fails(3, "yosys");
    assert!(sandbox.path("rmauth-demo/rmauth_core.gtkw").is_file());
}

#[test]
fn every_link_leads_to_a_file() {
    let pages = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|it| it == "md"));
    for page in pages.chain([repository("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.starts_with("https:")) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}

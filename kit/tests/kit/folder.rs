//! Kits on disk, and tools run beside them.

use std::fs;
use std::process::Command;

use rmauth_hdl::AnyDesign;
use tempfile::TempDir;

pub(crate) const BENCH: &str = "iverilog -g2005 -Wall -o bench *.v */*_tb.v && vvp bench";

/// Its name has a space and an accent.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn with(designs: &[&(impl Clone + Into<AnyDesign>)]) -> Self {
        let folder = Self(TempDir::with_prefix("kit é ").unwrap());
        let designs = designs.iter().map(|&it| it.clone().into());
        for (path, text) in designs.flat_map(|it| rmauth_kit::files_of(&it).unwrap()) {
            folder.write(&path, &text);
        }
        folder
    }

    pub(crate) fn read(&self, path: &str) -> String {
        fs::read_to_string(self.0.path().join(path)).unwrap()
    }

    pub(crate) fn write(&self, path: &str, text: impl AsRef<[u8]>) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// All that a shell command prints; as the error if it fails, or if its tool is missing.
    pub(crate) fn run(&self, script: &str) -> Result<String, String> {
        let output = Command::new("sh").args(["-c", script]).current_dir(&self.0).output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        if output.status.success() { Ok(text) } else { Err(text) }
    }

    /// Puts a module in the core's place that passes every port through, but for one output.
    /// `fault` drives that one, from the ports and from `good`, its right value.
    pub(crate) fn break_core(
        &self,
        design: &(impl Clone + Into<AnyDesign>),
        broken_port: &str,
        fault: &str,
    ) {
        let design: AnyDesign = design.clone().into();
        let (name, core) = (design.name(), design.core().unwrap());
        let (mut ports, mut links, mut good) = (Vec::new(), Vec::new(), String::new());
        for port in core.ports() {
            let (way, top) = (if port.is_input { "input" } else { "output" }, port.width - 1);
            ports.push(format!("{way} wire [{top}:0] {}", port.name));
            let is_broken = port.name == broken_port;
            links.push(format!(".{}({})", port.name, if is_broken { "good" } else { &port.name }));
            if is_broken {
                good = format!("wire [{top}:0] good;");
            }
        }
        let (ports, links) = (ports.join(", "), links.join(", "));
        let sound = core.verilog().replace(&format!("module {name} ("), "module sound (");
        let wrapper = format!(
            "module {name} ({ports});\n{good}\nsound inner ({links});\n\
             assign {broken_port} = {fault};\nendmodule\n"
        );
        self.write(&format!("{name}.v"), format!("`timescale 1ns / 1ps\n{wrapper}{sound}"));
    }
}

/// Each fault is a port, what drives it instead, and words of the bench's complaint.
pub(crate) fn assert_fails(design: &(impl Clone + Into<AnyDesign>), faults: &[(&str, &str, &str)]) {
    let folder = Folder::with(&[design]);
    for (port, fault, complaint) in faults {
        folder.break_core(design, port, fault);
        let printed = folder.run(BENCH).expect_err(fault);
        let complains = printed.contains(complaint) && printed.contains("FAIL");
        assert!(complains, "{port} = {fault}: {printed}");
    }
}

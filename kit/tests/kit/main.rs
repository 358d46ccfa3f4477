//! The kit's files, given to the tools that they are written for.

mod bench;
mod datasheet;
mod dissector;
mod folder;
mod frame_bench;
mod frame_c;
mod frame_datasheet;
mod frame_flow;
mod tools;
mod valgrind;

use rmauth_golden::KeySource;
use rmauth_hdl::{Design, DesignSpec, FrameDesign, FrameDesignSpec, Role};

/// The design that these lines of a design file's two tables describe, separated by `;`.
fn design(scheme: &str, core: &str) -> Design {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = format!("[scheme]\n{scheme}\n[core]\n{core}").replace(';', "\n");
    std::fs::write(&file, text).unwrap();
    DesignSpec::read(file.path()).unwrap().build().unwrap()
}

/// Which end of a link a frame core is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Tagger,
    Buffering,
    CutThrough,
}

/// A frame core named `link`, from its key source, longest payload and tag length.
fn frame_design(scheme: (KeySource, usize, usize), width: usize, end: End) -> FrameDesign {
    let mut spec = FrameDesignSpec::default();
    spec.scheme = scheme.0.into();
    (spec.scheme.max_bytes, spec.scheme.tag_bits) = (Some(scheme.1), Some(scheme.2));
    spec.core.name = Some("link".into());
    spec.core.role = (end != End::Tagger).then_some(Role::Verifier);
    spec.core.width = Some(width);
    spec.core.cut_through = Some(end == End::CutThrough);
    spec.build().unwrap()
}

/// The same core with `--ethernet`.
fn ethernet(design: FrameDesign) -> FrameDesign {
    let mut spec = design.spec();
    spec.scheme.ethernet = Some(true);
    spec.build().unwrap()
}

/// The same core with `--registers`.
fn with_registers(design: FrameDesign) -> FrameDesign {
    let mut spec = design.spec();
    spec.core.registers = Some(true);
    spec.build().unwrap()
}

const SMALL: &str = "m = 4; r = 2; M = 9; l = 5";
const MATRIX: &str = "generator = ['1101000', '0110100', '0011010']; l = 3";

/// Every combination of options on a small code and a matrix, and then the corners of the sizes.
fn designs() -> Vec<Design> {
    let mut designs = Vec::new();
    for role in ["role = 'tagger'", "role = 'verifier'"] {
        for arch in ["arch = 'direct'", "arch = 'pipeline'", "codeword = true"] {
            for lanes in ["", "lanes = 1", "lanes = 2"] {
                for (scheme, rule, key) in [
                    (SMALL, "subset", "positions"),
                    (SMALL, "subset", "mask"),
                    (SMALL, "independent", "positions"),
                    (MATRIX, "subset", "mask"),
                    (MATRIX, "independent", "positions"),
                ] {
                    let scheme = format!("{scheme}; selection = '{rule}'");
                    let core = format!("{role}; {arch}; {lanes}; key_format = '{key}'");
                    designs.push(design(&scheme, &core));
                }
            }
        }
        designs.push(design("m = 1; r = 1; l = 1", role));
        designs.push(design("m = 70; r = 2; M = 130; l = 66", &format!("{role}; lanes = 7")));
    }
    designs
}

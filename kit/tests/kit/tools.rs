//! The template, the FuseSoC file, the vectors and the C.

use rmauth_golden::{Bits, KeySource, parse_vectors};
use rmauth_hdl::AnyDesign;

use crate::folder::Folder;
use crate::{End, MATRIX, SMALL, design, frame_design};

/// Three cores for one folder. YAML would read the second's name as `true`.
fn trio() -> [AnyDesign; 3] {
    [
        design(SMALL, "name = 'tx'; codeword = true").into(),
        design(MATRIX, "name = 'on'; role = 'verifier'").into(),
        frame_design((KeySource::Pads, 20, 16), 16, End::Buffering).into(),
    ]
}

#[test]
fn the_templates_of_several_cores_fit_in_one_module() {
    let folder = Folder::with(&trio().each_ref());
    let top = "`timescale 1ns / 1ps\n`default_nettype none\nmodule top (input wire clk, input wire rst);\n\
        `include \"tx_kit/tx_instance.vh\"\n`include \"on_kit/on_instance.vh\"\n\
        `include \"link_kit/link_instance.vh\"\nendmodule\n";
    folder.write("top.v", top);
    assert_eq!(folder.run("iverilog -g2005 -Wall -s top -o top *.v"), Ok(String::new()));
    // Verilator also reports a port that is left out.
    assert_eq!(folder.run("verilator --lint-only --top-module top *.v"), Ok(String::new()));
}

#[test]
fn a_core_lints_in_a_design_with_or_without_a_timescale_in_either_order() {
    let [word, _, frame] = trio();
    let folder = Folder::with(&[&word, &frame]);
    for name in ["tx", "link"] {
        for timescale in ["`timescale 1ns / 1ps", "`timescale 1ps / 1ps", ""] {
            let instance = folder.read(&format!("{name}_kit/{name}_instance.vh"));
            let top = format!("{timescale}\nmodule top (input clk, rst);\n{instance}endmodule\n");
            folder.write("top.v", &top);
            for files in [format!("{name}.v top.v"), format!("top.v {name}.v")] {
                let printed =
                    folder.run(&format!("verilator --lint-only --top-module top {files}"));
                assert_eq!(printed, Ok(String::new()), "{files} with {timescale:?}");
            }
        }
    }
}

#[test]
fn fusesoc_lints_and_simulates_and_fails_on_a_broken_core() {
    let cores = trio();
    let folder = Folder::with(&cores.each_ref());
    // An empty configuration keeps the user's own libraries out.
    folder.write("fusesoc.conf", "[main]\ncache_root = cache\n");
    let fusesoc = |target: &str, core: &str| {
        folder.run(&format!(
            "fusesoc --config fusesoc.conf --cores-root . run --target {target} {core}"
        ))
    };
    for core in ["on", "link"] {
        assert!(fusesoc("lint", core).unwrap().contains("verilator"));
        assert!(fusesoc("sim", core).unwrap().contains("PASS: "));
    }
    folder.break_core(&cores[0], "m_axis_tag_tdata", "0");
    assert!(fusesoc("lint", "tx").unwrap_err().contains("UNUSED"));
    assert!(fusesoc("sim", "tx").unwrap_err().contains("FAIL"));
}

/// A value as the C takes and gives it: whole bytes in hexadecimal.
fn bytes(value: &Bits) -> String {
    let digits = 2 * value.width().div_ceil(8);
    format!("{:0>digits$}", format!("{value:x}"))
}

/// The tags that the C gives for the file `input`.
fn tag_lines(folder: &Folder) -> Result<String, String> {
    folder.write("main.c", include_str!("tag_lines.c"));
    folder.run(
        "cc -std=c99 -Wall -Wextra -Werror -Ilink_kit main.c link_kit/link.c && ./a.out < input",
    )
}

#[test]
fn the_c_gives_the_golden_models_tags_for_the_vectors() {
    for scheme in [SMALL, MATRIX, "m = 70; r = 2; M = 130; l = 66; selection = 'independent'"] {
        let design = design(scheme, "name = 'link'; lanes = 1");
        let folder = Folder::with(&[&design]);
        let vectors = parse_vectors(design.scheme(), &folder.read("link_kit/vectors.csv")).unwrap();
        assert_eq!(vectors.len(), 48);
        let (mut input, mut tags) = (String::new(), String::new());
        for row in vectors {
            let tag = row.key.tag(&row.pad, &row.source).unwrap();
            assert_eq!(row.tag.as_ref(), Some(&tag));
            input.extend(row.key.positions().iter().chain([&row.pad, &row.source]).map(bytes));
            tags += &(bytes(&tag) + "\n");
        }
        folder.write("input", &input);
        assert_eq!(tag_lines(&folder), Ok(tags));
    }
}

#[test]
fn the_c_takes_bytes_in_the_order_that_the_kit_states() {
    let design = design("m = 16; r = 1; l = 16; selection = 'independent'", "name = 'link'");
    let folder = Folder::with(&[&design]);
    assert!(folder.read("link_kit/link.h").contains("LAST byte is tdata[7:0]"));
    let sheet = folder.read("link_kit/datasheet.md");
    assert!(sheet.contains("`48 69` then arrive as `16'h6948`, which is `{0x69, 0x48}` to the C"));

    // An AXI master that sends 48 69 to the core under this key, with a zero pad, gets fd 3b back.
    let key: String = (1..=16).map(|i| format!("{:04x}", 4099 * i % 65536)).collect();
    folder.write("input", format!("{key} 0000 6948"));
    assert_eq!(tag_lines(&folder), Ok("3bfd\n".into()));
}

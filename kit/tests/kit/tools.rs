//! The template, the FuseSoC file, the vectors and the C.

use rmauth_golden::{Bits, parse_vectors};
use rmauth_hdl::Design;

use crate::folder::Folder;
use crate::{MATRIX, SMALL, design};

/// Two cores for one folder. YAML would read the second's name as `true`.
fn pair() -> [Design; 2] {
    [
        design(SMALL, "name = 'tx'; codeword = true"),
        design(MATRIX, "name = 'on'; role = 'verifier'"),
    ]
}

#[test]
fn two_templates_fit_in_one_module() {
    let folder = Folder::with(&pair().each_ref());
    let top = "`default_nettype none\nmodule top (input wire clk, input wire rst);\n\
        `include \"tx_kit/tx_instance.vh\"\n`include \"on_kit/on_instance.vh\"\nendmodule\n";
    folder.write("top.v", top);
    assert_eq!(folder.run("iverilog -g2005 -Wall -s top -o top *.v"), Ok(String::new()));
    // Verilator also reports a port that is left out.
    assert_eq!(folder.run("verilator --lint-only --top-module top *.v"), Ok(String::new()));
}

#[test]
fn fusesoc_lints_and_simulates_and_fails_on_a_broken_core() {
    let [tagger, verifier] = pair();
    let folder = Folder::with(&[&tagger, &verifier]);
    // An empty configuration keeps the user's own libraries out.
    folder.write("fusesoc.conf", "[main]\ncache_root = cache\n");
    let fusesoc = |target: &str, core: &str| {
        folder.run(&format!(
            "fusesoc --config fusesoc.conf --cores-root . run --target {target} {core}"
        ))
    };
    for core in ["tx", "on"] {
        assert!(fusesoc("lint", core).unwrap().contains("verilator"));
        assert!(fusesoc("sim", core).unwrap().contains("PASS: 48 messages"));
    }
    folder.break_core(&tagger, "m_axis_tag_tdata", "0");
    assert!(fusesoc("lint", "tx").unwrap_err().contains("UNUSED"));
    assert!(fusesoc("sim", "tx").unwrap_err().contains("FAIL"));
}

/// A value as the C takes and gives it: whole bytes in hexadecimal.
fn bytes(value: &Bits) -> String {
    let digits = 2 * value.width().div_ceil(8);
    format!("{:0>digits$}", format!("{value:x}"))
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
        folder.write("main.c", include_str!("tag_lines.c"));
        let compile = "cc -std=c99 -Wall -Wextra -Werror -Ilink_kit main.c link_kit/link.c";
        assert_eq!(folder.run(&format!("{compile} && ./a.out < input")), Ok(tags));
    }
}

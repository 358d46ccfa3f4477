//! What the datasheet and its diagram say.

use std::collections::HashMap;

use rmauth_hdl::Design;

use crate::{MATRIX, SMALL, design, designs};

/// The datasheet and its diagram.
fn documents(design: &Design) -> [String; 2] {
    let mut files: HashMap<_, _> = rmauth_kit::files(design).unwrap().into_iter().collect();
    ["datasheet.md", "timing.svg"].map(|it| files.remove(&format!("rmauth_core_kit/{it}")).unwrap())
}

#[test]
fn every_port_is_there_and_the_simulated_latency_is_the_stated_one() {
    for design in designs() {
        let ([sheet, diagram], flags) = (documents(&design), design.flags());
        for port in design.core().unwrap().ports() {
            assert!(diagram.contains(&format!(">{}<", port.name)), "{flags}: {}", port.name);
            let name = port.name.trim_end_matches("_tdata");
            let way = if port.is_input { "in" } else { "out" };
            let is_handshake = ["_tvalid", "_tready", "_tlast"].iter().any(|it| name.ends_with(it));
            let row = format!("| `{name}` | {way} | {} |", port.width);
            assert!(is_handshake || sheet.contains(&row), "{flags}: {row}");
        }
        let latency = design.latency();
        assert!(sheet.contains(&format!("| Latency | {latency} clocks")), "{flags}");
        assert!(diagram.contains(&format!(">latency {latency}<")), "{flags}");
    }
}

#[test]
fn a_long_key_and_slow_messages_do_not_widen_the_diagram() {
    let [_, diagram] =
        documents(&design("m = 10; r = 3; l = 100", "lanes = 1; key_format = 'mask'"));
    assert!(diagram.contains(">k1023<") && diagram.contains(">t3<"));
    assert!(diagram.matches("class=\"grid\"").count() < 50);
}

#[test]
fn it_warns_of_what_is_weak_and_always_of_pad_reuse() {
    for (scheme, figure, is_weak, is_subset) in [
        (
            "m = 5; r = 1; M = 4; l = 3",
            "P_S: 12/31 = 2^-1.37** if one was (exact, by formula)",
            true,
            true,
        ),
        (&format!("{SMALL}; selection = 'independent'"), "P_S: 243/1024", true, false),
        (MATRIX, "(exact, by a count)", true, true),
        ("m = 8; r = 1; l = 32; selection = 'independent'", "P_S: 2^-32", false, false),
    ] {
        let [sheet, _] = documents(&design(scheme, ""));
        assert!(sheet.contains(figure) && sheet.contains("Use every pad once"), "{sheet}");
        assert_eq!(sheet.contains("**Warning:** forgery is easy"), is_weak, "{sheet}");
        assert_eq!(sheet.contains("`subset` rule is weak"), is_subset, "{sheet}");
    }
}

#[test]
fn a_code_too_large_to_count_promises_nothing() {
    let row = |one: usize| format!("'{:064b}'", 1u64 << one);
    let rows: Vec<String> = (0..40).map(row).collect();
    let [sheet, _] = documents(&design(&format!("generator = [{}]; l = 2", rows.join(",")), ""));
    assert!(
        sheet.contains("**P_S: unknown** if one was.") && sheet.contains("nothing is guaranteed")
    );
}

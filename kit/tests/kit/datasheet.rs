//! What the datasheet and its diagram say.

use std::collections::HashMap;

use rmauth_hdl::AnyDesign;

use crate::{MATRIX, SMALL, design, designs};

/// The datasheet and its diagram.
pub(crate) fn documents(design: &AnyDesign) -> [String; 2] {
    let mut files: HashMap<_, _> = rmauth_kit::files_of(design).unwrap().into_iter().collect();
    let folder = format!("{}_kit", design.name());
    ["datasheet.md", "timing.svg"].map(|it| files.remove(&format!("{folder}/{it}")).unwrap())
}

/// Gives the [`documents`] back.
pub(crate) fn assert_every_port_is_there(design: &AnyDesign) -> [String; 2] {
    let ([sheet, diagram], flags) = (documents(design), design.flags());
    for port in design.core().unwrap().ports() {
        let is_bus_read = port.name.starts_with("s_axil_ar") || port.name.starts_with("s_axil_r");
        assert_eq!(
            diagram.contains(&format!(">{}<", port.name)),
            !is_bus_read,
            "{flags}: {}",
            port.name
        );
        let way = if port.is_input { "in" } else { "out" };
        let text = match port.name.rsplit_once("_t") {
            _ if port.name.starts_with("s_axil_") => "| `s_axil_*` |".into(),
            Some((_, signal)) if signal != "data" => format!("`_t{signal}`"),
            _ => format!("| `{}` | {way} | {} |", port.name.trim_end_matches("_tdata"), port.width),
        };
        assert!(sheet.contains(&text), "{flags}: {text}");
    }
    [sheet, diagram]
}

#[test]
fn every_port_is_there_and_the_simulated_latency_is_the_stated_one() {
    for design in designs() {
        let (latency, flags) = (design.latency(), design.flags());
        let [sheet, diagram] = assert_every_port_is_there(&design.into());
        assert!(sheet.contains(&format!("| Latency | {latency} clocks")), "{flags}");
        assert!(diagram.contains(&format!(">latency {latency}<")), "{flags}");
    }
}

#[test]
fn a_long_key_and_slow_messages_do_not_widen_the_diagram() {
    let [_, diagram] =
        documents(&design("m = 10; r = 3; l = 100", "lanes = 1; key_format = 'mask'").into());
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
        let [sheet, _] = documents(&design(scheme, "").into());
        assert!(sheet.contains(figure) && sheet.contains("Use every pad once"), "{sheet}");
        assert!(sheet.contains("Reset the streams' senders and readers with the core"), "{sheet}");
        assert_eq!(sheet.contains("**Warning:** forgery is easy"), is_weak, "{sheet}");
        assert_eq!(sheet.contains("`subset` rule is weak"), is_subset, "{sheet}");
    }
}

#[test]
fn a_code_too_large_to_count_promises_nothing() {
    let row = |one: usize| format!("'{:064b}'", 1u64 << one);
    let rows: Vec<String> = (0..40).map(row).collect();
    let [sheet, _] =
        documents(&design(&format!("generator = [{}]; l = 2", rows.join(",")), "").into());
    assert!(
        sheet.contains("**P_S: unknown** if one was.") && sheet.contains("nothing is guaranteed")
    );
}

#[test]
fn a_bound_from_stated_weights_is_not_called_proven() {
    let matrix = std::fs::read_to_string("../examples/codes/dual-bch-1023-40.txt").unwrap();
    let rows = rmauth_golden::parse_matrix(&matrix).unwrap();
    let rows = rmauth_golden::Code::from_rows(rows).unwrap().spec().generator.unwrap();
    let scheme = format!("generator = {rows:?}; min_weight = 416; max_weight = 608; l = 2");
    let [sheet, _] = documents(&design(&scheme, "arch = 'direct'").into());
    assert!(sheet.contains("(a bound, if the stated weights are true)"), "{sheet}");
}

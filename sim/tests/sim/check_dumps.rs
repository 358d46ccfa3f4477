//! What IEEE 1364 lets a dump do besides list values: pause, stop, and leave a timestamp unclear.

use std::fs;

use crate::check::{check, code, sample};
use crate::replay::Folder;

#[test]
fn a_paused_or_stopped_icarus_dump_is_named_and_blames_no_core() {
    let (design, outcome, vcd) = sample();
    let folder = Folder::new();
    folder.prepare(&design, &design.core().unwrap().verilog(), &vcd, "dump.vcd");
    let bench = fs::read_to_string(folder.path("tb.v")).unwrap();
    let pause = "paused by $dumpoff at 3002000 ps";
    for (tasks, format, symptom) in [
        ("#3002 $dumpoff; #500 $dumpon;", "-vcd", Some(pause)),
        ("#3002 $dumpoff; #500 $dumpon;", "-fst", Some(pause)),
        ("#3002 $dumpoff;", "-vcd", Some(pause)),
        ("$dumplimit(20000);", "-vcd", Some("stopped at the dump file limit")),
        ("#1 $dumpoff; #1 $dumpon;", "-vcd", None),
        ("#3002 $dumpoff; $dumpon; #10 $dumpall;", "-vcd", None),
    ] {
        folder.write("tb.v", bench.replace("(2, tb);", &format!("(2, tb); {tasks}")));
        folder.tool("iverilog", &["-o", "tb", "tb.v", "core.v"]);
        folder.tool("vvp", &["-n", "tb", format]);
        match (folder.check("dump.vcd", &design), symptom) {
            (Ok(found), None) => assert_eq!(found, outcome, "{tasks}"),
            (Err(why), Some(symptom)) => assert!(why.to_string().contains(symptom), "{why}"),
            (found, _) => panic!("{tasks}: {found:?}"),
        }
    }
}

#[test]
fn a_clock_that_rises_from_x_has_an_edge() {
    let (design, outcome, vcd) = sample();
    let clk = code(&vcd, "clk");
    let from_x = vcd.replacen(&format!("\n0{clk}\n"), &format!("\nx{clk}\n"), 1);
    assert_ne!(from_x, vcd);
    assert_eq!(check(&design, from_x), Ok(outcome));
}

#[test]
fn the_last_change_in_a_timestamp_counts() {
    let (design, outcome, vcd) = sample();
    let (clk, rst) = (code(&vcd, "clk"), code(&vcd, "rst"));
    let rise = format!("\n1{clk}\n");
    let bouncing = vcd.replace(&rise, &format!("\n1{clk} 0{clk} 1{clk}\n"));
    assert_eq!(check(&design, bouncing).as_ref(), Ok(&outcome));
    let glitch = vcd.replace("#505\n", &format!("#505\n1{rst}\n#505\n0{rst}\n"));
    assert_ne!(glitch, vcd);
    assert_eq!(check(&design, glitch), Ok(outcome));
}

/// Whatever a failure seems to be, it tells of a clock whose edges the dump may hide.
#[test]
fn a_clock_that_pulses_within_a_timestamp_is_named() {
    let (design, _, vcd) = sample();
    let clk = code(&vcd, "clk");
    let (rise, fall) = (format!("\n1{clk}\n"), format!("\n0{clk}\n"));
    let (high_pulse, low_pulse) = (format!("\n1{clk}{fall}"), format!("\n0{clk}{rise}"));
    let after_edges = |edges: usize, edit: &dyn Fn(&str) -> String| {
        let (start, _) = vcd.match_indices(&rise).nth(edges).unwrap();
        let (shown, hidden) = vcd.split_at(start + rise.len());
        format!("{shown}{}", edit(hidden))
    };
    let stays_high = |rest: &str| rest.replace(&fall, "\n").replace(&rise, &low_pulse);
    for dump in [
        vcd.replace(&rise, &high_pulse),
        after_edges(0, &stays_high),
        after_edges(3, &stays_high),
        after_edges(0, &|rest| rest.replace(&rise, &high_pulse)),
    ] {
        let problem = check(&design, dump).unwrap().violation.unwrap().problem;
        assert!(problem.contains("clk changes more than once in the timestamp"), "{problem}");
    }
    let stopped = after_edges(0, &|rest| rest.replace(&fall, "\n"));
    let problem = check(&design, stopped).unwrap().violation.unwrap().problem;
    assert!(problem.contains("clk rises only once"), "{problem}");
}

#[test]
fn a_failure_tells_of_inputs_that_change_on_the_edge() {
    let (design, _, vcd) = sample();
    let loaded = code(&vcd, "key_loaded");
    let broken = vcd.replace(&format!("\n1{loaded}\n"), "\n");
    let problem = |vcd: &str| check(&design, vcd).unwrap().violation.unwrap().problem;
    assert!(!problem(&broken).contains("timestamp"));
    assert!(problem(&broken.replacen("rmauth", "other", 1)).contains("before it raises the clock"));
}

#[test]
fn an_extended_dump_reads_the_same() {
    let (design, outcome, vcd) = sample();
    let (header, body) = vcd.split_once("$enddefinitions $end").unwrap();
    let extend = |line: &str| {
        let (digits, code) = match line.strip_prefix('b') {
            Some(vector) => vector.split_once(' ').unwrap(),
            None if line.starts_with(['0', '1']) => line.split_at(1),
            None => return line.replace("$dumpvars", "$dumpports") + "\n",
        };
        format!("p{} 6 0 {code}\n", digits.replace('0', "D").replace('1', "H"))
    };
    let header = header.replace("wire 4 ", "port [3:0] ").replace("wire ", "port ");
    let body: String = body.lines().map(extend).collect();
    let extended = format!("{header}$enddefinitions $end{body}$vcdclose #99999 $end\n");
    assert_eq!(check(&design, extended), Ok(outcome));
}

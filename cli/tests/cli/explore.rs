//! `explore`, on goals small enough to place in seconds.

use insta::assert_snapshot;
use serde_json::Value;

use crate::runner::{Sandbox, run};

const SMALL: &str = "explore -M 6 --max-forgery 2^-4 --device hx1k --out out --max-placements 3";

fn costs(point: &Value) -> [f64; 4] {
    let get = |field: &str| point[field].as_f64().unwrap();
    [get("cells"), get("rams"), -get("tags_per_second"), get("key_bits")]
}

fn beats(ours: &Value, theirs: &Value) -> bool {
    let (ours, theirs) = (costs(ours), costs(theirs));
    ours != theirs && ours.iter().zip(theirs).all(|(ours, theirs)| *ours <= theirs)
}

fn list<'a>(report: &'a Value, name: &str) -> &'a [Value] {
    report[name].as_array().unwrap()
}

#[test]
fn estimates_are_marked_and_need_no_tool() {
    let sandbox = Sandbox::new();
    let command = "explore --source-bits 16 --max-forgery 2^-16 --device hx1k --estimate-only";
    assert_snapshot!(sandbox.run_with_tool(command, "YOSYS", "exit 1").ok());
    let plot = sandbox.read("rmauth-explore/front.svg");
    assert!(plot.contains("estimate") && !plot.contains("placed"), "{plot}");
}

#[test]
fn every_design_just_meets_the_target_and_none_beats_another() {
    for (bound, log2) in [("2^-32", -32.0), ("1e-9", -29.897), ("1/1000", -9.965)] {
        let command =
            format!("explore -M 64 --max-forgery {bound} --device up5k --estimate-only --json");
        let report = run(&command).json();
        let front = list(&report, "front");
        assert!(front.len() > 2, "{report}");
        for point in front {
            let reached = point["p_substitution"]["log2"].as_f64().unwrap();
            let each_bit = reached / point["pad_bits"].as_f64().unwrap();
            assert!(reached <= log2 && reached - each_bit > log2, "{point}");
            assert!(!front.iter().any(|other| beats(other, point)), "{point}");
        }
    }
}

#[test]
fn placed_figures_are_builds_and_an_interrupted_search_resumes() {
    let (sandbox, command) = (Sandbox::new(), format!("{SMALL} --json"));
    let first = sandbox.run(&command).json();
    let (front, beaten) = (list(&first, "front"), list(&first, "beaten"));
    assert_eq!((front.len() + beaten.len(), &first["reused"]), (3, &0.into()));
    assert!(front.iter().all(|point| point["estimate"] == false));
    assert!(beaten.iter().all(|point| front.iter().any(|other| beats(other, point))));
    assert!(list(&first, "unplaced").iter().all(|point| point["estimate"] == true));
    assert!(sandbox.read("out/front.svg").contains("placed"));

    let flags = front[0]["flags"].as_str().unwrap();
    let built = sandbox.run(&format!("build {flags} --device hx1k --out one --json")).json();
    assert_eq!((&built["cells"]["used"], &built["mhz"]), (&front[0]["cells"], &front[0]["mhz"]));

    let placement = std::fs::read_dir(sandbox.path("out/placements")).unwrap().next().unwrap();
    std::fs::write(placement.unwrap().path().join("result.json"), "{\"placed\":{\"ce").unwrap();
    let resumed = sandbox.run(&command).json();
    assert_eq!((&resumed["reused"], &resumed["front"]), (&2.into(), &first["front"]));
    assert!(sandbox.run(SMALL).ok().contains("from the cache: 3"));

    sandbox
        .run_with_tool(SMALL, "YOSYS", "echo ERROR: a new version ran; exit 1")
        .fails(3, "a new version");
}

#[test]
fn estimates_stay_near_the_placed_sizes() {
    let sandbox = Sandbox::new();
    let command = "explore -M 24 --max-forgery 2^-12 --device hx1k --estimate-only --json";
    let report = sandbox.run(command).json();
    let front = list(&report, "front");
    for point in [&front[0], &front[front.len() / 2], &front[front.len() - 1]] {
        let flags = point["flags"].as_str().unwrap();
        let built = sandbox.run(&format!("build {flags} --device hx8k --out out --json")).json();
        let ratio = costs(point)[0] / built["cells"]["used"].as_f64().unwrap();
        assert!((0.7..1.4).contains(&ratio), "{point} took {}", built["cells"]);
        assert_eq!(point["rams"], built["rams"]["used"], "{flags}");
    }
}

#[test]
fn when_nothing_fits_the_closest_is_named() {
    let too_large = run("explore -M 256 --max-forgery 2^-256 --device hx1k");
    assert_snapshot!(too_large.fails(1, "no design reaches 2^-256 on the hx1k").stdout);
    let too_strong = run("explore -M 64 --max-forgery 2^-600 --device hx8k");
    assert!(too_strong.fails(1, "no design").stdout.contains("P_S = 2^-512"), "{too_strong:?}");
}

#[test]
fn a_placement_overrules_a_hopeful_estimate() {
    let full = "echo 'Info: ICESTORM_LC: 1300/ 1280 101%'; echo ERROR: full; exit 1";
    let crowded = Sandbox::new().run_with_tool(SMALL, "NEXTPNR_ICE40", full);
    assert!(crowded.fails(1, "no design").stdout.contains("needs 1300 logic cells"), "{crowded:?}");
}

#[test]
fn an_endless_placement_is_given_up_until_more_time_is_allowed() {
    let sandbox = Sandbox::new();
    let search = |seconds: u32| {
        let goal = "explore -M 1 --max-forgery 0.5 --device hx1k --max-placements 1 --json";
        let command = format!("{goal} --time-limit {seconds}");
        let run = sandbox.run_with_tool(&command, "NEXTPNR_ICE40", "exec sleep 600");
        serde_json::from_str::<Value>(&run.fails(1, "no design").stdout).unwrap()
    };
    assert_eq!(search(1)["failed"][0]["reason"], "nextpnr did not finish within 1 s");
    assert_eq!(search(1)["reused"], 1);
    assert_eq!(search(2)["reused"], 0);
}

#[test]
fn frame_cores_carry_the_rate_with_the_shortest_tag_that_will_do() {
    let front = |flags: &str| {
        let report = run(&format!("explore {flags} --estimate-only --json")).json();
        list(&report, "front").to_vec()
    };
    let has = |point: &Value, flags: &str| point["flags"].as_str().unwrap().contains(flags);
    let mbps = |point: &Value| point["mbps"].as_f64().unwrap();

    let long = front("--mbps 2000 --device hx8k");
    assert!(long.iter().all(|it| mbps(it) >= 2000.0 && has(it, "-l 64") && !has(it, "--width 8")));
    assert!(["ascon", "grain", "pads"].iter().all(|source| long.iter().any(|it| has(it, source))));

    let ethernet = front("--ethernet --max-bytes 64 --device hx8k");
    assert!(ethernet.iter().all(|it| has(it, "--ethernet") && !has(it, "grain")));
    assert!(ethernet.iter().any(|it| has(it, "ascon") && it["pad_bits"] == 0), "{ethernet:?}");

    // The number and the tag go on the link too: 64 bytes of 80.
    let short = front("--frames pads --payload-bytes 64 --device ecp5-25k");
    let bits_a_clock = mbps(&short[0]) / short[0]["mhz"].as_f64().unwrap();
    assert!(has(&short[0], "--width 8") && (6.2..=6.4).contains(&bits_a_clock), "{short:?}");

    let strong = front("--mbps 1 --max-forgery 2^-65 --device hx8k");
    assert!(!strong.is_empty() && strong.iter().all(|it| has(it, "pads") && has(it, "-l 72")));
}

#[test]
fn a_rate_beyond_the_device_names_a_faster_one() {
    let slow = run("explore --mbps 8000 --device up5k --estimate-only");
    let advice = &slow.fails(1, "no design carries 8000 Mb/s of frames on the up5k").stdout;
    assert!(advice.contains("--device hx8k") && advice.contains("--width 64"), "{advice}");
    let slow = run("explore --mbps 10000 --frames ascon --device ecp5-25k --estimate-only");
    let advice = &slow.fails(1, "on the ecp5-25k at speed grade 6").stdout;
    assert!(advice.contains("fast enough with --speed 8"), "{advice}");
    let strong = run("explore --mbps 1 --max-forgery 2^-129 --device hx8k");
    assert!(strong.fails(1, "no design").stdout.contains("No tag"), "{strong:?}");
}

#[test]
fn a_frame_cores_placement_decides_whether_it_is_fast_enough() {
    let sandbox = Sandbox::new();
    let goal = "explore --frames pads --max-bytes 16 --max-forgery 2^-8 --device hx1k --json";
    let estimate = sandbox.run(&format!("{goal} --estimate-only")).json()["front"][0].clone();
    let placed = sandbox.run(&format!("{goal} --max-placements 1")).json()["front"][0].clone();
    assert_eq!((&placed["estimate"], &placed["rams"]), (&false.into(), &estimate["rams"]));
    assert!((0.7..1.4).contains(&(costs(&estimate)[0] / costs(&placed)[0])), "{estimate} {placed}");

    let more = placed["mbps"].as_f64().unwrap() + 1.0;
    let missed = sandbox.run(&format!("{goal} --max-placements 1 --mbps {more}"));
    let report: Value = serde_json::from_str(&missed.fails(1, "no design").stdout).unwrap();
    assert!(report["failed"][0]["reason"].as_str().unwrap().contains("carries only"), "{report}");
    assert_eq!(report["reused"], 1);
}

#[test]
fn bad_goals_are_refused() {
    for (flags, message) in [
        ("-M 64 --max-forgery 32 --device up5k", "such as 2^-32"),
        ("-M 64 --max-forgery 0 --device up5k", "above 0 and below 1"),
        ("-M 0 --max-forgery 2^-8 --device up5k", "use 1 to 4096"),
        ("-M 64 --device up5k", "--max-forgery"),
        ("--device up5k", "--mbps"),
        ("-M 64 --max-forgery 2^-8 --mbps 10 --device up5k", "cannot be used with"),
        ("--mbps 1G --device up5k", "without a unit"),
        ("--mbps NaN --device up5k", "above 0"),
        ("--mbps 10 --max-bytes 64 --payload-bytes 65 --device up5k", "65"),
        ("--ethernet --frames grain --device up5k", "cannot keep up with the wire"),
        ("--mbps 10 --device ecp5-um5g-25k --speed 6", "use 8"),
        ("--mbps 10 --cut-through --device up5k", "needs --role verifier"),
    ] {
        run(&format!("explore {flags}")).fails(2, message);
    }
}

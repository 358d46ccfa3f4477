//! `check` on frame cores.

use crate::runner::Sandbox;

const PADS: &str = "--frames pads --max-bytes 20 -l 32";

/// The trace with the first port overridden in each time step, from its digits and the others' joined.
fn edited(vcd: &str, ports: &[&str], edit: impl Fn(&str, &str) -> String) -> String {
    let code = |name: &&str| {
        let declaration = vcd.lines().find(|line| line.contains(&format!(" {name} "))).unwrap();
        declaration.split_whitespace().nth(3).unwrap()
    };
    let codes: Vec<&str> = ports.iter().map(code).collect();
    let (mut values, mut text) = (vec![""; ports.len()], String::new());
    for line in vcd.lines() {
        if line.starts_with('#') && !values[0].is_empty() {
            text += &format!("b{} {}\n", edit(values[0], &values[1..].concat()), codes[0]);
        }
        let vector = line.strip_prefix('b').and_then(|it| it.split_once(' '));
        let (digits, code) = vector.or(line.split_at_checked(1)).unwrap_or_default();
        if let Some(index) = codes.iter().position(|it| *it == code && digits != "#") {
            values[index] = digits;
        }
        text += &format!("{line}\n");
    }
    text
}

#[test]
fn the_role_and_width_are_read_off_the_ports() {
    let sandbox = Sandbox::new();
    for (scheme, core) in
        [("--frames grain --max-bytes 20", "--width 16"), (PADS, "--role verifier --width 32")]
    {
        let simulated =
            sandbox.run(&format!("sim {scheme} {core} --cycles 3000 --vcd a.vcd --json")).json();
        let checked = sandbox.run(&format!("check a.vcd {scheme} --json"));
        assert_eq!(checked.json()["counts"], simulated["counts"]);
        assert_eq!(checked.stderr.contains("can be guessed"), scheme == PADS);
    }
    for (design, message) in [
        ("--preset demo", "is a frame core"),
        ("--frames grain --width 8", "asks for pads"),
        ("--frames pads", "s_axis_pad_tdata has 32 bits"),
        ("--frames pads -l 32 --role tagger", "is a verifier"),
    ] {
        sandbox.run(&format!("check a.vcd {design}")).fails(2, message);
    }
}

#[test]
fn x_is_allowed_only_where_the_core_does_not_look() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("sim {PADS} --width 16 --cycles 3000 --vcd a.vcd")).ok();
    let vcd = sandbox.read("a.vcd");
    let check = |ports: &[&str], edit: &dyn Fn(&str, &str) -> String| {
        sandbox.write("b.vcd", edited(&vcd, ports, edit));
        sandbox.run(&format!("check b.vcd {PADS}"))
    };
    let x_when = |level: &'static str| {
        move |own: &str, other: &str| if other == level { "x".to_owned() } else { own.into() }
    };
    let user = &["s_axis_frame_tuser", "s_axis_frame_tlast"];
    check(user, &x_when("0")).ok();
    check(user, &x_when("1")).fails(1, "s_axis_frame_tuser is X or Z");
    check(&["s_axis_pad_tdata", "s_axis_pad_tuser"], &x_when("1")).ok();
    let data = &["s_axis_frame_tdata", "s_axis_frame_tkeep", "s_axis_frame_tlast"];
    check(data, &x_when("111")).fails(1, "s_axis_frame_tdata is X or Z");
    check(data, &|own, it| if it == "011" { format!("x{}", &own[8..]) } else { own.into() }).ok();
    check(&["m_axis_frame_tdata"], &|_, _| "0".into()).fails(1, "m_axis_frame_tdata");
}

#[test]
fn a_scheme_that_the_ports_contradict_is_refused_with_the_flag_that_is_missing() {
    let sandbox = Sandbox::new();
    let core = "--frames ascon --ethernet --max-bytes 60 --role verifier";
    sandbox.run(&format!("sim {core} --cycles 2000 --vcd a.vcd")).ok();
    sandbox.run("check a.vcd --frames ascon").fails(2, "add --ethernet");
    sandbox.run("check a.vcd --frames pads --ethernet").fails(2, "has no pad ports");
    sandbox.run(&format!("check a.vcd {core} --registers")).fails(2, "irq is missing");
}

//! `prove` on the stages that `--frames ascon`, `--ethernet` and `--registers` put around a core.
//! `prove_random` passes the sound Ascon stage. Each broken core has a fault for each of several properties, since one run shows them all.

use crate::mutant::Mutant;
use crate::prove_frames::{names, proved};

const ASCON: &str = "--frames ascon --max-bytes 1 --width 64";
const ETHERNET: &str = "--frames pads -l 8 --ethernet --max-bytes 60 --width 64";
const REGISTERS: &str = "--frames pads -l 8 --registers --max-bytes 1";

#[test]
fn a_tagger_with_every_stage() {
    let flags = "--frames ascon --ethernet --registers --max-bytes 60 --width 64";
    assert_eq!(
        proved(flags, "progress,count,secrecy,limit,payload"),
        "handshake progress key count stages bus secrecy limit"
    );
}

#[test]
fn an_ethernet_verifier_with_registers() {
    assert_eq!(
        proved(
            "--frames pads -l 8 --ethernet --max-bytes 60 --registers --role verifier",
            "delivery,secrecy,limit,payload"
        ),
        "handshake key overflow order verdict replay stages delivery bus secrecy limit"
    );
}

#[test]
fn a_wrong_rotation_and_a_pad_from_the_wrong_half() {
    let core = Mutant::of(ASCON).edit("else x_0 <=", "y_0[27:0]", "y_0[28:1]");
    core.edit("module", "gives_odd <= wants_odd", "gives_odd <= !wants_odd")
        .breaks("cipher,keystream");
}

#[test]
fn a_stage_that_breaks_its_cores_rules_leaves_nothing_proved() {
    let core = Mutant::of(ASCON).edit("assign m_pad_tvalid", "valid;", "valid || idle;");
    let (run, report) = core.prove("--property count");
    run.fails(1, "the core breaks: stages");
    assert_eq!(names(&report["properties"], "failed"), "stages");
    assert_eq!(names(&report["partial"], "conditional"), "handshake key count");
}

#[test]
fn an_ethernet_verifier_that_overflows_leaks_and_ignores_a_bit_of_the_marker() {
    let core = Mutant::of(&format!("{ETHERNET} --role verifier"));
    let core = core.edit("else overflowed <=", "!fifo_room", "1'b0");
    let core = core.output(
        "m_axis_frame_tdata",
        64,
        "right ^ (s_axis_frame_tvalid && s_axis_frame_tdata[8])",
    );
    let core = core.input("s_axis_frame_tdata", "s_axis_frame_tdata | 64'd1 << 35");
    core.breaks("overflow,delivery,payload");
}

#[test]
fn registers_that_show_a_key_byte_and_pass_the_limit() {
    let seen = "reg [7:0] seen; always @(posedge clk) if (s_axil_wready) seen <= s_axil_wdata;";
    for role in ["tagger", "verifier"] {
        let core = Mutant::of(&format!("{REGISTERS} --role {role}")).add(seen);
        let core = core.output("s_axil_rdata", 32, "right | seen");
        core.edit("assign limit_value", ";", " + 64'd1;").breaks("bus,secrecy,limit");
    }
}

#[test]
fn a_memory_cannot_take_the_name_of_a_port_that_the_checks_read() {
    let own = r"reg [3:0] \core.s_axis_key_tdata [0:1];
        always @(posedge clk) \core.s_axis_key_tdata [rst] <= 0;
        wire [3:0] row = \core.s_axis_key_tdata [rst];";
    Mutant::of(REGISTERS).add(own).run("--property bus").fails(2, "two wires are named");
}

#[test]
fn registers_that_hide_the_keys_status_and_lose_beats() {
    let core = Mutant::of(&format!("{REGISTERS} --role verifier")).add("assign key_loaded = 0;");
    let core = core.edit(" core (\n    .", "(key_loaded)", "()");
    core.edit("assign discards", "? discarding", "? 1'b1").breaks("stages,limit");
}

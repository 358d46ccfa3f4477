//! The self-checking test bench of a frame core.

use rmauth_golden::KeySource::{Ascon, Grain, Pads};
use rmauth_hdl::FrameDesign;

use crate::End::{Buffering, CutThrough, Tagger};
use crate::folder::{BENCH, Folder, assert_fails};
use crate::{ethernet, frame_design, with_registers};

fn assert_passes(design: &FrameDesign) {
    let printed = Folder::with(&[design]).run(BENCH);
    let passes = |it: &String| it.starts_with("PASS: ") && it.lines().count() == 1;
    assert!(printed.as_ref().is_ok_and(passes), "{}: {printed:?}", design.flags());
}

#[test]
fn it_passes_without_a_warning_on_every_kind_of_core() {
    for (scheme, width) in [
        ((Pads, 1, 8), 8),
        ((Pads, 21, 128), 16),
        ((Pads, 13, 40), 32),
        ((Pads, 70, 64), 64),
        ((Grain, 12, 64), 8),
        ((Grain, 33, 64), 16),
        ((Ascon, 40, 64), 32),
    ] {
        for end in [Tagger, Buffering, CutThrough] {
            assert_passes(&frame_design(scheme, width, end));
        }
    }
}

#[test]
fn it_passes_on_ethernet_cores() {
    for (scheme, width) in [((Pads, 60, 24), 8), ((Ascon, 100, 64), 64)] {
        for end in [Tagger, Buffering] {
            assert_passes(&ethernet(frame_design(scheme, width, end)));
        }
    }
}

#[test]
fn it_passes_on_cores_with_registers() {
    for end in [Tagger, Buffering] {
        assert_passes(&with_registers(frame_design((Grain, 12, 64), 8, end)));
        assert_passes(&with_registers(ethernet(frame_design((Pads, 60, 16), 32, end))));
    }
}

#[test]
fn it_fails_on_each_kind_of_broken_core() {
    let tagger = [
        ("m_axis_frame_tdata", "good & ~{m_axis_frame_tlast, 15'b0}", "expected"),
        ("m_axis_frame_tdata", "m_axis_frame_tvalid ? good : 16'bx", "is X"),
        ("m_axis_frame_tkeep", "3", "expected"),
        ("m_axis_frame_tuser", "0", "expected"),
        (
            "m_axis_frame_tvalid",
            "good && !(link_tb.frame_sink.waiting && !m_axis_frame_tready)",
            "left before",
        ),
        ("m_axis_number_tdata", "good[31:0]", "expected"),
        ("key_error", "0", "hangs"),
        ("key_loaded", "good || link_tb.messages_in == link_tb.MESSAGES", "hangs"),
    ];
    let buffering = [
        ("frame_authentic", "good || frame_forged", "is 1100, expected 0100"),
        ("frame_replayed", "0", "expected 0010"),
        ("frame_malformed", "good || key_error", "verdict"),
        ("accepted_number", "good[31:0]", "accepted_number is"),
        ("m_axis_frame_tvalid", "0", "hangs"),
        ("m_axis_frame_tdata", "good ^ 1", "expected"),
    ];
    let cut_through = [
        ("m_axis_frame_tuser", "0", "not as expected"),
        ("m_axis_frame_tuser", "m_axis_frame_tlast", "hangs"),
        ("m_axis_frame_tdata", "m_axis_frame_tlast ? good : ~good", "not as expected"),
    ];
    let design = |end| frame_design((Pads, 12, 16), 16, end);
    assert_fails(&design(Tagger), &tagger);
    assert_fails(&design(Buffering), &buffering);
    assert_fails(&design(CutThrough), &cut_through);
}

#[test]
fn it_fails_on_broken_ethernet_cores() {
    let tagger = [
        ("m_axis_frame_tuser", "0", "not as expected"),
        ("m_axis_frame_tuser", "m_axis_frame_tlast", "not as expected"),
    ];
    let verifier = [
        ("frame_unsealed", "0", "hangs"),
        ("frame_dropped", "0", "hangs"),
        ("s_axis_frame_tready", "!frame_forged", "tready is low"),
    ];
    let design = |end| ethernet(frame_design((Pads, 60, 8), 64, end));
    assert_fails(&design(Tagger), &tagger);
    assert_fails(&design(Buffering), &verifier);
}

#[test]
fn it_fails_on_broken_registers() {
    let faults = [
        ("irq", "0", "hangs"),
        ("s_axil_bresp", "2", "gets an error"),
        ("s_axil_rdata", "s_axil_araddr == 6'h20 ? good + 1 : good", "the counter at address 20"),
        ("s_axil_rdata", "s_axil_araddr == 0 && good[1] ? 1 : good", "STATUS is"),
        ("m_axis_frame_tvalid", "good || irq", "at or above the limit"),
    ];
    assert_fails(&with_registers(frame_design((Pads, 12, 16), 16, Buffering)), &faults);
}

#[test]
fn it_holds_a_core_to_its_stated_rate() {
    for end in [Tagger, Buffering] {
        let folder = Folder::with(&[&frame_design((Pads, 12, 16), 16, end)]);
        let bench = folder.read("link_kit/link_tb.v").replace("CLOCKS = ", "CLOCKS = -1 + ");
        folder.write("link_kit/link_tb.v", &bench);
        let printed = folder.run(BENCH).unwrap_err();
        assert!(printed.contains("not as stated"), "{printed}");
    }
}

/// What `verilator --binary` does, but as one unit of C++, which takes a third of the time.
const VERILATE: &str = "verilator --cc --main --timing --top-module link_tb *.v */*_tb.v \
    && I=$(verilator --getenv VERILATOR_ROOT)/include \
    && cat obj_dir/*.cpp $I/verilated.cpp $I/verilated_timing.cpp $I/verilated_threads.cpp > all.cpp \
    && g++ -std=c++20 -w -DVL_TIME_CONTEXT -I$I -I$I/vltstd -Iobj_dir -pthread all.cpp && ./a.out";

#[test]
fn verilator_passes_and_fails_it_as_icarus_does() {
    let design = with_registers(frame_design((Pads, 12, 16), 16, Buffering));
    let folder = Folder::with(&[&design]);
    folder.break_core(&design, "frame_replayed", "good && $test$plusargs(\"broken\") == 0");
    let [icarus, verilator] = [BENCH, VERILATE].map(|script| folder.run(script).unwrap());
    assert!(icarus.starts_with("PASS") && verilator.starts_with(&icarus), "{verilator}");
    assert!(folder.run("ulimit -c 0; ./a.out +broken").unwrap_err().contains("FAIL"));
}

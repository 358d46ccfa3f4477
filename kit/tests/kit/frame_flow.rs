//! The gap and the FIFO that a datasheet asks for, held against random frames from a source that
//! cannot wait.

use std::collections::VecDeque;

use oorandom::Rand64;
use rmauth_golden::FrameKey;
use rmauth_golden::KeySource::{Ascon, Grain, Pads};
use rmauth_hdl::{FrameDesign, Role};
use rmauth_sim::Stepper;

use crate::End::{Buffering, CutThrough, Tagger};
use crate::datasheet::documents;
use crate::frame_design;

/// What a run showed.
#[derive(Debug, Default)]
struct Seen {
    fifo: usize,
    longest_wait: usize,
    input_pauses: bool,
    output_pauses: bool,
}

fn keyed(design: &FrameDesign, key: &FrameKey) -> Stepper {
    let mut core = Stepper::compiled(&design.core().unwrap()).unwrap();
    core.set_bit("rst", true);
    core.clock();
    core.set_bit("rst", false);
    let mut bytes = VecDeque::from(key.to_bytes().to_vec());
    while !core.bit("key_loaded") {
        core.set_bit("s_axis_key_tvalid", !bytes.is_empty());
        core.set_u64("s_axis_key_tdata", bytes.front().map_or(0, |&byte| byte.into()));
        core.set_bit("s_axis_key_tlast", bytes.len() == 1);
        if core.bit("s_axis_key_tready") {
            bytes.pop_front();
        }
        core.clock();
    }
    core.set_bit("s_axis_key_tvalid", false);
    core.set_bit("m_axis_frame_tready", true);
    core
}

/// Each clock of the wire: a beat and whether it is a frame's last, or nothing.
type Wire = Vec<Option<(Vec<u8>, bool)>>;

fn wire(design: &FrameDesign, key: &FrameKey, gap: usize, most_lost: u64) -> Wire {
    let (mut random, mut wire, mut number) = (Rand64::new(3), Wire::new(), 0);
    for frame in 0..160 {
        let longest = if frame < 60 { design.scheme().max_bytes() } else { 2 };
        let payload = vec![7; 1 + random.rand_range(0..longest as u64) as usize];
        number += random.rand_range(0..most_lost + 1);
        let bytes = match design.role() {
            Role::Tagger => payload,
            Role::Verifier => key.seal(number, 0, &payload).unwrap(),
        };
        number += 1;
        let beats: Vec<&[u8]> = bytes.chunks(design.width() / 8).collect();
        wire.extend(beats.iter().zip(1..).map(|(it, nth)| Some((it.to_vec(), nth == beats.len()))));
        wire.extend(vec![None; gap]);
    }
    wire
}

fn run(design: &FrameDesign, gap: usize, most_lost: u64) -> Seen {
    let scheme = design.scheme();
    let key = FrameKey::from_bytes(scheme, &vec![0x5a; scheme.key_bytes()]).unwrap().starting_at(0);
    let (mut core, mut fifo, mut seen) = (keyed(design, &key), VecDeque::new(), Seen::default());
    let (mut is_inside_input, mut is_inside_output, mut open_requests) = (false, false, 0);
    for (cycle, arrival) in wire(design, &key, gap, most_lost).into_iter().enumerate() {
        fifo.extend(arrival.map(|beat| (cycle, beat)));
        let (arrived, (bytes, is_last)) = fifo.front().cloned().unwrap_or((cycle, (vec![], false)));
        seen.longest_wait = seen.longest_wait.max(cycle - arrived);
        core.set_bit("s_axis_frame_tvalid", !fifo.is_empty());
        core.set_u64("s_axis_frame_tdata", bytes.iter().rfold(0, |it, &b| it << 8 | u64::from(b)));
        core.set_bit("s_axis_frame_tlast", is_last);
        if design.width() > 8 {
            core.set_u64("s_axis_frame_tkeep", (1 << bytes.len()) - 1);
        }
        if scheme.needs_pads() {
            core.set_bit("m_axis_number_tready", true);
            core.set_bit("s_axis_pad_tvalid", open_requests > 0);
            open_requests -= i32::from(open_requests > 0 && core.bit("s_axis_pad_tready"));
            open_requests += i32::from(core.bit("m_axis_number_tvalid"));
        }
        let (is_ready, sends) = (core.bit("s_axis_frame_tready"), core.bit("m_axis_frame_tvalid"));
        seen.input_pauses |= is_inside_input && !is_ready;
        seen.output_pauses |= is_inside_output && !sends;
        if is_ready && fifo.pop_front().is_some() {
            is_inside_input = !is_last;
        }
        if sends {
            is_inside_output = !core.bit("m_axis_frame_tlast");
        }
        seen.fifo = seen.fifo.max(fifo.len());
        core.clock();
    }
    seen
}

#[test]
fn the_stated_gap_and_fifo_are_enough_and_a_shorter_gap_is_not() {
    for (source, width, end) in [
        (Grain, 8, Buffering),
        (Grain, 16, Tagger),
        (Pads, 8, Tagger),
        (Pads, 16, CutThrough),
        (Pads, 64, Buffering),
        (Ascon, 8, Buffering),
        (Ascon, 64, Tagger),
        (Ascon, 64, Buffering),
    ] {
        let design = frame_design((source, 90, 64), width, end);
        let ([sheet, _], flags) = (documents(&design.clone().into()), design.flags());
        let rows = sheet.lines().filter(|it| it.starts_with("  | any") || it.starts_with("  | in"));
        let mut runs = Vec::new();
        for row in rows {
            let cells: Vec<usize> =
                row.split('|').filter_map(|it| it.trim().parse().ok()).collect();
            let (gap, fifo) = (cells[0], cells[1]);
            let losses = if row.contains("any") { &[99, 4][..] } else { &[0] };
            for seen in losses.iter().map(|&most_lost| run(&design, gap, most_lost)) {
                assert!(seen.fifo <= fifo, "{flags}: {row}: {seen:?}");
                runs.push(seen);
            }
            assert!(run(&design, gap - 1, losses[0]).longest_wait > fifo, "{flags}: {row}");
        }
        let says = |words: &str| sheet.contains(words);
        let pauses =
            [runs.iter().any(|it| it.input_pauses), runs.iter().any(|it| it.output_pauses)];
        assert!(!runs.is_empty(), "{flags}");
        assert_eq!(
            pauses,
            ["tready` falls inside a frame", "tvalid` can fall inside"].map(says),
            "{flags}"
        );
    }
}

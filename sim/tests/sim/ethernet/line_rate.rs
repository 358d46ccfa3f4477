//! Line rate, in cycles: a sealed frame of n bytes has the wire for n + 24 byte times.

use rmauth_golden::FrameKey;
use rmauth_hdl::{AnySpec, Role};

use super::{End, key, noise, seal};

const PRESETS: [&str; 2] = ["ethernet-1g", "ethernet-10g"];
/// The FCS, the preamble and the gap.
const WIRE_OVERHEAD_BYTES: usize = 24;
/// The first pads under a key come late, so the first frames are sent at leisure.
const WARM_UP_FRAMES: usize = 2;

fn end(preset: &str, role: Role) -> (End, FrameKey) {
    let Ok(AnySpec::Frame(mut spec)) = AnySpec::preset(preset) else { panic!("no {preset}") };
    spec.core.role = Some(role);
    let design = spec.build().unwrap();
    let (mut end, key) = (End::new(&design), key(&design, 1, 0));
    end.offer_key(&key);
    end.await_key();
    (end, key)
}

fn frames(lengths: impl IntoIterator<Item = usize>) -> Vec<Vec<u8>> {
    lengths.into_iter().zip(0..).map(|(length, seed)| noise(length, seed)).collect()
}

/// Every length. Those that leave the same few byte times to spare come together, so that a
/// shortfall adds up. The shortest, which wait for the cipher, come in long runs.
fn every_length(lanes: usize) -> Vec<Vec<u8>> {
    let mut lengths: Vec<usize> = (1..=1536).collect();
    lengths.extend((60..60 + 2 * lanes).flat_map(|length| vec![length; 75 * lanes]));
    lengths.sort_by_key(|length| (length % lanes, *length));
    frames(lengths)
}

fn sealed(key: &FrameKey, frames: &[Vec<u8>]) -> Vec<Vec<u8>> {
    (0..).zip(frames).map(|(number, frame)| seal(key, number, frame)).collect()
}

/// Plays frames back to back on a wire that never looks at `tready`. Gives the cycle of each one's
/// last beat. The output is stalled in the cycles for which `stalls` says so.
fn play(verifier: &mut End, wire: &[Vec<u8>], stalls: impl Fn(usize) -> bool) -> Vec<usize> {
    let (start, mut ends) = (verifier.cycle, Vec::new());
    let mut byte_time = start * verifier.lanes;
    for frame in wire {
        let pause = (verifier.cycle..byte_time / verifier.lanes).map(|_| None);
        for beat in pause.chain(verifier.beats(frame).map(Some)) {
            verifier.clock(beat, !stalls(verifier.cycle - start));
        }
        ends.push(verifier.cycle - 1);
        byte_time += frame.len() + WIRE_OVERHEAD_BYTES;
    }
    verifier.idle(4000);
    ends
}

#[test]
fn a_tagger_has_each_beat_ready_when_the_wire_wants_it() {
    for preset in PRESETS {
        let (mut tagger, key) = end(preset, Role::Tagger);
        let frames = every_length(tagger.lanes);
        let sealed = sealed(&key, &frames);
        let beats: Vec<_> = frames.iter().flat_map(|frame| tagger.beats(frame)).collect();
        let (mut taken, mut byte_time) = (0, 0);
        for (index, frame) in sealed.iter().enumerate() {
            if index <= WARM_UP_FRAMES {
                byte_time = (tagger.cycle + 100) * tagger.lanes;
            }
            let start = byte_time / tagger.lanes;
            while tagger.cycle < start + frame.len().div_ceil(tagger.lanes) {
                taken +=
                    usize::from(tagger.clock(beats.get(taken).copied(), tagger.cycle >= start));
            }
            assert_eq!(
                tagger.output.pop().as_ref(),
                Some(frame),
                "{preset}: frame {index} is late"
            );
            byte_time += frame.len() + WIRE_OVERHEAD_BYTES;
        }
    }
}

#[test]
fn a_verifier_keeps_up_at_every_length_with_no_growing_backlog() {
    for preset in PRESETS {
        let (mut verifier, key) = end(preset, Role::Verifier);
        let mut frames = every_length(verifier.lanes);
        let ends = play(&mut verifier, &sealed(&key, &frames), |_| false);
        assert_eq!(verifier.counts(), [frames.len(), 0, 0, 0, 0, 0], "{preset}");
        let waits = verifier.pulses[0].iter().zip(ends).map(|(verdict, end)| verdict - end);
        // The FIFO could hide a shortfall for a long time. The wait for the verdict cannot.
        let waits: Vec<usize> = waits.skip(100).collect();
        let (least, most) = (waits.iter().min().unwrap(), waits.iter().max().unwrap());
        assert!(most - least <= 8, "{preset}: verdicts take {least} to {most} clocks");
        frames.iter_mut().for_each(|frame| frame.resize(frame.len().max(60), 0));
        assert!(verifier.output == frames, "{preset}");
    }
}

/// The lengths with the least time to spare, and a mixture.
fn hard_lengths(verifier: &End) -> Vec<Vec<u8>> {
    let run = 100 * verifier.lanes * verifier.lanes.div_ceil(2);
    let mixture = (0..200).map(|index| if index % 20 == 0 { 1536 } else { 60 + index % 17 });
    frames([60, 61].into_iter().flat_map(|length| vec![length; run]).chain(mixture))
}

#[test]
fn lost_and_unsealed_frames_cost_a_verifier_no_others() {
    for preset in PRESETS {
        let (mut verifier, key) = end(preset, Role::Verifier);
        let frames = hard_lengths(&verifier);
        // A lost frame leaves no pause on this wire, as if a switch had closed the gap.
        let (mut arriving, mut wire): (Vec<_>, Vec<_>) = (0..)
            .zip(&frames)
            .filter(|(number, _)| number % 100 != 99)
            .map(|(number, frame)| (frame.clone(), seal(&key, number, frame)))
            .unzip();
        play(&mut verifier, &wire, |_| false);
        assert_eq!(verifier.counts(), [arriving.len(), 0, 0, 0, 0, 0], "{preset}");

        wire.clear();
        for (number, frame) in (frames.len() as u64..).zip(&frames) {
            wire.push(seal(&key, number, frame));
            wire.extend((number % 3 == 0).then(|| noise(1 + number as usize % 70, number)));
        }
        play(&mut verifier, &wire, |_| false);
        let unsealed = wire.len() - frames.len();
        arriving.extend(frames);
        assert_eq!(verifier.counts(), [arriving.len(), 0, 0, 0, unsealed, 0], "{preset}");
        assert!(verifier.output == arriving, "{preset}");
    }
}

#[test]
fn a_stalled_output_costs_whole_counted_frames_and_the_link_recovers() {
    for preset in PRESETS {
        let (mut verifier, key) = end(preset, Role::Verifier);
        let mut number = 0..;
        for length in [60, 61, 333, 1536] {
            let frames = frames(vec![length; 12_000 * verifier.lanes / (length + 44)]);
            let wire: Vec<_> = frames
                .iter()
                .zip(&mut number)
                .map(|(frame, number)| seal(&key, number, frame))
                .collect();
            (verifier.pulses, verifier.output) = Default::default();
            play(&mut verifier, &wire, |cycle| (500..5000).contains(&cycle));

            let [authentic, forged, replayed, malformed, unsealed, dropped] = verifier.counts();
            assert!(dropped > 0 && malformed <= 1, "{preset}, {length} bytes");
            assert_eq!([authentic + dropped, forged, replayed, unsealed], [frames.len(), 0, 0, 0]);
            assert_eq!(verifier.output.len(), authentic);
            // One run of frames is missing, and every other is as it was sent.
            let before = frames.iter().zip(&verifier.output).take_while(|(a, b)| a == b).count();
            assert!(
                verifier.output[before..] == frames[before + dropped..],
                "{preset}, {length} bytes"
            );
            assert!(before + dropped <= frames.len() * 2 / 3, "{preset} recovers late");
        }
    }
}

#[test]
fn the_latencies_are_those_of_the_manual() {
    let latency = |preset: &str, role: Role| {
        let ((mut end, key), frame) = (end(preset, role), noise(60, 0));
        let mut clocks = 0;
        for number in 0..=WARM_UP_FRAMES as u64 {
            end.idle(300);
            let is_tagger = role == Role::Tagger;
            let input = if is_tagger { frame.clone() } else { seal(&key, number, &frame) };
            let mut beats = end.beats(&input).peekable();
            // A tagger's counts from a frame's first beat, and a verifier's from its last.
            let start = end.cycle + if is_tagger { 0 } else { end.beats(&input).count() - 1 };
            clocks = 0;
            while beats.peek().is_some() || clocks == 0 {
                assert!(end.cycle < start + 300, "the frame did not come out");
                if clocks == 0 && end.ports.bit("m_axis_frame_tvalid") {
                    clocks = end.cycle - start;
                }
                let taken = end.clock(beats.peek().copied(), true);
                beats.next_if(|_| taken);
            }
        }
        clocks
    };
    let both = |preset| [Role::Tagger, Role::Verifier].map(|role| latency(preset, role));
    assert_eq!(PRESETS.map(both), [[31, 58], [29, 36]]);
}

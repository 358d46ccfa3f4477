//! One long waveform, computed many lanes at a time.
//!
//! The lanes are laid end to end, so each must start in the state that the one before ends in.
//! A batch is rerun from its own final states until they stop changing. An episode overwrites
//! all of a core's state, so the second run is normally the last.

use std::sync::Arc;

use super::parallel::{Screened, episode, power_on};
use super::{Lanes, Progress, Simulation};
use crate::machine::{Machine, Program};
use crate::plane::Plane;
use crate::wave::{Waveform, transpose};
use crate::{Counts, Result};

/// The bits in a frame, rounded up to whole words.
pub(super) fn bits(simulation: &Simulation) -> usize {
    simulation.netlist.taps.iter().map(|tap| tap.nets.len()).sum::<usize>().next_multiple_of(64)
}

pub(super) fn run<P: Plane>(
    simulation: &Simulation,
    program: &Arc<Program>,
    lanes: Lanes,
    mut waveform: Waveform,
    progress: Progress,
) -> Result<Screened> {
    let (frame_bits, mut counts) = (bits(simulation), Counts::default());
    let mut recording: Vec<P> = Vec::new();
    let mut carried: Option<Vec<bool>> = None;
    for index in 0..lanes.count.div_ceil(P::LANES as u64) {
        let batch = lanes.batch(index, P::LANES);
        let mut machine = power_on::<P>(program, batch);
        let first =
            carried.unwrap_or_else(|| machine.state().iter().map(|it| it.lane(0)).collect());
        let mut screened = episode(simulation, &mut machine, batch, |_| {});
        let mut starts = Vec::new();
        while screened.is_ok() {
            let next = shifted(machine.state(), &first, batch.lanes);
            if next == starts {
                break;
            }
            starts = next;
            machine.state().copy_from_slice(&starts);
            recording.clear();
            let record = |machine: &Machine<P>| {
                (0..simulation.netlist.taps.len())
                    .for_each(|tap| recording.extend(machine.read(tap)));
                recording.resize(recording.len().next_multiple_of(64), P::ZERO);
            };
            screened = episode(simulation, &mut machine, batch, record);
        }
        let Ok(found) = screened else { return Ok(screened) };
        counts = counts.plus(found);
        carried = Some(machine.state().iter().map(|it| it.lane(batch.lanes - 1)).collect());
        write(&recording, frame_bits / 64, batch.lanes, &mut waveform)?;
        progress(counts.cycles, lanes.total_cycles());
    }
    waveform.finish()?;
    Ok(Ok(counts))
}

/// Moves each lane's state up one lane, and gives lane 0 the state `first`.
fn shifted<P: Plane>(state: &[P], first: &[bool], lanes: usize) -> Vec<P> {
    let shift = |(plane, &first): (&P, &bool)| {
        let below = |word: usize| if word == 0 { first.into() } else { plane.word(word - 1) >> 63 };
        P::from_words(|word| plane.word(word) << 1 | below(word)) & P::first(lanes)
    };
    state.iter().zip(first).map(shift).collect()
}

fn write<P: Plane>(
    recording: &[P],
    frame_words: usize,
    lanes: usize,
    waveform: &mut Waveform,
) -> std::io::Result<()> {
    let lane_words = recording.len() / 64;
    let mut frames = vec![0; 64 * lane_words];
    for word in 0..lanes.div_ceil(64) {
        for (place, planes) in recording.chunks_exact(64).enumerate() {
            let mut block = std::array::from_fn(|bit| planes[bit].word(word));
            transpose(&mut block);
            frames[place..].iter_mut().step_by(lane_words).zip(block).for_each(|(to, it)| *to = it);
        }
        let used = &frames[..(lanes - 64 * word).min(64) * lane_words];
        used.chunks_exact(frame_words).try_for_each(|frame| waveform.record(frame))?;
    }
    Ok(())
}

//! The bounded runs of the Ethernet stages: what they make of a frame on its way to the core, and
//! of one that comes from it. The runs play the core's part too.

use std::collections::VecDeque;
use std::time::Instant;

use oorandom::Rand32;
use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Role};

use crate::circuit::Circuit;
use crate::frame::beat::{Beat, Bits, beats};
use crate::frame::bench::Pace;
use crate::symbolic::{Doubt, Formulas, Machine, Stop, Trial, Value};

/// Every length up to this is tried. No stage counts further.
const LONGEST: usize = 104;
/// Cycles without a transfer that end a run.
const LINGER: usize = 100;
/// In bits: where the marker starts and ends, and the size of a number.
const MARKER_AT: usize = 8 * FrameScheme::ETHERNET_ADDRESS_BYTES;
const HEADER: usize = MARKER_AT + 8 * FrameScheme::ETHERNET_MARKER.len();
const NUMBER: usize = 8 * FrameScheme::NUMBER_BYTES;

/// What must come of a frame.
#[derive(Clone)]
enum Due {
    Good(Bits),
    /// It ends with `tuser`, and its bytes are not fixed.
    Bad,
    /// `frame_unsealed` pulses, and nothing goes on.
    Unsealed,
}

/// The frames of one run, each with what is due for it.
struct Traffic {
    formulas: Formulas,
    width: usize,
    is_inward: bool,
    frames: VecDeque<(Vec<Beat>, Due)>,
}

pub(super) fn try_all(design: &FrameDesign, stage: &Circuit, deadline: Instant) -> Trial {
    let scenes = [true, false].into_iter().flat_map(|way| Pace::ALL.map(|pace| (way, pace)));
    Trial::of(scenes.collect(), |(is_inward, pace), formulas| {
        let (width, frames) = (design.width(), VecDeque::new());
        let mut traffic = Traffic { formulas, width, is_inward, frames };
        match (design.role(), is_inward) {
            (Role::Tagger, true) => traffic.unsealed(),
            (Role::Tagger, false) => traffic.sealed(),
            (Role::Verifier, true) => traffic.received(design.scheme().sealed_bytes(1)),
            (Role::Verifier, false) => traffic.accepted(),
        }
        let mut machine = Machine::new(stage, traffic.formulas.take());
        match traffic.play(&mut machine, pace) {
            Err(doubt) => Err(Stop::Doubt(doubt, machine.run)),
            Ok(()) if Instant::now() > deadline => Err(Stop::Exhausted),
            Ok(()) => Ok(vec![machine.run.0.len()]),
        }
    })
}

fn marker() -> Bits {
    let bits = |byte: u8| (0..8).map(move |bit| Value::constant(byte >> bit & 1 == 1));
    FrameScheme::ETHERNET_MARKER.into_iter().flat_map(bits).collect()
}

/// Exchanges the first two fields, of so many bits each.
fn swapped(frame: &[Value], first: usize, second: usize) -> Bits {
    [&frame[first..first + second], &frame[..first], &frame[first + second..]].concat()
}

impl Traffic {
    fn send(&mut self, frame: &[Value], due: Due, is_bad: bool) -> &mut [Beat] {
        let beats = beats(&mut self.formulas, self.width, frame, is_bad, self.is_inward);
        self.frames.push_back((beats, due));
        self.frames.back_mut().map_or(&mut [], |it| &mut it.0)
    }

    /// A good frame, and now and then the same marked bad.
    fn send_both(&mut self, frame: &[Value], due: Due) {
        self.send(frame, due.clone(), false);
        if frame.len().is_multiple_of(3) {
            self.send(frame, if let Due::Unsealed = due { due } else { Due::Bad }, true);
        }
    }

    fn unsealed(&mut self) {
        for length in 1..=LONGEST {
            let frame = self.formulas.unknowns(8 * length);
            let mut filled = frame.clone();
            filled.resize(8 * length.max(FrameScheme::SHORTEST_ETHERNET_FRAME), Value::ZERO);
            filled.splice(MARKER_AT..MARKER_AT, marker());
            self.send_both(&frame, Due::Good(filled));
        }
        // The filling must not hide a wrongly packed beat.
        let (byte_lanes, frame) = (self.width / 8, self.formulas.unknowns(2 * self.width));
        for keep in (0..(1usize << byte_lanes) - 1).filter(|_| byte_lanes > 1) {
            let may_be_last = keep != 0 && (keep + 1).is_power_of_two();
            for beat in 0..2 - usize::from(may_be_last) {
                self.send(&frame, Due::Bad, false)[beat].pack(keep);
            }
        }
    }

    fn sealed(&mut self) {
        for length in (NUMBER + HEADER) / 8 + 1..=LONGEST {
            let frame = self.formulas.unknowns(8 * length);
            self.send_both(&frame, Due::Good(swapped(&frame, NUMBER, HEADER)));
        }
    }

    fn received(&mut self, shortest: usize) {
        let mut frame = self.formulas.unknowns(8 * LONGEST);
        frame[MARKER_AT..HEADER].copy_from_slice(&marker());
        for length in 1..=LONGEST {
            let frame = &frame[..8 * length];
            self.send_both(
                frame,
                match length {
                    _ if frame.len() < HEADER => Due::Unsealed,
                    _ if length < shortest => Due::Bad,
                    _ => Due::Good(swapped(frame, HEADER, NUMBER)),
                },
            );
        }
        for bit in MARKER_AT..HEADER {
            let mut other = frame[..8 * shortest].to_vec();
            other[bit] = !other[bit];
            self.send(&other, Due::Unsealed, false);
        }
        // Moving the number must not hide a wrongly packed beat.
        let (byte_lanes, full) = (self.width / 8, (1 << (self.width / 8)) - 1);
        for byte in (0..(HEADER + NUMBER) / 8).filter(|_| byte_lanes > 1) {
            self.send(&frame, Due::Bad, false)[byte / byte_lanes]
                .pack(full ^ 1 << (byte % byte_lanes));
        }
        self.send(&frame, Due::Good(swapped(&frame, HEADER, NUMBER)), false);
    }

    fn accepted(&mut self) {
        for length in FrameScheme::SHORTEST_ETHERNET_FRAME..=LONGEST {
            let frame = self.formulas.unknowns(8 * length);
            self.send(&frame, Due::Good([&frame[..MARKER_AT], &frame[HEADER..]].concat()), false);
        }
    }

    fn play(mut self, machine: &mut Machine, pace: Pace) -> Result<(), Doubt> {
        let [from, to] = match self.is_inward {
            true => ["s_axis_frame", "core.s_axis_frame"],
            false => ["core.m_axis_frame", "m_axis_frame"],
        };
        load_key(machine)?;
        let (mut random, mut quiet, mut offered) = (Rand32::new(1), 0, false);
        let (mut sending, mut dues, mut received) = (VecDeque::new(), VecDeque::new(), Vec::new());
        let (mut unsealed, mut since_output) = (0, 0);
        while quiet < LINGER {
            // A verifier would drop what its FIFO cannot hold, so only two frames are under way.
            if sending.is_empty()
                && (dues.is_empty() || since_output < 2)
                && let Some((beats, due)) = self.frames.pop_front()
            {
                (sending, since_output) = (beats.into(), if dues.is_empty() { 1 } else { 2 });
                match due {
                    Due::Unsealed => unsealed += 1,
                    _ => dues.push_back(due),
                }
            }
            offered |= !sending.is_empty() && random.rand_range(0..8) < pace.offers;
            let ready = random.rand_range(0..8) < pace.readies;
            next_cycle(machine, true);
            machine.set(&format!("{to}_tready"), &[Value::constant(ready)]);
            quiet += 1;
            if let Some(beat) = sending.front().filter(|_| offered) {
                machine.set(&format!("{from}_tvalid"), &[Value::ONE]);
                beat.offer(machine, from);
                if machine.flag(&format!("{from}_tready"))? {
                    (offered, quiet) = (sending.pop_front().is_none(), 0);
                }
            }
            unsealed -= i32::from(machine.flag("frame_unsealed")?);
            Doubt::unless(unsealed >= 0 && !machine.flag("frame_dropped")?)?;
            if ready && machine.flag(&format!("{to}_tvalid"))? {
                received.push(Beat::shown(machine, to)?);
                Doubt::unless(received.len() <= 2 * LONGEST)?;
                quiet = 0;
            }
            if received.last().is_some_and(|beat| beat.last) {
                let due = dues.pop_front().ok_or(Doubt::certain())?;
                self.check_frame(machine, &std::mem::take(&mut received), due)?;
            }
        }
        let is_over = self.frames.is_empty() && sending.is_empty() && dues.is_empty();
        Doubt::unless(is_over && received.is_empty() && unsealed == 0)
    }

    fn check_frame(&self, machine: &mut Machine, seen: &[Beat], due: Due) -> Result<(), Doubt> {
        let is_bad = seen.last().map_or(Ok(false), |last| machine.known(last.user))?;
        let Due::Good(frame) = due else { return Doubt::unless(is_bad) };
        let due = beats(&mut machine.formulas, self.width, &frame, false, false);
        Doubt::unless(!is_bad && seen.len() == due.len())?;
        for ((seen, due), bytes) in seen.iter().zip(due).zip(frame.chunks(self.width)) {
            machine.compare(&seen.keep, &due.keep)?;
            machine.compare(&seen.data, bytes)?;
            // A core ignores the rest, but at a port it must be zero.
            if !self.is_inward {
                machine.compare(&seen.data, &due.data)?;
                machine.compare(&[seen.user], &[due.user])?;
            }
        }
        Ok(())
    }
}

/// Moves on a cycle, with every stream idle.
fn next_cycle(machine: &mut Machine, key_loaded: bool) {
    machine.tick();
    for port in ["rst", "s_axis_key_tvalid", "s_axis_frame_tvalid", "core.m_axis_frame_tvalid"] {
        machine.set(port, &[Value::ZERO]);
    }
    for port in ["core.s_axis_key_tready", "core.s_axis_frame_tready", "m_axis_frame_tready"] {
        machine.set(port, &[Value::ONE]);
    }
    machine.set("core.key_loaded", &[Value::constant(key_loaded)]);
}

/// A reset, and of a key just its first number, which is all that the stages read.
fn load_key(machine: &mut Machine) -> Result<(), Doubt> {
    machine.set("rst", &[Value::ONE]);
    let mut left = FrameScheme::NUMBER_BYTES;
    for _ in 0..LINGER {
        next_cycle(machine, left == 0);
        machine.set("s_axis_key_tvalid", &[Value::constant(left > 0)]);
        machine.set("s_axis_key_tlast", &[Value::constant(left == 1)]);
        machine.set("s_axis_key_tdata", &[Value::ZERO; 8]);
        left -= usize::from(left > 0 && machine.flag("core.s_axis_key_tvalid")?);
    }
    Ok(())
}

//! What each register may read as.

use super::bus::Read;
use super::recent::Recent;
use crate::frame::bus::*;
use crate::frame::score::Checked;

#[derive(Default)]
pub(super) struct Values {
    /// STATUS, bit by bit.
    pub(super) status: [Recent; STATUS_BITS.len()],
    pub(super) limit: Recent,
    pub(super) number: Recent,
    /// NUMBER has no meaning without a key. This is the last cycle in which it may show that.
    pub(super) keyless_until: u64,
    /// What the last read of NUMBER's low half may have held, or nothing if that is not fixed.
    held: Vec<u64>,
    pub(super) counters: [Recent; COUNTERS.len()],
}

impl Values {
    pub(super) fn forget_before(&mut self, cycle: u64) {
        let numbers = [&mut self.limit, &mut self.number];
        let all = self.status.iter_mut().chain(&mut self.counters).chain(numbers);
        all.for_each(|it| it.forget_before(cycle));
    }

    pub(super) fn check(&mut self, &Read { address, since, data }: &Read) -> Checked {
        let (low, high) = (|it: u64| it & u64::from(u32::MAX), |it: u64| it >> 32);
        match address {
            STATUS => {
                for (bit, (name, values)) in STATUS_BITS.iter().zip(&self.status).enumerate() {
                    let name = format_args!("bit {bit} of STATUS ({name})");
                    expect(name, data >> bit & 1, values.since(since))?;
                }
                expect("the rest of STATUS", data >> STATUS_BITS.len(), [0])
            }
            LIMIT_LOW => expect("LIMIT's low half", data, self.limit.since(since).map(low)),
            LIMIT_HIGH => expect("LIMIT's high half", data, self.limit.since(since).map(high)),
            NUMBER_LOW if since <= self.keyless_until => {
                self.held.clear();
                Ok(())
            }
            NUMBER_LOW => {
                let numbers = self.number.since(since);
                self.held = numbers.clone().filter(|&it| low(it) == data).map(high).collect();
                expect("NUMBER's low half", data, numbers.map(low))
            }
            NUMBER_HIGH if self.held.is_empty() => Ok(()),
            NUMBER_HIGH => expect("NUMBER's high half", data, self.held.iter().copied()),
            _ => match COUNTERS.iter().zip(&self.counters).find(|((_, at), _)| *at == address) {
                Some(((name, _), values)) => expect(name, data, values.since(since).map(low)),
                None => expect(format_args!("the address {address:#04x}"), data, [0]),
            },
        }
    }
}

fn expect(
    name: impl std::fmt::Display,
    data: u64,
    allowed: impl IntoIterator<Item = u64> + Clone,
) -> Checked {
    if allowed.clone().into_iter().any(|it| it == data) {
        return Ok(());
    }
    let allowed: Vec<_> = allowed.into_iter().map(|it| format!("{it:#x}")).collect();
    Err(format!("{name} reads as {data:#x} and should be {}", allowed.join(" or ")))
}

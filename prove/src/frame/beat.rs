//! A beat of a frame, as formulas.

use crate::symbolic::{Doubt, Formulas, Machine, Value};

pub(super) type Bits = Vec<Value>;

#[derive(Clone)]
pub(super) struct Beat {
    pub(super) data: Bits,
    pub(super) keep: Bits,
    pub(super) last: bool,
    pub(super) user: Value,
}

/// What has no meaning is unknown on the way in, and zero on the way out.
pub(super) fn beats(
    formulas: &mut Formulas,
    width: usize,
    bits: &[Value],
    bad: bool,
    inward: bool,
) -> Vec<Beat> {
    let mut filler =
        |count| if inward { formulas.unknowns(count) } else { vec![Value::ZERO; count] };
    let beat = |(index, data): (usize, &[Value])| {
        let last = (index + 1) * width >= bits.len();
        Beat {
            keep: (0..width / 8).map(|byte| Value::constant(8 * byte < data.len())).collect(),
            data: [data, &filler(width - data.len())].concat(),
            user: if last { Value::constant(bad) } else { filler(1)[0] },
            last,
        }
    };
    bits.chunks(width).enumerate().map(beat).collect()
}

impl Beat {
    pub(super) fn pack(&mut self, keep: usize) {
        self.keep =
            (0..self.keep.len()).map(|lane| Value::constant(keep >> lane & 1 == 1)).collect();
    }

    /// Puts it on the stream whose ports begin with `stream`.
    pub(super) fn offer(&self, machine: &mut Machine, stream: &str) {
        machine.set(&format!("{stream}_tdata"), &self.data);
        machine.set(&format!("{stream}_tkeep"), &self.keep);
        machine.set(&format!("{stream}_tlast"), &[Value::constant(self.last)]);
        machine.set(&format!("{stream}_tuser"), &[self.user]);
    }

    pub(super) fn shown(machine: &mut Machine, stream: &str) -> Result<Self, Doubt> {
        let [data, keep, user] =
            ["tdata", "tkeep", "tuser"].map(|port| machine.get(&format!("{stream}_{port}")));
        let user = *user.first().ok_or(Doubt::certain())?;
        Ok(Self { data, keep, user, last: machine.flag(&format!("{stream}_tlast"))? })
    }
}

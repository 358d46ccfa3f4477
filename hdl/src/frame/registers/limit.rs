use crate::frame::shape::NUMBER_BITS;
use crate::rtl::*;

bundle! {
    /// Between the registers and the stage that holds frames back.
    pub(super) struct Limit {
        /// LIMIT
        value: Word,
    } back {
        /// NUMBER
        number: Word,
        /// A frame waits at the limit.
        waiting: bool,
    }
}

impl<D: Way> Limit<D> {
    pub(super) fn new() -> Self {
        let (value, number) = (Signal::word(NUMBER_BITS), Signal::word(NUMBER_BITS));
        Self { value, number, ..Self::default() }
    }
}

//! All that the lemmas know of a core's inside: wires, by their flattened names.
//!
//! Nothing here is trusted. If it is out of date, the lemmas fail and the slower proof takes over.

/// The enable of every register in the datapath.
pub(crate) const ADVANCE: &str = "advance";
/// The key's entries for the present beat, as the datapath gets them.
pub(crate) const ENTRIES: &str = "key_store.entries";
/// High on every beat of a message but the first. Only a folded core has it.
pub(crate) const CONTINUING: &str = "intake.continuing";
/// Where the datapath ends, a core's whole latency after the message was taken.
pub(crate) const RESULT_BEAT: &str = "outlet.result_beat";
pub(crate) const CODEWORD_BEAT: &str = "outlet.codeword_beat";

/// The two checks on an ascending key. Each lemma cuts one out: left together, they lead the
/// solver to work out which positions can stand where.
pub(crate) const OUT_OF_ORDER: &str = "key_loader.check_out_of_order";
pub(crate) const MISCOUNTED: &str = "key_loader.check_miscounted";
/// The same for the two counters that check a mask.
pub(crate) const POSITION_COUNT: &str = "key_loader.check_positions_count";
pub(crate) const MASK_ENDED: &str = "key_loader.check_mask_bits_last";

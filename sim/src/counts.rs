//! How much a run exercised.

use serde::Serialize;

/// Declares counters, with a list of them and their sum. Each `$part` is a further, optional set.
macro_rules! counts {
    (
        $(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $field:ident),+ }
        $(and { $($(#[$part_doc:meta])* $part:ident: $part_type:ty),+ })?
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: u64,)+
            $($($(#[$part_doc])* #[serde(flatten)] pub $part: Option<$part_type>,)+)?
        }

        impl $name {
            /// Each count and its field's name.
            pub fn named(&self) -> impl Iterator<Item = (&'static str, u64)> {
                [$((stringify!($field), self.$field)),+]
                    .into_iter()
                    $($(.chain(self.$part.iter().flat_map(<$part_type>::named)))+)?
            }

            pub(crate) fn plus(self, other: Self) -> Self {
                Self {
                    $($field: self.$field + other.$field,)+
                    $($($part: self.$part.into_iter().chain(other.$part).reduce(<$part_type>::plus),)+)?
                }
            }
        }
    };
}

counts! {
    /// How often each situation came up.
    Counts {
        /// Clock cycles, summed over all runs.
        cycles,
        /// Tags or verdicts that were scored and taken.
        messages,
        /// Cycles in which an input stream waited for the core.
        input_stalls,
        /// Cycles in which an output stream waited for its reader.
        output_stalls,
        /// Well-formed keys.
        keys,
        /// Keys that were offered while messages were in the core.
        key_changes_in_flight,
        /// Malformed keys.
        bad_keys,
        /// Resets, other than the run's first.
        resets,
        /// Wrong tags that a verifier rejected.
        forgeries
    }
    and {
        /// What only a frame core has.
        frames: FrameCounts,
        /// What only a core with `--frames ascon` has.
        ascon: AsconCounts,
        /// What only a core with `--ethernet` has.
        ethernet: EthernetCounts,
        /// What only a core with `--registers` has.
        registers: RegisterCounts
    }
}

counts! {
    /// How often each situation of a frame core came up.
    FrameCounts {
        /// Bytes of payload in the frames that were scored.
        payload_bytes,
        /// Good frames with the longest payload.
        longest_frames,
        /// Frames that a verifier refused for their number.
        replayed,
        /// Frames that were marked bad, wrongly packed or of a wrong length.
        malformed,
        /// Frames with `tuser` set on their last beat.
        marked_bad,
        /// Frames with a wrong `tkeep`.
        wrongly_packed,
        /// Frames that reached a verifier with no payload, or shorter than a sealed Ethernet frame.
        too_short,
        /// Frames with too long a payload.
        too_long,
        /// Frames that were refused because their number has no pad.
        missing_pads,
        /// Good frames after which the number carries out of its lowest byte.
        number_carries,
        /// Good frames with the number 2^64 − 1.
        last_numbers
    }
}

counts! {
    /// How often each situation came up that tries the Ascon block. A number jumps if its pad is
    /// neither in the block that was last used nor in the next.
    AsconCounts {
        /// Keys whose first number is odd.
        odd_first_numbers,
        /// Keys that were offered while the last one's hash key was being made.
        keys_during_setup,
        /// Resets while a hash key was being made.
        resets_during_setup,
        /// Authentic frames whose number jumped ahead.
        jumps_ahead,
        /// Forged frames whose number jumped ahead.
        forged_jumps,
        /// Authentic frames whose number went back, after a forged one.
        jumps_back
    }
}

counts! {
    /// How often each situation of an Ethernet core came up.
    EthernetCounts {
        /// Frames that a tagger filled with zeros to 60 bytes.
        zero_filled,
        /// Frames that reached a verifier without the marker.
        unsealed,
        /// Frames for which a verifier had no key or no room.
        dropped,
        /// Those of them that had partly reached the core, and so are malformed too.
        dropped_midway
    }
}

counts! {
    /// How often each situation of a core with registers came up.
    RegisterCounts {
        /// Reads whose value was scored.
        register_reads,
        /// Writes whose response was scored.
        register_writes,
        /// Writes that got SLVERR.
        refused_writes,
        /// Times that `irq` rose.
        limit_waits,
        /// Authentic frames that a verifier discarded for a new key.
        discarded
    }
}

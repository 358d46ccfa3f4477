//! The idle clocks between frames, exactly as docs/frames.md gives them.

use crate::frame_designs::{design, simulation};

/// Requires `idle(length)` clocks between sealed frames, at each kind of payload length.
fn assert_idle_clocks(words: &str, idle: impl Fn(usize) -> usize) {
    let design = design(words);
    let (scheme, simulation) = (design.scheme(), simulation(&design));
    for length in (1..=17).chain([64, 1500, 1536]).filter(|&it| it <= scheme.max_bytes()) {
        let beats = (length + scheme.added_bytes()).div_ceil(design.width() / 8);
        let clocks = simulation.clocks_per_frame(length).unwrap();
        assert_eq!(clocks, (beats + idle(length)) as f64, "{words}, at {length} bytes");
    }
}

/// The width and l in bytes, and the design's words.
fn pads_cores() -> impl Iterator<Item = (usize, usize, String)> {
    let sizes = [(8, 1536), (1, 9), (3, 17), (16, 17)];
    let core = |width: usize, (tag, max): (usize, usize)| {
        (width, tag, format!("pads w={} l={} max={max}", 8 * width, 8 * tag))
    };
    [1, 2, 4, 8].into_iter().flat_map(move |width| sizes.map(|it| core(width, it)))
}

#[test]
fn a_pads_tagger_idles_one_clock_and_one_more_if_the_tag_saves_a_beat() {
    for (width, tag, words) in pads_cores() {
        let apart = |length: usize| length.div_ceil(width) + tag.div_ceil(width);
        assert_idle_clocks(&words, |length| match (width, tag, length) {
            // The one exception: a byte a clock, with one byte each of payload and tag.
            (1, 1, 1) => 2,
            _ => 1 + apart(length) - (length + tag).div_ceil(width),
        });
    }
}

#[test]
fn a_pads_verifier_idles_two_clocks() {
    for (_, _, words) in pads_cores() {
        assert_idle_clocks(&format!("{words} verifier"), |_| 2);
        assert_idle_clocks(&format!("{words} cut-through"), |_| 2);
    }
}

#[test]
fn a_grain_core_idles_while_its_cipher_starts() {
    for (width, tagger, verifier) in [(8, 30, 38), (16, 16, 20)] {
        assert_idle_clocks(&format!("grain w={width}"), |_| tagger);
        assert_idle_clocks(&format!("grain w={width} verifier"), |_| verifier);
        assert_idle_clocks(&format!("grain w={width} cut-through"), |_| verifier);
    }
}

#[test]
fn an_ascon_core_idles_two_clocks_at_most_unless_it_waits_for_the_cipher() {
    for words in ["w=8", "w=8 verifier", "w=64", "w=64 verifier"] {
        let design = design(&format!("ascon max=100 {words}"));
        let simulation = simulation(&design);
        for length in [1, 8, 9, 64, 72, 73, 80, 81, 100] {
            let beats = design.scheme().sealed_bytes(length).div_ceil(design.width() / 8) as f64;
            let clocks = simulation.clocks_per_frame(length).unwrap();
            let stated = beats + 1.0..=f64::max(beats + 2.0, 13.0);
            assert!(stated.contains(&clocks), "{words}: {clocks} clocks at {length} bytes");
        }
    }
}

#[test]
fn registers_cost_no_clock_below_the_limit() {
    for words in ["pads w=64 l=8", "pads w=64 verifier", "grain", "ascon ethernet w=8"] {
        let [plain, with_registers] =
            ["", " registers"].map(|it| simulation(&design(&format!("{words} max=64{it}"))));
        for length in [1, 9, 64] {
            let clocks = [&plain, &with_registers].map(|it| it.clocks_per_frame(length).unwrap());
            assert_eq!(clocks[0], clocks[1], "{words}, at {length} bytes");
        }
    }
}

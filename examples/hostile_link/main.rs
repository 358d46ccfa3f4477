//! A tagger core and a verifier core, simulated, at the two ends of a link that an attacker holds.
//!
//! Run it with `cargo run --example hostile_link`.

mod attacks;
mod driver;
mod ends;
mod substitution;

use std::error::Error;

use rmauth_golden::{Code, Scheme, Selection};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TRIALS: u32 = 10_000;

fn main() -> Result<()> {
    let scheme = strong_scheme()?;
    println!("A hostile link: {scheme}\n");
    println!("{:<31}{:<5}{:<12}{:<12}Receiver", "The link", "Pad", "Source", "Tag");
    for event in attacks::play(&scheme)? {
        println!("{event}");
    }

    println!("\nThe best substitution, tried under {TRIALS} keys: RM(16, 1), M = 16, l = 8\n");
    println!("{:<13}{:<10}{:<20}P_S, as `rmauth analyze` gives it", "Rule", "Accepted", "Rate");
    for rule in [Selection::Subset, Selection::Independent] {
        println!("{}", substitution::measure(&short_tag_scheme(rule)?, TRIALS)?);
    }
    Ok(())
}

fn strong_scheme() -> Result<Scheme> {
    Ok(Scheme::new(Code::reed_muller(32, 1, None)?, 32, Selection::Independent)?)
}

/// Its tags are short, so that even the strong rule lets enough forgeries through to count.
fn short_tag_scheme(rule: Selection) -> Result<Scheme> {
    Ok(Scheme::new(Code::reed_muller(16, 1, None)?, 8, rule)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ends::Verdict::{Authentic, Forged, NoSuchPad, Replayed};

    #[test]
    fn only_true_frames_are_accepted_and_each_only_once() {
        let events = attacks::play(&strong_scheme().unwrap()).unwrap();
        let outcomes: Vec<_> = events.iter().map(|it| (it.frame.pad_number, it.verdict)).collect();
        let expected = [
            (0, Some(Authentic)),
            (1, Some(Forged)),
            (1, Some(Forged)),
            (1, Some(Authentic)),
            (2, None),
            (3, Some(Authentic)),
            (3, Some(Replayed)),
            (4, Some(Forged)),
            (1003, Some(NoSuchPad)),
            (4, Some(Authentic)),
        ];
        assert_eq!(outcomes, expected);
    }

    #[test]
    fn the_attack_succeeds_as_often_as_the_analysis_says() {
        for rule in [Selection::Subset, Selection::Independent] {
            let found = substitution::measure(&short_tag_scheme(rule).unwrap(), TRIALS).unwrap();
            assert!((found.rate() - found.predicted()).abs() < 3.0 * found.error(), "{found}");
        }
    }
}

//! The fault of `sim --inject`.

use std::str::FromStr;

use rmauth_sim::{Fault, Simulation};

use crate::failure::{Failure, Result};

#[derive(Clone)]
pub(super) enum Injection {
    Net(Fault),
    FlipFlop(String, bool),
}

impl FromStr for Injection {
    type Err = rmauth_sim::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('=') {
            Some((name, value @ ("0" | "1"))) if name.starts_with(char::is_alphabetic) => {
                Ok(Self::FlipFlop(name.into(), value == "1"))
            }
            _ => text.parse().map(Self::Net),
        }
    }
}

impl Injection {
    pub(super) fn apply(&self, sound: &Simulation) -> Result<Simulation> {
        let (name, value) = match self {
            Self::Net(fault) => return Ok(sound.with_fault(*fault)?),
            Self::FlipFlop(name, value) => (name, *value),
        };
        let names = sound.flip_flops()?;
        let Some(index) = names.iter().position(|it| it == name) else {
            let shared = |other: &&String| {
                other.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count()
            };
            let nearest = names.iter().rev().max_by_key(shared).map_or("", String::as_str);
            return Err(Failure::input(format_args!(
                "--inject: no flip-flop that reaches a port is called {name}; the nearest is {nearest}"
            )));
        };
        Ok(sound.with_stuck_flip_flop(index, value)?)
    }
}

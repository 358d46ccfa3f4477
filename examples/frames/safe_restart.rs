//! Power loss at both ends of a link of simulated cores, without and with a limit in flash.
//!
//! Run it with `cargo run --example safe_restart`.

use rmauth_examples::{FrameCore, Opened, Result, describe, new_key};
use rmauth_golden::FrameKey;
use rmauth_hdl::Role;

/// Flash is written once in this many frames, and a restart skips at most as many numbers.
const STEP: u64 = 1000;

/// One end of the link: a core, and what the processor beside it does.
struct End {
    core: FrameCore,
    key: FrameKey,
    /// In flash, so it outlasts a power loss. Every number that this end has used is below it.
    /// `None` is the mistake: an end that keeps no limit.
    limit: Option<u64>,
}

impl End {
    fn new(role: Role, key: &FrameKey, limit: Option<u64>) -> Result<Self> {
        Ok(Self { core: FrameCore::new(role, key)?, key: key.clone(), limit })
    }

    /// The limit is the first number at every key load.
    fn load_key(&mut self) -> Result<()> {
        self.core.load(&self.key.clone().starting_at(self.limit.unwrap_or(0)))
    }

    fn lose_power(&mut self) -> Result<()> {
        self.core.reset();
        self.load_key()
    }

    /// Makes sure that the limit is above `number`. A real end waits here until the write is done.
    fn cover(&mut self, number: u64) -> Result<()> {
        if self.limit.is_some_and(|limit| limit <= number) {
            self.limit = Some(number.checked_add(STEP).ok_or("the numbers have run out")?);
        }
        Ok(())
    }

    /// No frame leaves before its number is covered.
    fn send(&mut self, payload: &str) -> Result<Vec<u8>> {
        let frame = self.core.seal(payload.as_bytes())?;
        self.cover(self.key.scheme().split(&frame).ok_or("the payload is too long")?.number)?;
        Ok(frame)
    }

    /// No payload is acted on before its number is covered.
    fn receive(&mut self, frame: &[u8]) -> Result<Opened> {
        let opened = self.core.open(frame)?;
        if let Ok((number, _)) = opened {
            self.cover(number)?;
        }
        Ok(opened)
    }

    /// The sender must learn the receiver's limit over a path that is authenticated too.
    /// Its own limit never falls, whatever it is told.
    fn move_up_to(&mut self, receiver: &Self) -> Result<()> {
        self.limit = self.limit.max(receiver.limit);
        self.load_key()
    }
}

fn main() -> Result<()> {
    for (title, limit) in [("Without a limit", None), ("With a limit in flash", Some(0))] {
        println!("{title}");
        for (event, opened) in run(limit)? {
            println!("  {event:<46}{}", describe(&opened));
        }
    }
    Ok(())
}

/// What happened, and what the receiver made of the frame that followed.
fn run(limit: Option<u64>) -> Result<Vec<(&'static str, Opened)>> {
    let key = new_key()?;
    let mut sender = End::new(Role::Tagger, &key, limit)?;
    let mut receiver = End::new(Role::Verifier, &key, limit)?;
    let (mut log, mut overheard) = (Vec::new(), Vec::new());

    for command in ["valve 1 to 10", "valve 2 to 10", "valve 1 to 99"] {
        sender.lose_power()?;
        receiver.lose_power()?;
        let frame = sender.send(command)?;
        log.push(("both restart; a true frame", receiver.receive(&frame)?));
        overheard.push(frame);
    }

    receiver.lose_power()?;
    log.push(("the receiver restarts; a replay", receiver.receive(&overheard[0])?));

    // Under one number the tag is affine in the payload, so three frames add up to a fourth.
    let sum = |i: usize| overheard.iter().fold(0, |sum, frame| sum ^ frame[i]);
    let forgery: Vec<u8> = (0..overheard[0].len()).map(sum).collect();
    receiver.lose_power()?;
    log.push(("the receiver restarts; three frames XORed", receiver.receive(&forgery)?));

    if limit.is_some() {
        log.push((
            "a true frame, below the receiver's limit",
            receiver.receive(&sender.send("stop")?)?,
        ));
        sender.move_up_to(&receiver)?;
        log.push(("the sender moves up; a true frame", receiver.receive(&sender.send("stop")?)?));
    }
    Ok(log)
}

#[cfg(test)]
mod tests {
    use rmauth_golden::FrameVerdict::Replayed;

    use super::*;

    fn outcomes(limit: Option<u64>) -> Vec<Opened> {
        run(limit).unwrap().into_iter().map(|(_, opened)| opened).collect()
    }

    fn accepted(number: u64, payload: &str) -> Opened {
        Ok((number, payload.into()))
    }

    #[test]
    fn without_a_limit_a_replay_and_a_command_that_nobody_sent_are_accepted() {
        assert_eq!(
            outcomes(None)[3..],
            [accepted(0, "valve 1 to 10"), accepted(0, "valve 2 to 99")]
        );
    }

    #[test]
    fn with_a_limit_both_are_refused_and_the_link_recovers() {
        let expected = [
            accepted(0, "valve 1 to 10"),
            accepted(STEP, "valve 2 to 10"),
            accepted(2 * STEP, "valve 1 to 99"),
            Err(Replayed),
            Err(Replayed),
            Err(Replayed),
            accepted(3 * STEP, "stop"),
        ];
        assert_eq!(outcomes(Some(0)), expected);
    }
}

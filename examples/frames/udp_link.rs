//! A real link on the loopback interface: a simulated tagger, UDP, and the software verifier.
//!
//! Run it with `cargo run --example udp_link`.

use std::net::{Ipv4Addr, UdpSocket};
use std::time::Duration;

use rmauth_examples::{Core, Opened, Result, describe, new_key};
use rmauth_golden::{FrameScheme, FrameVerifier};
use rmauth_hdl::Role;

fn main() -> Result<()> {
    for (datagram, opened) in run()? {
        println!("{datagram:<28}{}", describe(&opened));
    }
    Ok(())
}

/// What went over the link, and what the receiver made of it.
fn run() -> Result<Vec<(&'static str, Opened)>> {
    // The system picks two free ports, and each socket hears only the other.
    let bind = || UdpSocket::bind((Ipv4Addr::LOCALHOST, 0));
    let (near, far) = (bind()?, bind()?);
    near.connect(far.local_addr()?)?;
    far.connect(near.local_addr()?)?;
    far.set_read_timeout(Some(Duration::from_secs(10)))?;
    println!("UDP from {} to {}\n", near.local_addr()?, far.local_addr()?);

    let key = new_key()?;
    let mut tagger = Core::new(Role::Tagger, &key)?;
    let mut verifier = FrameVerifier::new(key);
    let mut log = Vec::new();
    let mut carry = |what, datagram: &[u8]| -> Result<()> {
        near.send(datagram)?;
        log.push((what, receive(&far, &mut verifier)?));
        Ok(())
    };

    let first = tagger.pass(b"open valve 1")??;
    carry("the first datagram", &first)?;

    let second = tagger.pass(b"close valve 1")??;
    let mut tampered = second.clone();
    tampered[FrameScheme::NUMBER_BYTES + "close valve ".len()] = b'2';
    carry("the second, tampered with", &tampered)?;
    carry("the second, as it was sent", &second)?;

    carry("the first, replayed", &first)?;
    carry("the third", &tagger.pass(b"report")??)?;
    Ok(log)
}

fn receive(socket: &UdpSocket, verifier: &mut FrameVerifier) -> Result<Opened> {
    // Room for any datagram, so that one that is too long is refused rather than cut to fit.
    let mut buffer = vec![0; 1 << 16];
    let length = socket.recv(&mut buffer)?;
    let opened = verifier.open(&buffer[..length], |_| None);
    Ok(opened.map(|frame| (frame.number, frame.payload.to_vec())))
}

#[test]
fn the_tampered_and_the_replayed_datagram_are_refused() {
    use rmauth_golden::FrameVerdict::{Forged, Replayed};
    let outcomes: Vec<Opened> = run().unwrap().into_iter().map(|(_, opened)| opened).collect();
    let accepted = |number, payload: &str| Ok((number, payload.into()));
    let expected = [
        accepted(0, "open valve 1"),
        Err(Forged),
        accepted(1, "close valve 1"),
        Err(Replayed),
        accepted(2, "report"),
    ];
    assert_eq!(outcomes, expected);
}

//! Builds the network, and tries it.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::Duration;
use std::{iter, process, thread};

use rmauth_examples::{Outcome, Result, new_key_for};
use rmauth_golden::{FrameKey, FrameSpec, KeySource};
use rmauth_hdl::Role;
use tappers::Tap;

use crate::cores::connect;
use crate::namespace::Namespace;

const ADDRESSES: [&str; 2] = ["192.0.2.1", "192.0.2.2"];
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// A host, and what its two cores report.
struct Host {
    namespace: Namespace,
    sent: Receiver<Outcome>,
    received: Receiver<Outcome>,
}

pub(crate) fn run() -> Result<()> {
    thread::spawn(|| {
        thread::sleep(TIME_LIMIT);
        eprintln!("not done after {TIME_LIMIT:?}");
        process::exit(1);
    });
    let switch = Namespace::new()?;
    switch.run("ip link add bridge0 type bridge mcast_snooping 0")?;
    switch.run("ip link set bridge0 addrgenmode none")?;
    switch.run("ip link set bridge0 up")?;
    // A sealed frame is 20 bytes longer.
    let port = |name: &str| switch.tap(name, "mtu 1520 master bridge0");
    let mut spec = FrameSpec::from(KeySource::Ascon);
    spec.ethernet = Some(true);
    let (rightward, leftward) = (new_key_for(&spec)?, new_key_for(&spec)?);
    let left = host(ADDRESSES[0], &port("left")?, &rightward, &leftward)?;
    let right = host(ADDRESSES[1], &port("right")?, &leftward, &rightward)?;

    left.namespace.run(&format!("ping -c 3 -i 0.2 -w 20 -s 1472 -M do {}", ADDRESSES[1]))?;
    transfer(&left, &right)?;
    intrude(&left, &right, &*port("intruder")?)
}

fn host(address: &str, port: &Arc<Tap>, sealing: &FrameKey, opening: &FrameKey) -> Result<Host> {
    let namespace = Namespace::new()?;
    let interface = namespace.tap("eth0", "mtu 1500")?;
    namespace.run(&format!("ip address add {address}/24 dev eth0"))?;
    let sent = connect(&interface, Role::Tagger, sealing, port)?;
    let received = connect(port, Role::Verifier, opening, &interface)?;
    Ok(Host { namespace, sent, received })
}

fn transfer(left: &Host, right: &Host) -> Result<()> {
    let listener = right.namespace.enter(|| Ok(TcpListener::bind((ADDRESSES[1], 0))?))?;
    let address = listener.local_addr()?;
    let mut sender = left.namespace.enter(|| Ok(TcpStream::connect(address)?))?;
    let (mut file, mut copy) = (vec![0; 250_000], Vec::new());
    getrandom::fill(&mut file)?;
    let original = file.clone();
    let sending = thread::spawn(move || sender.write_all(&file));
    listener.accept()?.0.read_to_end(&mut copy)?;
    sending.join().map_err(|_| "the sender panicked")??;
    if copy != original {
        return Err("the TCP transfer arrived changed".into());
    }
    println!("\nTCP carried {} bytes unchanged\n", copy.len());
    Ok(())
}

fn intrude(left: &Host, right: &Host, intruder: &Tap) -> Result<()> {
    let valve = right.namespace.enter(|| Ok(UdpSocket::bind((ADDRESSES[1], 0))?))?;
    let operator = left.namespace.enter(|| Ok(UdpSocket::bind((ADDRESSES[0], 0))?))?;
    let address: SocketAddr = valve.local_addr()?;
    valve.set_read_timeout(Some(Duration::from_secs(2)))?;
    let report = |what: &str, expected: &[&str], refusals: &[&str]| -> Result<()> {
        let mut buffer = [0; 64];
        let next = || {
            valve.recv(&mut buffer).ok().map(|length| buffer[..length].escape_ascii().to_string())
        };
        let arrived: Vec<String> = iter::from_fn(next).collect();
        let refused: Vec<&str> = right.received.try_iter().filter_map(Outcome::err).collect();
        println!("{what:<32}arrived: {:<16}refused: {refused:?}", format!("{arrived:?}"));
        if arrived == expected && refused == refusals {
            Ok(())
        } else {
            Err("that is wrong".into())
        }
    };

    operator.send_to(b"open", address)?;
    report("a true datagram", &["open"], &[])?;
    let mut overheard = left.sent.try_iter().flatten();
    let sealed =
        overheard.find(|frame| frame.windows(4).any(|bytes| bytes == b"open") && frame.len() < 100);
    let sealed = sealed.ok_or("the datagram was not on the wire")?;

    intruder.send(&sealed)?;
    report("the same, replayed", &[], &["frame_replayed"])?;
    let mut renumbered = sealed.clone();
    renumbered[20] += 1;
    intruder.send(&renumbered)?;
    report("injected with a higher number", &[], &["frame_forged"])?;
    intruder.send(&[&sealed[..12], &sealed[24..sealed.len() - 8]].concat())?;
    report("injected without the seal", &[], &["frame_unsealed"])?;
    operator.send_to(b"close", address)?;
    report("the next true datagram", &["close"], &[])
}

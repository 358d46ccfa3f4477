//! Captures that Wireshark's tools write, and what they make of ours.

use std::process::Command;

use crate::frame_keys::link;
use crate::runner::{Run, Sandbox};

const ARP: &str =
    "ffffffffffff020000000001080600010800060400010200000000010a0000010000000000000a000002";
const IP: &str = "4500001400000000403b66ad0a0000010a000002";

fn tool(sandbox: &Sandbox, command: &str) -> String {
    let words: Vec<&str> = command.split(' ').collect();
    Run::of(Command::new(words[0]).args(&words[1..]).current_dir(sandbox.path(""))).ok().into()
}

/// `arp.pcapng` is Ethernet, `ip.pcapng` is raw IP, and `both.pcapng` has the two.
fn with_captures(sandbox: Sandbox) -> Sandbox {
    for (name, link, time, hex) in [("arp", 1, "1.000001", ARP), ("ip", 101, "2.123456789", IP)] {
        let spaced: String =
            hex.as_bytes().chunks(2).map(|it| format!(" {}", it.escape_ascii())).collect();
        sandbox.write(name, format!("{time} 0000{spaced}\n"));
        tool(&sandbox, &format!("text2pcap -q -l {link} -t %s.%f {name} {name}.pcapng"));
    }
    tool(&sandbox, "mergecap -w both.pcapng arp.pcapng ip.pcapng");
    sandbox
}

fn decoded(sandbox: &Sandbox, name: &str) -> String {
    tool(sandbox, &format!("tshark -r {name} -T fields -e frame.time_epoch -e frame.protocols"))
}

#[test]
fn link_types_and_times_come_back_out_of_verify() {
    let sandbox = with_captures(link("ascon"));
    assert_eq!(sandbox.run("tag --key tx.key --input both.pcapng --out sealed.pcapng").stderr, "");
    assert_eq!(
        decoded(&sandbox, "sealed.pcapng"),
        "1.000001000\tuser_dlt:data\n2.123456789\tuser_dlt:data\n"
    );
    tool(&sandbox, "editcap sealed.pcapng copy.pcapng");
    sandbox.run("verify --key rx.key --input copy.pcapng --out back.pcapng").ok();
    assert_eq!(
        decoded(&sandbox, "back.pcapng"),
        "1.000001000\teth:ethertype:arp\n2.123456789\traw:ip\n"
    );
    sandbox
        .run("tag --key tx.key --input both.pcapng --out one.pcap")
        .fails(0, "has one link type");
}

#[test]
fn an_ethernet_key_takes_and_gives_ethernet_only() {
    let sandbox = with_captures(link("ascon --ethernet"));
    sandbox.run_with_input("tag --key tx.key --out sealed.pcap", ARP).ok();
    let fields = tool(&sandbox, "tshark -r sealed.pcap -T fields -e eth.src -e eth.type");
    assert_eq!(fields, "02:00:00:00:00:01\t0x88b5\n");
    sandbox.run("tag --key tx.key --input both.pcapng").fails(2, "packet 2: its link type is not");
}

#[test]
fn another_format_is_named_and_the_advice_converts_it() {
    let sandbox = with_captures(link("ascon"));
    tool(&sandbox, "mergecap -w twice.pcapng arp.pcapng arp.pcapng");
    for (format, name) in [
        ("modpcap", "modified pcap"),
        ("nokiapcap", "Nokia"),
        ("snoop", "snoop"),
        ("netmon2", "Network Monitor"),
    ] {
        tool(&sandbox, &format!("editcap -F {format} twice.pcapng FILE"));
        let refused = sandbox.run("tag --key tx.key --input FILE");
        tool(&sandbox, refused.fails(2, name).stderr.split('`').nth(1).unwrap());
        tool(&sandbox, "gzip -f new.pcapng");
        assert!(sandbox.run("tag --key tx.key --input new.pcapng.gz").ok().contains(ARP));
    }
    tool(&sandbox, "editcap -s 38 arp.pcapng cut");
    sandbox.run("tag --key tx.key --input cut").fails(2, "lacks the last 4 of its 42");
}

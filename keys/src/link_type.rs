//! What a capture says that a packet's first bytes are.

/// A sealed frame opens with its number, so no public link type is true of it. It gets one of the
/// codes for private use, which tells what the payload was. Captures store that, so it is fixed.
const SEALED: [(u16, u16); 14] = [
    (1, 148),   // Ethernet. Wireshark takes the next code for Apple's PKTAP.
    (101, 150), // raw IP
    (113, 151), // Linux cooked
    (276, 152), // Linux cooked, version 2
    (0, 153),   // BSD loopback
    (228, 154), // IPv4
    (229, 155), // IPv6
    (105, 156), // 802.11
    (127, 157), // 802.11 with radiotap
    (227, 158), // SocketCAN
    (9, 159),   // PPP
    (195, 160), // 802.15.4
    (230, 161), // 802.15.4 without FCS
    (251, 162), // Bluetooth LE
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LinkType {
    /// As pcap and pcapng number it.
    pub(crate) code: u16,
    /// The code before sealing, if this one does not tell it.
    pub(crate) forgotten: Option<u16>,
}

impl LinkType {
    pub(crate) const ETHERNET: Self = Self::new(1);
    /// The first of the codes for private use. It is given to bytes of no known type.
    pub(crate) const USER0: Self = Self::new(147);

    pub(crate) const fn new(code: u16) -> Self {
        Self { code, forgotten: None }
    }

    pub(crate) fn sealed(self) -> Self {
        match SEALED.iter().find(|(payload, _)| *payload == self.code) {
            Some(&(_, sealed)) => Self::new(sealed),
            None if self == Self::USER0 => self,
            None => Self { forgotten: Some(self.code), ..Self::USER0 },
        }
    }

    pub(crate) fn unsealed(self) -> Self {
        let pair = SEALED.iter().find(|(_, sealed)| *sealed == self.code);
        pair.map_or(self, |&(payload, _)| Self::new(payload))
    }
}

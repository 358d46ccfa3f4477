//! Finds a core in a waveform's hierarchy by the names of its ports.

use super::dump::{Header, Variable, pieces};

/// The ports by which to know a word core, a frame core, and one with registers.
const KNOWN_PORTS: [[&str; 8]; 3] = [
    with_key([
        "s_axis_source_tdata",
        "s_axis_source_tvalid",
        "s_axis_pad_tdata",
        "s_axis_pad_tvalid",
    ]),
    with_key([
        "s_axis_frame_tdata",
        "s_axis_frame_tvalid",
        "m_axis_frame_tdata",
        "m_axis_frame_tvalid",
    ]),
    [
        "s_axis_frame_tdata",
        "s_axis_frame_tvalid",
        "m_axis_frame_tdata",
        "m_axis_frame_tvalid",
        "s_axil_awvalid",
        "s_axil_rdata",
        "key_loaded",
        "key_error",
    ],
];

const fn with_key([a, b, c, d]: [&str; 4]) -> [&str; 8] {
    [a, b, c, d, "s_axis_key_tdata", "s_axis_key_tvalid", "key_loaded", "key_error"]
}

struct Candidate<'a> {
    path: &'a str,
    variables: &'a [Variable],
    known_ports: usize,
}

impl<'a> Candidate<'a> {
    fn new(path: &'a str, variables: &'a [Variable]) -> Option<Self> {
        let has = |port: &&&str| variables.iter().any(|it| it.name == **port);
        let known_ports = KNOWN_PORTS.iter().map(|ports| ports.iter().filter(has).count()).max()?;
        (known_ports > KNOWN_PORTS[0].len() / 2).then_some(Self { path, variables, known_ports })
    }

    fn holds(&self, inner: &Self) -> bool {
        let rest = inner.path.strip_prefix(self.path).unwrap_or_default();
        rest.starts_with('.') || (self.path.is_empty() && !rest.is_empty())
    }

    /// Whether the ports that both have are the same nets.
    fn is_wired_like(&self, other: &Self) -> bool {
        let is_port = |it: &&Variable| it.name.contains("_axi") || it.name.starts_with("key_");
        self.variables.iter().filter(is_port).all(|ours| {
            let theirs = pieces(other.variables, &ours.name);
            let mut same_bits = theirs.iter().filter(|it| it.lowest_bit == ours.lowest_bit);
            same_bits.all(|it| it.signal == ours.signal)
        })
    }

    /// A bench, a wrapper or the simulator itself often repeats the core's ports. That is still
    /// one core.
    fn yields_to(&self, other: &Self) -> bool {
        if self.holds(other) {
            return other.known_ports >= self.known_ports;
        }
        let rank =
            |it: &Self| (it.known_ports, !it.path.contains('$'), it.variables.len(), it.path);
        if other.holds(self) {
            return other.known_ports > self.known_ports;
        }
        rank(other) > rank(self) && self.is_wired_like(other)
    }
}

/// The path of the core's scope.
pub(super) fn core(header: &Header, wanted: Option<&str>) -> Result<String, String> {
    let scopes = header.scopes.iter();
    let candidates: Vec<_> = scopes.filter_map(|(path, it)| Candidate::new(path, it)).collect();
    let mut cores: Vec<&Candidate> = candidates.iter().collect();
    // Nested scopes first, and then the rest, so that no ring of scopes can all yield.
    for are_nested in [true, false] {
        let rivals = cores.clone();
        cores.retain(|it| {
            let is_rival = |other: &Candidate| (it.holds(other) || other.holds(it)) == are_nested;
            !rivals.iter().any(|other| is_rival(other) && it.yields_to(other))
        });
    }
    let listing: String = cores.iter().map(|it| format!("\n  --scope {}", it.path)).collect();
    match (wanted, &cores[..]) {
        (_, []) => {
            Err("no scope has a core's ports, such as s_axis_key_tdata: dump the core too".into())
        }
        (None, [only]) => Ok(only.path.into()),
        (None, _) => Err(format!("there are {} cores: choose one with{listing}", cores.len())),
        (Some(wanted), _) => named(&candidates, wanted).map(String::from).ok_or_else(|| {
            format!("{wanted:?} does not name exactly one core: choose one with{listing}")
        }),
    }
}

/// By the whole path, or by an end of it that no other shares.
fn named<'a>(candidates: &[Candidate<'a>], wanted: &str) -> Option<&'a str> {
    let wanted = wanted.trim_matches('/').replace('/', ".");
    let ending: Vec<_> =
        candidates.iter().filter(|it| it.path.ends_with(&format!(".{wanted}"))).collect();
    let only = if let [only] = ending[..] { Some(only) } else { None };
    candidates.iter().find(|it| it.path == wanted).or(only).map(|it| it.path)
}

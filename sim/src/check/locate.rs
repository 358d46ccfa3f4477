//! Finds a core in a waveform's hierarchy by the names of its ports.

use rmauth_hdl::{CoreSpec, KeyFormat, Role};
use wellen::{Hierarchy, ScopeRef, Var};

/// Ports that every core has and that none of its inner modules has.
const TELLTALES: [&str; 8] = [
    "s_axis_key_tdata",
    "s_axis_key_tvalid",
    "s_axis_source_tdata",
    "s_axis_source_tvalid",
    "s_axis_pad_tdata",
    "s_axis_pad_tvalid",
    "key_loaded",
    "key_error",
];

/// The variables that make up a port: one, or several if it was dumped in pieces.
pub(super) fn pieces<'a>(hierarchy: &'a Hierarchy, scope: ScopeRef, port: &str) -> Vec<&'a Var> {
    let variables = hierarchy[scope].vars(hierarchy).map(|variable| &hierarchy[variable]);
    variables
        .filter(|it| it.name(hierarchy).trim_start_matches('\\').eq_ignore_ascii_case(port))
        .collect()
}

struct Candidate {
    scope: ScopeRef,
    path: String,
    telltales: usize,
}

impl Candidate {
    /// A bench or wrapper often repeats the core's port names. That is still one core.
    fn yields_to(&self, other: &Self) -> bool {
        let holds =
            |outer: &Self, inner: &Self| inner.path.starts_with(&format!("{}.", outer.path));
        (holds(self, other) && other.telltales >= self.telltales)
            || (holds(other, self) && other.telltales > self.telltales)
    }
}

pub(super) fn core(hierarchy: &Hierarchy, wanted: Option<&str>) -> Result<ScopeRef, String> {
    let mut candidates = Vec::new();
    let mut pending: Vec<ScopeRef> = hierarchy.scopes().collect();
    while let Some(scope) = pending.pop() {
        pending.extend(hierarchy[scope].scopes(hierarchy));
        let telltales =
            TELLTALES.iter().filter(|it| !pieces(hierarchy, scope, it).is_empty()).count();
        if telltales > TELLTALES.len() / 2 {
            candidates.push(Candidate {
                scope,
                path: hierarchy[scope].full_name(hierarchy),
                telltales,
            });
        }
    }
    candidates.sort_by(|left, right| left.path.cmp(&right.path));
    let is_core = |it: &&Candidate| !candidates.iter().any(|other| it.yields_to(other));
    let cores: Vec<&Candidate> = candidates.iter().filter(is_core).collect();
    let listing: String = cores.iter().map(|it| format!("\n  --scope {}", it.path)).collect();
    match (wanted, &cores[..]) {
        (_, []) => {
            Err("no scope has a core's ports, such as s_axis_source_tdata: dump the core too"
                .into())
        }
        (None, [only]) => Ok(only.scope),
        (None, _) => Err(format!("there are {} cores: choose one with{listing}", cores.len())),
        (Some(wanted), _) => named(&candidates, wanted).ok_or_else(|| {
            format!("{wanted:?} does not name exactly one core: choose one with{listing}")
        }),
    }
}

/// By the whole path, or by an end of it that no other shares.
fn named(candidates: &[Candidate], wanted: &str) -> Option<ScopeRef> {
    let wanted = wanted.trim_matches('/').replace('/', ".");
    let ending: Vec<_> =
        candidates.iter().filter(|it| it.path.ends_with(&format!(".{wanted}"))).collect();
    let only = if let [only] = ending[..] { Some(only) } else { None };
    candidates.iter().find(|it| it.path == wanted).or(only).map(|it| it.scope)
}

pub(super) fn options(hierarchy: &Hierarchy, scope: ScopeRef) -> CoreSpec {
    let width = |port: &str| -> u32 {
        pieces(hierarchy, scope, port).iter().filter_map(|it| it.length(hierarchy)).sum()
    };
    let has =
        |stream: &str| width(&format!("{stream}_tdata")) + width(&format!("{stream}_tvalid")) > 0;
    // With one-bit positions the source has a single bit too.
    let is_mask = width("s_axis_key_tdata") == 1 && width("s_axis_source_tdata") > 1;
    let mut core = CoreSpec::default();
    core.role = (has("m_axis_verdict") && !has("m_axis_tag")).then_some(Role::Verifier);
    core.key_format = is_mask.then_some(KeyFormat::Mask);
    core.codeword = Some(has("m_axis_codeword"));
    core
}

use rmauth_golden::{Error, Result};

/// Where a header row puts the wanted values, in any order and among other columns.
pub(super) struct Columns {
    delimiter: Option<char>,
    count: usize,
    places: Vec<usize>,
}

impl Columns {
    /// The layout, if `line` is a header with all of `names` in it.
    pub(super) fn named(line: &str, names: &[&str]) -> Option<Self> {
        let delimiter = [',', ';', '\t', '|'].into_iter().find(|&mark| line.contains(mark));
        let cells = cells(line, delimiter);
        // Between mere spaces, further words are a title's and not other columns' names.
        if delimiter.is_none() && cells.len() != names.len() {
            return None;
        }
        let place = |name: &&str| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
        let places = names.iter().map(place).collect::<Option<_>>()?;
        let is_name = |cell: &&str| !cell.starts_with(|c: char| c.is_ascii_digit());
        cells.iter().all(is_name).then_some(Self { delimiter, count: cells.len(), places })
    }

    /// A row's values in the order of the names. Empty ones are left out.
    pub(super) fn pick<'a>(&self, line: &'a str) -> Result<Vec<&'a str>> {
        if line.matches('"').count() % 2 == 1 {
            let advice = "a quote is not closed on this line: remove it, or the cell's line break";
            return Err(Error::Format(advice.into()));
        }
        let cells = cells(line, self.delimiter);
        if cells.iter().skip(self.count).any(|cell| !cell.is_empty()) {
            return Err(Error::Format("this row has more cells than the header".into()));
        }
        let values = self.places.iter().filter_map(|&place| cells.get(place).copied());
        Ok(values.filter(|value| !value.is_empty()).collect())
    }
}

fn cells(line: &str, delimiter: Option<char>) -> Vec<&str> {
    let mut quoted = false;
    let cells = line.split(|c: char| {
        quoted ^= c == '"';
        !quoted && delimiter.map_or(c.is_whitespace(), |mark| c == mark)
    });
    let cells = cells.map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c == '"'));
    match delimiter {
        Some(_) => cells.collect(),
        None => {
            cells.map(|cell| cell.trim_end_matches([',', ';'])).filter(|c| !c.is_empty()).collect()
        }
    }
}

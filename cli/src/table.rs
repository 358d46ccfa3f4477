//! The layout of text reports.

use std::fmt::{self, Display};

use rmauth_hdl::AnyDesign;

/// A report of one labelled fact on each line.
#[derive(Default)]
pub(crate) struct Facts(Vec<[String; 2]>);

impl Facts {
    /// Opens a report about a core.
    pub(crate) fn about(design: &AnyDesign) -> Self {
        Self::default()
            .row("Core", format_args!("{}: {design}", design.name()))
            .row("Scheme", design.scheme())
    }

    pub(crate) fn row(self, label: &str, value: impl Display) -> Self {
        self.rows(label, [value])
    }

    /// A line for each value, if there are any, with the label on the first.
    pub(crate) fn rows(
        mut self,
        mut label: &str,
        values: impl IntoIterator<Item: Display>,
    ) -> Self {
        for value in values {
            self.0.push([std::mem::take(&mut label).into(), value.to_string()]);
        }
        self
    }
}

impl Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&table(&self.0))
    }
}

/// Lays out rows in left-aligned columns.
pub(crate) fn table<Row: AsRef<[String]>>(rows: &[Row]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.as_ref().get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let columns = rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &Row| {
        let padded = |(cell, width): (&String, &usize)| {
            cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
        };
        row.as_ref().iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(|row| line(row) + "\n").collect()
}

//! Draws a trace as an SVG document.

use super::trace::{Column, Sample, Trace};

const LEFT: usize = 168;
const TOP: usize = 26;
const FOOTER: usize = 52;
const MARGIN: usize = 10;
const COLUMN: usize = 32;
const ROW: usize = 21;
const SWING: usize = 14;

const STYLE: &str = "\
text{font:11px monospace;fill:#222;text-anchor:middle}\
path{fill:none;stroke:#222}\
.port{text-anchor:end}.note{text-anchor:start;fill:#555}.small{font-size:9px}\
.grid{stroke:#ddd}.idle{stroke:#999}.cut{fill:#fff;stroke:#999;stroke-dasharray:3 2}\
.waits{fill:#fff}.moves{fill:#bfdcf5}.span{stroke:#b3261e}";

pub(crate) fn draw(trace: &Trace) -> String {
    let columns = &trace.columns;
    let (right, bottom) = (left_of(columns.len()), top_of(trace.ports.len() + 1));
    let (width, height) = (right + MARGIN, bottom + FOOTER);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n<!-- SPDX-License-Identifier: MIT-0 -->\n\
         <style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    svg += &clock(columns, bottom);
    for (row, port) in trace.ports.iter().enumerate() {
        let samples: Vec<&Sample> = columns.iter().map(|it| &it.samples[row]).collect();
        svg += &port_name(&port.name, row + 1);
        svg += &wave(&samples, top_of(row + 1));
    }
    for (index, _) in columns.iter().enumerate().filter(|(_, column)| column.cycle.is_none()) {
        svg += &cut(left_of(index), bottom);
    }
    svg += &trace.latency.map(|span| latency(columns, span, bottom)).unwrap_or_default();
    let legend =
        "Blue beats transfer at the clock edge that ends them. Dashes mark skipped cycles.";
    svg + &text("note", LEFT, height - MARGIN, legend) + "</svg>\n"
}

fn clock(columns: &[Column], bottom: usize) -> String {
    let mut svg = text("port", LEFT - MARGIN, TOP - MARGIN, "cycle") + &port_name("clk", 0);
    let (low, half) = (TOP + SWING, COLUMN / 2);
    for (index, column) in columns.iter().enumerate() {
        let x = left_of(index);
        svg += &path("grid", &format!("M{x} {TOP}V{bottom}"));
        svg += &path("wave", &format!("M{x} {low}V{TOP}h{half}V{low}h{half}"));
        if let Some(cycle) = column.cycle {
            svg += &text("small", x + half, TOP - MARGIN, &cycle.to_string());
        }
    }
    svg
}

fn wave(samples: &[&Sample], top: usize) -> String {
    let (mut svg, mut x) = (String::new(), LEFT);
    let (middle, slope) = (top + SWING / 2, 3);
    for run in samples.chunk_by(|one, next| one == next) {
        let length = run.len() * COLUMN;
        svg += &match run[0] {
            Sample::Level(high) => {
                let y = if *high { top } else { top + SWING };
                let edge = if x > LEFT { format!("M{x} {top}v{SWING}") } else { String::new() };
                path("wave", &format!("{edge}M{x} {y}h{length}"))
            }
            Sample::Idle => path("idle", &format!("M{x} {middle}h{length}")),
            Sample::Beat { label, transfers } => {
                let (flat, rise) = (length - 2 * slope, SWING / 2);
                let outline = format!(
                    "M{x} {middle}l{slope} -{rise}h{flat}l{slope} {rise}l-{slope} {rise}h-{flat}z"
                );
                path(if *transfers { "moves" } else { "waits" }, &outline)
                    + &text("small", x + COLUMN / 2, middle + 3, label)
            }
        };
        x += length;
    }
    svg
}

fn cut(left: usize, bottom: usize) -> String {
    let (x, top, width) = (left + COLUMN / 4, TOP - 4, COLUMN / 2);
    path("cut", &format!("M{x} {top}h{width}V{bottom}h-{width}z"))
}

/// A bracket between the clock edges that end the two cycles.
fn latency(columns: &[Column], (from, to): (usize, usize), bottom: usize) -> String {
    let edge = |cycle| left_of(columns.iter().take_while(|it| it.cycle < Some(cycle)).count() + 1);
    let (start, end, y) = (edge(from), edge(to), bottom + 6);
    path("span", &format!("M{start} {bottom}V{y}H{end}V{bottom}"))
        + &text("label", start.midpoint(end), y + 14, &format!("latency {}", to - from))
}

fn left_of(column: usize) -> usize {
    LEFT + column * COLUMN
}

fn top_of(row: usize) -> usize {
    TOP + row * ROW
}

fn port_name(name: &str, row: usize) -> String {
    text("port", LEFT - MARGIN, top_of(row) + SWING - 3, name)
}

fn path(class: &str, outline: &str) -> String {
    format!("<path class=\"{class}\" d=\"{outline}\"/>\n")
}

/// `content` is ours or a port's name, so it needs no escaping.
fn text(class: &str, x: usize, y: usize, content: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{content}</text>\n")
}

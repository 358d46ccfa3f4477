//! Throughput against cells, for the frame taggers and for other MACs.

use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Result;
use crate::rows::Row;

/// Cells with a harness, MHz and bits a clock, as docs/performance.md gives and credits them.
const PEERS: [(&str, f64, f64, f64); 7] = [
    ("Ascon-AEAD128", 3903.0, 42.0, 10.7),
    ("Xoodyak", 2212.0, 69.0, 14.7),
    ("SipHash", 1505.0, 47.0, 16.0),
    ("GHASH", 2175.0, 155.0, 12.8),
    ("Karatsuba", 6896.0, 71.0, 128.0),
    ("Grain v1, 8 bits", 1278.0, 147.0, 8.0),
    ("Grain v1, 16 bits", 2048.0, 138.0, 16.0),
];
const FONT: (&str, u32) = ("sans-serif", 17);
const GREY: RGBColor = RGBColor(110, 110, 110);
const CELLS: std::ops::Range<f64> = 0.0..7680.0;

pub(crate) fn draw(path: &Path, taggers: &[&Row]) -> Result<()> {
    let page = SVGBackend::new(path, (820, 540)).into_drawing_area();
    page.fill(&WHITE)?;
    let gbps = (0.3..25.0).log_scale().with_key_points(vec![0.5, 1.0, 2.0, 5.0, 10.0, 20.0]);
    let mut chart = ChartBuilder::on(&page)
        .caption("Frame taggers and other MACs on the iCE40 HX8K", (FONT.0, 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(60)
        .build_cartesian_2d(CELLS, gbps)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.08))
        .label_style(FONT)
        .x_desc("Logic cells, harness included")
        .y_desc("Gb/s of long messages")
        .x_label_formatter(&f64::to_string)
        .y_label_formatter(&f64::to_string)
        .draw()?;

    let text = |side| TextStyle::from(FONT).pos(Pos::new(side, VPos::Center));
    for density in [1.0, 3.0] {
        let at = |cells: f64| (cells, cells * density / 1e3);
        let line = (1..=768).map(|it| at(10.0 * f64::from(it))).filter(|it| it.1 >= 0.3);
        chart.draw_series(LineSeries::new(line, GREY.mix(0.4)))?;
        let label = format!("{density} Mb/s a cell");
        let label = Text::new(label, (0, 22), text(HPos::Right).color(&GREY));
        chart.draw_series([EmptyElement::at(at(CELLS.end)) + label])?;
    }

    let ours = |source: &str| -> Vec<_> {
        let rows = taggers.iter().filter(|row| row.case.name.starts_with(source));
        rows.filter_map(|row| Some((row.case.name.split(' ').next()?, row.point()?))).collect()
    };
    let peers = PEERS.map(|(name, cells, mhz, bits)| (name, (cells, mhz * bits / 1e3)));
    for (label, colour, points) in [
        ("rmauth, with Ascon", RGBColor(0, 158, 115), ours("ascon")),
        ("rmauth, with one-time pads", RGBColor(0, 114, 178), ours("pads")),
        ("rmauth, with Grain", RGBColor(213, 94, 0), ours("grain")),
        ("other MACs, without framing", GREY, peers.to_vec()),
    ] {
        let mark = |&(name, point): &(&str, (f64, f64))| {
            // The other Grain cores lie just left of their neighbours.
            let (side, x) =
                if name.starts_with("Grain") { (HPos::Right, -9) } else { (HPos::Left, 9) };
            let name = Text::new(name.to_owned(), (x, 0), text(side));
            EmptyElement::at(point) + Circle::new((0, 0), 5, colour.filled()) + name
        };
        let sample = move |(x, y)| Circle::new((x + 9, y), 5, colour.filled());
        chart.draw_series(points.iter().map(mark))?.label(label).legend(sample);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(FONT)
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(page.present()?)
}

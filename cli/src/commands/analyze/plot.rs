//! P_S against the tag's length, for both selection rules.

use std::error::Error;

use plotters::prelude::*;
use rmauth_golden::{Scheme, Selection, Substitution};

use crate::failure::{Failure, Result};
use crate::progress::Progress;

/// Vermilion and blue, which colour-blind readers can tell apart.
const RULES: [(Selection, &str, RGBColor); 2] = [
    (Selection::Subset, "subset (the paper's rule)", RGBColor(213, 94, 0)),
    (Selection::Independent, "independent", RGBColor(0, 114, 178)),
];
const FONT: &str = "sans-serif";

struct Curve {
    label: String,
    colour: RGBAColor,
    /// l and log2 P_S.
    points: Vec<(i32, f64)>,
}

pub(super) fn svg(scheme: &Scheme) -> Result<String> {
    let curves = curves(scheme);
    if curves.is_empty() {
        let advice =
            "P_S is unknown, so there is nothing to plot: state --min-weight and --max-weight";
        return Err(Failure::input(advice));
    }
    let mut svg = String::new();
    draw(scheme, &curves, &mut svg).map_err(Failure::input)?;
    Ok(svg)
}

/// A rule's bounds make a paler curve of their own, so that none passes for an exact figure.
fn curves(scheme: &Scheme) -> Vec<Curve> {
    let bar = Progress::new("plotting");
    let progress = &mut |done, total| bar.set(done, total);
    let mut curves = Vec::new();
    for (rule, name, colour) in RULES {
        let figures = scheme.code().substitution_by_tag_bits(rule, scheme.tag_bits(), progress);
        for (bound, suffix, opacity) in [(false, "", 1.0), (true, ", upper bound", 0.4)] {
            let kind = |(_, p): &(_, &_)| matches!(p, Substitution::UpperBound(_)) == bound;
            let points = (1..).zip(&figures).filter(kind).filter_map(|(l, p)| Some((l, p.log2()?)));
            let (label, colour) = (format!("{name}{suffix}"), colour.mix(opacity));
            curves.push(Curve { label, colour, points: points.collect() });
        }
    }
    curves.retain(|curve| !curve.points.is_empty());
    curves
}

fn draw(scheme: &Scheme, curves: &[Curve], svg: &mut String) -> Result<(), Box<dyn Error>> {
    let code = scheme.code();
    let lowest = curves.iter().flat_map(|curve| &curve.points).fold(-4.0, |low, p| p.1.min(low));
    let page = SVGBackend::with_string(svg, (720, 440)).into_drawing_area();
    page.fill(&WHITE)?;
    let title = format!("Chance of a substitution: {code}, M = {}", code.source_bits());
    let mut chart = ChartBuilder::on(&page)
        .caption(title, (FONT, 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(88)
        .build_cartesian_2d(0..scheme.tag_bits() as i32 + 1, lowest * 1.03..0.0)?;
    chart
        .configure_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style((FONT, 17))
        .x_desc("Tag bits, l")
        .y_desc("P_S (lower is safer)")
        .y_label_formatter(&|log2| if *log2 == 0.0 { "1".into() } else { format!("2^{log2}") })
        .draw()?;
    for curve in curves {
        let line = curve.colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(curve.points.clone(), line.filled()).point_size(2))?
            .label(&curve.label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerLeft)
        .label_font((FONT, 17))
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(page.present()?)
}

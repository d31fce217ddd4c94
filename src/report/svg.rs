//! Charts as SVG.

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::chart::{Chart, Grid, Mark, Plot, Series, legend};
use crate::base::words::{printable, short, significant};

const SIZE_PX: (u32, u32) = (900, 460);
const LEGEND_PX: u32 = 210;
const LINE_PX: u32 = 18;
const SYMBOLS_ON_A_LINE: usize = 5;
const FONT: &str = "sans-serif";
/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(130, 130, 130),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Axes<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;
type Axis = plotters::coord::types::RangedCoordf64;
type Drawn = Result<(), DrawingAreaErrorKind<io::Error>>;

/// The charts, one above the other, and the warnings under them.
pub fn render(charts: &[Chart], warnings: &[String]) -> io::Result<String> {
    if charts.is_empty() {
        return Err(io::Error::other("this result has no chart"));
    }
    let wrapped: String =
        warnings.iter().map(|warning| super::text::wrapped(warning, 110, "Warning: ")).collect();
    let charts_px = SIZE_PX.1 * charts.len() as u32;
    let mut svg = String::new();
    let draw_all = |page: Area<'_>| -> Drawn {
        page.fill(&WHITE)?;
        let (plots, foot) = page.split_vertically(charts_px);
        for (line, index) in wrapped.lines().zip(0..) {
            foot.draw(&Text::new(line, (14, LINE_PX as i32 * index), (FONT, 16)))?;
        }
        plots
            .split_evenly((charts.len(), 1))
            .iter()
            .zip(charts)
            .try_for_each(|(area, chart)| draw(area, chart))?;
        page.present()
    };
    let size_px = (SIZE_PX.0, charts_px + LINE_PX * wrapped.lines().count() as u32);
    draw_all(SVGBackend::with_string(&mut svg, size_px).into_drawing_area())
        .map_err(io::Error::other)?;
    Ok(svg)
}

fn draw(area: &Area<'_>, chart: &Chart) -> Drawn {
    let area = area.margin(10, 0, 0, 0).titled(&printable(&chart.title), (FONT, 22))?;
    let (plot_area, side) = area.split_horizontally(SIZE_PX.0 - LEGEND_PX);
    let (margin_px, x_labels_px, y_labels_px) = (14, 50, 80);
    let (width_px, height_px) = plot_area.dim_in_pixel();
    let inner = |whole_px: u32, labels_px: u32| f64::from(whole_px - labels_px - 2 * margin_px);
    let (x, y) = chart.ranges(inner(width_px, y_labels_px) / inner(height_px, x_labels_px));
    let mut axes = ChartBuilder::on(&plot_area)
        .margin(margin_px)
        .x_label_area_size(x_labels_px)
        .y_label_area_size(y_labels_px)
        .build_cartesian_2d(x, y)?;
    let tick = |value: &f64| significant(*value, 6);
    axes.configure_mesh()
        .max_light_lines(0)
        .bold_line_style(RGBColor(225, 225, 225))
        .x_desc(printable(&chart.x_label))
        .y_desc(printable(&chart.y_label))
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .label_style((FONT, 16))
        .axis_desc_style((FONT, 18))
        .draw()?;
    for (at, text) in &chart.labels {
        let style = (FONT, 15).into_font().transform(FontTransform::Rotate270);
        axes.draw_series([
            EmptyElement::at(*at) + Text::new(printable(text).into_owned(), (7, -6), style)
        ])?;
    }
    match &chart.plot {
        Plot::Curves(series) => draw_curves(&mut axes, &side, series),
        Plot::Map(grid) => draw_map(&mut axes, &side, grid),
    }
}

/// The outline of a series' symbol, in pixels. Symbols tell the series apart in grey.
fn symbol(series: usize) -> Vec<(i32, i32)> {
    let shapes: [&[(i32, i32)]; 5] = [
        &[(-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2)],
        &[(0, -6), (6, 4), (-6, 4)],
        &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
        &[(0, 6), (6, -4), (-6, -4)],
        &[(0, -6), (6, 0), (0, 6), (-6, 0)],
    ];
    shapes[series % shapes.len()].to_vec()
}

fn draw_curves(axes: &mut Axes<'_, '_>, side: &Area<'_>, series: &[Series]) -> Drawn {
    let mut top_px = 24;
    let solid: Vec<Series> = series.iter().filter(|one| one.mark == Mark::Line).cloned().collect();
    let lines_need_symbols = legend(&solid).len() > 1;
    for (index, (label, colour)) in
        legend(series).into_iter().zip(COLOURS.iter().cycle()).enumerate()
    {
        let (stroke, mut mark) = (colour.stroke_width(2), Mark::Line);
        let dot =
            |at: (f64, f64)| EmptyElement::at(at) + Polygon::new(symbol(index), colour.filled());
        for one in series.iter().filter(|one| one.label == label) {
            mark = if one.points.len() == 1 { Mark::Dots } else { one.mark };
            let points = one.points.iter().copied();
            if mark == Mark::Line && lines_need_symbols {
                let apart = one.points.len().div_ceil(SYMBOLS_ON_A_LINE).max(1);
                axes.draw_series(
                    points.clone().skip(apart * (index % 5) / 5).step_by(apart).map(dot),
                )?;
            }
            match mark {
                Mark::Line => axes.draw_series(LineSeries::new(points, stroke))?,
                Mark::Dashed => axes.draw_series(DashedLineSeries::new(points, 7, 5, stroke))?,
                Mark::Dots => axes.draw_series(points.map(dot))?,
            };
        }
        let stretch = |from_px: i32, to_px: i32| {
            side.draw(&PathElement::new([(from_px, top_px), (to_px, top_px)], stroke))
        };
        match mark {
            Mark::Line => stretch(0, 22)?,
            Mark::Dashed => stretch(0, 8).and_then(|()| stretch(14, 22))?,
            Mark::Dots => {}
        }
        if mark == Mark::Dots || (mark == Mark::Line && lines_need_symbols) {
            side.draw(
                &(EmptyElement::at((11, top_px)) + Polygon::new(symbol(index), colour.filled())),
            )?;
        }
        top_px = write_beside(side, label, (30, top_px - 6))? + 12;
    }
    Ok(())
}

/// Writes wrapped text in the legend's column, and returns the height below it.
fn write_beside(
    side: &Area<'_>,
    text: &str,
    at_px: (i32, i32),
) -> Result<i32, DrawingAreaErrorKind<io::Error>> {
    let mut top_px = at_px.1;
    for line in textwrap::wrap(&printable(text), 25) {
        side.draw(&Text::new(line.into_owned(), (at_px.0, top_px), (FONT, 16)))?;
        top_px += 16;
    }
    Ok(top_px)
}

fn draw_map(axes: &mut Axes<'_, '_>, side: &Area<'_>, grid: &Grid) -> Drawn {
    let span = grid.span();
    let (half_x, half_y) = (Grid::half_step(&grid.xs), Grid::half_step(&grid.ys));
    let middles = grid.xs.iter().flat_map(|&x| grid.ys.iter().map(move |&y| (x, y)));
    axes.draw_series(middles.zip(&grid.values).filter(|(_, value)| value.is_finite()).map(
        |((x, y), &value)| {
            let corners = [(x - half_x, y - half_y), (x + half_x, y + half_y)];
            Rectangle::new(corners, shade(Grid::level(span, value)).filled())
        },
    ))?;
    if let Some((value, name)) = &grid.border {
        // White under black shows on every shade.
        for stroke in [WHITE.stroke_width(4), BLACK.stroke_width(2)] {
            axes.draw_series(
                grid.contour(*value).into_iter().map(|edge| PathElement::new(edge, stroke)),
            )?;
        }
        side.draw(&PathElement::new([(0, 336), (22, 336)], BLACK.stroke_width(2)))?;
        write_beside(side, name, (30, 330))?;
    }
    let top_px = write_beside(side, &grid.label, (0, 16))? + 14;
    for step in 0..=40 {
        let (level, y_px) = (1.0 - f64::from(step) / 40.0, top_px + 6 * step);
        side.draw(&Rectangle::new([(0, y_px), (22, y_px + 7)], shade(level).filled()))?;
        if step % 10 == 0 {
            write_beside(side, &short(span.0 + level * (span.1 - span.0)), (30, y_px - 2))?;
        }
    }
    Ok(())
}

/// From pale yellow through red to dark blue: it darkens steadily, so it prints in grey too.
fn shade(level: f64) -> RGBColor {
    let channel = |stops: [f64; 4]| {
        let points = [(0.0, stops[0]), (0.35, stops[1]), (0.7, stops[2]), (1.0, stops[3])];
        crate::base::math::interpolate(&points, level) as u8
    };
    RGBColor(
        channel([255.0, 250.0, 190.0, 40.0]),
        channel([250.0, 170.0, 50.0, 10.0]),
        channel([205.0, 70.0, 90.0, 90.0]),
    )
}

//! Drawings of what a study is about, and their SVG.

use super::markup::escape;
use crate::base::math::extent;
use crate::base::units::round_step;
use crate::base::words::short;

pub type Point = (f64, f64);

const WIDTH_PX: f64 = 900.0;
const MOST_HEIGHT_PX: f64 = 600.0;
/// Across and up: room for the labels.
const MARGIN_PX: Point = (110.0, 60.0);
/// Of one letter, about.
const LETTER_PX: Point = (7.6, 17.0);
const MOST_LETTERS: usize = 28;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pen {
    Heavy,
    Light,
    Dashed,
}

/// Its y runs upward.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub title: String,
    /// Whether its units are metres, and it gets a scale bar.
    pub is_to_scale: bool,
    paths: Vec<(Pen, Vec<Point>)>,
    /// With whether each is filled.
    dots: Vec<(Point, bool)>,
    labels: Vec<(Point, String)>,
}

impl Drawing {
    pub fn to_scale(title: impl Into<String>) -> Self {
        Self { title: title.into(), is_to_scale: true, ..Self::default() }
    }

    pub fn path(&mut self, pen: Pen, points: impl IntoIterator<Item = Point>) -> &mut Self {
        self.paths.push((pen, points.into_iter().collect()));
        self
    }

    pub fn dot(&mut self, at: Point, is_filled: bool) -> &mut Self {
        self.dots.push((at, is_filled));
        self
    }

    /// It stands just above the point, or higher where another is in its way.
    pub fn label(&mut self, at: Point, text: impl Into<String>) -> &mut Self {
        self.labels.push((at, text.into()));
        self
    }

    pub(super) fn svg(&self) -> String {
        let points =
            || self.paths.iter().flat_map(|path| &path.1).chain(self.dots.iter().map(|dot| &dot.0));
        let (left, right) = extent(points().map(|at| at.0)).unwrap_or_default();
        let (low, high) = extent(points().map(|at| at.1)).unwrap_or_default();
        let across = (WIDTH_PX - 2.0 * MARGIN_PX.0) / (right - left).max(1e-9);
        let px_per_unit = across.min((MOST_HEIGHT_PX - 2.0 * MARGIN_PX.1) / (high - low).max(1e-9));
        let px = |(x, y): Point| {
            (WIDTH_PX / 2.0 + (x - (left + right) / 2.0) * px_per_unit, (high - y) * px_per_unit)
        };
        let mut body: String = self
            .paths
            .iter()
            .map(|(pen, points)| path(*pen, points.iter().copied().map(px)))
            .collect();
        for &(at, is_filled) in &self.dots {
            let ((x, y), fill) = (px(at), if is_filled { "#000" } else { "#fff" });
            body += &format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4.5\" fill=\"{fill}\" stroke=\"#000\"/>\n"
            );
        }
        let mut taken = Vec::new();
        body.extend(self.labels.iter().map(|(at, text)| label(px(*at), text, &mut taken)));
        let top_px =
            taken.iter().map(|(at, _): &(Point, f64)| at.1).fold(0.0, f64::min) - LETTER_PX.1;
        let bottom_px = (high - low) * px_per_unit + 40.0;
        if self.is_to_scale {
            let length_m = round_step(60.0 / px_per_unit);
            let (end_px, y_px) = (10.0 + length_m * px_per_unit, bottom_px - 8.0);
            body += &path(
                Pen::Light,
                [(10.0, y_px - 6.0), (10.0, y_px), (end_px, y_px), (end_px, y_px - 6.0)],
            );
            body += &format!(
                "<text x=\"{:.1}\" y=\"{y_px:.1}\">{} m</text>\n",
                end_px + 6.0,
                short(length_m)
            );
        }
        let height_px = bottom_px - top_px;
        format!(
            "<svg viewBox=\"0 {top_px:.0} {WIDTH_PX} {height_px:.0}\" font-family=\"sans-serif\" font-size=\"15\">\n{body}</svg>"
        )
    }
}

fn path(pen: Pen, points_px: impl IntoIterator<Item = Point>) -> String {
    let points: Vec<String> =
        points_px.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let stroke = match pen {
        Pen::Heavy => "stroke=\"#000\" stroke-width=\"2.2\"",
        Pen::Light => "stroke=\"#666\"",
        Pen::Dashed => "stroke=\"#666\" stroke-dasharray=\"5 4\"",
    };
    format!("<polyline points=\"{}\" fill=\"none\" {stroke}/>\n", points.join(" "))
}

/// `taken` has the middle and the half-width of each label so far.
fn label(at_px: Point, text: &str, taken: &mut Vec<(Point, f64)>) -> String {
    let cut = text.char_indices().nth(MOST_LETTERS).map(|(end, _)| format!("{}…", &text[..end]));
    let text = cut.as_deref().unwrap_or(text);
    let (half_px, x) = (LETTER_PX.0 * text.chars().count() as f64 / 2.0 + 3.0, at_px.0);
    let is_free = |y: &f64| {
        taken.iter().all(|(other, its_half_px)| {
            (other.0 - x).abs() > half_px + its_half_px || (other.1 - y).abs() >= LETTER_PX.1 - 0.01
        })
    };
    let nearest_px = at_px.1 - 9.0;
    let y = (0..)
        .map(|row| nearest_px - f64::from(row) * LETTER_PX.1)
        .take(1000)
        .find(is_free)
        .unwrap_or(nearest_px);
    taken.push(((x, y), half_px));
    let leader = if y < nearest_px {
        path(Pen::Light, [(x, at_px.1 - 5.0), (x, y + 3.0)])
    } else {
        String::new()
    };
    format!(
        "{leader}<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"middle\" stroke=\"#fff\" stroke-width=\"4\" paint-order=\"stroke\">{}</text>\n",
        escape(text)
    )
}

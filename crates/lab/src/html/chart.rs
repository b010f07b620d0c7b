//! A small SVG chart: two scales, and shapes placed by them. The plot stretches to the width of the
//! page while its labels keep their size, so that a telephone can show it.

use std::ops::Range;

use maud::{Markup, html};

/// The plot's width on a wide page. Sizes are in pixels.
const WIDTH: f64 = 880.0;
/// The room above and below the plot, for labels. The style sheet leaves room at its sides.
const TOP: f64 = 10.0;
const BOTTOM: f64 = 24.0;
/// The height that the labels add to a plot.
pub(super) const LABEL_ROOM: f64 = TOP + BOTTOM;
/// From a label to the plot or the edge beside it.
const LABEL_GAP: f64 = 6.0;
/// From the middle of a line of text down to its baseline.
const BASELINE: f64 = 4.0;
/// The least width of a bar, so that one for a single moment still shows.
const THINNEST_BAR: f64 = 1.5;
/// The most steps that an axis is divided into.
const X_STEPS: f64 = 10.0;
const Y_STEPS: f64 = 5.0;
/// A narrow page has room for one in so many of the horizontal scale's labels.
const NARROW_STRIDE: usize = 3;

pub(super) struct Chart {
    x: Range<f64>,
    y: Range<f64>,
    height: f64,
    shapes: Vec<Markup>,
    labels: Vec<Markup>,
}

impl Chart {
    pub(super) fn new(x: Range<f64>, y: Range<f64>, height: f64) -> Self {
        Self { x, y, height, shapes: Vec::new(), labels: Vec::new() }
    }

    /// The pixel of a point, held inside the plot.
    fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let share = |value: f64, range: &Range<f64>| {
            ((value - range.start) / (range.end - range.start).max(1e-12)).clamp(0.0, 1.0)
        };
        let round = |pixel: f64| (pixel * 10.0).round() / 10.0;
        let height = self.height - LABEL_ROOM;
        (round(share(x, &self.x) * WIDTH), round(TOP + (1.0 - share(y, &self.y)) * height))
    }

    /// How many pixels a stretch of the horizontal scale takes.
    pub(super) fn width_of(&self, x: &Range<f64>) -> f64 {
        self.place((x.end, 0.0)).0 - self.place((x.start, 0.0)).0
    }

    pub(super) fn line(&mut self, class: &str, points: impl IntoIterator<Item = (f64, f64)>) {
        let pixels = points.into_iter().map(|point| self.place(point));
        let points: Vec<String> = pixels.map(|(x, y)| format!("{x},{y}")).collect();
        self.shapes.push(html! { polyline class=(class) points=(points.join(" ")) {} });
    }

    /// A line of any number of points. Of those that share a pixel, the extremes are drawn.
    pub(super) fn curve(&mut self, class: &str, points: &[(f64, f64)]) {
        let height = |a: &&(f64, f64), b: &&(f64, f64)| a.1.total_cmp(&b.1);
        let mut extremes = Vec::new();
        for near in points.chunks(points.len().div_ceil(WIDTH as usize).max(1)) {
            let pair = [near.iter().min_by(height), near.iter().max_by(height)];
            let mut pair: Vec<(f64, f64)> = pair.into_iter().flatten().copied().collect();
            pair.sort_by(|a, b| a.0.total_cmp(&b.0));
            pair.dedup();
            extremes.extend(pair);
        }
        self.line(class, extremes);
    }

    pub(super) fn bar(&mut self, class: &str, x: Range<f64>, y: Range<f64>) {
        let ((left, top), (right, bottom)) =
            (self.place((x.start, y.end)), self.place((x.end, y.start)));
        let (width, height) =
            (format!("{:.1}", (right - left).max(THINNEST_BAR)), format!("{:.1}", bottom - top));
        self.shapes
            .push(html! { rect class=(class) x=(left) y=(top) width=(width) height=(height) {} });
    }

    pub(super) fn label(&mut self, class: &str, point: (f64, f64), text: &str) {
        let (x, y) = self.place(point);
        self.centred_text(class, (x, y + BASELINE), text);
    }

    /// A label to the left of the plot.
    pub(super) fn side_label(&mut self, class: &str, y: f64, text: &str) {
        let y = self.place((0.0, y)).1 + BASELINE;
        self.labels
            .push(html! { text class=(class) x=(-LABEL_GAP) y=(y) text-anchor="end" { (text) } });
    }

    fn centred_text(&mut self, class: &str, (x, y): (f64, f64), text: &str) {
        let x = format!("{:.2}%", 100.0 * x / WIDTH);
        self.labels.push(html! { text class=(class) x=(x) y=(y) text-anchor="middle" { (text) } });
    }

    pub(super) fn x_axis(&mut self, words: impl Fn(f64) -> String) {
        for (index, x) in ticks(&self.x, X_STEPS).into_iter().enumerate() {
            self.line("rule", [(x, self.y.start), (x, self.y.end)]);
            let class = if index % NARROW_STRIDE == 0 { "" } else { "wide" };
            self.centred_text(class, (self.place((x, 0.0)).0, self.height - LABEL_GAP), &words(x));
        }
    }

    pub(super) fn y_axis(&mut self, words: impl Fn(f64) -> String) {
        for y in ticks(&self.y, Y_STEPS) {
            self.line("rule", [(self.x.start, y), (self.x.end, y)]);
            self.side_label("", y, &words(y));
        }
    }

    pub(super) fn figure(self, caption: &str) -> Markup {
        html! {
            figure {
                svg height=(self.height) role="img" aria-label=(caption) {
                    svg viewBox=(format!("0 0 {WIDTH} {}", self.height)) preserveAspectRatio="none" {
                        @for shape in self.shapes { (shape) }
                    }
                    @for label in self.labels { (label) }
                }
                figcaption { (caption) }
            }
        }
    }
}

/// Round numbers in a range, no more than `most` steps of them.
fn ticks(range: &Range<f64>, most: f64) -> Vec<f64> {
    let least_step = ((range.end - range.start) / most).max(1e-9);
    let decade = 10_f64.powf(least_step.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|times| times * decade);
    let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * decade);
    let (first, last) = ((range.start / step).ceil() as i64, (range.end / step).floor() as i64);
    (first..=last).map(|tick| tick as f64 * step).collect()
}

//! The picture of `tradeoff`: one chart for the links kept, and one for the settling rate.

use crate::budget::Budget;
use crate::text::rate;

/// The size of one chart's plotting area, and the room around it.
const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 180.0;
const MARGIN: f64 = 70.0;
const MOST_LABELS: usize = 14;
const INK: &str = "#173f73";

/// `budgets` are in rising order, and there is at least one.
pub fn svg(budgets: &[Budget]) -> String {
    let percent = |budget: &Budget| Some(100.0 * budget.share_kept());
    let settling = |budget: &Budget| budget.settling_rate;
    let as_percent = |value| format!("{value:.0}%");
    let mut charts = vec![chart("Links kept", budgets, percent, as_percent)];
    if budgets.iter().any(|budget| budget.settling_rate.is_some()) {
        charts.push(chart("Settling rate", budgets, settling, rate));
    }
    let (width, row) = (WIDTH + 2.0 * MARGIN, HEIGHT + 1.5 * MARGIN);
    let height = row * charts.len() as f64;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n"
    );
    for (place, chart) in charts.iter().enumerate() {
        let top = row * place as f64 + 0.7 * MARGIN;
        svg += &format!("<g transform='translate({MARGIN} {top})'>\n{chart}</g>\n");
    }
    svg + "</svg>\n"
}

/// The vertical axis includes zero, so that the curve does not overstate a difference.
fn chart(
    title: &str,
    budgets: &[Budget],
    value: impl Fn(&Budget) -> Option<f64>,
    label: impl Fn(f64) -> String,
) -> String {
    let values = || budgets.iter().filter_map(&value);
    let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
    let span = if high > low { high - low } else { 1.0 };
    let y = |value: f64| HEIGHT * (1.0 - (value - low) / span);
    let first = budgets[0].max_leaders;
    let range = (budgets[budgets.len() - 1].max_leaders - first).max(1);
    let x = |leaders: usize| WIDTH * (leaders - first) as f64 / range as f64;
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{text}</text>\n")
    };

    let mut svg = format!("<text y='-20' font-weight='bold'>{title}</text>\n");
    for quarter in 0..=4 {
        let level = low + span * f64::from(quarter) / 4.0;
        svg += &format!("<path d='M0 {:.1}h{WIDTH}' stroke='#d5dae0'/>\n", y(level));
        svg += &text(-10.0, y(level) + 4.0, "end", &label(level));
    }
    for leaders in (first..=first + range).step_by(range.div_ceil(MOST_LABELS)) {
        svg += &text(x(leaders), HEIGHT + 20.0, "middle", &leaders.to_string());
    }
    svg += &text(WIDTH / 2.0, HEIGHT + 40.0, "middle", "leader budget");

    let mut line = String::new();
    for budget in budgets {
        let Some(value) = value(budget) else { continue };
        let (leaders, label) = (budget.max_leaders, label(value));
        let (x, y) = (x(leaders), y(value));
        line += &format!("{x:.1},{y:.1} ");
        svg += &format!(
            "<circle cx='{x:.1}' cy='{y:.1}' r='3.5' fill='{INK}'>\
             <title>budget {leaders}: {label}</title></circle>\n"
        );
    }
    svg + &format!("<polyline points='{line}' fill='none' stroke='{INK}' stroke-width='2'/>\n")
}

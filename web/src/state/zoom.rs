//! The range of steps that the timeline shows. `None` is all of them.

type Zoom = Option<(u64, u64)>;

const NARROWEST: u64 = 16;

fn placed(from: u64, width: u64, last: u64) -> Zoom {
    let from = from.min(last.checked_sub(width).filter(|&room| room > 0)?);
    Some((from, from + width))
}

/// `around` stays where it is on screen.
pub fn scaled(zoom: Zoom, last: u64, factor: f64, around: u64) -> Zoom {
    let (from, to) = zoom.unwrap_or((0, last));
    let old = to.saturating_sub(from).max(1) as f64;
    let width = ((old * factor).round() as u64).max(NARROWEST);
    let share = if (from..=to).contains(&around) { (around - from) as f64 / old } else { 0.5 };
    placed(around.saturating_sub((share * width as f64) as u64), width, last)
}

/// The same width, moved if it must be to hold `step`.
pub fn following(zoom: Zoom, last: u64, step: u64) -> Zoom {
    let (from, to) = zoom?;
    let width = to.saturating_sub(from);
    if (from..=to).contains(&step) {
        zoom
    } else {
        placed(step.saturating_sub(width / 2), width, last)
    }
}

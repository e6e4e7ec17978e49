//! The instants between the rows of a history of the speed alone.
//!
//! An FMU holds its input over a step, so it would miss any critical speed between two rows.

/// The most that the shaft turns from one instant to the next.
const STEP: f64 = 1_f64.to_radians();
/// While the speed stays within this share, the shaft's cycles repeat.
const STEADY: f64 = 0.002;
/// This many repeating cycles are stepped through before any are skipped.
const CYCLES_SEEN: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Instant {
    pub time: f64,
    pub speed: f64,
}

/// Returns the instants strictly between two rows, with the speed linear in time.
/// `cycle` is the crank angle of a working cycle.
pub fn between(from: Instant, to: Instant, cycle: f64) -> impl Iterator<Item = Instant> {
    let acceleration = (to.speed - from.speed) / (to.time - from.time);
    let mut now = from;
    let mut seen = 0.0;
    std::iter::from_fn(move || {
        let speed = now.speed.abs();
        let left = to.time - now.time;
        let repeating = (left.min(STEADY * speed / acceleration.abs()) * speed / cycle).floor() - 1.0;
        let step = if seen >= CYCLES_SEEN * cycle && repeating >= CYCLES_SEEN {
            seen = 0.0;
            repeating * cycle / speed
        } else {
            seen += STEP;
            // This solves (speed + |acceleration| t) t = STEP, which also holds from rest.
            2.0 * STEP / (speed + (speed * speed + 4.0 * acceleration.abs() * STEP).sqrt())
        };
        let time = now.time + step;
        (left > 1.01 * step && time > now.time).then(|| {
            now = Instant { time, speed: from.speed + acceleration * (time - from.time) };
            now
        })
    })
}

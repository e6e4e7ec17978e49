//! Reads the rows of a trace.

use super::columns::Channel;
use crate::error::Result;
use crate::input::limits;
use crate::input::table::Table;
use crate::warning::{self, Warning};

/// Within a gap of this many degrees, a firing peak rises by no more than the factor below.
const NARROW_GAP: f64 = 3.0;
const NARROW_GAP_BOUND: f64 = 1.05;

/// Up to this many degrees of empty cells at the start or end of a column are bridged.
const END_GAP: f64 = 5.0;

/// Pairs of angle and pressure in SI units, in the file's order.
pub type Series = Vec<(f64, f64)>;

/// A run of empty pressure cells.
#[derive(Clone, Copy)]
struct Gap {
    line: usize,
    /// The number of points before it.
    after: usize,
    /// The angles of its first and last rows, where those have one.
    angles: [Option<f64>; 2],
}

/// Returns one series for each channel.
pub fn read(table: &mut Table, channels: &[Channel], warnings: &mut Vec<Warning>) -> Result<Vec<Series>> {
    let mut series = vec![Series::new(); channels.len()];
    let mut gaps = vec![Vec::<Gap>::new(); channels.len()];
    let mut values = 0;
    while table.advance(&channels[0].angle)? {
        for ((channel, points), gaps) in channels.iter().zip(&mut series).zip(&mut gaps) {
            if let Some(point) = point(table, channel)? {
                points.push(point);
                continue;
            }
            let angle = table.number(&channel.angle).ok().flatten().map(|angle| channel.angle_unit.to_si(angle));
            match gaps.last_mut() {
                Some(gap) if gap.after == points.len() => gap.angles[1] = angle,
                _ => gaps.push(Gap { line: table.line(), after: points.len(), angles: [angle; 2] }),
            }
        }
        values += 2 * channels.len();
        if values > limits::TRACE_VALUES {
            let cause = format!("the trace has more than the limit of {} values", limits::TRACE_VALUES);
            return Err(table.error(cause, "keep fewer cycles"));
        }
    }
    series.iter_mut().zip(&mut gaps).for_each(|(points, gaps)| fill_ends(points, gaps));
    warnings.extend(bridged(&series, &gaps));
    Ok(series)
}

fn point(table: &Table, channel: &Channel) -> Result<Option<(f64, f64)>> {
    let Some(pressure) = table.number(&channel.pressure)? else { return Ok(None) };
    let angle = channel.angle_unit.to_si(table.required(&channel.angle)?);
    let pressure = channel.unit.to_si(pressure);
    if angle.abs() > 1e8 || pressure.abs() > 1e14 {
        return Err(table.error_here("this row's angle or pressure is far too large", "correct or remove the row"));
    }
    Ok(Some((angle, pressure)))
}

/// Holds the nearest pressure over a short gap at either end, so that the cycle is still whole.
fn fill_ends(points: &mut Series, gaps: &mut [Gap]) {
    let held = |angle: Option<f64>, nearest: Option<&(f64, f64)>| {
        let (angle, nearest) = angle.zip(nearest)?;
        ((angle - nearest.0).abs() <= END_GAP.to_radians()).then_some((angle, nearest.1))
    };
    if let Some(gap) = gaps.last().filter(|gap| gap.after == points.len()) {
        points.extend(held(gap.angles[1], points.last()));
    }
    if let Some(point) = gaps.first().filter(|gap| gap.after == 0).and_then(|gap| held(gap.angles[0], points.first())) {
        points.insert(0, point);
        gaps.iter_mut().for_each(|gap| gap.after += 1);
    }
}

/// Warns of empty cells. They are a doubt only where the pressure is high.
fn bridged(series: &[Series], gaps: &[Vec<Gap>]) -> Option<Warning> {
    let first = gaps.iter().flatten().map(|gap| gap.line).min()?;
    let near_peaks = series.iter().zip(gaps).flat_map(|(points, gaps)| near_the_peak(points, gaps));
    let Some((degrees, line)) = near_peaks.max_by(|a, b| a.0.total_cmp(&b.0)) else {
        return Some(warning::files::trace_gaps_bridged(first));
    };
    Some(warning::files::trace_gap_at_peak(
        degrees,
        line,
        if degrees <= NARROW_GAP { NARROW_GAP_BOUND } else { f64::INFINITY },
    ))
}

/// The width in degrees, and the line, of each gap beside which the pressure is over half its peak.
fn near_the_peak(points: &Series, gaps: &[Gap]) -> impl Iterator<Item = (f64, usize)> {
    let peak = points.iter().map(|point| point.1).fold(f64::MIN, f64::max);
    gaps.iter().filter_map(move |gap| {
        let before = points.get(gap.after.checked_sub(1)?)?;
        let after = points.get(gap.after)?;
        (before.1.max(after.1) > 0.5 * peak).then(|| ((after.0 - before.0).abs().to_degrees(), gap.line))
    })
}

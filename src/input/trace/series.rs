//! Reads the rows of a trace.

use super::columns::Channel;
use crate::error::Result;
use crate::input::limits;
use crate::input::table::Table;
use crate::warning::{self, Warning};

/// Within a gap of this many degrees, a firing peak rises by no more than the factor below.
const NARROW_GAP: f64 = 3.0;
const NARROW_GAP_BOUND: f64 = 1.05;

/// Pairs of angle and pressure in SI units, in the file's order.
pub type Series = Vec<(f64, f64)>;

/// A run of empty pressure cells.
#[derive(Clone, Copy)]
struct Gap {
    line: usize,
    /// The number of points before it.
    after: usize,
}

/// Returns one series for each channel.
pub fn read(table: &mut Table, channels: &[Channel], warnings: &mut Vec<Warning>) -> Result<Vec<Series>> {
    let mut series = vec![Series::new(); channels.len()];
    let mut gaps = vec![Vec::<Gap>::new(); channels.len()];
    let mut values = 0;
    while table.advance(&channels[0].angle)? {
        for ((channel, points), gaps) in channels.iter().zip(&mut series).zip(&mut gaps) {
            match point(table, channel)? {
                Some(point) => points.push(point),
                None if gaps.last().is_some_and(|gap| gap.after == points.len()) => {}
                None => gaps.push(Gap { line: table.line(), after: points.len() }),
            }
        }
        values += 2 * channels.len();
        if values > limits::TRACE_VALUES {
            let cause = format!("the trace has more than the limit of {} values", limits::TRACE_VALUES);
            return Err(table.error(cause, "keep fewer cycles"));
        }
    }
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

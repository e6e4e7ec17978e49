//! Averages the samples in any window of crank angle to one working cycle.

use std::f64::consts::{PI, TAU};

use crate::input::limits;
use crate::warning::{self, Warning};

type Points = [(f64, f64)];
/// A cause and a remedy.
type Result<T> = std::result::Result<T, (String, String)>;

/// A wider gap between samples, in degrees, is a part of the cycle that the file does not cover.
const WIDEST_GAP: f64 = 45.0;
/// Angles closer than this, in radians, differ only by rounding in the file.
const SAME_ANGLE: f64 = 1e-4;

pub struct Mean {
    /// Pairs of the file's angle and the pressure.
    pub points: Vec<(f64, f64)>,
    pub cycle: f64,
    pub peak_angle: f64,
    pub count: usize,
}

/// The mean of all whole cycles in all of `series`, at the first one's angles.
pub fn mean(
    series: &[Vec<(f64, f64)>],
    strokes: Option<usize>,
    fill: Option<f64>,
    warnings: &mut Vec<Warning>,
) -> Result<Mean> {
    let series = series.iter().map(|points| unwrap_angles(points)).collect::<Result<Vec<_>>>()?;
    let cycle = cycle_of(&series[0], strokes, warnings)?;
    let mut cycles = Vec::new();
    for points in &series {
        cycles.extend(split(points, cycle, fill, warnings)?);
    }
    check_size(&cycles)?;
    let at = |angle: f64| cycles.iter().map(|other| periodic(other, cycle, angle)).sum::<f64>() / cycles.len() as f64;
    let points: Vec<_> = cycles[0].iter().map(|&(angle, _)| (angle, at(angle))).collect();

    let (peak_angle, peak) = highest(&points);
    check_single_peak(&points, cycle)?;
    // A last cycle that is not whole, and so is not in the mean, may still hold the highest peak.
    let top = series.iter().map(|points| highest(points).1).fold(peak, f64::max);
    warnings.extend((top > 1.02 * peak).then(|| above_the_mean(cycles.len(), peak, top)));
    Ok(Mean { points, cycle, peak_angle, count: cycles.len() })
}

fn check_size(cycles: &[Vec<(f64, f64)>]) -> Result<()> {
    if cycles[0].len() > limits::CYCLE_POINTS {
        let cause = format!("a cycle has more than the limit of {} points", limits::CYCLE_POINTS);
        return Err((cause, "keep every tenth row".into()));
    }
    if cycles[0].len() * cycles.len() > limits::TRACE_VALUES {
        let cause = format!("the cycles have more than the limit of {} values", limits::TRACE_VALUES);
        return Err((cause, "keep fewer cycles".into()));
    }
    Ok(())
}

fn check_single_peak(points: &Points, cycle: f64) -> Result<()> {
    let (peak_angle, peak) = highest(points);
    let lowest = points.iter().map(|point| point.1).fold(peak, f64::min);
    let distance = |angle: f64| (angle - peak_angle).rem_euclid(cycle).min((peak_angle - angle).rem_euclid(cycle));
    let is_second_peak = |point: &(f64, f64)| distance(point.0) > 0.6 * PI && point.1 - lowest > 0.6 * (peak - lowest);
    if peak == lowest || points.iter().any(is_second_peak) {
        let remedy = "check that --column is the cylinder's, and that the angle is not in radians (--angle-unit rad)";
        return Err(("the pressure does not have one peak in each working cycle".into(), remedy.into()));
    }
    Ok(())
}

fn above_the_mean(count: usize, peak: f64, top: f64) -> Warning {
    // Inertia takes a part of the gas force away, so a stress may rise faster than the pressure.
    let bound = 1.0 + 2.0 * (top - peak) / peak.abs();
    warning::files::trace_cycles_averaged(count, peak / 1e5, top / 1e5, bound)
}

fn highest(points: &Points) -> (f64, f64) {
    points.iter().fold(points[0], |best, &point| if point.1 > best.1 { point } else { best })
}

/// The pressure at an angle, with `points` repeated every `cycle`.
fn periodic(points: &Points, cycle: f64, angle: f64) -> f64 {
    let angle = angle - cycle * ((angle - points[0].0) / cycle).floor();
    let above = points.partition_point(|point| point.0 <= angle).max(1);
    let from = points[above - 1];
    let to = points.get(above).copied().unwrap_or((points[0].0 + cycle, points[0].1));
    from.1 + (to.1 - from.1) * (angle - from.0) / (to.0 - from.0)
}

/// Makes the angle rise throughout, where the file runs backward or starts again each cycle.
fn unwrap_angles(points: &Points) -> Result<Vec<(f64, f64)>> {
    let mut points = points.to_vec();
    if 2 * points.windows(2).filter(|pair| pair[1].0 < pair[0].0).count() > points.len() {
        points.reverse();
    }
    let mut turns = 0.0;
    let mut rising = Vec::<(f64, f64)>::with_capacity(points.len());
    for (angle, pressure) in points {
        let last = rising.last().map_or(f64::MIN, |point| point.0);
        let back = last - (angle + turns);
        if back > PI / 2.0 {
            turns += TAU * ((back - SAME_ANGLE) / TAU).ceil();
        } else if back > SAME_ANGLE {
            let cause = format!(
                "the crank angle goes back from {:.2} to {:.2} deg",
                (last - turns).to_degrees(),
                angle.to_degrees()
            );
            return Err((cause, "sort the rows by angle, or choose the angle's column with --angle-column".into()));
        }
        match rising.last_mut() {
            Some(point) if angle + turns - point.0 < 1e-7 => point.1 = point.1.max(pressure),
            _ => rising.push((angle + turns, pressure)),
        }
    }
    if rising.len() < 8 {
        return Err((
            format!("the trace has only {} points", rising.len()),
            "give the pressure over a whole working cycle".into(),
        ));
    }
    Ok(rising)
}

/// The angle by which the samples may end before a whole cycle does. It is about their widest step.
fn end_tolerance(points: &Points) -> f64 {
    let steps = points.windows(2).map(|pair| pair[1].0 - pair[0].0);
    1.5 * steps.filter(|step| step.to_degrees() <= WIDEST_GAP).fold(0.0, f64::max) + SAME_ANGLE
}

/// The working cycle's angle, from the engine if it is known and from the pressure if not.
fn cycle_of(points: &Points, strokes: Option<usize>, warnings: &mut Vec<Warning>) -> Result<f64> {
    let span = points[points.len() - 1].0 - points[0].0;
    match (strokes, strokes_shown(points)) {
        (Some(strokes), Some(shown)) if strokes != shown => Err((
            format!("this is the trace of a {shown}-stroke, but the engine is a {strokes}-stroke"),
            "use a trace of this engine, or correct `strokes`".into(),
        )),
        (Some(strokes), _) | (_, Some(strokes)) => Ok(PI * strokes as f64),
        _ if (span - TAU).abs() <= end_tolerance(points) => Ok(TAU),
        _ => {
            let strokes = if span > 1.25 * TAU { 4 } else { 2 };
            warnings.push(warning::files::trace_strokes_assumed(span.to_degrees(), strokes));
            Ok(PI * f64::from(strokes))
        }
    }
}

/// Detects the number of strokes: only a two-stroke's pressure repeats after one turn.
fn strokes_shown(points: &Points) -> Option<usize> {
    let first = points[0].0;
    let last = points[points.len() - 1].0;
    let (peak_angle, peak) = highest(points);
    let lowest = points.iter().map(|point| point.1).fold(peak, f64::min);
    let height = |angle: f64| (periodic(points, last - first + 1.0, angle) - lowest) / (peak - lowest);
    if let Some(angle) = [peak_angle + TAU, peak_angle - TAU].into_iter().find(|angle| (first..=last).contains(angle)) {
        return Some(if height(angle) > 0.4 { 2 } else { 4 });
    }
    // The window ends before the next peak, so the flanks of the peak are compared.
    let twice_covered = points.iter().take_while(|point| point.0 + TAU <= last);
    let (early, late) = twice_covered
        .map(|point| (height(point.0), height(point.0 + TAU)))
        .max_by(|a, b| a.0.max(a.1).total_cmp(&b.0.max(b.1)))?;
    (early.max(late) > 0.15).then(|| if early.min(late) > 0.4 * early.max(late) { 2 } else { 4 })
}

/// The whole cycles in a series, or its one partial cycle with the gaps filled.
fn split(points: &Points, cycle: f64, fill: Option<f64>, warnings: &mut Vec<Warning>) -> Result<Vec<Vec<(f64, f64)>>> {
    let start = points[0].0;
    let end_tolerance = end_tolerance(points);
    let number = |point: &(f64, f64)| ((point.0 - start + SAME_ANGLE) / cycle).floor();
    let mut cycles: Vec<&Points> = points.chunk_by(|a, b| number(a) == number(b)).collect();
    let span = |points: &Points| points[points.len() - 1].0 - points[0].0;
    if let [_, .., last] = cycles[..]
        && cycle - span(last) > end_tolerance
    {
        warnings
            .extend((span(last) > end_tolerance).then(|| warning::files::trace_end_unused(span(last).to_degrees())));
        cycles.pop();
    }
    cycles.into_iter().map(|points| fill_gaps(points, cycle, end_tolerance, fill)).collect()
}

fn fill_gaps(points: &Points, cycle: f64, end_tolerance: f64, fill: Option<f64>) -> Result<Vec<(f64, f64)>> {
    let mut filled = Vec::with_capacity(points.len());
    for (index, &(from, pressure)) in points.iter().enumerate() {
        filled.push((from, pressure));
        let (to, allowed) = points
            .get(index + 1)
            .map_or((points[0].0 + cycle, end_tolerance), |next| (next.0, WIDEST_GAP.to_radians() + SAME_ANGLE));
        if to - from > allowed {
            let fill = fill.ok_or_else(|| {
                let [from, to, cycle] = [from, to, cycle].map(f64::to_degrees);
                (
                    format!("the trace covers only part of the {cycle:.0} deg cycle: it has nothing from {from:.1} to {to:.1} deg"),
                    "say what pressure fills the rest, as in --fill \"1.5 bar\" (`fill` in the engine file); \
                     or, if the angles are in radians, give --angle-unit rad"
                        .into(),
                )
            })?;
            let ramp = ((to - from) / 3.0).min(10_f64.to_radians());
            filled.extend([(from + ramp, fill), (to - ramp, fill)]);
        }
    }
    Ok(filled)
}

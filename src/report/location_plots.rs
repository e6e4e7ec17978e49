//! The four plots of the selected location. Their scales are the same for all locations.

use std::f64::consts::FRAC_PI_2;

use super::plot::{INK, Mark, PALETTE, Plot};
use crate::analysis::recording::Recording;
use crate::engine::wrap;
use crate::fatigue::batch::Counter;
use crate::fatigue::fan::{COUNT, Fan};
use crate::fatigue::{Assessment, Range, SnLine, scales};
use crate::simulation::worst;
use crate::simulation::{Model, Signal};

const MPA: f64 = 1e6;
/// The rainflow spectrum shows this many of the largest cycles.
const CYCLES_SHOWN: usize = 16;

/// Returns the crank angle of each kept sample in degrees, rising or falling without a jump.
pub fn degrees(model: &Model, recording: &Recording) -> Vec<f64> {
    let angles = recording.series(Signal::CrankAngle);
    let travel = &recording.cycle.travel;
    let astern = angles.get(1).is_some_and(|second| wrap(second - angles[0]) < 0.0);
    let start = (angles[0] + 1e-6).rem_euclid(model.engine.drive.cycle()) - 2e-6;
    travel
        .iter()
        .map(|turned| (start + if astern { travel[0] - turned } else { turned - travel[0] }).to_degrees())
        .collect()
}

pub fn plots(model: &Model, recording: &Recording) -> Vec<Plot> {
    let angles = degrees(model, recording);
    let span = Range::of(angles.iter().copied());
    let mut history =
        Plot::new("Stress over the worst cycle", "Crank angle (deg)", "Stress (MPa)").x_range(span.min, span.max);
    let mut path = Plot::new("Stress path against the limit", "σ about its mean (MPa)", "τ about its mean (MPa)");
    let mut orders = Plot::new("Order spectrum", "Engine order (per revolution)", "Amplitude (MPa)").x_range(0.0, 12.5);
    let mut rainflow = Plot::new(
        "Rainflow spectrum on the worst plane",
        "Cycles at least this large (per working cycle)",
        "Amplitude (MPa)",
    )
    .x_range(0.0, CYCLES_SHOWN as f64);
    let analyser = recording.analyser(model.engine.drive.cycle());

    for (index, assessment) in model.assessments[..model.shaft.locations.len()].iter().enumerate() {
        let signals = [(Signal::Sigma(index), "σ, bending"), (Signal::Tau(index), "τ, torsion")];
        let [sigma, tau] = signals.map(|(signal, _)| recording.series(signal));
        let add = |plot: &mut Plot, mark, colour, label: &str, points: Vec<(f64, f64)>| {
            plot.add(mark, colour, label, points).location = Some(index)
        };
        for (part, ((signal, label), values)) in signals.into_iter().zip([&sigma, &tau]).enumerate() {
            add(
                &mut history,
                Mark::Line,
                PALETTE[part],
                label,
                angles.iter().zip(values).map(|(&angle, stress)| (angle, stress / MPA)).collect(),
            );
            let spectrum =
                analyser.as_ref().zip(recording.column(signal)).map_or(Vec::new(), |(analyse, column)| analyse(column));
            let bars = spectrum
                .iter()
                .skip(1)
                .take_while(|line| line.0 <= 12.0)
                .map(|(order, line)| (*order, line.norm() / MPA));
            add(&mut orders, Mark::Bars, PALETTE[part], label, bars.collect());
        }

        let stresses: Vec<[f64; 2]> = sigma.iter().zip(&tau).map(|(&sigma, &tau)| [sigma, tau]).collect();
        let [s, t] = [sigma, tau].map(Range::of);
        add(&mut path, Mark::Thin, INK, "limit, for stresses in phase", limit_curve(assessment, [s.mean(), t.mean()]));
        add(
            &mut path,
            Mark::Line,
            PALETTE[0],
            "path",
            stresses.iter().map(|[sigma, tau]| ((sigma - s.mean()) / MPA, (tau - t.mean()) / MPA)).collect(),
        );
        add(&mut path, Mark::Dots, PALETTE[1], "amplitudes", vec![(s.amplitude() / MPA, t.amplitude() / MPA)]);

        let layer = assessment.worst_layer(&assessment.envelope(stresses.iter().copied()));
        let in_layer: Vec<_> = stresses.iter().map(|&stress| layer.stress(stress)).collect();
        let limit = layer.strength.sigma_w / MPA;
        add(&mut rainflow, Mark::Limit, INK, "fatigue limit", vec![(0.0, limit), (CYCLES_SHOWN as f64, limit)]);
        add(
            &mut rainflow,
            Mark::Line,
            PALETTE[0],
            "σ and τ combined",
            rainflow_spectrum(&SnLine::new(&model.engine.material), &assessment.of_surface(layer.strength), &in_layer),
        );
    }
    [history, path].into_iter().chain(analyser.map(|_| orders)).chain([rainflow]).collect()
}

/// Returns the amplitudes at which the utilisation is 1, mirrored into all four quadrants.
fn limit_curve(assessment: &Assessment, mean: [f64; 2]) -> Vec<(f64, f64)> {
    let point = |step: u32| {
        let (sin, cos) = (FRAC_PI_2 * f64::from(step) / 12.0).sin_cos();
        let utilisation = |size: f64| {
            assessment.utilisation(
                &assessment.envelope([size, -size].map(|size| [mean[0] + size * cos, mean[1] + size * sin])),
            )
        };
        // The utilisation is nearly proportional to the size, so a few iterations are enough.
        let size = (0..4).fold(assessment.strength.sigma_w, |size, _| size / utilisation(size).max(1e-3)) / MPA;
        (size * cos, size * sin)
    };
    let quarter: Vec<_> = (0..=12).map(point).collect();
    let half: Vec<_> = quarter.iter().copied().chain(quarter.iter().rev().map(|&(x, y)| (-x, y))).collect();
    half.iter().copied().chain(half.iter().map(|&(x, y)| (-x, -y))).collect()
}

/// Returns the rainflow spectrum of the repeated working cycle on the plane with the most damage, largest cycle first.
fn rainflow_spectrum(line: &SnLine, assessment: &Assessment, stresses: &[[f64; 2]]) -> Vec<(f64, f64)> {
    let fan = Fan::new(assessment.is_hole);
    let scale = scales(assessment);
    let count = |plane: usize| {
        let mut signal: Vec<f64> =
            stresses.iter().map(|[sigma, tau]| fan.stress(plane, [scale[0] * sigma, scale[1] * tau])).collect();
        let top = worst(&signal);
        signal.rotate_left(top);
        signal.push(signal[0]);
        let mut counter = Counter::default();
        let mut cycles = Vec::new();
        counter.feed(&signal, |from, to, count| cycles.push((from, to, count)));
        counter.finish(|from, to, count| cycles.push((from, to, count)));
        (
            cycles.iter().map(|&(from, to, count)| count * line.damage(&assessment.strength, from, to)).sum::<f64>(),
            cycles,
        )
    };
    let (_, cycles) = (0..COUNT).map(count).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let mut cycles: Vec<_> = cycles.iter().map(|(from, to, count)| ((to - from).abs() / 2.0 / MPA, count)).collect();
    cycles.sort_by(|a, b| b.0.total_cmp(&a.0));
    let steps = cycles.iter().scan(0.0, |total, &(amplitude, count)| {
        *total += count;
        (*total <= CYCLES_SHOWN as f64).then_some([(*total - count, amplitude), (*total, amplitude)])
    });
    steps.flatten().collect()
}

//! M53's seven concentration factors, from the real surface under the unit loads of the rule's finite-element appendices.

use std::f64::consts::PI;

use nalgebra::Vector3;

use super::cells::von_mises_metric;
use super::placed::{BarrelLoads, PlacedPoint, passing};
use crate::engine::{BarrelLoad, Detail, Engine};
use crate::structure::{Six, turned};

type Measure = fn(Vector3<f64>) -> f64;

fn von_mises(stress: Vector3<f64>) -> f64 {
    (von_mises_metric() * stress).norm()
}

fn shear(stress: Vector3<f64>) -> f64 {
    ((stress.x - stress.y) / 2.0).hypot(stress.z)
}

fn principal(stress: Vector3<f64>) -> f64 {
    stress.x.midpoint(stress.y).abs() + shear(stress)
}

fn peak(points: &[&PlacedPoint], loads: BarrelLoads, measure: Measure) -> Option<f64> {
    points.iter().map(|own| measure(own.tensor * loads)).reduce(f64::max)
}

/// Returns each throw's factors, in the order of [`Factor`](crate::engine::Factor). Each is that of the worse web.
pub fn of_throws(engine: &Engine, points: &[PlacedPoint]) -> Vec<[Option<f64>; 7]> {
    let worse = |[front, rear]: [[Option<f64>; 7]; 2]| {
        std::array::from_fn(|factor| front[factor].into_iter().chain(rear[factor]).reduce(f64::max))
    };
    (0..engine.throws.len()).map(|index| worse([0, 1].map(|side| of_side(engine, points, index, side)))).collect()
}

fn of_side(engine: &Engine, points: &[PlacedPoint], index: usize, side: usize) -> [Option<f64>; 7] {
    let throw = &engine.throws[index];
    let layout = engine.layout();
    let angle = layout.pins[index].angles()[side];
    let ends = [layout.journals[index + side], layout.pins[index].x];
    let on = |barrel: usize, detail: Detail| -> Vec<&PlacedPoint> {
        let is_beside_web = |x: f64| detail == Detail::Outlet || (x - ends[0]) * (x - ends[1]) < 0.0;
        points
            .iter()
            .filter(|own| own.point.barrel == barrel && own.point.detail == detail && is_beside_web(own.point.place[0]))
            .collect()
    };
    let pin = on(2 * index + 1, Detail::Fillet);
    let journal = on(2 * (index + side), Detail::Fillet);
    let outlets = on(2 * index + 1, Detail::Outlet);
    let [torsion, bending] = [3, 4].map(|part| passing(Six::ith(part, 1.0), angle));

    // The bearing's unit force bends the web by its lever. σ = β_B M/(B W²/6) + β_Q Q/(B W), and β_Q is at least 0.
    let mut three_point = passing(Six::ith(2, -(side as f64)), angle);
    three_point
        .fixed_rows_mut::<5>(BarrelLoad::ON_BARREL)
        .copy_from(&(turned(angle) * Six::ith(2, 1.0)).fixed_rows::<5>(1));
    let lever = (ends[1] - ends[0]).abs() - throw.web_distance();
    let in_bending = peak(&journal, bending, von_mises);
    let of_force =
        peak(&journal, three_point, von_mises).zip(in_bending).map(|(both, bending)| (both - bending * lever).max(0.0));

    let directions = (0..12).map(|step| passing(Six::ith(4, 1.0), PI * f64::from(step) / 12.0));
    let thickness = engine.effective_web_thickness(throw);
    let area = throw.web_width * thickness;
    let stresses_and_moduli = [
        (peak(&pin, bending, von_mises), area * thickness / 6.0),
        (peak(&pin, torsion, shear), 2.0 * throw.pin_modulus()),
        (in_bending, area * thickness / 6.0),
        (of_force, area),
        (peak(&journal, torsion, shear), 2.0 * throw.journal_modulus()),
        (directions.filter_map(|loads| peak(&outlets, loads, principal)).reduce(f64::max), throw.pin_modulus()),
        (peak(&outlets, torsion, principal), 2.0 * throw.pin_modulus()),
    ];
    stresses_and_moduli.map(|(stress, modulus)| Some(stress? * modulus))
}

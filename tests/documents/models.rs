//! The truck under each model. The table is a snapshot: it shows a change, and proves nothing.

use super::{assert_part_current, markdown};
use crate::analysis::steady::SteadyState;
use crate::input::units::RPM;
use crate::testing::*;

const STATIC: &[&str] = &["method.vibration=none"];
const BEAM: &[&str] = &["method.structure=continuous_beam"];
const SOLID: &[&str] = &["method.structure=finite_element"];
/// As in `truck-films.toml`.
const FILMS: &[&str] = &[
    "bearings.width=['35mm', '35mm', '35mm', '65mm', '35mm', '35mm', '35mm']",
    "bearings.clearance=90 µm",
    "oil.grade=sae_30",
    "oil.supply_temperature=90 °C",
];
/// The inertias and stiffnesses are estimated from the dimensions.
const TORSION: &[&str] = &[
    "method.vibration=torsional",
    "torsion.damping_ratio=0.02",
    "torsion.stations=[{ name = 'pulley', inertia = '0.04 kg m2', stiffness = '2.1 MN m/rad' }, \
     { throw = 1, inertia = '0.066 kg m2', stiffness = '1.7 MN m/rad' }, \
     { throw = 2, inertia = '0.066 kg m2', stiffness = '1.7 MN m/rad' }, \
     { throw = 3, inertia = '0.066 kg m2', stiffness = '1.5 MN m/rad' }, \
     { throw = 4, inertia = '0.066 kg m2', stiffness = '1.7 MN m/rad' }, \
     { throw = 5, inertia = '0.066 kg m2', stiffness = '1.7 MN m/rad' }, \
     { throw = 6, inertia = '0.066 kg m2', stiffness = '2.2 MN m/rad' }, \
     { name = 'flywheel', inertia = '1.6 kg m2' }]",
];

/// The utilisation, and the largest force on any bearing.
fn figures(steady: &SteadyState, speed: f64) -> [String; 2] {
    let (loads, _) = steady.at(speed).loads();
    let rows = steady.model.shaft.rows;
    let forces =
        loads[rows.bearing(0)..rows.loads()].as_chunks().0.iter().flat_map(|[z, y]| z.samples.iter().zip(&y.samples));
    let largest = forces.map(|(z, y)| z.hypot(*y)).fold(0.0, f64::max);
    [format!("{:.2}", steady.point(speed).utilisation), format!("{:.0} kN", largest / 1e3)]
}

#[test]
fn the_table_of_models_is_current() {
    let row = |(name, changes): (&str, &[&[&str]])| {
        let steady = SteadyState::new(&vibrating_truck(&changes.concat())).unwrap();
        let sixth = steady.resonances(2000.0 * RPM, 2600.0 * RPM).into_iter().find(|resonance| resonance.order == 6.0);
        let critical = sixth.map_or(2150.0 * RPM, |resonance| resonance.speed);
        let [[calm, calm_force], [peak, peak_force]] = [1500.0 * RPM, critical].map(|speed| figures(&steady, speed));
        [name.into(), calm, calm_force, format!("{:.0} rpm", critical / RPM), peak, peak_force]
    };
    let models: [(&str, &[&[&str]]); 8] = [
        ("`single_throw`", &[STATIC, &["method.structure=single_throw"]]),
        ("`continuous_beam`", &[STATIC, BEAM]),
        ("`continuous_beam` on films", &[STATIC, BEAM, FILMS]),
        ("`continuous_beam`, `torsional`", &[BEAM, TORSION]),
        ("`finite_element`", &[STATIC, SOLID]),
        ("`finite_element` on films", &[STATIC, SOLID, FILMS]),
        ("`coupled`", &[]),
        ("`coupled` on films", &[FILMS]),
    ];
    let head =
        ["model", "utilisation at 1500 rpm", "bearing force", "critical speed", "utilisation there", "bearing force"];
    assert_part_current("docs/models.md", "models", &markdown(head, models.map(row)));
}

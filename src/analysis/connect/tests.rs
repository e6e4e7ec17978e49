use proptest::prelude::*;

use super::*;
use crate::input::engine_file::host::write;
use crate::simulation::Outcome;
use crate::testing::*;

fn found(engine: &Engine, rows: &[Row]) -> Connection {
    connect(engine, rows).unwrap().unwrap()
}

/// The set-up that `connect` finds, written out and read again, gives the engine's own results.
fn assert_connects(name: &str, host: Host) {
    let engine = example(name, &[]);
    let rows = Multibody { host: host.clone(), rod_inertia: -0.1, ..Multibody::new(&engine) }.cycles(1);
    let table = write(&found(&engine, &rows).host);
    let settings: Vec<_> =
        table.as_object().unwrap().iter().map(|(key, value)| format!("host.{key}={value}")).collect();
    let mut own = replay(&example(name, &settings.iter().map(String::as_str).collect::<Vec<_>>()), &rows);
    let mut right = replay(&Engine { host: Some(host), ..engine }, &rows);
    assert_eq!(own.guard.notices, [], "{table}");
    assert_close(own.outcome(Outcome::LastCycleUtilisation), right.outcome(Outcome::LastCycleUtilisation), 2e-3);
    assert_near((own.signals.bearing_force(1) / right.signals.bearing_force(1) - 1.0).norm(), 0.0, 0.01);
}

#[test]
fn every_pair_of_axes_and_every_sign_is_found_on_an_in_line_engine_and_a_vee() {
    let axes = (0..6).map(|index| Vector3::ith(index % 3, if index < 3 { 1.0 } else { -1.0 }));
    let pairs =
        axes.clone().flat_map(|spin| axes.clone().filter(move |up| up.dot(&spin) == 0.0).map(move |up| (spin, up)));
    let signs = [(1.0, ForceOn::Pin), (1.0, ForceOn::Rod), (-1.0, ForceOn::Pin), (-1.0, ForceOn::Rod)];
    let hosts: Vec<_> = pairs
        .flat_map(|(spin, up)| {
            let (spin_axis, cylinder_axis) = (spin.into(), up.into());
            signs.map(|(angle_sign, force_on)| Host {
                spin_axis,
                cylinder_axis,
                angle_sign,
                force_on,
                ..Host::default()
            })
        })
        .collect();
    assert_eq!(hosts.len(), 96);
    for name in ["truck-six", "vee-two-stroke-beam"] {
        hosts.par_iter().for_each(|host| assert_connects(name, host.clone()));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn slanted_axes_and_any_units_and_zero_are_found(
        turn in [-2.0..2.0, -2.0..2.0, -2.0..2.0],
        tdc_angle in -20.0..20.0,
        (force, angle, speed) in (0..3_usize, 0..2_usize, 0..3_usize),
        name in prop::sample::select(&["truck-six", "vee-two-stroke-beam", "marine-seven"]),
    ) {
        let turn = nalgebra::Rotation3::new(Vector3::from(turn));
        assert_connects(name, Host {
            spin_axis: (turn * Vector3::x()).into(),
            cylinder_axis: (turn * Vector3::z()).into(),
            tdc_angle,
            force_unit: unit(Dimension::Force, FORCE_UNITS[force]),
            angle_unit: unit(Dimension::Angle, ANGLE_UNITS[angle]),
            speed_unit: unit(Dimension::Speed, ["rad/s", "rpm", "deg/s"][speed]),
            ..Host::default()
        });
    }
}

#[test]
fn columns_of_other_cylinders_are_found() {
    for (name, [one, other]) in [("truck-six", [0, 5]), ("truck-six", [1, 2]), ("vee-two-stroke-beam", [0, 3])] {
        let engine = example(name, &[]);
        let (mut rows, mut expected) = (Multibody::new(&engine).cycles(1), [0, 1, 2, 3, 4, 5]);
        rows.iter_mut().for_each(|row| row.joints.swap(one, other));
        expected.swap(one, other);
        let connection = found(&engine, &rows);
        assert_eq!((&connection.columns[..], &connection.objections[..]), (&expected[..], &[][..]));
    }
}

#[test]
fn a_motored_model_with_no_gas_and_a_wrapped_angle_is_found() {
    let engine = example("truck-six", &["host.tdc_angle=90 deg"]);
    let mut rows = Multibody { gas: 0.0, ..Multibody::new(&engine) }.cycles(2);
    rows.iter_mut().for_each(|row| row.angle = wrap(row.angle));
    let connection = found(&engine, &rows);
    assert_eq!(connection.objections, []);
    assert_near(wrap(connection.host.tdc_angle).to_degrees(), 90.0, 1e-9);
}

#[test]
fn acceleration_and_a_short_heavy_rod_do_not_shift_top_dead_centre() {
    let engine = example("truck-six", &["engine.rod_length=150 mm", "host.tdc_angle=37 deg"]);
    let rod_inertia = -engine.drive.rod_rotating_mass / 3.0;
    let rows = Multibody { acceleration: 2000.0, gas: 0.2, rod_inertia, ..Multibody::new(&engine) }.rows(5e-5, 1500);
    assert_near(found(&engine, &rows).host.tdc_angle.to_degrees(), 37.0, 0.11);
}

#[test]
fn another_engines_results_fit_nothing_and_too_few_are_refused() {
    let (truck, marine) = (example("truck-six", &[]), example("marine-seven", &[]));
    let mut rows = Multibody::new(&marine).cycles(1);
    rows.iter_mut().for_each(|row| row.joints.truncate(6));
    assert!(!found(&truck, &rows).objections.is_empty());
    assert!(connect(&truck, &rows[..200]).unwrap().is_err_and(|cause| cause.contains("1.11 turns")));
}

//! Layouts beyond a bearing at every journal and rods at a plain pin's centre.

use super::*;

/// Each bearing's downward load by both methods that need no solid, which must agree.
fn determinate(throws: usize, changes: &[&str], forces: &[f64]) -> Vec<f64> {
    let [beam, alone] = ["method.structure=continuous_beam", "method.structure=single_throw"]
        .map(|method| supports(&flat(throws, &[changes, &[method]].concat()), forces));
    assert_all(&beam, &alone, 1e-6);
    beam
}

#[test]
fn two_throws_on_two_bearings_share_their_loads_by_the_lever_rule() {
    assert_all(
        &determinate(2, &["bearings.stiffness=['rigid', 'none', '900 MN/m']"], &[4.0, 0.0]),
        &[3.0, 0.0, 1.0],
        1e-9,
    );
}

#[test]
fn an_overhung_throw_levers_its_two_bearings() {
    assert_all(
        &determinate(2, &["bearings.stiffness=['none', 'rigid', 'rigid']"], &[2.0, 0.0]),
        &[0.0, 3.0, -1.0],
        1e-9,
    );
}

#[test]
fn a_four_on_three_bearings_is_two_long_spans() {
    let three = "bearings.stiffness=['rigid', 'none', 'rigid', 'none', 'rigid']";
    // The three-moment equation, for loads at a quarter and three quarters of each span.
    let centre = (0.25 * (1.0 - 0.0625) + 0.75 * (1.0 - 0.5625)) / 2.0;
    assert_all(
        &supports(&flat(4, &[three]), &[1.0; 4]),
        &[1.0 - centre, 0.0, 2.0 + 2.0 * centre, 0.0, 1.0 - centre],
        1e-9,
    );
    assert_all(
        &supports(&flat(4, &[three, "method.structure=single_throw"]), &[1.0; 4]),
        &[1.0, 0.0, 2.0, 0.0, 1.0],
        1e-9,
    );
}

#[test]
fn a_belt_at_either_end_levers_the_bearings() {
    let belt = |end: &str| ["force=1 kN", "direction=180 deg", "overhang=62 mm"].map(|key| format!("{end}_load.{key}"));
    let [front, rear] = ["front", "rear"].map(|end| determinate(1, &belt(end).each_ref().map(String::as_str), &[0.0]));
    assert_all(&front, &[1500.0, -500.0], 1e-6);
    assert_all(&rear, &[-500.0, 1500.0], 1e-6);
}

const OUTBOARD: [&str; 4] = [
    "outboard_bearing.distance=124 mm",
    "outboard_bearing.shaft_diameter=82 mm",
    "outboard_bearing.rotor_mass=32 kg",
    "outboard_bearing.rotor_position=62 mm",
];

#[test]
fn an_outboard_bearing_is_one_more_span_of_the_beam() {
    let weights = |shares: [f64; 3]| shares.map(|share| share * 9.80665);
    assert_all(&supports(&flat(1, &OUTBOARD), &[0.0]), &weights([-3.0, 22.0, 13.0]), 1e-9);
    let alone = [&OUTBOARD[..], &["method.structure=single_throw"]].concat();
    assert_all(&supports(&flat(1, &alone), &[0.0]), &weights([0.0, 16.0, 16.0]), 1e-9);
    let without_the_last = [&OUTBOARD[..], &["bearings.stiffness=['rigid', 'none']"]].concat();
    assert_all(&determinate(1, &without_the_last, &[0.0]), &weights([8.0, 0.0, 24.0]), 1e-9);
}

#[test]
fn a_raised_outboard_bearing_takes_three_ei_delta_over_two_l_cubed() {
    let raised = [OUTBOARD[0], OUTBOARD[1], "outboard_bearing.offset_z=0.01 mm"];
    let end = 1.5 * RIGIDITY * 1e-5 / SPAN.powi(3);
    assert_all(&supports(&flat(1, &raised), &[0.0]), &[end, -2.0 * end, end], 1e-6);
}

#[test]
fn each_web_of_a_split_pin_feels_the_other_rod_at_its_own_angle() {
    let cylinders = "engine.cylinders=[{ throw = 1, axis = '0 deg', firing_angle = '0 deg', position = '-10 mm' }, \
                     { throw = 1, axis = '90 deg', firing_angle = '60 deg', position = '10 mm' }]";
    let engine = plain_four(&["engine.firing_order=", cylinders]).unwrap();
    // The rear rod alone pushes toward the axis, along a pin that leads the front one by 30°.
    let signals = solve(&engine, 0.0, 0.0, &[(0.0, 0.0), (124.0, 0.0)]);
    let load = |section| signals.get(Signal::Section(0, section));
    let (front, rear, (sin, cos)) = (52.0, 72.0, 30_f64.to_radians().sin_cos());
    assert_all(&[Section::FrontForce, Section::FrontMoment].map(load), &[front * cos, front * cos * 0.03], 1e-9);
    assert_all(&[Section::RearForce, Section::RearMoment].map(load), &[rear, rear * 0.03], 1e-9);
    assert_all(&signals.rows.pin_torques(0).map(|row| signals.loads[row]), &[-0.06 * front * sin, 0.0], 1e-9);
}

#[test]
fn an_oil_hole_lies_under_each_rod() {
    let vee = [
        "engine.firing_order=",
        "engine.bank_angle=90 deg",
        "engine.firing_angles=['0 deg', '90 deg']",
        "engine.rod_spacing=20 mm",
    ];
    let signals = solve(&plain_four(&vee).unwrap(), 0.0, 0.0, &[(124.0, 0.0), (0.0, 0.0)]);
    let moments: Vec<f64> = (0..signals.rows.seats).map(|seat| signals.loads[signals.rows.seat(seat)[0]]).collect();
    assert_all(&moments, &[72.0 * 0.052, 52.0 * 0.052], 1e-9);
}

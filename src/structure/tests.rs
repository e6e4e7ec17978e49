mod layouts;

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;

use super::Vector;
use crate::engine::{Cylinder, Disc, Engine, StructureMethod};
use crate::loads::RodForce;
use crate::simulation::Signal;
use crate::simulation::{Inputs, Signals};
use crate::structure::Section;
use crate::testing::*;

const SPAN: f64 = 0.124;
/// EI of the template's journal.
const RIGIDITY: f64 = 205e9 * PI / 64.0 * 0.082 * 0.082 * 0.082 * 0.082;

/// Equal spans on rigid bearings, with every pin pointing up at zero crank angle.
fn flat(throws: usize, changes: &[&str]) -> Engine {
    let mut engine = inline(throws, &[&["bearings.stiffness=rigid"], changes].concat());
    engine.drive.cylinders.iter_mut().for_each(|cylinder| cylinder.firing_angle = 0.0);
    engine
}

fn solve(engine: &Engine, crank_angle: f64, speed: f64, rods: &[(f64, f64)]) -> Signals {
    let model = model(engine, Inputs::Forces);
    let mut signals = model.signals();
    (signals.crank_angle, signals.speed) = (crank_angle, speed);
    signals.rods.iter_mut().zip(rods).for_each(|(rod, &(radial, tangential))| *rod = RodForce { radial, tangential });
    model.evaluate(&mut signals);
    signals
}

/// Each bearing's downward load, with a downward force on each pin.
fn supports(engine: &Engine, forces: &[f64]) -> Vec<f64> {
    solve(engine, 0.0, 0.0, &forces.iter().map(|&force| (force, 0.0)).collect::<Vec<_>>())
        .bearing_forces()
        .iter()
        .map(|force| -force.re)
        .collect()
}

#[track_caller]
fn assert_all(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_near(found, expected, tolerance));
}

#[test]
fn two_equal_spans_meet_the_closed_form() {
    assert_all(&supports(&flat(2, &[]), &[16.0, 16.0]), &[5.0, 22.0, 5.0], 1e-12);
    assert_all(&supports(&flat(2, &[]), &[32.0, 0.0]), &[13.0, 22.0, -3.0], 1e-12);
}

#[test]
fn three_equal_spans_meet_the_closed_form() {
    assert_all(&supports(&flat(3, &[]), &[1.0; 3]), &[0.35, 1.15, 1.15, 0.35], 1e-12);
    assert_all(&supports(&flat(3, &[]), &[0.0, 1.0, 0.0]), &[-0.075, 0.575, 0.575, -0.075], 1e-12);
}

#[test]
fn a_settled_bearing_sheds_six_ei_delta_over_l_cubed() {
    let end = 3.0 * RIGIDITY * 1e-5 / SPAN.powi(3);
    assert_all(
        &supports(&flat(2, &["bearings.offset_z=['0 mm', '-0.01 mm', '0 mm']"]), &[0.0; 2]),
        &[end, -2.0 * end, end],
        1e-7,
    );
}

#[test]
fn a_centre_spring_takes_the_share_that_its_compliance_leaves() {
    let share = 22.0 / (1.0 + 6.0 * RIGIDITY / SPAN.powi(3) / 1e9);
    assert_close(
        supports(&flat(2, &["bearings.stiffness=['rigid', '1000 MN/m', 'rigid']"]), &[16.0; 2])[1],
        share,
        1e-12,
    );
}

#[test]
fn rotational_springs_take_the_closed_form_end_moment() {
    let signals = solve(&flat(1, &["bearings.rotational_stiffness=5 MN m/rad"]), 0.0, 0.0, &[(1.0, 0.0)]);
    let end = SPAN / 8.0 / (1.0 + 2.0 * RIGIDITY / (5e6 * SPAN));
    assert_close(signals.get(Signal::Section(0, Section::PinRadial)), SPAN / 4.0 - end, 1e-12);
}

#[test]
fn a_flywheels_weight_levers_the_last_bearings() {
    let changes = ["flywheel.mass=100 kg", "flywheel.overhang=62 mm"];
    let weight = 980.665;
    assert_all(&supports(&flat(2, &changes), &[0.0; 2]), &[0.125, -0.75, 1.625].map(|share| share * weight), 1e-9);
    assert_all(
        &supports(&flat(2, &[&changes[..], &["method.structure=single_throw"]].concat()), &[0.0; 2]),
        &[0.0, -0.5 * weight, 1.5 * weight],
        1e-9,
    );
}

#[test]
fn thirty_two_throws_on_rigid_bearings_meet_the_three_moment_equation() {
    let forces: Vec<f64> = (0..32).map(|index| f64::from(index * index % 7) - 2.5).collect();
    let matrix = DMatrix::from_fn(31, 31, |row, column| [4.0, 1.0].get(row.abs_diff(column)).copied().unwrap_or(0.0));
    let inner = matrix.lu().solve(&DVector::from_fn(31, |k, _| -0.375 * (forces[k] + forces[k + 1]))).unwrap();
    let moments = [&[0.0], inner.as_slice(), &[0.0]].concat();
    let mut expected = vec![0.0; 33];
    for (span, force) in forces.iter().enumerate() {
        expected[span] += force / 2.0 + moments[span + 1] - moments[span];
        expected[span + 1] += force / 2.0 - moments[span + 1] + moments[span];
    }
    assert_all(&supports(&flat(32, &[]), &forces), &expected, 1e-12);
}

prop_compose! {
    /// An irregular vee or in-line engine, and a force for each rod.
    fn loaded_engine()(
        throws in prop::collection::vec((0.05..0.1, 0.05..0.1, 0.0..12.0, -0.1..0.1, 6.0..21.0, -1e-4..1e-4), 1..=32),
        rods in prop::collection::vec((-1e5..1e5, -1e5..1e5), 64),
        vee: bool,
        alone: bool,
    ) -> (Engine, Vec<(f64, f64)>) {
        let mut engine = inline(throws.len(), &[]);
        for (index, &(front, rear, firing, unbalance, stiffness, offset)) in throws.iter().enumerate() {
            let (throw, bearing) = (&mut engine.throws[index], &mut engine.bearings[index]);
            (throw.front_span, throw.rear_span, throw.front_web_unbalance, throw.journal_diameter) = (front, rear, unbalance, front);
            (bearing.stiffness, bearing.offset_y, bearing.offset_z) = (10_f64.powf(stiffness), offset, offset * unbalance);
            engine.drive.cylinders[index].firing_angle = if index == 0 { 0.0 } else { firing };
        }
        if vee {
            let in_line = std::mem::take(&mut engine.drive.cylinders);
            for (side, later) in [(-0.5, 0.0), (0.5, 1.0)] {
                let in_bank = |own: &Cylinder| Cylinder { axis: side, position: 0.02 * side, firing_angle: own.firing_angle + later, ..*own };
                engine.drive.cylinders.extend(in_line.iter().map(in_bank));
            }
        }
        engine.method.structure = if alone { StructureMethod::SingleThrow } else { StructureMethod::ContinuousBeam };
        let cylinders = engine.drive.cylinders.len();
        (engine, rods[..cylinders].to_vec())
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn reactions_balance_the_loads((mut engine, rods) in loaded_engine(), angle in -20.0..20.0, speed in -300.0..300.0_f64) {
        engine.flywheel = Some(Disc { mass: 80.0, overhang: 0.1, ..Disc::default() });
        let signals = solve(&engine, angle, speed, &rods);
        let (mut forces, mut x) = (vec![(0.0, -signals.bearing_force(0))], 0.0);
        for (index, throw) in engine.throws.iter().enumerate() {
            let (pin, outward) = (x + throw.front_span, Vector::cis(angle + engine.drive.pin_angle(&engine.drive.cylinders[index])));
            let masses = [(-1.0, throw.front_web_unbalance), (0.0, throw.pin_mass * 0.06), (1.0, throw.rear_web_unbalance)];
            forces.extend(masses.map(|(side, unbalance)| (pin + side * 0.032, outward * unbalance * speed * speed)));
            for cylinder in engine.drive.cylinders_of(index) {
                forces.push((pin + engine.drive.cylinders[cylinder].position, outward * Vector::new(-rods[cylinder].0, rods[cylinder].1)));
            }
            x += throw.length();
            forces.push((x, -signals.bearing_force(index + 1)));
        }
        forces.push((x + 0.1, Vector::from(-80.0 * 9.80665)));
        assert_near(forces.iter().map(|(_, force)| force).sum::<Vector>().norm(), 0.0, 1e-5);
        assert_near(forces.iter().map(|(x, force)| force * x).sum::<Vector>().norm(), 0.0, 1e-5);
    }

    #[test]
    fn a_mirrored_engine_has_mirrored_bearing_forces((engine, rods) in loaded_engine(), angle in -20.0..20.0) {
        let (count, mut mirrored) = (engine.throws.len(), engine.clone());
        mirrored.throws.reverse();
        mirrored.bearings.reverse();
        for throw in &mut mirrored.throws {
            std::mem::swap(&mut throw.front_span, &mut throw.rear_span);
            std::mem::swap(&mut throw.front_web_unbalance, &mut throw.rear_web_unbalance);
        }
        for cylinder in &mut mirrored.drive.cylinders {
            (cylinder.throw, cylinder.position) = (count - 1 - cylinder.throw, -cylinder.position);
        }

        let (forward, backward) = (solve(&engine, angle, 200.0, &rods), solve(&mirrored, angle, 200.0, &rods));
        for (one, other) in forward.bearing_forces().iter().zip(backward.bearing_forces().iter().rev()) {
            assert_near((one - other).norm(), 0.0, 1e-3);
        }
    }
}

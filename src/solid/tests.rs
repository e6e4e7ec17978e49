mod layered;
mod whole_shaft;

use std::f64::consts::PI;

use nalgebra::Matrix3;

use super::elasticity::Stiffness;
use super::element::EDGES;
use super::load_cases::{Load, Motion, Quarter, Symmetry};
use super::mesh::{Mesh, Point};
use super::shape::Round;
use super::stress::{principal, shear, von_mises};
use super::*;
use crate::loads::RodForce;
use crate::simulation::{Inputs, Signal};
use crate::structure::Span;
use crate::structure::solid::{Shaft, torsional_compliance};
use crate::testing::*;
use crate::warning::Warning;

/// A unit cube of 3 × 3 × 3 cells, six tetrahedra to a cell, with its inner corners pushed askew.
fn cube() -> Mesh {
    let corner = |cell: [usize; 3]| {
        let skew = if cell.iter().all(|&index| index == 1 || index == 2) { 0.07 } else { 0.0 };
        Point::from_fn(|axis, _| {
            cell[axis] as f64 / 3.0 + skew * ((cell[0] + 3 * cell[1] + 7 * cell[2] + axis) as f64).sin()
        })
    };
    let mut mesh = Mesh::default();
    for cell in (0..27).map(|index| [index % 3, index / 3 % 3, index / 9]) {
        for (order, path) in [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [2, 1, 0]].into_iter().enumerate()
        {
            let mut corners = [0, 1, 2, 3].map(|steps| {
                corner(std::array::from_fn(|axis| cell[axis] + usize::from(path[..steps].contains(&axis))))
            });
            corners.swap(0, order / 3);
            let points = std::array::from_fn(|node| {
                if node < 4 { corners[node] } else { (corners[EDGES[node - 4].0] + corners[EDGES[node - 4].1]) / 2.0 }
            });
            let element = points.map(|point: Point| {
                mesh.nodes.iter().position(|known| *known == point).unwrap_or_else(|| {
                    mesh.nodes.push(point);
                    mesh.nodes.len() - 1
                })
            });
            mesh.elements.push(element);
        }
    }
    mesh
}

/// Moves the cube's surface by an exact solution, and expects that solution inside.
fn patch_test(displacement: impl Fn(Point) -> Point, expected_stress: impl Fn(Point) -> Matrix3<f64>) {
    let mesh = cube();
    let stiffness = Stiffness::new(&mesh).unwrap();
    let held: Vec<_> = mesh.nodes.iter().map(|point| [point.min() < 1e-9 || point.max() > 1.0 - 1e-9; 3]).collect();
    let mut field: Vec<_> =
        mesh.nodes.iter().zip(&held).map(|(&point, held)| displacement(point) * f64::from(held[0])).collect();
    let relief = stiffness.solve(&held, &[stiffness.forces(&field)]).unwrap();
    elasticity::add(&mut field, -1.0, &relief[0]);

    assert!(mesh.is_sound() && held.iter().filter(|held| !held[0]).count() == 125);
    for ((&point, found), stress) in mesh.nodes.iter().zip(&field).zip(stress::at_nodes(&mesh, &field)) {
        assert_near((found - displacement(point)).norm(), 0.0, 1e-12);
        assert_near((stress - expected_stress(point)).norm(), 0.0, 1e-11);
    }
}

#[test]
fn a_patch_carries_any_uniform_stress_exactly() {
    let stress = Matrix3::new(1.0, 0.4, -0.7, 0.4, -2.0, 0.9, -0.7, 0.9, 0.5);
    let strain = stress * 1.3 - Matrix3::identity() * (0.3 * stress.trace());
    patch_test(|point| strain * point + Point::new(0.1, 0.2, 0.3).cross(&point) + Point::x(), |_| stress);
}

#[test]
fn a_patch_carries_pure_bending_exactly() {
    let bending =
        |p: Point| Point::new(p.x * p.z, -0.3 * p.y * p.z, -(p.x * p.x + 0.3 * (p.z * p.z - p.y * p.y)) / 2.0);
    patch_test(bending, |point| Point::x() * Point::x().transpose() * point.z);
}

/// A coaxial "throw" of 100 mm, with a round web.
fn coaxial(web_diameter: f64, fillet_radius: f64) -> Shape {
    let round = Round { diameter: 0.1, bore: 0.0, fillet_radius, recess: 0.0 };
    let (web_overhang, web_corner_radius) = ((web_diameter - 0.1) / 2.0, web_diameter / 2.0);
    Shape {
        pin: round,
        journal: round,
        crank_radius: 0.0,
        pin_length: 0.2,
        rod_spacing: 0.0,
        web_thickness: 0.2,
        web_width: web_diameter,
        web_overhang,
        web_corner_radius,
        span: 0.4,
    }
}

/// The quarter of a plain bar of that size, and its flexibility for E = 1.
fn bar_mesh(shape: &Shape) -> Mesh {
    let script = format!(
        "SetFactory(\"OpenCASCADE\"); Cylinder(1) = {{-{0}, 0, 0, {0}, 0, 0, 50, Pi}};
        Rotate {{{{1, 0, 0}}, {{0, 0, 0}}, Pi}} {{ Volume{{1}}; }}
        Mesh.MeshSizeMax = 11; Mesh.ElementOrder = 2; Mesh.MshFileVersion = 2.2;\n",
        shape.span * 1e3
    );
    gmsh::mesh(&script).unwrap()
}

fn round_bar(shape: &Shape) -> (Quarter, [[[f64; 4]; 4]; 4]) {
    let quarter = Quarter::new(bar_mesh(shape), shape.span).unwrap();
    let flexibility = quarter.flexibility(shape).unwrap();
    (quarter, flexibility)
}

/// Gives every throw this flexibility for E = 1, and chooses the finite-element structure.
fn make_solid(engine: &mut Engine, unit: [[[f64; 4]; 4]; 4], span: f64) {
    let flexibility = scaled(unit, span, engine.material.youngs_modulus);
    engine.method.structure = StructureMethod::FiniteElement;
    engine
        .throws
        .iter_mut()
        .for_each(|throw| throw.solid = Some(Solid { factors: [None; 7], flexibility: Some(flexibility.clone()) }));
}

const SECOND_MOMENT: f64 = PI / 64.0 * 1e-4;

#[test]
fn a_round_bar_meets_beam_theory() {
    if !slow() {
        return;
    }
    // The rigid end face hinders contraction, which takes 0.02 diameters off the length in bending.
    let (quarter, flexibility) = round_bar(&Shape { span: 0.8, ..coaxial(0.1, 0.01) });
    assert_close(flexibility[0][0][0], 0.8 / SECOND_MOMENT, 0.005);
    assert_close(flexibility[2][0][0], 0.8 / SECOND_MOMENT, 0.005);
    assert_close(flexibility[3][3][3], 0.8 * 2.6 / (2.0 * SECOND_MOMENT), 0.005);
    let peak = |symmetry, motion, measure: fn(&stress::Stress) -> f64| {
        let stresses =
            stress::at_nodes(&quarter.mesh, &quarter.solve(symmetry, &[Load::End(motion)]).unwrap().displacements[0]);
        quarter
            .mesh
            .nodes
            .iter()
            .zip(&stresses)
            .filter(|(point, _)| point.x > -0.25)
            .map(|(_, stress)| measure(stress))
            .fold(0.0, f64::max)
    };
    assert_close(peak(Symmetry::InPlaneEven, Motion::TiltInPlane, principal), 0.05 / SECOND_MOMENT, 0.005);
    assert_close(peak(Symmetry::AcrossOdd, Motion::Twist, shear), 0.05 / (2.0 * SECOND_MOMENT), 0.005);
}

#[test]
fn round_bars_for_throws_have_a_free_bars_frequencies() {
    if !slow() {
        return;
    }
    let shape = Shape { span: 0.15, ..coaxial(0.1, 0.01) };
    let bare =
        ["pulley.overhang=0 mm", "flywheel.overhang=0 mm", "throws.front_span=150 mm", "throws.rear_span=150 mm"];
    let (mut engine, condensed) =
        (example("truck-vibrating", &bare), condense::condense(&shape, &round_bar(&shape).0).unwrap());
    engine.throws.iter_mut().for_each(|throw| throw.condensed = Some(condensed.clone()));
    let (length, sound) = (1.8, (engine.material.youngs_modulus / engine.material.density).sqrt());
    // Bending is Euler and Bernoulli's, with Goens's correction for rotary inertia and shear (1931).
    // The throws' rigid faces hinder contraction, and add 0.7 % to it.
    let slenderness = 0.025_f64 / length;
    let bending =
        22.373 * sound * slenderness / length / (1.0 + slenderness.powi(2) * (49.48 + 12.30 * 2.6 / 0.886)).sqrt();
    let modes = crate::vibration::NaturalModes::new(&engine, 12).unwrap().free;
    for (kind, expected) in
        [("bending", bending), ("torsion", PI * sound / 2.6_f64.sqrt() / length), ("axial", PI * sound / length)]
    {
        assert_close(modes.iter().find(|mode| mode.kind == kind).unwrap().frequency, expected, 0.01);
    }
}

#[test]
fn a_round_bar_for_a_throw_gives_the_beams_bearing_forces_but_for_shear() {
    if !slow() {
        return;
    }
    let changes = [
        "engine.firing_order=",
        "engine.bank_angle=60 deg",
        "engine.rod_spacing=120 mm",
        "engine.firing_angles=['0deg', '100deg', '250deg', '60deg', '160deg', '310deg']",
        "throws.journal_diameter=100 mm",
        "throws.pin_length=200 mm",
        "throws.web_thickness=200 mm",
        "throws.pin_mass=0 kg",
        "throws.alpha_B=1",
        "throws.beta_B=1",
        "throws.front_web_unbalance=0.3 kg m",
        "throws.front_span=['400mm', '480mm', '400mm']",
        "throws.rear_span=['400mm', '400mm', '450mm']",
        "flywheel.mass=500 kg",
        "flywheel.overhang=0.3 m",
        "bearings.offset_z=['0mm', '0.05mm', '0mm', '0mm']",
        "bearings.offset_y=['0mm', '0mm', '0.05mm', '0mm']",
        "bearings.rotational_stiffness=1 MN m/rad",
    ];
    let beam = plain_four(&changes).unwrap();
    let mut solid = beam.clone();
    make_solid(&mut solid, round_bar(&Shape { rod_spacing: 0.12, ..coaxial(0.1, 0.01) }).1, 0.4);

    let forces = |engine: &Engine| {
        let model = model(engine, Inputs::Forces);
        let mut signals = model.signals();
        (signals.crank_angle, signals.speed) = (0.7, 150.0);
        signals.rods = (1..=6)
            .map(f64::from)
            .map(|j| RodForce { radial: 1e4 * j.sin(), tangential: 1e4 * (2.0 * j).cos() })
            .collect();
        model.evaluate(&mut signals);
        signals.bearing_forces()
    };
    let largest = forces(&beam).iter().map(|force| force.norm()).fold(0.0, f64::max);
    let differences: Vec<f64> =
        forces(&solid).iter().zip(forces(&beam)).map(|(found, expected)| (found - expected).norm() / largest).collect();
    assert!(differences.iter().all(|&share| share < 0.005), "{differences:?}");
    assert_close(torsional_compliance(&solid, 1).unwrap(), 0.88 * 2.6 / (205e9 * 2.0 * SECOND_MOMENT), 0.005);

    // Two spans on a raised centre bearing: shear deformation has a closed form. The rigid face
    // there, where the moment is largest, stiffens the shaft by 0.8 %.
    solid.throws = vec![solid.throws[0].clone(); 2];
    solid.flywheel = None;
    solid.drive.cylinders.retain(|cylinder| cylinder.throw < 2);
    solid.drive.cylinders.iter_mut().for_each(|cylinder| cylinder.firing_angle = cylinder.axis + PI / 6.0);
    solid.bearings = [0.0, 5e-5, 0.0]
        .map(|offset_z| crate::engine::Bearing { stiffness: 1e20, rotational_stiffness: 0.0, offset_y: 0.0, offset_z })
        .into();
    let model = model(&solid, Inputs::Forces);
    let mut signals = model.signals();
    model.evaluate(&mut signals);
    let compliance = 0.8_f64.powi(3) / (6.0 * SECOND_MOMENT) + 0.8 / (2.0 * 0.886 / 2.6 * PI * 0.0025);
    assert_close(-signals.bearing_force(1).re, 5e-5 * 205e9 / compliance, 0.01);
}

#[test]
fn a_shouldered_shaft_meets_the_handbook_factors() {
    if !slow() {
        return;
    }
    // D/d = 1.5 and r/d = 0.1. Bending: the fit of Tipton, Sorem and Rolovic (1996).
    let [square, fourth] = [2, 4].map(|power| 1.5_f64.powi(power));
    let root = (-0.14 - 0.363 * square + 0.503 * fourth) / (1.0 - 2.39 * square + 3.368 * fourth) / 0.1;
    let bending = 0.632 + 0.377 * 1.5_f64.powf(-4.4) + root.sqrt();
    // Torsion: Roark's Formulas for Stress and Strain, table 17.1, case 17, with h = 2.5 r and 2h/D = 1/3.
    let handbook = |fits: [[f64; 3]; 4]| {
        (0..).zip(fits).map(|(power, [a, b, c])| (a + b * 2.5_f64.sqrt() + c * 2.5) / 3_f64.powi(power)).sum::<f64>()
    };
    let torsion =
        handbook([[0.953, 0.680, -0.053], [-0.493, -1.820, 0.517], [1.621, 0.908, -0.529], [-1.081, 0.232, 0.065]]);
    let shape = coaxial(0.15, 0.01);
    let (results, _) = factors::solve_throw(&shape, gmsh::mesh(&shape.script(factors::FINE)).unwrap()).unwrap();
    for fillet in [results.pin, results.journal] {
        assert_close(fillet.principal * (SECOND_MOMENT / 0.05) / (0.15 * 0.04 / 6.0), bending, 0.05);
        assert_close(fillet.torsion, torsion, 0.05);
    }
}

#[test]
fn calculix_agrees_on_the_same_mesh() {
    if !slow() {
        return;
    }
    let engine = example(
        "truck-six",
        &["throws.pin_fillet_recess=2 mm", "throws.journal_fillet_recess=6 mm", "throws.web_corner_radius=30 mm"],
    );
    let shape = Shape::new(&engine, 0).unwrap();
    let quarter = Quarter::new(gmsh::mesh(&shape.script(2.5)).unwrap(), shape.span).unwrap();
    for (symmetry, wanted) in [(Symmetry::InPlaneEven, 0..2), (Symmetry::AcrossOdd, 3..4)] {
        let loads = &quarter.throw_loads(&shape, symmetry)[wanted];
        let (ours, theirs) =
            (quarter.solve(symmetry, loads).unwrap().displacements, calculix::solve(&quarter, symmetry, loads));
        assert_eq!(theirs.len(), loads.len());
        for (ours, (displacements, stresses)) in ours.iter().zip(theirs) {
            let largest = displacements.iter().map(Point::norm).fold(0.0, f64::max);
            let off = ours.iter().zip(&displacements).map(|(ours, theirs)| (ours - theirs).norm()).fold(0.0, f64::max)
                / largest;
            let peak = |stresses: &[stress::Stress]| stresses.iter().map(von_mises).fold(0.0, f64::max);
            assert!(off < 1e-3, "displacements differ by {off}");
            assert_close(peak(&stress::at_nodes(&quarter.mesh, ours)), peak(&stresses), 0.02);
        }
    }
}

fn without_gmsh(_: usize, stage: &str) {
    assert_eq!(stage, "its stiffness");
}

/// The truck's engine with the frozen results of format 1, which need no mesher.
fn frozen_truck(changes: &[&str]) -> (Engine, Vec<Results>) {
    let mut engine = example(
        "truck-six",
        &[&["method.concentration=finite_element", "method.structure=finite_element"], changes].concat(),
    );
    let mut cache = Cache::new(in_repository("tests/frozen/solids-1"));
    let results = attach(&mut engine, "truck".as_ref(), &mut cache, &without_gmsh).unwrap();
    (engine, results)
}

#[test]
fn results_of_format_1_still_open_and_serve_every_equal_throw() {
    let (_, results) = frozen_truck(&[]);
    assert_eq!(results.len(), 6);
    assert_near(results[5].throw.pin.bending, 1.55, 0.02);
    assert_near(results[5].hole.as_ref().unwrap().torsion, 4.0, 0.05);
}

/// The truck's α_B and the warnings, from a folder of results that needs no mesher.
fn kept_in(folder: &str) -> (f64, Vec<Warning>) {
    let mut engine = example("truck-six", &["method.concentration=finite_element"]);
    let mut cache = Cache::new(in_repository(folder));
    let results = attach(&mut engine, "truck".as_ref(), &mut cache, &without_gmsh).unwrap();
    (results[0].throw.pin.bending, cache.warnings)
}

#[test]
fn results_of_format_2_open_in_silence_and_sound_ones_of_format_1_with_a_note() {
    let [(old, noted), (new, silence)] = ["tests/frozen/solids-1", "tests/frozen/solids-2"].map(kept_in);
    assert_eq!((old, silence), (new, vec![]));
    assert!(matches!(&noted[..], [note] if note.code == "cache_of_earlier_release"));
}

#[test]
fn results_with_a_checksum_open_like_those_without() {
    assert_eq!(kept_in("tests/frozen/solids-2-checksum"), kept_in("tests/frozen/solids-2"));
}

#[test]
fn results_of_format_3_open() {
    let [(old, _), (new, warnings)] = ["tests/frozen/solids-2", "tests/frozen/solids-3"].map(kept_in);
    assert_close(new, old, 0.01);
    assert_eq!(warnings, []);
}

#[test]
fn torque_bends_a_shaft_of_real_throws_but_the_bearing_forces_still_balance() {
    let model =
        crate::simulation::Model::new(frozen_truck(&[]).0, crate::simulation::Interface::new(Inputs::Forces, true))
            .unwrap();
    let mut signals = model.signals();
    signals.loads[..signals.rows.journals()].fill(1000.0);
    model.evaluate(&mut signals);
    assert!(signals.bearing_forces().iter().any(|force| force.norm() > 100.0));
    assert_near(signals.bearing_forces().iter().sum::<crate::structure::Vector>().norm(), 0.0, 1e-8);
}

#[test]
fn a_low_bearing_opens_the_webs_beside_it_when_the_pin_is_up() {
    let deflections = |key: &str, offsets: [f64; 7]| {
        let (engine, _) =
            frozen_truck(&[&format!("bearings.{key}={:?}", offsets.map(|offset| format!("{offset} mm")))]);
        Shaft::new(&engine, &Span::all(&engine)).unwrap().web_deflections().unwrap()
    };
    let dip = [0.0, 0.0, 0.0, -0.05, 0.0, 0.0, 0.0];
    let (low, aside) = (deflections("offset_z", dip), deflections("offset_y", dip));
    assert!(low[2][0] > 1e-6 && low[3][0] > 1e-6, "{low:?}");
    assert_close(aside[2][1], -low[2][0], 1e-9);
    let tilted = deflections("offset_z", [0.0, 145.5, 285.5, 443.0, 600.5, 740.5, 887.0].map(|x| x * 1e-3));
    tilted.iter().flatten().for_each(|&reading| assert_near(reading, 0.0, 1e-12));
}

#[test]
fn finite_elements_supply_the_torsional_stiffness_between_throws() {
    let stations: String = (1..=5).map(|throw| format!("{{ throw = {throw}, inertia = '0.05 kg m2' }}, ")).collect();
    let stations = format!(
        "torsion.stations=[{stations} {{ throw = 6, inertia = '0.05 kg m2', stiffness = '2 MN m/rad' }}, {{ name = 'f', inertia = '2 kg m2' }}]"
    );
    let stiffness = crate::torsion::System::new(&frozen_truck(&["torsion.damping_ratio=0.02", &stations]).0)
        .unwrap()
        .stiffnesses[0];
    // Ker Wilson's formula, in mm, for the mean of the first two throws. It allows for the overlap
    // of pin and journal. Carter's does not, and gives a fifth less.
    let length = (42.65 + 0.4 * 90.0) / (90_f64.powi(4) - 35_f64.powi(4))
        + (55.1 + 0.4 * 80.0) / 80_f64.powi(4)
        + (70.0 - 0.2 * (90.0 + 80.0)) / (22.5 * 107_f64.powi(3));
    assert_close(stiffness, 205e3 / 2.6 * PI / 32.0 / length / 1e3, 0.1);
}

//! The offsets themselves are tested against CalculiX, in `tests/python/test_alignment.py`.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector, Vector2};

use super::at_rest::engine_at_rest;
use super::contact::{Play, settle};
use super::turning::Turning;
use super::*;
use crate::analysis::steady::SteadyState;
use crate::analysis::summary::web_deflections;
use crate::engine::StructureMethod;
use crate::input::deflections::Readings;
use crate::solid::{Cache, attach};
use crate::structure::standstill::{Linear, postures};
use crate::testing::*;
use crate::verdict::Verdict;

/// The marine engine's throw, three times, with its kept finite elements.
fn three(changes: &[&str]) -> Engine {
    let own = ["engine.firing_order=[1, 2, 3]", "bearings.stiffness=3000 MN/m", "method.structure=finite_element"];
    let mut engine = example("marine-seven", &[&own, changes].concat());
    attach(&mut engine, "three".as_ref(), &mut Cache::new(in_repository("tests/data/align/solids")), &|_, _| ())
        .unwrap();
    engine
}

const VEE: [&str; 4] = [
    "engine.firing_order=",
    "engine.bank_angle=60 deg",
    "engine.rod_spacing=0 mm",
    "engine.firing_angles=['0deg', '240deg', '480deg', '60deg', '300deg', '540deg']",
];
const GENERATOR: [&str; 4] = [
    "outboard_bearing.distance=1.5 m",
    "outboard_bearing.shaft_diameter=250 mm",
    "outboard_bearing.rotor_mass=3 t",
    "outboard_bearing.rotor_position=0.7 m",
];
const NO_SECOND: &str = "bearings.stiffness=['3000 MN/m', 'none', '3000 MN/m', '3000 MN/m']";

/// What an exact gauge shows when the journals are held to these seats.
fn sheet(engine: &Engine, seats: &[f64]) -> Sheet {
    let of_throw = |(throw, pin): (usize, &crate::engine::Pin)| {
        let at =
            postures(&engine_at_rest(engine), &gauge::pin_angles(0.0).map(|angle| angle - pin.angles()[0])).unwrap();
        let [bottom, _, rising, top, falling] =
            [0, 1, 2, 3, 4].map(|index| at[index].openings.at(&seats.to_vec().into())[throw]);
        Readings { bottom: [bottom; 2], rising, top, falling }
    };
    Sheet {
        path: "sheet.csv".into(),
        throws: engine.layout().pins.iter().enumerate().map(of_throw).collect(),
        sides: ["port", "starboard"],
        resolution: 1e-6,
        form: String::new(),
        warnings: Vec::new(),
    }
}

fn aligned(engine: &Engine, sheet: &Sheet, options: &Options) -> Alignment {
    Alignment::new(engine, sheet, options, Vec::new()).unwrap()
}

/// Bearing 2 lies 10 µm low, and bearing 3 as much.
const SAG: [f64; 8] = [0.0, 0.0, 0.0, -1e-5, 0.0, -1e-5, 0.0, 0.0];

#[test]
fn the_bearings_carry_the_weight_of_shaft_and_running_gear() {
    let steel = 2.0 * 0.115 * 0.34 * (0.4925 + 0.46 / 7.0) + PI / 4.0 * 0.235 * 0.235 * 0.18;
    let bare = ["throws.front_web_unbalance=", "throws.rear_web_unbalance="];
    let counterweight = ["throws.front_counterweight_mass=100 kg", "throws.counterweight_radius=0.3 m"];
    // A piston at 30° leaves a quarter of its weight on the cylinder's wall.
    let cases: [(&[&str], f64); 5] = [
        (&[], 387.0),
        (&VEE, 2.0 * (134.0 + 0.75 * 253.0)),
        (&GENERATOR, 387.0 + 1000.0),
        (&[NO_SECOND], 387.0),
        (&counterweight, 487.0),
    ];
    for (changes, carried) in cases {
        let forces = Turning::new(&three(&[&bare, changes].concat()), 0.0).unwrap().forces.weights;
        let sum: f64 = forces.iter().skip(1).step_by(2).sum();
        assert_close(-sum, 3.0 * 9.80665 * (7850.0 * steel + 55.0 + carried), 1e-9);
    }
}

#[test]
fn offsets_deflect_the_webs_as_run_reports_and_low_bearings_open_them() {
    let (engine, seats) = (three(&[]), [0.0, 0.0, 2e-5, -5e-5, 0.0, -5e-5, 0.0, 0.0]);
    let found = Turning::new(&engine, 0.0).unwrap().deflections.influence * DVector::from(seats.to_vec());
    for (throw, of_run) in web_deflections(&running::with_offsets(&engine, seats)).iter().enumerate() {
        assert_near(found[2 * throw], of_run.horizontal, 1e-12);
        assert_near(found[2 * throw + 1], of_run.vertical, 1e-12);
    }
    assert!(found[3] > 0.0);
}

#[test]
fn a_loose_journal_climbs_its_shell_to_the_line_of_its_load_or_hangs_on_the_shaft() {
    let settled = |stiffness: f64| {
        let forces = Linear { weights: vec![3e3, -4e3].into(), influence: DMatrix::identity(2, 2) * -stiffness };
        settle(&forces, &[Play { centre: Vector2::zeros(), radius: 1e-4 }], &DVector::zeros(2))
    };
    for (stiffness, expected) in [(1e6, [6e-5, -8e-5]), (1e8, [3e-5, -4e-5])] {
        settled(stiffness).iter().zip(expected).for_each(|(&found, expected)| assert_near(found, expected, 1e-9));
    }
}

#[test]
fn every_layout_has_its_offsets_at_the_right_bearings() {
    let cases: [(&[&str], &[f64], &[usize]); 3] = [
        (&VEE, &SAG, &[1, 2, 3, 4]),
        (&[NO_SECOND], &[0.0, 0.0, 0.0, 2e-5, 0.0, 0.0], &[1, 3, 4]),
        (&GENERATOR, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-4], &[1, 2, 3, 4, 5]),
    ];
    for (changes, seats, numbers) in cases {
        let engine = three(changes);
        let found = aligned(&engine, &sheet(&engine, seats), &Options { seated: true, ..Options::default() });
        assert_eq!(found.bearings.iter().map(|bearing| bearing.bearing).collect::<Vec<_>>(), numbers);
        for (bearing, seat) in found.bearings.iter().zip(seats.chunks(2)) {
            assert_near(bearing.offset_z, seat[1], bearing.uncertainty_z + 1e-15);
            assert!(bearing.uncertainty_z < 0.5 * seats.iter().fold(0.0, |most, seat| seat.abs().max(most)));
        }
    }
}

#[test]
fn every_structure_feels_the_offsets_and_solids_give_what_a_sweep_with_them_does() {
    let solid = three(&[]);
    let (sheet, options) = (sheet(&solid, &SAG), Options { gaps: vec![(1, 1e-4)], seated: true, ..Options::default() });
    let found = aligned(&solid, &sheet, &options);
    let offsets = found.bearings.iter().flat_map(|bearing| [bearing.offset_y, bearing.offset_z]);
    let swept = SteadyState::new(&running::with_offsets(&solid, offsets)).unwrap().point(found.speed);
    assert_close(found.utilisation, swept.utilisation, 1e-12);
    for structure in [StructureMethod::SingleThrow, StructureMethod::ContinuousBeam] {
        let mut engine = solid.clone();
        engine.method.structure = structure;
        let other = aligned(&engine, &sheet, &options);
        assert_eq!(other.utilisation_in_line, SteadyState::new(&engine).unwrap().point(found.speed).utilisation);
        assert!(other.utilisation > other.utilisation_in_line + 0.05);
    }
}

#[test]
fn a_misread_throw_is_flagged_and_counts_for_less() {
    let engine = three(&[]);
    let sound = sheet(&engine, &SAG);
    let options = Options { seated: true, ..Options::default() };
    let before = aligned(&engine, &sound, &options);
    assert!(before.judgement.doubts.is_empty(), "{:?}", before.judgement.doubts);
    let slips: [fn(&mut Readings); 2] =
        [|throw| throw.top += 3e-5, |throw| throw.bottom = [throw.bottom[0] - 1.5e-5, throw.bottom[1] + 1.5e-5]];
    for slip in slips {
        let mut misread = sound.clone();
        slip(&mut misread.throws[1]);
        let found = aligned(&engine, &misread, &options);
        assert_eq!(found.throws.iter().map(|throw| throw.closes).collect::<Vec<_>>(), [true, false, true]);
        assert_eq!(found.judgement.verdict, Verdict::Incomplete);
        assert_near(found.bearings[1].offset_z, SAG[3], found.bearings[1].uncertainty_z);
    }
}

#[test]
fn deflections_that_no_offsets_explain_are_doubted_and_those_over_a_limit_fail() {
    let with_flywheel = three(&["flywheel.mass=2 t", "flywheel.overhang=0.3 m"]);
    let options = Options { seated: true, vertical_limits: vec![1e-3, 1e-3, 1e-5], ..Options::default() };
    let judgement = aligned(&three(&[]), &sheet(&with_flywheel, &[0.0; 8]), &options).judgement;
    assert!(judgement.doubts.iter().any(|doubt| doubt.code == "deflections_unexplained"), "{:?}", judgement.doubts);
    assert_eq!(judgement.failures, ["the deflection of throw 3"]);
}

#[test]
fn a_shaft_on_two_bearings_and_a_split_pin_are_refused() {
    assert_eq!(admit(&inline(1, &[])).unwrap_err().key, "bearings");
    let rod = |throw, axis, firing, position| {
        format!("{{ throw = {throw}, axis = '{axis} deg', firing_angle = '{firing} deg', position = '{position} mm' }}")
    };
    let rods = [rod(1, -45, 0, -10), rod(1, 45, 120, 10), rod(2, 0, 360, 0)].join(", ");
    let split = plain_four(&["engine.firing_order=", &format!("engine.cylinders=[{rods}]")]).unwrap();
    assert_eq!(admit(&split).unwrap_err().key, "engine.cylinders");
}

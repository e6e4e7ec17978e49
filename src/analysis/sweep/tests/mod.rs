mod driveline;

use proptest::prelude::*;

use super::curve::Track;
use super::*;
use crate::analysis::rule;
use crate::analysis::steady::Resolution;
use crate::engine::Engine;
use crate::input::units::RPM;
use crate::testing::*;
use crate::torsion::tests::cases;
use crate::verdict::Verdict;
use crate::warning::Doubt;

const NO_BLADES: &str = "torsion.propellers=[{ station = 'propeller', power = '200 kW', damping_factor = 30, blades = 4, excitation = [0] }]";

fn swept(engine: &Engine, rpm: &[f64], limit: f64) -> Sweep {
    let request = Request { speeds: rpm.iter().map(|rpm| rpm * RPM).collect(), limit, ring: None };
    Sweep::new(&SteadyState::new(engine).unwrap(), &request, Vec::new(), || ())
}

fn doubts(sweep: &Sweep) -> Vec<Doubt> {
    sweep.judgement.doubts.iter().filter_map(|doubt| doubt.kind).collect()
}

#[test]
fn harmonics_and_superposition_give_what_stepping_in_time_gives() {
    let any_layout = [
        "method.bearings=spring",
        "method.criterion=findley",
        "operation.misfiring_cylinder=5",
        "bearings.stiffness=['1 GN/m', 'none', '1 GN/m', '1 GN/m', '1 GN/m', '1 GN/m', '1 GN/m']",
        "front_load={ force = '3 kN', direction = '60 deg', overhang = '90 mm' }",
        "outboard_bearing={ distance = '400 mm', shaft_diameter = '90 mm', rotor_mass = '200 kg', rotor_position = '200 mm' }",
    ];
    let engines = [
        (example("torsion-six", &any_layout), 1900.0),
        (cases::branched("rigid", &["method.criterion=max_principal", "bearings.offset_z=0.01 mm", NO_BLADES]), 1300.0),
        (cases::at_path("tests/frozen/engine-1.toml", &[]), 1700.0),
        (example("truck-six", &any_layout), 1900.0),
    ];
    for (engine, rpm) in engines {
        let steady = SteadyState::new(&engine).unwrap();
        let mut envelopes = steady.model.envelopes();
        step_cycle(&engine, rpm * RPM, |now| steady.model.widen_all(&mut envelopes, now));
        for (stepped, found) in
            steady.model.utilisations(&envelopes).into_iter().zip(steady.point(rpm * RPM).utilisations)
        {
            assert_close(found, stepped, if steady.vibrates() { 2e-3 } else { 1e-9 });
        }
    }
}

/// The figures are from fine, even steps without any search.
#[test]
fn a_resonance_that_a_damper_has_moved_is_found_from_the_two_ends_alone() {
    let sweep = swept(&cases::file("damper-stiff", &[]), &[1350.0, 2100.0], 0.65);
    assert!(sweep.points.iter().all(|point| point.utilisation < 0.65));
    assert_near(sweep.utilisation, 0.714, 0.002);
    assert_near(sweep.worst_speed / RPM, 1960.0, 5.0);
    let ends: Vec<f64> = sweep.barred_ranges.iter().flat_map(|range| [range.from / RPM, range.to / RPM]).collect();
    assert_eq!(ends.len(), 4);
    ends.into_iter()
        .zip([1456.0, 1481.0, 1940.0, 1977.0])
        .for_each(|(found, expected)| assert_near(found, expected, 1.0));
    assert!(sweep.judgement.notes().any(|note| note.code == "resonances_between_points"));
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn no_even_step_finds_more_than_the_search_whatever_the_damper(decades in 0.0..4.0, from in 900.0..2200.0) {
        let steady = SteadyState::new(&cases::six_with_ring(&format!("damping = '{} N m s/rad'", 10_f64.powf(decades)))).unwrap();
        let checks = scan::all_checks(&steady, 1.0);
        let solver = Solver { steady: &steady, checks: &checks[..1], firings: vec![None], resolution: Resolution::Quick };
        let curve = solver.find_peaks([from * RPM, (from + 400.0) * RPM]);
        let even = (0..=80).map(|step| solver.at((from + 5.0 * f64::from(step)) * RPM).loads[0].0).fold(0.0, f64::max);
        prop_assert!(curve.peak(Track::all(&checks)[0]).loads[0].0 > 0.999 * even);
    }
}

/// The torque is from a separate calculation, and ours is 0.11 % lower.
#[test]
fn a_viscous_ring_adds_no_mode_and_leaves_its_torque() {
    let steady = SteadyState::new(&cases::file("damper-viscous", &[])).unwrap();
    assert!(steady.system.as_ref().unwrap().modes()[0].frequency / TAU > 100.0);
    let torques = (800..=2600).step_by(50).map(|rpm| steady.point(f64::from(rpm) * RPM).largest_torque());
    assert_close(torques.fold(0.0, f64::max), 1543.0, 0.002);
}

#[test]
fn the_worst_misfire_is_the_worst_of_all_cylinders() {
    let sweep = swept(&example("torsion-six", &[]), &[1850.0], 1.0);
    let with = |cylinder: usize| {
        let engine = example("torsion-six", &[&format!("operation.misfiring_cylinder={cylinder}")]);
        (SteadyState::new(&engine).unwrap().point(1850.0 * RPM).utilisation, cylinder)
    };
    let (utilisation, cylinder) = (1..=6).map(with).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let misfire = sweep.misfire.unwrap();
    assert_close(misfire.utilisation, utilisation, 0.005);
    assert_eq!(misfire.cylinder, Some(cylinder));
}

#[test]
fn a_sweep_at_rest_has_the_points_of_the_steady_state() {
    let sweep = swept(&example("torsion-six", &[]), &[0.0], 1.0);
    let misfire = sweep.misfire.unwrap();
    let at_rest = |changes: &[&str]| SteadyState::new(&example("torsion-six", changes)).unwrap().point(0.0).utilisation;
    assert_eq!(sweep.utilisation, at_rest(&[]));
    let cylinder = format!("operation.misfiring_cylinder={}", misfire.cylinder.unwrap());
    assert_close(misfire.utilisation, at_rest(&[&cylinder]), 0.005);
}

#[test]
fn a_misfire_that_leaves_the_crankshaft_no_speed_fails_it() {
    // Order 5.5 all but cancels while every cylinder fires.
    let engine = example("torsion-six", &["operation.speed_range=['2360 rpm', '2366 rpm']"]);
    let sweep = swept(&engine, &[2360.0, 2366.0], 1.0);
    assert!(sweep.utilisation < 1.0 && sweep.misfire.unwrap().utilisation > 1.0);
    assert_eq!(sweep.judgement.failures, ["the crankshaft with a cylinder misfiring, at every speed in service"]);
}

#[test]
fn a_suggested_damper_does_what_is_said_of_it() {
    let speeds = [2100.0, 2230.0];
    let sweep = swept(&example("torsion-six", &[]), &speeds, 1.0);
    assert!(sweep.utilisation > 1.4 && sweep.suggested_dampers.len() == 2);
    for damper in sweep.suggested_dampers {
        let stiffness = damper.stiffness.map_or(String::new(), |k| format!(", stiffness = '{k} N m/rad'"));
        let ring = format!(
            "{{ name = 'ring', inertia = '{} kg m2', damping = '{} N m s/rad'{stiffness} }},\n{}",
            damper.inertia,
            damper.damping,
            cases::PULLEY
        );
        let built = swept(&cases::edited_six(&[(cases::PULLEY, &ring)], &[]).unwrap().engine, &speeds, 1.0);
        assert_close(built.utilisation, damper.utilisation, 0.005);
        assert!(damper.hub == "pulley" && built.utilisation < 1.0 && built.suggested_dampers.is_empty());
    }
}

#[test]
fn studs_that_fail_a_run_fail_the_sweep_and_bar_its_speeds() {
    let sweep = swept(&example("marine-seven", &[]), &[300.0, 650.0], 1.0);
    assert!(sweep.utilisation < 1.0 && sweep.judgement.failures[0].starts_with("the studs"));
    assert_near(sweep.parts[0].worst.value, 1.676, 0.001);
    assert!(matches!(&sweep.barred_ranges[..], [range] if range.parts == ["the studs"] && range.from > 375.0 * RPM));
}

#[test]
fn a_joint_that_would_open_is_doubted_as_in_a_run() {
    let sweep = swept(&example("marine-seven", &["studs.preload_stress=1 MPa"]), &[375.0], 1.0);
    assert!(sweep.judgement.doubts.iter().any(|doubt| doubt.code == "stud_joint_opens"));
}

#[test]
fn too_much_damping_and_a_missing_flywheel_are_doubted() {
    let no_flywheel = [(cases::FLYWHEEL, ""), ("stiffness = \"1.976 MN m/rad\", ", "")];
    let rows = [
        (example("torsion-six", &["torsion.damping_ratio=0.5"]), Doubt::ImplausibleInput),
        (cases::edited_six(&no_flywheel, &[]).unwrap().engine, Doubt::MissingInput),
    ];
    for (mut engine, doubt) in rows {
        engine.operation.speed_range = Some([1800.0 * RPM; 2]);
        assert_eq!(doubts(&swept(&engine, &[1800.0], 1.0)), [doubt]);
        let check = rule::Check::new(&engine, None, Vec::new()).unwrap().judgement;
        assert!(check.verdict == Verdict::Incomplete && check.doubts[0].kind == Some(doubt));
    }
}

#[test]
fn a_sweep_that_covers_less_than_the_file_describes_is_doubted() {
    let point = |speed: u32| format!("{{ speed = '{speed} rpm', pressure_trace = 'truck-six-pressure.csv' }}");
    let points = format!("operation.load_points=[{}, {}]", point(1000), point(1500));
    let truck = |changes: &[&str], speeds: [f64; 2]| doubts(&swept(&example("truck-six", changes), &speeds, 1.0));
    assert_eq!(truck(&[], [600.0, 2200.0]), []);
    assert_eq!(truck(&[], [800.0, 1000.0]), [Doubt::TooShort]);
    assert_eq!(truck(&["operation.speed_range=['600 rpm', '2200 rpm']"], [800.0, 2200.0]), [Doubt::TooShort]);
    assert_eq!(truck(&["operation.pressure_trace=", &points], [1000.0, 2200.0]), [Doubt::OutsideRange]);
}

#[test]
fn the_sweep_meets_the_reference_on_the_published_trace() {
    let Some(trace) = shared("traces/opentorsion_pressure_data.csv") else { return };
    let trace = format!("operation.pressure_trace={{ file = '{}', unit = 'MPa' }}", trace.display());
    let changes = [
        "operation.peak_pressure=",
        "operation.mean_pressure=",
        "operation.compression_ratio=",
        "operation.charge_pressure=",
        &trace,
    ];
    let (steady, mut worst) = (SteadyState::new(&example("torsion-six", &changes)).unwrap(), [0.0_f64; 2]);
    for row in csv_rows(&in_repository("tests/reference/torsion-six.csv")) {
        let row: Vec<f64> = row.iter().map(|cell| cell.parse().unwrap()).collect();
        let point = steady.point(row[0] * RPM);
        worst[0] = point
            .alternating_torque
            .iter()
            .zip(&row[1..])
            .map(|(found, expected)| (found / expected - 1.0).abs())
            .fold(worst[0], f64::max);
        worst[1] = worst[1].max((point.utilisation / row[8] - 1.0).abs());
    }
    assert!(worst[0] < 0.01 && worst[1] < 0.01, "torque and utilisation are off by {worst:?}");
    assert_near(steady.point(1800.0 * RPM).utilisation, 0.90, 0.005);
    assert_near(steady.point(2175.0 * RPM).utilisation, 1.17, 0.005);
}

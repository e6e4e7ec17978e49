pub mod cases;
mod published;
mod refusals;
mod stepping;

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::*;
use crate::analysis::fourier::Fourier;
use crate::testing::*;

const STIFFNESS: f64 = 1e6;
const INERTIAS: [f64; 2] = [0.1, 0.4];
/// J₁ J₂/(J₁ + J₂)
const REDUCED: f64 = 0.08;

fn response(system: &System, speed: f64, spectra: Vec<crate::modal::Spectrum>) -> HarmonicResponse<'_> {
    HarmonicResponse::each(system, TAU, speed, &[spectra]).remove(0)
}

fn two_masses(ratio: f64, damping: f64) -> System {
    System::new(&two_mass_engine(ratio, damping)).unwrap()
}

fn two_mass_engine(ratio: f64, damping: f64) -> crate::engine::Engine {
    let stations = format!(
        "torsion.stations=[{{ throw = 1, inertia = '0.1 kg m2', stiffness = '1 MN m/rad', damping = '{damping} N m s/rad' }}, \
         {{ name = 'flywheel', inertia = '0.4 kg m2' }}]"
    );
    inline(1, &[&format!("torsion.damping_ratio={ratio}"), &stations])
}

#[test]
fn two_masses_have_the_closed_form_mode() {
    let modes = two_masses(0.02, 10.0).modes();
    assert_eq!(modes.len(), 1);
    assert_close(modes[0].frequency, (STIFFNESS / REDUCED).sqrt(), 1e-12);
    assert_close(modes[0].shape[1], -INERTIAS[0] / INERTIAS[1], 1e-12);
}

#[test]
fn the_six_cylinder_has_opentorsions_frequencies() {
    let modes = System::new(&example("torsion-six", &[])).unwrap().modes();
    let expected = [216.58, 592.74, 984.92, 1171.02, 1416.00, 1660.04, 1794.39, 2993.47];
    assert_eq!(modes.len(), expected.len());
    modes.iter().zip(expected).for_each(|(mode, hz)| assert_near(mode.frequency / TAU, hz, 0.005));
}

#[test]
fn harmonics_add_with_their_phases() {
    let (system, speed) = (two_masses(0.05, 0.0), 900.0);
    let angle = |index: usize| TAU * index as f64 / 360.0;
    let drive = (0..360).map(|index| 7.0 + (3.0 * angle(index)).cos() + (4.0 * angle(index)).sin()).collect();
    let steady = response(&system, speed, vec![Fourier::new(360).analyse(drive)]);
    let torque = Fourier::new(360).synthesise(steady.spectrum(&system.journal_gauges()[1]));
    let gain = |order: f64| {
        let tuning = order * speed / (STIFFNESS / REDUCED).sqrt();
        0.8 / Complex::new(1.0 - tuning * tuning, 0.1 * tuning)
    };
    for (index, &found) in torque.iter().enumerate() {
        assert_near(
            found,
            7.0 + (gain(3.0) * Complex::cis(3.0 * angle(index))).re + (gain(4.0) * Complex::cis(4.0 * angle(index))).im,
            1e-9,
        );
    }
}

#[test]
fn a_ramp_is_followed_exactly_at_any_step_size() {
    let engine = two_mass_engine(0.0, 0.0);
    let model = model(&engine, crate::simulation::Inputs::Forces);
    let modes = model.modes().unwrap();
    let omega = (STIFFNESS / REDUCED).sqrt();
    for step in [2_f64.powi(-17), 2_f64.powi(-10), 0.0625] {
        // A unit torque on the throw, against a unit load on the flywheel.
        let mut integrator = crate::modal::Integrator::new(modes);
        integrator.begin_step(modes, step, 0.0);
        integrator.factors[modes.slots.rods.start + 1] = 1.0 / engine.drive.crank_radius();
        integrator.factors[modes.slots.load] = 1.0;
        integrator.end_step(modes);
        let mut loads = model.signals().loads;
        integrator.add_loads(modes, &mut loads);
        assert_close(1.0 + loads[1], 1.0 - (omega * step).sin() / (omega * step), 1e-7);
    }
}

#[test]
fn a_missing_stiffness_is_refused_by_station() {
    let engine = inline(
        1,
        &[
            "torsion.damping_ratio=0.02",
            "torsion.stations=[{ throw = 1, inertia = '1 kg m2' }, { name = 'f', inertia = '1 kg m2' }]",
        ],
    );
    assert!(System::new(&engine).unwrap_err().cause.contains("station 1 has no `stiffness`"));
}

/// λ = −ζω ± iω √(1 − ζ²)
#[test]
fn two_masses_have_the_closed_form_damped_mode_and_none_when_overdamped() {
    let [mode] = two_masses(0.02, 200.0).damped_modes[..] else { panic!("there is one mode") };
    assert_close(mode.frequency, (STIFFNESS / REDUCED).sqrt(), 1e-9);
    assert_close(mode.damping_ratio, 0.02 + 200.0 / (2.0 * (STIFFNESS * REDUCED).sqrt()), 1e-6);
    assert!(two_masses(1.0, 0.0).damped_modes.is_empty());
}

#[test]
fn a_stiff_damper_locks_its_ring_to_the_hub() {
    let engine = cases::file("damper-stiff", &[]);
    let mut locked = engine.clone();
    let ring = &mut locked.torsion.as_mut().unwrap().stations[0];
    (ring.stiffness, ring.damping) = (Some(crate::engine::RIGID), 0.0);
    let (damped, locked) = (System::new(&engine).unwrap(), System::new(&locked).unwrap());
    assert_close(damped.damped_modes[0].frequency, locked.modes()[0].frequency, 1e-3);
    assert!(damped.modes()[damped.damped_modes[0].mode].frequency > 1.2 * locked.modes()[0].frequency);
}

#[test]
fn a_rigid_mesh_carries_what_a_very_stiff_one_does() {
    let mesh_torque = |stiffness: &str| {
        let system = System::new(&cases::branched(stiffness, &[])).unwrap();
        let spectra = vec![vec![500.0.into(), 0.0.into(), Complex::new(300.0, 100.0)]; 6];
        let (steady, mesh) = (response(&system, 90.0, spectra), cases::station(&system, "pinion"));
        let (mean, mut harmonics) = steady.spectrum(&system.torque_gauge(mesh));
        (mean, harmonics.nth(1).unwrap())
    };
    let ((mean, rigid), (_, stiff)) = (mesh_torque("rigid"), mesh_torque("1e11 N m/rad"));
    assert_close(mean, 0.8 * 3000.0, 1e-12);
    assert_near((rigid - stiff).norm(), 0.0, 1e-3 * stiff.norm());
}

/// Archer's c = a T/n, with the propeller's own torque and rpm.
#[test]
fn a_geared_propeller_damps_and_excites_at_its_own_speed() {
    let system = System::new(&cases::branched("rigid", &[])).unwrap();
    let (speed, ratio) = (900.0 * TAU / 60.0, 0.4);
    let torque = 200e3 / (ratio * 1800.0 * TAU / 60.0) / 4.0;
    assert_close(system.propellers[0].damping(speed), 30.0 * torque / 360.0 * ratio * ratio, 1e-12);
    let blade = system.blade_orders().next().unwrap();
    assert_close(blade.order, 4.0 * ratio, 1e-12);
    assert_close(blade.amplitude(speed), 0.06 * torque * ratio, 1e-12);
}

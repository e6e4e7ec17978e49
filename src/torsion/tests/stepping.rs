//! The stations in time, behind a rigid crank.

use super::*;
use crate::analysis::steady::SteadyState;
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::loads::SliderCrank;
use crate::modal::{ModalState, Step};
use crate::simulation::{Inputs, Model, Signals};

#[derive(Clone)]
struct Host {
    engine: Engine,
    model: Model,
    motion: ModalState,
    signals: Signals,
    angle: f64,
    speed: f64,
    journals: Vec<f64>,
}

fn throw_torques(engine: &Engine, angle: f64, speed: f64) -> Vec<f64> {
    let crank = SliderCrank::new(&engine.drive);
    let torque = |(index, cylinder): (usize, &crate::engine::Cylinder)| {
        let pressure = engine.operation.pressure(index, angle - cylinder.firing_angle, speed);
        engine.drive.crank_radius() * crank.force(index, angle.sin_cos(), speed, pressure).tangential
    };
    engine.drive.cylinders.iter().enumerate().map(torque).collect()
}

impl Host {
    fn new(engine: &Engine, rpm: f64) -> Self {
        let model = model(engine, Inputs::Speed);
        let motion = ModalState::new(model.shaft.modes.as_ref().unwrap());
        let mut host = Self {
            engine: engine.clone(),
            signals: model.signals(),
            model,
            motion,
            angle: 0.0,
            speed: rpm * RPM,
            journals: Vec::new(),
        };
        host.step(0.0, host.speed);
        host
    }

    fn step(&mut self, time: f64, speed: f64) {
        let turned = time * (self.speed + speed) / 2.0;
        (self.angle, self.speed) = (self.angle + turned, speed);
        self.signals.turn_to(self.angle);
        self.signals.speed = speed;
        self.model.find_static_loads(&mut self.signals);
        self.motion.begin_step(Step { time, turned, speed }, &self.signals.linear_inputs);
        self.motion.end_step(&[]);
        self.motion.add_loads(&mut self.signals.loads);
        self.journals = self.signals.torques().to_vec();
    }

    /// Each journal's range over the next working cycle, at a steady speed.
    fn cycle(&mut self, degrees: f64) -> Vec<Range> {
        let mut ranges = vec![Range::EMPTY; self.journals.len()];
        for _ in 0..(720.0 / degrees).ceil() as usize {
            self.step(degrees.to_radians() / self.speed.abs(), self.speed);
            ranges.iter_mut().zip(&self.journals).for_each(|(range, &torque)| *range = range.with(torque));
        }
        ranges
    }
}

#[track_caller]
fn assert_second_cycle_is_steady(host: &mut Host, degrees: f64, share: f64) {
    let expected: Vec<Range> = SteadyState::new(&host.engine)
        .unwrap()
        .at(host.speed)
        .journal_torques()
        .iter()
        .map(|torque| torque.range())
        .collect();
    let tolerance = share * expected.iter().map(|range| range.amplitude()).fold(0.0, f64::max);
    assert!(!host.motion.is_vibrating());
    host.cycle(degrees);
    assert!(host.motion.is_vibrating());
    for (found, expected) in host.cycle(degrees).into_iter().zip(expected) {
        assert_near(found.amplitude(), expected.amplitude(), tolerance);
        assert_near(found.mean(), expected.mean(), tolerance);
    }
}

#[test]
fn the_second_cycle_is_the_steady_state_at_and_off_resonance() {
    let six = example("torsion-six", &[]);
    for (rpm, degrees) in [(2166.0, 1.0), (1800.0, 0.7), (1000.0, 1.0), (-1444.0, 1.0)] {
        assert_second_cycle_is_steady(&mut Host::new(&six, rpm), degrees, 0.005);
    }
    let barely_damped = cases::file("gear-ratio", &["torsion.damping_ratio=0.001"]);
    assert_second_cycle_is_steady(&mut Host::new(&barely_damped, 1500.0), 0.7, 0.005);
}

#[test]
fn dampers_branches_and_critical_damping_settle_as_the_steady_state() {
    let engines = [
        (cases::file("damper-viscous", &[]), 0.005),
        (cases::file("damper-stiff", &[]), 0.005),
        (cases::file("gear-ratio", &["torsion.damping_ratio=1"]), 0.005),
        (cases::six_with_ring("stiffness = '120 kN m/rad', loss_factor = 0.2"), 0.02),
        (cases::branched("rigid", &[]), 0.01),
(cases::edited_six(&[(cases::FLYWHEEL, ""), ("stiffness = \"1.976 MN m/rad\", ", "")], &[]).unwrap().engine, 0.005),
(cases::edited_six(&[(cases::PULLEY, "{ name = 'ring', inertia = '0.1 kg m2', damping = '100 N m s/rad', to = 'throw 1' },\n{ name = \"pulley\"")], &[]).unwrap().engine, 0.005),
    ];
    for (engine, share) in engines {
        assert_second_cycle_is_steady(&mut Host::new(&engine, 1960.0), 1.0, share);
    }
}

#[test]
fn a_sample_of_zeros_before_the_first_signal_leaves_no_ring() {
    let mut host = Host::new(&example("torsion-six", &[]), 0.0);
    host.step(1e-4, 1800.0 * RPM);
    assert_second_cycle_is_steady(&mut host, 1.0, 0.005);
}

#[test]
fn a_host_at_rest_has_the_torques_of_statics() {
    let mut host = Host::new(&example("torsion-six", &[]), 0.0);
    let ahead: f64 = throw_torques(&host.engine, 0.0, 0.0).iter().sum();
    assert_close(host.journals[6], ahead, 1e-6);
    (0..300).for_each(|_| host.step(1e-3, 0.0));
    assert_close(host.journals[6], ahead, 1e-6);
}

/// A single cylinder runs up from `rpm` on a light flywheel. The reference is the elastic shaft
/// itself, integrated in small steps under the host's torque. Returns both ranges of the last cycle.
fn free_run(rpm: f64, load: f64, cycles: f64) -> [Range; 2] {
    let (front, rear, stiffness, damping) = (0.08, 0.12, 2e5, 8.0);
    let stations = format!(
        "torsion.stations=[{{ throw = 1, inertia = '{front} kg m2', stiffness = '{stiffness} N m/rad', \
         damping = '{damping} N m s/rad' }}, {{ name = 'flywheel', inertia = '{rear} kg m2' }}]"
    );
    let mut host = Host::new(&inline(1, &["torsion.damping_ratio=0", &stations]), rpm);
    let (time, mut twist, mut slip, mut ranges) = (4e-5, 0.0, 0.0, [Range::EMPTY; 2]);
    let torque = |host: &Host| throw_torques(&host.engine, host.angle, host.speed)[0];
    while host.angle < cycles * 2.0 * TAU {
        let before = torque(&host);

        let after = throw_torques(&host.engine, host.angle + time * host.speed, host.speed)[0];
        host.step(time, host.speed + time * ((before + after) / 2.0 - load) / (front + rear));
        for share in (0..20).map(|part| f64::from(part) / 20.0) {
            let (driving, passed) = (before + share * (after - before), stiffness * twist + damping * slip);
            slip += time / 20.0 * ((driving - passed) / front - (passed - load) / rear);
            twist += time / 20.0 * slip;
        }
        if host.angle > (cycles - 1.0) * 2.0 * TAU {
            ranges = [ranges[0].with(host.journals[1]), ranges[1].with(stiffness * twist)];
        }
    }
    ranges
}

#[test]
fn a_free_run_on_a_light_flywheel_has_the_torque_of_an_elastic_shaft() {
    for (rpm, load, cycles) in [(1200.0, 150.0, 2.1), (1200.0, 20.0, 4.0), (1e-3, -400.0, 2.0)] {
        let [found, expected] = free_run(rpm, load, cycles);
        assert_near(found.min, expected.min, 0.01 * expected.amplitude());
        assert_near(found.max, expected.max, 0.01 * expected.amplitude());
    }
}

#[test]
fn a_run_up_takes_the_propellers_damping_along() {
    let engine = cases::branched("rigid", &[]);
    let mut host = Host::new(&engine, 400.0);
    (1..=2000).for_each(|step| host.step(2e-4, (400.0 + 0.7 * f64::from(step)) * RPM));
    let mut settled = Host::new(&engine, 1800.0);
    (0..12).for_each(|_| drop([host.cycle(2.0), settled.cycle(2.0)]));

    assert_close(host.cycle(2.0)[6].amplitude(), settled.cycle(2.0)[6].amplitude(), 0.02);
}

#[test]
fn any_step_and_any_input_stay_finite() {
    let values = [0.0_f64, 1e-300, 1e-12, 1e-4, 0.3, 7.0, 1e6, 1e15];
    for engine in [cases::file("gear-ratio", &["torsion.damping_ratio=0"]), cases::branched("rigid", &[])] {
        let Host { mut motion, mut signals, .. } = Host::new(&engine, 0.0);
        for index in 0..2048_usize {
            let pick = |place: u32| values[(index * 2731 / 8_usize.pow(place)) % 8];
            let sign = if index % 3 == 0 { -1.0 } else { 1.0 };
            // The FMU refuses steps above 1e9 s and speeds above 1e6 rad/s.
            let step = Step { time: pick(0).min(1e9), turned: sign * pick(1), speed: sign * pick(2).min(1e6) };
            motion.begin_step(step, &[sign * pick(3); 15]);
            motion.end_step(&[]);
            signals.loads.fill(0.0);
            motion.add_loads(&mut signals.loads);
            assert!(
                signals.torques().iter().all(|torque| torque.abs() < 1e60),
                "{step:?} gives {:?}",
                signals.torques()
            );
        }
    }
}

#[test]
fn a_saved_state_continues_bit_for_bit_and_a_steady_step_allocates_nothing() {
    let mut host = GasHost::new(&cases::branched("rigid", &[]), 900.0);
    for _ in 0..3 {
        host.turn(0.7, 2.0);
        host.clone().assert_continues_from_a_saved_state();
    }
    assert_eq!(allocations(|| host.turn(1.0, 2.0)), 0);
}

#[test]
fn a_step_is_too_coarse_only_for_a_mode_that_a_strong_order_reaches() {
    let model = model(&example("torsion-six", &[]), Inputs::Forces);
    let is_too_coarse = |rpm: f64, degrees: f64| {
        let (speed, turned) = (rpm * RPM, degrees.to_radians());
        model.modes().unwrap().is_too_coarse(Step { time: turned / speed, turned, speed })
    };
    assert!((1..60).all(|hundreds| !is_too_coarse(100.0 * f64::from(hundreds), 2.0)));
    assert!(is_too_coarse(2166.0, 5.0) && !is_too_coarse(2166.0, 3.0) && !is_too_coarse(300.0, 5.0));
}

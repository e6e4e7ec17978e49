//! The FMU through its C functions.

mod host;
mod importers;
mod states;

use std::ptr::{null, null_mut};

use proptest::prelude::*;

use super::abi::{ERROR, OK, WARNING};
use super::exports::*;
use crate::Choice;
use crate::simulation::Kind;
use crate::simulation::{Inputs, Interface};
use crate::testing::*;
use host::{Host, Unpacked, c};

fn truck(inputs: Inputs) -> Unpacked {
    Unpacked::new(&example("truck-six", &[]), Kind::Stress(Interface::new(inputs, false)))
}

#[test]
fn outputs_follow_the_inputs_in_initialisation_and_only_at_a_step_after() {
    let fmu = truck(Inputs::Forces);
    let host = fmu.host();
    assert_eq!(c!(fmi2EnterInitializationMode(host.component)), OK);
    host.set("cylinder[1].F_tangential", 1000.0);
    assert_close(host.get("journal[7].torque"), 70.0, 1e-12);
    assert_eq!(c!(fmi2ExitInitializationMode(host.component)), OK);

    host.set("cylinder[1].F_tangential", 2000.0);
    host.set("crank_angle", 0.01);
    assert_eq!((host.get("cylinder[1].F_tangential"), host.get("evaluated_angle")), (2000.0, 0.0));
    assert_close(host.get("journal[7].torque"), 70.0, 1e-12);
    assert_eq!(host.step(1e-3), OK);
    assert_close(host.get("journal[7].torque"), 140.0, 1e-12);
    assert_eq!(host.get("evaluated_angle"), 0.01);
}

#[test]
fn a_parameter_gives_what_the_engine_file_would() {
    let cases = [
        ("material.tensile_strength", 7e8, "material.tensile_strength=700 MPa"),
        (
            "throw[4].journal_fillet_radius",
            0.004,
            "throws.journal_fillet_radius=['5mm', '5mm', '5mm', '4mm', '5mm', '5mm']",
        ),
        ("bearing[5].offset_z", 5e-5, "bearings.offset_z=['0mm', '0mm', '0mm', '0mm', '0.05mm', '0mm', '0mm']"),
        ("bearing[5].offset_y", 5e-5, "bearings.offset_y=['0mm', '0mm', '0mm', '0mm', '0.05mm', '0mm', '0mm']"),
        (
            "bearing[5].stiffness",
            1e20,
            "bearings.stiffness=['980MN/m', '1080MN/m', '1080MN/m', '880MN/m', 'rigid', '1080MN/m', '980MN/m']",
        ),
    ];
    let fmu = truck(Inputs::Speed);
    let utilisation = |host: Host| host.initialise().run(720).get("utilisation");
    for (name, value, change) in cases {
        let (set, rebuilt) = (fmu.host(), Unpacked::new(&example("truck-six", &[change]), fmu.fmu.config.kind));
        set.set(name, value);
        let changed = utilisation(set);
        assert_close(changed, utilisation(rebuilt.host()), 1e-12);
        assert!((changed - utilisation(fmu.host())).abs() > 1e-3, "{name} changes nothing");
    }
}

#[test]
fn a_parameter_that_the_factors_could_not_follow_is_refused() {
    let fmu = Unpacked::new(&example("truck-six", &["throws.alpha_B=2"]), Kind::Stress(Interface::FOR_COMPANION));
    let host = fmu.host();
    host.set("throw[1].pin_fillet_radius", 0.004);
    c!(fmi2EnterInitializationMode(host.component));
    host.assert_refused(c!(fmi2ExitInitializationMode(host.component)), "throw[1].pin_fillet_radius cannot change");
    host.set("throw[1].pin_fillet_radius", 0.005_f64.next_up());
    assert_eq!(c!(fmi2ExitInitializationMode(host.component)), OK);
}

#[test]
fn a_call_in_the_wrong_phase_is_refused_and_the_run_goes_on() {
    let fmu = truck(Inputs::Speed);
    let host = fmu.host();
    host.assert_refused(host.step(1e-3), "fmi2DoStep: not allowed before fmi2EnterInitializationMode");
    host.assert_refused(c!(fmi2ExitInitializationMode(host.component)), "fmi2ExitInitializationMode");
    host.assert_refused(c!(fmi2Terminate(host.component)), "fmi2Terminate");
    host.initialise();
    host.assert_refused(c!(fmi2EnterInitializationMode(host.component)), "fmi2EnterInitializationMode");
    host.assert_refused(host.try_set("bearing[1].offset_z", 1e-5), "bearing[1].offset_z");
    host.assert_refused(host.try_set("utilisation", 1.0), "not an input");
    assert_eq!((host.step(1e-4), c!(fmi2Terminate(host.component))), (OK, OK));
    host.assert_refused(host.step(1e-4), "after fmi2Terminate");
    assert!(host.get("utilisation") > 0.0);
}

#[test]
fn bad_arguments_are_refused() {
    let fmu = truck(Inputs::Forces);
    let (host, mut value) = (fmu.host(), 0.0);
    let component = host.initialise().component;
    host.assert_refused(c!(fmi2GetReal(component, &99_999, 1, &mut value)), "value reference 99999");
    host.assert_refused(c!(fmi2GetReal(component, &fmu.reference("cycles"), 1, &mut value)), "cycles");
    host.assert_refused(c!(fmi2GetReal(component, null(), 1, &mut value)), "null");
    host.assert_refused(c!(fmi2GetReal(component, &0, 1, null_mut())), "null");
    host.assert_refused(c!(fmi2SetReal(component, &0, 1, null())), "null");
    host.assert_refused(c!(fmi2SetInteger(component, &0, 1, &1)), "crank_angle");
    host.assert_refused(c!(fmi2GetFMUstate(component, null_mut())), "null");
    host.assert_refused(c!(fmi2SetFMUstate(component, null_mut())), "null");
    host.assert_refused(c!(fmi2CancelStep(component)), "does not support");
    [0.0, -1.0, f64::NAN, f64::INFINITY]
        .into_iter()
        .for_each(|step| host.assert_refused(host.step(step), "cannot step"));
    assert_eq!(
        (c!(fmi2GetReal(component, null(), 0, null_mut())), c!(fmi2DoStep(null_mut(), 0.0, 1.0, 0))),
        (OK, ERROR)
    );
    c!(fmi2FreeInstance(null_mut()));
}

#[test]
fn an_input_that_is_not_finite_is_named_and_changes_nothing() {
    let fmu = truck(Inputs::Forces);
    let host = fmu.host();
    let before = host.initialise().run(3).serialised();
    for bad in [f64::NAN, f64::NEG_INFINITY, 1e300] {
        let references = ["crank_angle", "cylinder[3].F_radial"].map(|name| fmu.reference(name));
        host.assert_refused(
            c!(fmi2SetReal(host.component, references.as_ptr(), 2, [1.0, bad].as_ptr())),
            "cylinder[3].F_radial",
        );
    }
    assert_eq!(host.serialised(), before);
}

#[test]
fn coarse_steps_get_one_warning_in_the_log_and_in_the_count() {
    let fmu = truck(Inputs::Forces);
    let host = fmu.host();
    host.initialise();
    for step in 0..30 {
        host.set("crank_angle", f64::from(18 * step).to_radians());
        assert_eq!(host.step(0.002), OK);
    }
    assert!(matches!(&host.log.borrow()[..], [(WARNING, line)] if line.contains("18.0 deg")));
    assert_eq!(host.integer("warnings"), 1);
}

#[test]
fn steps_of_nearly_a_turn_get_a_warning_though_no_speed_shows_them() {
    let fmu = truck(Inputs::Sections);
    let host = fmu.host();
    host.initialise();
    for step in 0..5 {
        host.set("crank_angle", f64::from(357 * step).to_radians());
        host.step(0.04);
    }
    assert!(matches!(&host.log.borrow()[..], [(WARNING, line)] if line.contains("over half a turn")));
}

#[test]
fn a_step_past_the_stop_time_is_taken_with_one_warning() {
    let fmu = truck(Inputs::Speed);
    let host = fmu.host();
    assert_eq!(c!(fmi2SetupExperiment(host.component, 0, 0.0, 0.0, 1, 3e-4)), OK);
    host.initialise();
    let warnings_after = |time: f64| {
        assert_eq!(c!(fmi2DoStep(host.component, time, 1e-4, 1)), OK);
        host.integer("warnings")
    };
    assert_eq!([0.0, 1e-4, 2e-4, 3e-4, 4e-4].map(warnings_after), [0, 0, 0, 1, 1]);
}

#[test]
fn an_instance_keeps_its_own_stop_time_when_a_state_is_restored() {
    let fmu = truck(Inputs::Speed);
    let [short, long] = [2e-4, 5e-4].map(|stop| {
        let host = fmu.host();
        assert_eq!(c!(fmi2SetupExperiment(host.component, 0, 0.0, 0.0, 1, stop)), OK);
        host.initialise();
        host
    });
    assert_eq!(long.restore(&short.serialised()), OK);
    let warnings_after = |time: f64| {
        assert_eq!(c!(fmi2DoStep(long.component, time, 3e-4, 1)), OK);
        long.integer("warnings")
    };
    assert_eq!([0.0, 3e-4].map(warnings_after), [0, 1]);
}

#[test]
fn the_settling_cycles_are_a_whole_number() {
    let fmu = truck(Inputs::Speed);
    let (host, reference) = (fmu.host(), fmu.reference("settle_cycles"));
    host.assert_refused(c!(fmi2SetInteger(host.component, &reference, 1, &-1)), "whole number from 0");
    assert_eq!((c!(fmi2SetInteger(host.component, &reference, 1, &1)), host.integer("settle_cycles")), (OK, 1));
    assert_eq!(host.initialise().run(720).get("utilisation_max"), 0.0);
    assert_close(host.run(720).get("utilisation_max"), host.get("utilisation"), 1e-12);
}

#[test]
fn a_steady_step_allocates_nothing() {
    let changes = ["method.criterion=brown_miller", "flywheel.mass=40 kg", "flywheel.overhang=80 mm"];
    let torsion = Unpacked::new(&example("torsion-six", &[]), Kind::Torsion);
    let studs = Unpacked::new(&example("marine-seven", &changes), Kind::Stress(Interface::new(Inputs::Speed, false)));
    let vibrating = Unpacked::new(&example("torsion-six", &[]), Kind::Stress(Interface::new(Inputs::Speed, false)));
    for fmu in [truck(Inputs::Speed), studs, vibrating, torsion] {
        let host = fmu.host();
        let references = fmu.reals();
        let mut values = vec![0.0; references.len()];
        host.initialise().run(2);
        let speed = fmu.fmu.variables[0].start;
        let step = |_| {
            assert_eq!(c!(fmi2SetReal(host.component, &0, 1, &speed)), OK);
            host.run(1);
            assert_eq!(c!(fmi2GetReal(host.component, references.as_ptr(), references.len(), values.as_mut_ptr())), OK);
        };
        assert_eq!(allocations(|| (0..1500).for_each(step)), 0);
    }
}

fn any_value() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -1e3..1e3, 2 => 1e-4..1e-2, 1 => any::<u64>().prop_map(f64::from_bits), 1 => prop::sample::select(&[0.0, 1e15, -1e15, 1e6, 1e9, 5e-324])]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_sequence_of_calls_panics_or_gives_a_number_that_is_not_finite(
        kind in 0..6_usize,
        criterion in prop::sample::select(crate::engine::Criterion::NAMES),
        calls in prop::collection::vec((0..20, 0..70_u32, any_value()), 0..60),
    ) {
        let kind = Inputs::ALL.get(kind).map_or(Kind::Torsion, |&inputs| Kind::Stress(Interface::new(inputs, kind == 1)));
        let fmu = Unpacked::new(&example("torsion-six", &[&format!("method.criterion={criterion}")]), kind);
        let (host, references, mut state) = (fmu.host(), fmu.reals(), null_mut());
        let mut values = vec![0.0; references.len()];
        for (call, reference, value) in calls {
            let component = host.component;
            match call {
                0 | 1 => c!(fmi2EnterInitializationMode(component)),
                2 | 3 => c!(fmi2ExitInitializationMode(component)),
                4 if reference < 20 => c!(fmi2Terminate(component)),
                4 if reference < 40 => c!(fmi2Reset(component)),
                4 => c!(fmi2FreeFMUstate(component, &mut state)),
                5 => c!(fmi2GetFMUstate(component, &mut state)),
                6 => c!(fmi2SetFMUstate(component, state)),
                7 => host.restore(&host.serialised()),
                8..=10 => c!(fmi2SetReal(component, &(reference % 2), 1, &value)),
                11..=14 => c!(fmi2SetReal(component, &reference, 1, &value)),
                _ => host.step(value.abs()),
            };
            c!(fmi2GetReal(component, references.as_ptr(), references.len(), values.as_mut_ptr()));
            assert!(values.iter().all(|value| value.is_finite()));
        }
        assert!(host.log.borrow().iter().all(|(_, line)| !line.contains("a fault inside") && !line.contains("saved state")), "{:?}", host.log);
    }
}

use proptest::prelude::*;

use super::notice::LikelyMistake;
use super::*;
use crate::analysis::connect::Row;
use crate::engine::Engine;
use crate::input::units::RPM;
use crate::simulation::{InputValues, Interface, Outcome, Signal, Simulation, variables};
use crate::testing::*;

fn truck() -> Multibody {
    Multibody::new(&example("truck-six", &[]))
}

#[test]
fn joint_forces_give_what_the_separate_beam_program_does() {
    let mut simulation = replay(&truck().engine, &truck().rows(1_f64.to_radians() / truck().speed, 721));
    assert_close(simulation.outcome(Outcome::LastCycleUtilisation), 0.552572, 1e-5);
    assert_near(simulation.guard.indication.input_error, 0.0, 1e-5);
}

#[test]
fn the_indicated_figures_are_those_that_the_pressure_was_computed_from() {
    let engine = plain_four(&[""; 0]).unwrap();
    let IndicatedValues { power, mean_pressure, peak_pressure, .. } =
        replay(&engine, &Multibody::new(&engine).cycles(1)).guard.indication;
    assert_close(mean_pressure, 15e5, 1e-3);
    assert_close(peak_pressure, 125e5, 5e-3);
    assert_close(power, 15e5 * 4.0 * PI * 0.05 * 0.05 * 0.12 * 2000.0 / 120.0, 1e-3);
}

#[test]
fn what_real_engines_do_raises_nothing() {
    let misfiring = example("truck-six", &["operation.misfiring_cylinder=3"]);
    let cylinder = "{ throw = 1, axis = '20 deg', firing_angle = '0 deg', offset = '25 mm' }";
    let offset = plain_four(&["engine.firing_order=", &format!("engine.cylinders=[{cylinder}]")]).unwrap();
    let plain_bar = -2.349 / 3.0;
    let runs = [
        ("offset cylinders", Multibody::new(&offset)),
        ("misfiring", Multibody::new(&misfiring)),
        ("motored without gas", Multibody { gas: 0.0, ..truck() }),
        ("astern", Multibody { speed: -truck().speed, ..truck() }),
        ("slow", Multibody { speed: 60.0 * RPM, ..truck() }),
        ("racing unloaded", Multibody { speed: 4000.0 * RPM, gas: 0.3, ..truck() }),
        ("a plain bar for a rod", Multibody { rod_inertia: plain_bar, ..truck() }),
        ("the same, motored", Multibody { rod_inertia: plain_bar, gas: 0.0, ..truck() }),
    ];
    for (name, host) in runs {
        assert_eq!(replay(&host.engine, &host.cycles(2)).guard.notices, [], "{name}");
    }
    let from_rest = Multibody { speed: 0.0, acceleration: 600.0, ..truck() };
    let simulation = replay(&from_rest.engine, &from_rest.rows(2e-4, 2000));
    assert_eq!((simulation.cycle_counter.cycles, &simulation.guard.notices[..]), (3, &[][..]));
}

/// The truck's own signals through an interface, with a mistake of the wiring.
fn miswired(engine: &Engine, interface: Interface, mistake: impl Fn(&mut InputValues)) -> Simulation {
    let (source, speed) = (model(engine, Inputs::Speed), engine.operation.speed.unwrap());
    let (mut right, mut given) = (source.signals(), InputValues::new(engine));
    let mut simulation = Simulation::new(Model::new(engine.clone(), interface).unwrap().into());
    let inputs: Vec<Signal> = variables::inputs(engine, interface).into_iter().map(|input| input.0).collect();
    for step in 0..=360 {
        (right.crank_angle, right.speed) = (f64::from(2 * step).to_radians(), speed);
        source.evaluate(&mut right);
        inputs.iter().for_each(|&signal| *given.at(signal) = right.get(signal));
        mistake(&mut given);
        simulation.step(&given, 2_f64.to_radians() / speed);
    }
    simulation.finish();
    simulation
}

fn said(interface: Interface, mistake: impl Fn(&mut InputValues)) -> String {
    let simulation = miswired(&truck().engine, interface, mistake);
    simulation.guard.notices.iter().map(|notice| notice.warning(&simulation.model).to_string()).collect()
}

fn scale(given: &mut InputValues, radial: f64, tangential: f64) {
    given
        .rods
        .iter_mut()
        .for_each(|rod| (rod.radial, rod.tangential) = (radial * rod.radial, tangential * rod.tangential));
}

type Wiring = fn(&mut InputValues);

#[test]
fn each_slip_of_the_forces_is_named() {
    let mistakes: [(&str, Wiring); 12] = [
        ("swapped", |given| given.rods.iter_mut().for_each(|rod| std::mem::swap(&mut rod.radial, &mut rod.tangential))),
        ("zero and direction of crank_angle", |given| given.crank_angle += PI / 2.0),
        ("loads_constant", |given| given.rods[3] = Default::default()),
        ("the other way", |given| scale(given, 1.0, -1.0)),
        ("lbf", |given| scale(given, 0.2248, 0.2248)),
        ("kN", |given| scale(given, 1e-3, 1e-3)),
        ("its unit and sign", |given| scale(given, 0.5, 0.5)),
        ("on the rod", |given| scale(given, -1.0, -1.0)),
        ("rpm", |given| given.speed /= RPM),
        ("speed_not_connected", |given| given.speed = 0.0),
        ("another cylinder", |given| given.rods.swap(1, 2)),
        ("peak_angle_unusual", |given| given.rods.swap(0, 5)),
    ];
    for (words, mistake) in mistakes {
        let said = said(Interface::new(Inputs::Forces, false), mistake);
        assert!(said.contains(words), "{words}: {said}");
    }
}

#[test]
fn a_reversed_force_is_found_even_where_inertia_is_nothing() {
    let engine = example("truck-six", &["operation.speed=30 rpm"]);
    let simulation = miswired(&engine, Interface::new(Inputs::Forces, false), |given| scale(given, -1.0, -1.0));
    assert!(matches!(
        simulation.guard.notices[..],
        [Notice::Vacuum { .. } | Notice::OffTheRod { mistake: LikelyMistake::Scale(_), .. }]
    ));
}

#[test]
fn each_slip_of_pressures_torques_and_sections_is_named() {
    let [pressure, sections] = [Inputs::Pressure, Inputs::Sections].map(|inputs| Interface::new(inputs, true));
    let mistakes: [(Interface, &str, Wiring); 8] = [
        (pressure, "peak_pressure_unusual", |given| given.pressures.iter_mut().for_each(|pressure| *pressure /= 1e5)),
        (pressure, "loads_constant", |given| given.pressures[1] = 1e5),
        (pressure, "peak_angle_unusual", |given| given.crank_angle += PI),
        (pressure, "torque_too_small", |given| given.torques.iter_mut().for_each(|torque| *torque /= 1e3)),
        (pressure, "torque_not_connected", |given| given.torques[6] = 0.0),
        (sections, "sections_unbalanced: In throw 2,", |given| given.sections[1][0] *= -1.0),
        (sections, "sections_unbalanced", |given| given.sections.iter_mut().for_each(|s| (s[1], s[3]) = (0.0, 0.0))),
        (sections, "loads_constant", |given| given.sections[5] = Default::default()),
    ];
    for (interface, words, mistake) in mistakes {
        let said = said(interface, mistake);
        assert!(said.contains(words), "{words}: {said}");
    }
}

#[test]
fn right_wiring_of_any_kind_raises_nothing() {
    for name in ["truck-six", "vee-two-stroke-beam", "torsion-six"] {
        for inputs in [Inputs::Forces, Inputs::Pressure, Inputs::Sections] {
            assert_eq!(miswired(&example(name, &[]), Interface::new(inputs, true), |_| ()).guard.notices, [], "{name}");
        }
    }
}

#[test]
fn a_joints_angle_a_few_degrees_out_is_measured() {
    let mut rows = truck().cycles(1);
    rows.iter_mut().for_each(|row: &mut Row| row.angle += 6_f64.to_radians());
    let notices = replay(&truck().engine, &rows).guard.notices;
    let [Notice::Mistimed { angle, .. }] = notices[..] else { panic!("{notices:?}") };
    assert_near(angle.to_degrees(), 6.0, 0.6);
}

#[derive(Clone, Copy, Debug)]
enum Mistake {
    LoadUnit(f64),
    AngleUnit(f64),
    SpeedUnit(f64),
    /// In degrees.
    Zero(f64),
    Swap(usize, usize),
    Copy(usize, usize),
    Unconnected(usize),
    Components(usize, usize),
    Sign(usize),
}

fn mistake() -> impl Strategy<Value = Mistake> {
    let either_way = |units: &'static [f64]| {
        (prop::sample::select(units), any::<bool>()).prop_map(|(unit, up)| if up { unit } else { 1.0 / unit })
    };
    prop_oneof![
        either_way(&[4.448, 9.807, 1e3, 1e5, 6895.0, -1.0]).prop_map(Mistake::LoadUnit),
        either_way(&[57.296, std::f64::consts::TAU, -1.0]).prop_map(Mistake::AngleUnit),
        either_way(&[9.549, 57.296, -1.0]).prop_map(Mistake::SpeedUnit),
        (1..24).prop_map(|steps| Mistake::Zero(30.0 * f64::from(steps))),
        (0..6_usize, 0..6_usize).prop_map(|(one, other)| Mistake::Swap(one, other)),
        (0..6_usize, 0..6_usize).prop_map(|(one, other)| Mistake::Copy(one, other)),
        (0..6_usize).prop_map(Mistake::Unconnected),
        (0..3_usize, 0..3_usize).prop_map(|(one, other)| Mistake::Components(one, other)),
        (0..3_usize).prop_map(Mistake::Sign),
    ]
}

impl Mistake {
    /// `loads` has each cylinder's pressure, or its force's components.
    fn make(self, angle: &mut f64, speed: &mut f64, loads: &mut [[f64; 3]], components: usize) {
        match self {
            Self::LoadUnit(unit) => loads.as_flattened_mut().iter_mut().for_each(|load| *load *= unit),
            Self::AngleUnit(unit) => *angle *= unit,
            Self::SpeedUnit(unit) => *speed *= unit,
            Self::Zero(degrees) => *angle += degrees.to_radians(),
            Self::Swap(one, other) => loads.swap(one, other),
            Self::Copy(one, other) => loads[one] = loads[other],
            Self::Unconnected(cylinder) => loads[cylinder] = [0.0; 3],
            Self::Components(one, other) => {
                loads.iter_mut().for_each(|load| load.swap(one % components, other % components))
            }
            Self::Sign(component) => loads.iter_mut().for_each(|load| load[component % components] *= -1.0),
        }
    }
}

fn after_mistakes(engine: &Engine, inputs: Inputs, mistakes: &[Mistake]) -> Simulation {
    if inputs == Inputs::Joints {
        let mut rows = Multibody::new(engine).cycles(1);
        for (row, mistake) in (0..rows.len()).flat_map(|row| mistakes.iter().map(move |mistake| (row, mistake))) {
            let Row { angle, speed, joints, .. } = &mut rows[row];
            mistake.make(angle, speed, joints, 3);
        }
        return replay(engine, &rows);
    }
    miswired(engine, Interface::new(inputs, false), |given| {
        let of_forces = inputs == Inputs::Forces;
        let load = |j: usize| {
            if of_forces {
                [given.rods[j].radial, given.rods[j].tangential, 0.0]
            } else {
                [given.pressures[j], 0.0, 0.0]
            }
        };
        let mut loads: Vec<_> = (0..given.rods.len()).map(load).collect();
        for mistake in mistakes {
            mistake.make(&mut given.crank_angle, &mut given.speed, &mut loads, if of_forces { 2 } else { 1 });
        }
        for (j, [first, second, _]) in loads.into_iter().enumerate() {
            (given.pressures[j], given.rods[j].radial, given.rods[j].tangential) = (first, first, second);
        }
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    /// A pressure that is a few times too low is still some engine's, and cannot be seen.
    #[test]
    fn no_slip_of_unit_angle_or_column_goes_unnoticed_with_a_utilisation_5_percent_low(
        name in prop::sample::select(&["truck-six", "vee-two-stroke-beam", "marine-seven"]),
        inputs in prop::sample::select(&[Inputs::Forces, Inputs::Joints, Inputs::Pressure]),
        mistakes in prop::collection::vec(mistake(), 1..=2),
    ) {
        let unit: f64 = mistakes.iter().map(|mistake| if let Mistake::LoadUnit(unit) = mistake { *unit } else { 1.0 }).product();
        prop_assume!(inputs != Inputs::Pressure || !(0.1..1.0).contains(&unit));
        let engine = example(name, &[]);
        let mut wrong = after_mistakes(&engine, inputs, &mistakes);
        if wrong.guard.notices.is_empty() {
            let right = after_mistakes(&engine, inputs, &[]).outcome(Outcome::WholeRunUtilisation);
            assert!(wrong.outcome(Outcome::WholeRunUtilisation) > 0.95 * right);
        }
    }
}

//! Our figures beside the published ones.
//!
//! Each assertion is against a published figure, unless its comment names another origin. The tables
//! that these tests keep current are snapshots: they show a change, and prove nothing.

use std::f64::consts::TAU;

use super::{KEPT, assert_part_current, markdown, statistics};
use crate::Choice;
use crate::analysis::fourier::Fourier;
use crate::analysis::steady::SteadyState;
use crate::engine::{Criterion, HoleShape, OilHole};
use crate::fatigue::{Assessment, Notch, Range, Strength};
use crate::input::units::RPM;
use crate::loads::unbalance::Unbalance;
use crate::simulation::{InputValues, Inputs, Signal, Signals, Simulation};
use crate::solid::{self, Cache};
use crate::stress::{ono, studs};
use crate::structure::Section;
use crate::testing::*;

const PAGE: &str = "docs/validation.md";
const KGF: f64 = 9.80665;

/// A signal over the steady cycle of an example.
fn cycle(name: &str, changes: &[&str], signal: impl Fn(&Signals) -> f64) -> Vec<f64> {
    let (engine, mut values) = (example(name, changes), Vec::new());
    step_cycle(&engine, engine.speed().unwrap(), |signals| values.push(signal(signals)));
    values
}

/// The amplitudes of M/(B W²/6) in MPa at the front web of the truck's throw 5, by half orders.
fn web_spectrum(changes: &[&str]) -> Vec<f64> {
    let stress = cycle("truck-six", changes, |signals| {
        signals.get(Signal::Section(4, Section::FrontMoment)) / (0.107 * 0.0225 * 0.0225 / 6.0) / 1e6
    });
    Fourier::new(stress.len()).analyse(stress).iter().map(|line| line.norm()).collect()
}

#[test]
fn the_1982_web_spectrum_has_the_papers_shape_within_30_percent_but_not_its_size() {
    // Table 6, calculated: (order, MPa).
    let paper = [(1.0, 1.304), (3.0, 1.491), (4.5, 1.040), (6.0, 0.549), (7.5, 0.373), (9.0, 0.265)];
    let spectrum = web_spectrum(&[]);
    let lines = paper.map(|(order, paper): (f64, f64)| (order, paper, spectrum[(2.0 * order) as usize]));
    let scale = lines.iter().map(|(_, paper, ours)| ours / paper).sum::<f64>() / lines.len() as f64;
    let rows = lines.map(|(order, paper, ours)| {
        assert_close(ours / scale, paper, 0.3);
        [order.to_string(), format!("{paper:.3}"), format!("{ours:.2}"), format!("{:.1}", ours / paper)]
    });
    assert_part_current(PAGE, "1982", &markdown(["order", "paper (MPa)", "ours (MPa)", "ratio"], rows));
}

#[test]
fn vibration_magnifies_the_1982_engines_resonant_orders_about_as_much_as_was_measured() {
    let still = vibrating_truck(&["method.vibration=none", "method.structure=finite_element"]);
    let shafts = [vibrating_truck(&[]), still].map(|engine| SteadyState::new(&engine).unwrap());
    let torsional = shafts[0].model.modes().unwrap().dynamics.elastic()[2].frequency / RPM;
    let magnification = |order: f64, rpm: f64| {
        let [vibrating, still] = shafts.each_ref().map(|shaft| {
            let moments = shaft
                .at(rpm * RPM)
                .loads()
                .0
                .swap_remove(shaft.model.shaft.rows.section(4, Section::FrontMoment))
                .samples;
            Fourier::new(moments.len()).analyse(moments)[(2.0 * order) as usize].norm()
        });
        vibrating / still
    };
    // Table 6: (order, rpm, measured over calculated).
    let rows =
        [(6.0, 2000.0, 9.3), (7.5, 1500.0, 3.0), (4.5, 2400.0, 4.4)].map(|(order, rpm, measured): (f64, f64, f64)| {
            let (there, at_most) = (magnification(order, rpm), magnification(order, torsional / order));
            assert!((there..at_most).contains(&measured), "order {order}: {there} to {at_most}");
            let on_resonance = format!("{at_most:.0} at {:.0} rpm", (torsional / order / 10.0).round() * 10.0);
            [order.to_string(), format!("{rpm} rpm"), format!("{measured:.1}"), format!("{there:.1}"), on_resonance]
        });
    assert_part_current(
        PAGE,
        "1982 resonance",
        &markdown(["order", "speed", "measured", "ours", "ours on its resonance"], rows),
    );
}

#[test]
fn a_bearing_offset_adds_first_order_stress_and_no_other() {
    let offset = web_spectrum(&["bearings.offset_z=['0mm', '0mm', '0mm', '0mm', '0.05mm', '0mm', '0mm']"]);
    for (harmonic, (with, without)) in offset.iter().zip(web_spectrum(&[])).enumerate() {
        assert!(
            if harmonic == 2 { (with - without).abs() > 10.0 } else { (with - without).abs() < 1e-9 },
            "harmonic {harmonic}"
        );
    }
}

/// In the 6UEV's pin and journal fillet, in kgf/mm².
const MEASURED: [f64; 2] = [8.3, -10.4];

/// The same by our methods: at rest, with cylinder 2 alone at its top dead centre under 90 kgf/cm².
fn at_rest(concentration: &str, structure: &str, more: &[&str]) -> [f64; 2] {
    let methods = [format!("method.concentration={concentration}"), format!("method.structure={structure}")];
    let mut engine = example("vee-two-stroke-beam", &[&[methods[0].as_str(), &methods[1]], more].concat());
    solid::attach(&mut engine, "6uev".as_ref(), &mut Cache::new(in_repository(KEPT)), &|_, _| ()).unwrap();
    let (mut simulation, mut given) =
        (Simulation::new(model(&engine, Inputs::Pressure).into()), InputValues::new(&engine));
    given.crank_angle = 120_f64.to_radians();
    given.pressures.fill(1e5);
    given.pressures[1] += 90.0 * KGF * 1e4;
    simulation.evaluate(&given);
    [4, 6].map(|location| simulation.signals.stresses[location][0] / KGF / 1e6)
}

#[test]
fn with_any_usual_clearance_the_finite_element_structure_is_not_below_the_6uev() {
    let against = |ours: [f64; 2]| {
        let cell =
            |place: usize| format!("{:+.1} ({:+.0} %)", ours[place], 100.0 * (ours[place] / MEASURED[place] - 1.0));
        format!("{}, {}", cell(0), cell(1))
    };
    let rows = [0, 30, 60, 140, 210, 280, 420].map(|microns| {
        let clearance = format!("bearings.clearance={microns} µm");
        // At rest, neither the shells' width nor the oil matters.
        let films = [clearance.as_str(), "bearings.width=140 mm", "oil.viscosity=20 mPa s"];
        let films = if microns > 0 { &films[..] } else { &[] };
        let [solid, beam] = [["finite_element"; 2], ["m53", "continuous_beam"]]
            .map(|[concentration, structure]| at_rest(concentration, structure, films));
        // Engines have from half a thousandth of the journal's diameter upward.
        assert!(microns < 140 || solid.iter().zip(MEASURED).all(|(ours, measured)| ours / measured > 1.0));
        [format!("{microns} µm"), against(solid), against(beam)]
    });
    let head = ["clearance", "finite-element factors and structure", "M53's factors, continuous beam"];
    assert_part_current(PAGE, "6uev clearance", &markdown(head, rows));
}

#[test]
fn the_default_methods_overstate_the_6uevs_measured_fillet_stresses_by_under_a_quarter() {
    let stresses = |concentration, structure| at_rest(concentration, structure, &[]);
    let turning = [4, 6].map(|front| {
        Range::of([front, front + 1].into_iter().flat_map(|location| {
            cycle("vee-two-stroke-beam", &["operation.speed=0 rpm"], |signals| {
                signals.stresses[location][0] / KGF / 1e6
            })
        }))
    });
    let turning = [turning[0].max, turning[1].min];
    for (ours, measured) in stresses("m53", "continuous_beam").into_iter().zip(MEASURED) {
        assert!((1.0..1.25).contains(&(ours / measured)), "{ours} for {measured}");
    }
    let rows = [
        ("measured", MEASURED),
        ("M53's factors, continuous beam", stresses("m53", "continuous_beam")),
        ("the same, but the extremes of a whole cycle at zero speed", turning),
        ("M53's factors, single throw", stresses("m53", "single_throw")),
        ("SR55's factors, continuous beam", stresses("sr55_vee", "continuous_beam")),
        ("finite-element factors, continuous beam", stresses("finite_element", "continuous_beam")),
        ("finite-element factors and structure", stresses("finite_element", "finite_element")),
    ];
    assert_part_current(
        PAGE,
        "6uev",
        &markdown(
            ["kgf/mm²", "pin fillet", "journal fillet"],
            rows.map(|(name, [pin, journal])| [name.into(), format!("{pin:+.1}"), format!("{journal:+.1}")]),
        ),
    );
}

#[test]
fn onos_table_is_met_within_6_percent_and_the_long_rectangle_is_on_the_safe_side() {
    let holes = [
        ("round, 17.6", HoleShape::Round, [17.6, 17.6], [2.03, 2.95], "3.0"),
        ("27.2 × 17.6, corners 6", HoleShape::Rectangle, [27.2, 17.6], [1.90, 3.50], "3.30"),
        ("17.6 × 27.2, corners 6", HoleShape::Rectangle, [17.6, 27.2], [1.67, 2.42], "1.88"),
    ];
    let rows = holes.map(|(name, shape, [around, along], paper, measured)| {
        let (net, gross) = ono::form_factors(
            &OilHole { shape, diameter: around, length: along, corner_radius: 6.0, angle: 0.0 },
            104.0,
        );
        for (ours, paper) in [net, gross].into_iter().zip(paper) {
            if along > around { assert!(ours > paper) } else { assert_close(ours, paper, 0.06) }
        }
        [name.into(), format!("{net:.3}, {gross:.3}"), format!("{:.2}, {:.2}", paper[0], paper[1]), measured.into()]
    });
    assert_part_current(
        PAGE,
        "ono",
        &markdown(["hole in a 104 mm tube (around × along)", "our α_K, α_K'", "the paper's", "measured α_K'"], rows),
    );

    let rows = [(1.5, 5.65, 40.0, 1.35, "1.63"), (1.0, 6.0, 50.8, 1.38, "1.66 to 1.70")].map(
        |(hole, shaft, strength, paper, measured)| {
            let ours = ono::notch_factor(hole / 1e3, shaft / 1e3, strength * KGF * 1e6);
            assert_near(ours, paper, 0.015);
            [format!("{hole} mm in {shaft} mm"), format!("{ours:.2}"), paper.to_string(), measured.into()]
        },
    );
    assert_part_current(PAGE, "ono notch", &markdown(["hole", "our β_K", "the paper's", "measured"], rows));
}

/// The range of the end bearing's stud stress, in kgf/mm².
fn stud_range(changes: &[&str]) -> f64 {
    2.0 * Range::of(cycle("marine-seven", changes, |signals| signals.studs[0] / KGF / 1e6)).amplitude()
}

#[test]
fn stud_stress_follows_speed_and_not_load() {
    let load = |peak: u32, mean: u32| {
        let pressures = [format!("operation.peak_pressure={peak} bar"), format!("operation.mean_pressure={mean} bar")];
        stud_range(&[
            "operation.pressure_trace=",
            "operation.compression_ratio=12",
            "operation.charge_pressure=1 bar",
            &pressures[0],
            &pressures[1],
        ])
    };
    assert_close(load(55, 7), load(35, 2), 1e-9);
    assert_close(stud_range(&["operation.speed=187.5 rpm"]), stud_range(&[]) / 4.0, 1e-3);
}

#[test]
fn the_seven_cylinder_has_kazamakis_studs_and_unbalance() {
    let (engine, speed) = (example("marine-seven", &[]), 375.0 * RPM);
    let (joint, unbalance) = (engine.studs.unwrap(), Unbalance::new(&engine, speed));
    let rise = |load_factor| {
        (studs::stress(&crate::engine::Studs { load_factor, ..joint }, 13_000.0 * KGF) - joint.preload_stress)
            / KGF
            / 1e6
    };
    let (piston, rotating) = (253.0 * 0.26 * speed * speed, unbalance.rotating.moment / (0.2673 * 0.58));
    // (what, ours, worked separately from the paper's data, its last digit, the paper)
    let figures = [
        (
            "force on an end bearing's cap (kgf)",
            Range::of(cycle("marine-seven", &[], |signals| signals.get(Signal::BearingZ(0)))).max / KGF,
            13_191.0,
            0,
            "13000",
        ),
        ("13000 kgf on four studs (kgf/mm²)", rise(1.0), 5.7, 1, "5.7"),
        ("the same with load factor 0.667", rise(0.667), 3.8, 1, "3.6, measured"),
        ("the engine's range of stud stress (kgf/mm²)", stud_range(&[]), 3.8, 1, "3.6, measured"),
        ("first-order moment / (force × pitch)", unbalance.first_order.moment / (piston * 0.58), 0.2673, 4, "0.267"),
        (
            "second-order moment / (force × pitch)",
            unbalance.second_order.moment / (piston / 4.0 * 0.58),
            1.0056,
            4,
            "1",
        ),
        (
            "a piston's first-order force (kgf)",
            unbalance.first_order.moment / (0.267_26 * 0.58) / KGF,
            10_344.0,
            0,
            "10278, a miscalculation",
        ),
        ("a throw's centrifugal force (kgf)", rotating / KGF, 13_451.0, 0, "13540 and 13610, miscalculations"),
    ];
    let rows = figures.map(|(what, ours, expected, digits, paper): (_, f64, f64, usize, _)| {
        assert_near(ours, expected, (0.5 / 10_f64.powi(digits as i32)).max(2e-4 * expected));
        [what.to_owned(), format!("{ours:.digits$}"), paper.to_owned()]
    });
    assert_part_current(PAGE, "kazamaki", &markdown(["", "ours", "the paper"], rows));
    assert_eq!([unbalance.rotating.force, unbalance.first_order.force, unbalance.second_order.force], [0.0; 3]);

    let coefficients: Vec<f64> = unbalance
        .internal_moments
        .iter()
        .map(|moment| moment / ((253.0 + 329.0) * 0.26 * speed * speed * 0.58))
        .collect();
    coefficients
        .iter()
        .zip([0.0, 0.5, 1.472, 2.274, 2.289, 1.466, 0.453, 0.267])
        .for_each(|(&found, expected)| assert_near(found, expected, 5e-4));
    let row = std::array::from_fn(|k| {
        if k == 0 { "moment / (force × pitch)".into() } else { format!("{:.3}", coefficients[k - 1]) }
    });
    assert_part_current(
        PAGE,
        "internal moments",
        &markdown(["bearing", "1", "2", "3", "4", "5", "6", "7", "8"], [row]),
    );
}

#[test]
fn no_criterion_but_max_principal_is_a_fifth_unsafe_at_any_of_43_measured_limits() {
    let Some(path) = shared("published/multiaxial-limits.csv") else { return };
    let tests: Vec<[f64; 8]> =
        csv_rows(&path).iter().map(|row| std::array::from_fn(|column| row[1 + column].parse().unwrap())).collect();
    assert_eq!(tests.len(), 43);
    let mut engine = example("truck-six", &["method.strength=tested"]);
    let mut error = |criterion, &[sigma_w, tau_w, tensile, sigma_a, sigma_m, tau_a, tau_m, phase]: &[f64; 8]| {
        let material = &mut engine.material;
        (material.bending_fatigue_limit, material.torsion_fatigue_limit, material.tensile_strength) =
            (Some(sigma_w), Some(tau_w), tensile);
        engine.method.criterion = criterion;
        let strength =
            Strength::new(material, &engine.method, Notch { diameter: 1.0, radius: 1.0, is_hole: false }).unwrap();
        // A specimen has no misalignment for M53's added stress to cover.
        let assessment = Assessment { added_stress: 0.0, ..Assessment::new(criterion, strength, false, false) };
        let history = (0..360)
            .map(|step| TAU * f64::from(step) / 360.0)
            .map(|t| [sigma_m + sigma_a * t.sin(), tau_m + tau_a * (t - phase.to_radians()).sin()]);
        assessment.utilisation(&assessment.envelope(history)) - 1.0
    };
    let rows = Criterion::ALL.iter().map(|&criterion| {
        let [within, out] = [true, false].map(|in_phase| {
            tests
                .iter()
                .filter(|test| (test[7] % 180.0 == 0.0) == in_phase)
                .map(|test| error(criterion, test))
                .collect::<Vec<_>>()
        });
        let most_unsafe = Range::of(within.iter().chain(&out).copied()).min;
        assert_eq!(most_unsafe > -0.2, criterion != Criterion::MaxPrincipal, "{criterion:?}: {most_unsafe}");
        let cell = |errors: &[f64]| format!("{:+.1} %, {:+.1} %", statistics(errors)[0], statistics(errors)[2]);
        [format!("`{}`", criterion.name()), cell(&within), cell(&out), format!("{:+.1} %", 100.0 * most_unsafe)]
    });
    assert_part_current(
        PAGE,
        "criteria",
        &markdown(["criterion", "in phase: mean, worst", "out of phase: mean, worst", "most unsafe"], rows),
    );
}

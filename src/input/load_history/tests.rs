use std::f64::consts::PI;
use std::sync::LazyLock;

use proptest::prelude::*;

use super::*;
use crate::input::tests::mangled;
use crate::testing::*;
use crate::warning::Doubt;

static SINGLE: LazyLock<Engine> = LazyLock::new(|| inline(1, &[]));

/// Each row's time and inputs, for a single-cylinder engine.
fn history(text: &[u8], options: &Options) -> Result<(Inputs, Vec<Vec<f64>>)> {
    let mut history = LoadHistory::read(Table::read("loads.csv".as_ref(), text, &options.hints)?, &SINGLE, options)?;
    let (mut rows, mut inputs) = (Vec::new(), Vec::new());
    while let Some(time) = history.next(|_, value| inputs.push(value))? {
        rows.push([vec![time], std::mem::take(&mut inputs)].concat());
    }
    Ok((history.interface.inputs, rows))
}

const LOADS: &str = "time,crank_angle,speed,cylinder[1].F_radial,cylinder[1].F_tangential\n0,0,100,2000,0\n0.5,3.141592653589793,100,1500.5,-250\n";

#[test]
fn a_load_history_is_read_in_any_order_case_and_unit() {
    let mapped = [
        "time=1",
        "crank_angle=phi [deg]",
        "speed=omega [rad/s]",
        "cylinder[*].F_radial=Rod*_r [kN]",
        "cylinder[1].F_tangential=Rod1_t",
    ];
    let cases: [(&str, &[&str]); 4] = [
        (
            "Export\r\nZeit;Kurbelwinkel;Drehzahl;CYLINDER[1].F_TANGENTIAL;cylinder[1].f_radial\r\nms;°KW;rad/s;kN;N\r\n0;0;100;0;2000\r\n\r\n500;180;100;-0,25;1500,5\r\n",
            &[],
        ),
        (
            "Time [s]\tCrank angle (deg)\tspeed\tcylinder[1].F_radial_kN\tcylinder[1].F_tangential\n0\t0\t100\t2\t0\n0\t0\t100\t2\t0\n.5\t180\t1D2\t1.5005\t-250\nEnd",
            &[],
        ),
        ("T phi omega Rod1_r Rod1_t[kN]\n0 0 100 2 0\n0.5   180 100 1.5005 -0.25\n", &mapped),
        (LOADS, &[]),
    ];
    for (text, map) in cases {
        let (inputs, rows) = history(
            text.as_bytes(),
            &Options { map: map.iter().map(|pair| pair.to_string()).collect(), ..Options::default() },
        )
        .unwrap();
        assert_eq!((inputs, rows.len()), (Inputs::Forces, 2), "{text}");
        rows[1]
            .iter()
            .zip([0.5, PI, 100.0, 1500.5, -250.0])
            .for_each(|(&found, expected)| assert_close(found, expected, 1e-12));
    }
}

#[test]
fn a_name_for_the_crank_angle_is_not_a_unit() {
    for name in ["CA", "KW", "Crank Angle", "shaft_CA"] {
        let options = Options { map: vec![format!("crank_angle={name}")], ..Options::default() };
        let (_, rows) = history(LOADS.replace("crank_angle", name).as_bytes(), &options).unwrap();
        assert_close(rows[1][1], PI, 1e-12);
    }
}

#[test]
fn a_broken_load_history_is_refused_at_its_line() {
    let cases = [
        (format!("{LOADS}0.4,0,0,0,0\n"), "line 4", "the time goes from 0.5 s to 0.4 s"),
        (format!("{LOADS}0.5,0,0,0,0\n"), "line 4", "the time goes"),
        (format!("{LOADS}\n\n0.6,0,0,NaN,0\n"), "line 6", "\"NaN\" in column 4"),
        (format!("{LOADS}0.6,0,0,1\n"), "line 4", "has no value"),
        (format!("{LOADS},0,0,1,1\n"), "line 4", "has no value"),
        (format!("{LOADS}0.6,0,0,1,5,0\n"), "line 4", "one number more"),
        (LOADS.replace("F_radial", "Fr"), "loads.csv", "no column of numbers for cylinder[1].F_radial"),
        (LOADS.replace("speed", "speed [furlongs]"), "loads.csv", "not a unit of speed"),
    ];
    for (text, place, cause) in cases {
        let error = history(text.as_bytes(), &Options::default()).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
}

/// What several files give together: each instant's time and inputs, and the doubts.
fn joined(files: &[(&str, &str)], map: &[&str]) -> Result<(Vec<Vec<f64>>, Vec<Doubt>)> {
    let options = Options { map: map.iter().map(|pair| pair.to_string()).collect(), ..Options::default() };
    let tables = files.iter().map(|(name, text)| Table::read(name.as_ref(), text.as_bytes(), &options.hints));
    let mut history = LoadHistory::join(tables.collect::<Result<_>>()?, &SINGLE, &options)?;
    let (mut rows, mut inputs) = (Vec::new(), Vec::new());
    while let Some(time) = history.next(|_, value| inputs.push(value))? {
        rows.push([vec![time], std::mem::take(&mut inputs)].concat());
    }
    Ok((rows, history.warnings().iter().filter_map(|warning| warning.kind).collect()))
}

const MOTION: (&str, &str) =
    ("out/motion.csv", "time,crank_angle,speed,cylinder[1].F_tangential\n0,0,1,0\n1,0.01,1,0\n");
const ROD: (&str, &str) = ("out/rod1.txt", "t,F,F2,F/2,-G,G,H [kN]\n0,8,20,30,40,50,6\n1,8,20,30,40,50,6\n");

#[test]
fn a_map_takes_a_sign_a_factor_a_file_and_a_unit_as_people_type_them() {
    let cases: [(f64, &[&str]); 9] = [
        (
            8.0,
            &["F", "+f", "rod1.txt:2", "rod1:F", "out/rod1.txt:2", "./out/rod1.txt#2", "2:2", "rod1.F", "rod1.txt[2]"],
        ),
        (
            -8.0,
            &["-F", "- F", "−F", "-(F)", "-1*F", "F*-1", "F * (-1)", "-rod1.txt:2", "rod1.txt:-2", "-2:2", "-1*2:2"],
        ),
        (8e3, &["1000*F", "F*1e3", "F / 0.001", "F [kN]", "F [10^3 N]", "rod1:2*1000", "10 × F × 100"]),
        (16.0, &["F*2", "2*F"]),
        (-4e3, &["-0.5*F [kN]", "-F [kN] / 2"]),
        (-6e3, &["-H", "-H [kN]", "-rod1:7"]),
        // A heading that is written so is no sum.
        (30.0, &["F/2"]),
        (40.0, &["-G", "rod1:-G"]),
        (50.0, &["G"]),
    ];
    for (expected, spellings) in cases {
        for theirs in spellings {
            let outcome = joined(&[MOTION, ROD], &[&format!("cylinder[1].F_radial={theirs}")]);
            assert_eq!(outcome.unwrap_or_else(|error| panic!("{theirs}: {error}")).0[0][3], expected, "{theirs}");
        }
    }
    for theirs in ["-2*rod*.txt:2", "-rod*:F*2", "rod*:2 * -2"] {
        assert_eq!(joined(&[MOTION, ROD], &[&format!("cylinder[*].F_radial={theirs}")]).unwrap().0[0][3], -16.0);
    }
}

#[test]
fn a_map_that_could_mean_two_things_is_refused() {
    let refusal = |files: &[_], pair: &str| joined(files, &[pair]).unwrap_err().to_string();
    assert!(refusal(&[MOTION, ROD], "cylinder[1].F_radial=6").contains("write FILE:COLUMN"));
    assert!(refusal(&[MOTION, ROD], "cylinder[1].F_radial=rod1.txt").contains("several columns"));
    assert!(refusal(&[MOTION, ROD], "cylinder[1].F_radial=rod1.txt:1").contains("both the time and"));
    assert!(refusal(&[MOTION, ROD], "cylinder[1].F_radial=speed").contains("no input is taken from this file"));
    assert!(refusal(&[MOTION], "cylinder[1].F_radial=2*4").contains("either number"));
    assert!(refusal(&[MOTION], "time=clock").contains("no column of numbers is called \"clock\""));
    let negated = LOADS.replace("cylinder[1].F_radial", "-cylinder[1].F_radial");
    assert!(refusal(&[("loads.csv", &negated)], "time=1").contains("no column of numbers for cylinder[1].F_radial"));
}

#[test]
fn every_row_of_an_event_gets_a_time_of_its_own() {
    for start in [0.0, 1e6] {
        let row = |(time, force): (f64, u8)| format!("{},0,1,{force},0\n", start + time);
        let rows = [(0.0, 1), (0.0, 2), (0.5, 3), (0.5, 9), (0.5, 9), (0.5, 4), (0.5 + 1e-13, 5), (1.0, 6)];
        let text = LOADS.lines().next().unwrap().to_owned() + "\n" + &rows.map(row).concat();
        let (rows, doubts) = joined(&[("loads.csv", &text)], &[]).unwrap();
        assert_eq!(rows.iter().map(|row| row[3]).collect::<Vec<_>>(), [1.0, 2.0, 3.0, 9.0, 4.0, 5.0, 6.0]);
        assert!(rows.windows(2).all(|pair| pair[1][0] > pair[0][0]) && doubts.is_empty());
        assert_near(rows[5][0], start + 0.5, 1e-8);
    }
}

/// A shaft that turns 1° in each second, with an angle that starts again at 180°, and the given (time, force).
fn with_forces(forces: &[(f64, f64)]) -> Result<(Vec<Vec<f64>>, Vec<Doubt>)> {
    let motion = (0..=20).map(|time| format!("{time},{},1\n", (time + 350) % 360 - 180));
    let motion = "time,crank_angle [deg],speed [deg/s]\n".to_owned() + &motion.collect::<String>();
    let forces: String = forces.iter().map(|(time, force)| format!("{time},{force},0\n")).collect();
    joined(&[("a", &motion), ("b", &forces)], &["cylinder[1].F_radial=b:2", "cylinder[1].F_tangential=b:3"])
}

#[test]
fn files_with_other_times_keep_all_their_rows_and_are_interpolated() {
    let (rows, doubts) =
        with_forces(&[(0.0, 0.0), (4.0, 40.0), (8.0, 0.0), (9.5, 900.0), (12.0001, 0.0), (16.0, 0.0), (20.0, 7.0)])
            .unwrap();
    assert_eq!((rows.len(), doubts), (22, Vec::new()));
    assert_eq!([rows[1][3], rows[10][0], rows[10][3], rows[21][3]], [10.0, 9.5, 900.0, 7.0]);
    assert_near(rows[10][1].to_degrees(), 179.5, 1e-9);
}

#[test]
fn a_file_of_loads_that_is_coarser_or_longer_than_the_others_is_a_doubt() {
    let every = |step: usize, end: u8| (0..=end).step_by(step).map(|time| (time.into(), 1.0)).collect::<Vec<_>>();
    assert_eq!(with_forces(&every(10, 20)).unwrap().1, [Doubt::TooCoarse]);
    assert_eq!(with_forces(&every(1, 30)).unwrap().1, [Doubt::TooShort]);
    assert!(with_forces(&[(30.0, 1.0), (31.0, 1.0)]).unwrap_err().to_string().contains("before another begins"));
}

#[test]
fn loads_that_are_left_out_or_taken_twice_are_a_doubt() {
    let with_column = |heading: &str| {
        let rows = LOADS.lines().zip([heading, "5", "5"]).map(|(row, cell)| format!("{row},{cell}\n"));
        joined(&[("loads.csv", &rows.collect::<String>())], &[]).unwrap().1
    };
    assert_eq!(with_column("journal[1].torque"), [Doubt::UnusedInput]);
    assert_eq!(with_column("cylinder[2].F_radial"), [Doubt::UnusedInput]);
    assert_eq!(with_column("oil temperature"), []);
    assert_eq!(joined(&[("loads.csv", LOADS)], &["cylinder[1].F_radial=5"]).unwrap().1, [Doubt::ImplausibleLoads]);
}

fn codes(text: &str, options: &Options) -> Vec<&'static str> {
    let table = Table::read("loads.csv".as_ref(), text.as_bytes(), &options.hints).unwrap();
    let mut history = LoadHistory::read(table, &SINGLE, options).unwrap();
    while history.next(|_, _| ()).unwrap().is_some() {}
    history.warnings().iter().filter(|warning| warning.kind.is_some()).map(|doubt| doubt.code).collect()
}

#[test]
fn a_remark_on_units_signs_or_numbering_is_a_doubt() {
    let cases: [(&str, &[&str]); 6] = [
        ("# All forces in kN.", &["unit_in_remark"]),
        ("Units: ms deg", &["unit_in_remark"]),
        ("Sign convention: tension is positive", &["remark_not_applied"]),
        ("# Cylinder 1 is at the flywheel end", &["remark_not_applied"]),
        ("# Forces in N at 1800 rpm and 250 kW; not filtered", &[]),
        ("Design 4 with signal filter", &[]),
    ];
    for (remark, expected) in cases {
        assert_eq!(codes(&format!("{remark}\n{LOADS}"), &Options::default()), expected, "{remark}");
    }
}

#[test]
fn an_unused_column_that_looks_like_an_input_is_a_doubt() {
    let speed = Options { inputs: Some(Inputs::Speed), ..Options::default() };
    let with_column =
        |heading: &str, options: &Options| codes(&format!("time,speed,{heading}\n0,1,5\n1,1,5\n"), options);
    for heading in ["load [%]", "Throttle", "M [kN m]", "cylinder[1].p"] {
        assert_eq!(with_column(heading, &speed), ["columns_unused"], "{heading}");
    }
    assert!(with_column("oil pressure [bar]", &speed).is_empty());
    for heading in ["load_torque", "Torque at journal 1"] {
        let rows = LOADS.lines().zip([heading, "5", "5"]).map(|(row, cell)| format!("{row},{cell}\n"));
        assert_eq!(codes(&rows.collect::<String>(), &Options::default()), ["columns_unused"], "{heading}");
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_mangled_load_history_is_finite_or_refused(bytes in mangled(LOADS.into())) {
        match history(&bytes, &Options::default()) {
            Ok((_, rows)) => assert!(rows.iter().flatten().all(|value| value.is_finite())),
            Err(error) => assert!(error.to_string().contains("loads.csv")),
        }
    }
}

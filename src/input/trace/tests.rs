use std::f64::consts::PI;
use std::io::Read;

use proptest::prelude::*;

use super::*;
use crate::input::table::Hints;
use crate::input::tests::mangled;
use crate::testing::*;
use crate::warning::Doubt;

/// In bar: 100 at 10° after top dead centre.
fn pressure(degrees: f64) -> f64 {
    2.0 + 98.0 * (-(((degrees + 350.0).rem_euclid(720.0) - 360.0) / 35.0).powi(2)).exp()
}

/// A heading, then a row for every second degree of a window.
fn file(heading: &str, window: std::ops::Range<i32>, row: impl Fn(f64, f64) -> String) -> String {
    heading.to_owned()
        + &window.step_by(2).map(f64::from).map(|angle| row(angle, pressure(angle)) + "\n").collect::<String>()
}

fn clean(heading: &str) -> String {
    file(heading, -360..360, |a, p| format!("{a},{p:.4}"))
}

const HEADING: &str = "angle [deg],pressure [bar]\n";

fn read(bytes: impl Read, options: &Options, drive: Option<&Drive>) -> Result<Trace> {
    Trace::read(Table::read("trace.csv".as_ref(), bytes, &options.hints)?, options, drive)
}

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, options: &Options) -> Trace {
    let start = String::from_utf8_lossy(&bytes.as_ref()[..120]).into_owned();
    let trace = read(bytes.as_ref(), options, None).unwrap_or_else(|error| panic!("{start}\n{error}"));
    let worst = (-360..360)
        .step_by(2)
        .map(f64::from)
        .map(|angle| (trace.curves[0].at(angle.to_radians()) / 1e5 - pressure(angle)).abs())
        .fold(0.0, f64::max);
    assert!(trace.strokes == 4 && worst < 0.02, "{start}\nis off by {worst} bar");
    trace
}

#[track_caller]
fn assert_refused(text: &str, options: &Options, words: &[&str]) {
    let error = read(text.as_bytes(), options, None).map(|trace| trace.describe()).unwrap_err().to_string();
    assert!(words.iter().chain(&["trace.csv"]).all(|word| error.contains(word)), "{error}");
}

fn in_unit(unit: &str) -> Options {
    Options { unit: Some(unit.into()), ..Options::default() }
}

#[test]
fn every_encoding_and_line_end_gives_the_same() {
    let (german, japanese) =
        (clean("Kurbelwinkel [°KW],Zylinderdruck [bar]\n"), clean("クランク角［°］,筒内圧（bar）\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{japanese}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let files = [
        format!("\u{feff}{german}").replace('\n', "\r\n").into_bytes(),
        german.replace('\n', "\r").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(&german).0.into(),
        encoding_rs::SHIFT_JIS.encode(&japanese).0.into(),
        encoding_rs::SHIFT_JIS.encode(&clean("angle [°],p [bar]\n")).0.into(),
        encoding_rs::EUC_JP.encode(&japanese).0.into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    files.iter().for_each(|bytes| assert!(assert_reads(bytes, &Options::default()).warnings.is_empty()));
}

#[test]
fn every_layout_gives_the_same() {
    let whole = || -360..360;
    let files = [
        file("Winkel;Druck\n°KW;bar\n", whole(), |a, p| format!("{a:.1};{p:.3}").replace('.', ",")),
        file("CA\tp_cyl_MPa\n", whole(), |a, p| format!("{a}\t{:.5}\t", p / 10.0)),
        file("# crank angle [deg]  cylinder pressure [kPa]\n", whole(), |a, p| {
            format!("  {a:.4e}   {:.6e}", p * 100.0).replace('e', "D")
        }),
        file("\"Crank angle\n(deg)\",\"Pressure (Pa)\"\n", whole(), |a, p| format!("\"{a}\",\"{:.1}\"", p * 1e5)),
        file("Test bed 4\nBore,110,Stroke,140\n2024,3\n\nangle,pressure\n[deg],[psi]\n", whole(), |a, p| {
            format!("{a},{}", p * 14.503_773_8)
        }),
        file("theta [rad],P [kgf/cm²]\n", whole(), |a, p| format!("{},{}", a.to_radians(), p / 0.980_665)),
        file("CAD,Pressure [barg]\n", whole(), |a, p| format!("{a},{}", p - 1.01325)),
        file("CAD,Gauge pressure [bar]\n", whole(), |a, p| format!("{a},{}", p - 1.01325)),
        file(
            "No.,Time [ms],p_intake [bar],Crank angle [deg],PCYL [V],PCYL [bar],Rail pressure [bar]\n",
            whole(),
            |a, p| format!("{},{},2,{a},{},{p},1800", a + 360.0, a / 9.0, p / 25.0),
        ),
        file(HEADING, whole(), |a, p| {
            format!("{a},{p}{}", ["", ",,checked by eye", "\n", "\n,,", "\n# remark, 1, 2"][a.abs() as usize / 2 % 5])
        }) + "Mean,12.5\n",
        file("angle;pressure [Pa]\n", whole(), |a, p| {
            let pascals = (p * 1e5) as u32;
            let grouped = format!("{}.{:03}.{:03}", pascals / 1_000_000, pascals / 1000 % 1000, pascals % 1000);
            format!("{a};{},5", grouped.trim_start_matches("0."))
        }),
    ];
    files.iter().for_each(|text| _ = assert_reads(text, &Options::default()));
    assert_reads(file("", whole(), |a, p| format!("{a}\t,\t{p}")), &in_unit("bar"));
}

#[test]
fn a_bookkeepers_negatives_are_refused_at_their_line() {
    for (before, after) in [("(", ")"), ("", "-")] {
        let row = |a: f64, p| if a < 0.0 { format!("{before}{}{after},{p}", -a) } else { format!("{a},{p}") };
        assert_refused(&file(HEADING, -360..360, row), &in_unit("bar"), &["line 2", "is not a number"]);
    }
}

#[test]
fn a_workbook_is_read_from_its_sheet_of_numbers() {
    let cell = |text: &str| {
        if text.parse::<f64>().is_ok() {
            format!("<c><v>{text}</v></c>")
        } else {
            format!("<c t='inlineStr'><is><t>{text}</t></is></c>")
        }
    };
    let sheet = |text: &str| {
        format!(
            "<worksheet><sheetData>{}</sheetData></worksheet>",
            text.lines()
                .map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>()))
                .collect::<String>()
        )
    };
    let workbook = |first: &str| {
        let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        let link = |n| format!("<Relationship Id='r{n}' Type='{kind}/worksheet' Target='worksheets/sheet{n}.xml'/>");
        crate::fmi::package::zip([
            ("_rels/.rels", format!("<Relationships><Relationship Id='r' Type='{kind}/officeDocument' Target='xl/workbook.xml'/></Relationships>").as_bytes()),
            ("xl/workbook.xml", &b"<workbook><sheets><sheet name='Notes' r:id='r1'/><sheet name='Data' r:id='r2'/></sheets></workbook>"[..]),
            ("xl/_rels/workbook.xml.rels", format!("<Relationships>{}{}</Relationships>", link(1), link(2)).as_bytes()),
            ("xl/worksheets/sheet1.xml", sheet(first).as_bytes()),
            ("xl/worksheets/sheet2.xml", sheet(&clean(HEADING)).as_bytes()),
        ])
    };
    assert_reads(workbook("bore,110,140"), &Options::default());
    let two = workbook(&clean("angle,p [MPa]\n"));
    assert!(read(&two[..], &Options::default(), None).unwrap_err().to_string().contains("--sheet from: Notes, Data"));
    assert_reads(two, &Options { hints: Hints { sheet: Some("data".into()), decimal: None }, ..Options::default() });
}

#[test]
fn every_window_gives_the_same() {
    for (window, tdc) in [
        (-360..362, 0.0),
        (-180..540, 0.0),
        (-360..360, 360.0),
        (-180..540, 180.0),
        (-360..1800, 0.0),
        (-100..1500, 0.0),
    ] {
        assert_near(
            wrap(
                (assert_reads(file(HEADING, window, |a, p| format!("{},{p}", a + tdc)), &Options::default()).tdc
                    - f64::to_radians(tdc))
                    / 2.0,
            ),
            0.0,
            1e-9,
        );
    }
    let files =
        [
            file(HEADING, 0..720, |a, p| format!("{a},{p}")),
            file(HEADING, -360..1800, |a, p| format!("{},{p}", (a + 360.0) % 720.0 - 360.0)),
            file(HEADING, 0..720, |a, p| format!("{},{p}", a % 360.0)),
            file(HEADING, -360..360, |a, _| format!("{},{}", -a, pressure(-a))),
            file(HEADING, -360..360, |a, p| {
                if a.abs() < 160.0 || a % 20.0 == 0.0 { format!("{a},{p}") } else { String::new() }
            }),
        ];
    files.iter().for_each(|text| _ = assert_reads(text, &Options::default()));
    assert_reads(
        file(HEADING, -360..360, |a, p| format!("{},{p}", a + 77.0)),
        &Options { tdc: Some(77_f64.to_radians()), ..Options::default() },
    );
}

#[test]
fn cycles_side_by_side_are_averaged_and_the_highest_is_named() {
    let trace = assert_reads(
        file("CA [deg],Cycle 1 [bar],Cycle 2 [bar]\n", -360..360, |a, p| format!("{a},{},{}", 0.9 * p, 1.1 * p)),
        &Options::default(),
    );
    assert!(trace.cycles == 2 && trace.warnings[0].code == "trace_cycles_averaged");
}

#[test]
fn each_cylinder_has_its_column_in_its_own_angle_or_the_engines() {
    let drive = inline(2, &[]).drive;
    let text = |delay: f64| {
        file("CA [deg],Cyl 2 [bar],Cyl 1 [bar]\n", -360..360, |a, p| format!("{a},{},{p}", 0.5 * pressure(a - delay)))
    };
    for delay in [0.0, 360.0] {
        let curves = read(text(delay).as_bytes(), &Options::default(), Some(&drive)).unwrap().curves;
        assert_close(curves[0].at(PI / 18.0), 100e5, 1e-9);
        assert_close(curves[1].at(PI / 18.0), 50e5, 1e-9);
    }
    let error = |delay, drive| read(text(delay).as_bytes(), &Options::default(), Some(drive)).unwrap_err().to_string();
    assert!(error(180.0, &drive).contains("the engine fires it at 360 deg"));
    assert!(error(0.0, &inline(3, &[]).drive).contains("2 cylinders and the engine 3"));
}

#[test]
fn an_ambiguous_file_is_refused_with_the_option_that_settles_it() {
    let (whole, none) = (|| -360..360, Options::default());
    assert_refused(&clean("angle,pressure\n"), &none, &["does not state its unit", "--unit"]);
    assert_refused(&clean("angle,pressure [V]\n"), &none, &["not a unit of pressure", "--unit"]);
    assert_refused(&clean("time [s],pressure [bar]\n"), &none, &["--angle-column"]);
    assert_refused(
        &file("angle,p1 [bar],p2 [bar]\n", whole(), |a, p| format!("{a},{p},{p}")),
        &none,
        &["--column", "--each-column"],
    );
    assert_refused(
        &file("", whole(), |a, p| format!("{},{a},{p}", a + 360.0)),
        &Options { column: Some("3".into()), ..in_unit("bar") },
        &["--angle-column"],
    );
    assert_refused(
        &file("", whole(), |a, p| format!("{},{p}", a.to_radians())),
        &in_unit("bar"),
        &["--angle-unit rad"],
    );
    assert_refused(&file(HEADING, whole(), |a, p| format!("{},{p}", a + 77.0)), &none, &["87.0 deg", "--tdc"]);
    assert_refused(
        &file(HEADING, whole(), |a, p| format!("{a:.1},{p:.2}").replace('.', ",")),
        &none,
        &["both decimals and columns"],
    );
    let grouped = |kpa: u32| if kpa < 1000 { kpa.to_string() } else { format!("{},{:03}", kpa / 1000, kpa % 1000) };
    assert_refused(
        &file("angle\tp [kPa]\n", whole(), |a, p| format!("{a}\t{}", grouped((p * 100.0) as u32))),
        &none,
        &["decimals or thousands", "--decimal"],
    );
    assert_refused(&clean(HEADING).replace("\n10,100.0000", "\n10,1OO"), &none, &["line 187", "\"1OO\""]);
    assert_refused(&clean(HEADING).replace("\n10,", "\n1O,"), &none, &["line 187", "\"1O\""]);
    assert_refused(&clean(HEADING).replace("\n10,", "\n1,"), &none, &["goes back"]);
    assert_refused("", &none, &["no table of numbers"]);
}

#[test]
fn a_partial_cycle_is_refused_unless_the_rest_is_given() {
    let partial = file(HEADING, -140..142, |a, p| format!("{a},{p}"));
    let four_stroke = Options { strokes: Some(4), ..Options::default() };
    assert_refused(&partial, &four_stroke, &["only part of the 720 deg cycle", "--fill"]);
    assert_refused(&file(HEADING, -180..180, |a, p| format!("{a},{p}")), &four_stroke, &["only part"]);
    assert_refused(
        &file(HEADING, -360..360, |a, p| if a.abs() < 40.0 { String::new() } else { format!("{a},{p}") }),
        &four_stroke,
        &["nothing from -40.0 to 40.0"],
    );
    assert_refused(
        &clean(HEADING),
        &Options { strokes: Some(2), ..Options::default() },
        &["4-stroke, but the engine is a 2-stroke"],
    );
    assert_reads(partial, &Options { fill: Some(2e5), ..four_stroke });
}

#[test]
fn an_implausible_trace_gets_a_warning() {
    let cases = [
        (clean("angle,p [MPa]\n"), Options::default(), "trace_peak_unusual"),
        (clean(HEADING), in_unit("psi"), "unit_overridden"),
        (clean(HEADING), Options { tdc: Some(2.0 * PI), ..Options::default() }, "trace_peak_angle_unusual"),
        (file(HEADING, -360..360, |a, p| format!("{a},{}", p - 2.5)), Options::default(), "trace_negative"),
        (clean(HEADING).replace("\n10,100.0", "\n10,300.0"), Options::default(), "trace_spike"),
    ];
    for (text, options, code) in cases {
        let warnings = read(text.as_bytes(), &options, None).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.code == code), "{warnings:?}");
    }
}

fn doubts(trace: &Trace) -> Vec<Doubt> {
    trace.warnings.iter().filter_map(|warning| warning.kind).collect()
}

#[test]
fn an_angle_before_top_dead_centre_counts_backward() {
    let backward = |heading: &str, tdc: f64| file(heading, -360..360, |a, p| format!("{},{p}", tdc - a));
    for heading in ["Angle BTDC [deg]", "CA [deg BTDC]", "°BTDC", "Winkel [°KW v. OT]", "angle_btdc"] {
        assert_reads(backward(&format!("{heading},p [bar]\n"), 0.0), &Options::default());
    }
    assert_reads(clean("Angle (-BTDC +ATDC) [deg],p [bar]\n"), &Options::default());
    let told = Options { angle_unit: Some("deg BTDC".into()), tdc: Some(1.0), ..Options::default() };
    assert_eq!(assert_reads(backward(HEADING, 1_f64.to_degrees()), &told).tdc, 1.0);
}

#[test]
fn a_mirrored_trace_is_a_doubt() {
    let text = file(HEADING, -360..360, |a, _| format!("{a},{}", pressure(-a)));
    let trace = read(text.as_bytes(), &Options::default(), None).unwrap();
    assert!(trace.warnings.iter().any(|warning| warning.code == "trace_mirrored"));
}

#[test]
fn a_trace_over_time_needs_a_speed_and_one_in_volts_a_gain() {
    // At 1000 rpm the shaft turns 6° in a millisecond.
    let text = file("t [ms],p [mV]\n", -360..360, |a, p| format!("{},{}", (a + 360.0) / 6.0, 40.0 * p));
    let at_speed = Options { speed: Some(1000.0 * PI / 30.0), ..Options::default() };
    assert_refused(&text, &Options::default(), &["over the time", "--trace-speed"]);
    assert_refused(&text, &at_speed, &["in volts", "--gain"]);
    for gain in ["25 bar/V", "2.5MPa / V", "0.025 bar/mV", "40 mV/bar"] {
        let options = Options { gain: Some(gain.into()), ..at_speed.clone() };
        assert_eq!(doubts(&assert_reads(&text, &options)), [Doubt::MissingInput]);
        assert_eq!(doubts(&assert_reads(&text, &Options { tdc: Some(2.0 * PI), ..options })), []);
    }
    assert_refused(&text, &Options { gain: Some("25 bar".into()), ..at_speed }, &["is not a gain"]);
}

#[test]
fn empty_cells_are_a_doubt_only_near_the_peak() {
    let without = |gap: std::ops::Range<f64>| {
        let row = |a, p| if gap.contains(&a) { format!("{a},{p},") } else { format!("{a},{p},{p}") };
        let text = file("CA [deg],Cycle 1 [bar],Cycle 2 [bar]\n", -360..360, row);
        doubts(&read(text.as_bytes(), &Options::default(), None).unwrap())
    };
    assert!(without(0.0..20.0).contains(&Doubt::TooCoarse));
    assert_eq!(without(200.0..220.0), []);
}

#[test]
fn a_higher_peak_in_a_last_part_of_a_cycle_is_a_doubt() {
    let text = file(HEADING, -360..800, |a, p| format!("{a},{}", if a > 360.0 { 1.5 * p } else { p }));
    assert_eq!(doubts(&assert_reads(text, &Options::default())), [Doubt::UnusedInput]);
}

#[test]
fn a_window_of_just_over_a_turn_shows_its_strokes_by_the_flanks() {
    let filled = Options { fill: Some(2e5), ..Options::default() };
    assert_reads(file(HEADING, -320..122, |a, p| format!("{a},{p}")), &filled);
    let two_stroke = file(HEADING, -320..122, |a, p| format!("{a},{}", p.max(pressure(a + 360.0))));
    assert_eq!(read(two_stroke.as_bytes(), &filled, None).unwrap().strokes, 2);
}

#[test]
fn a_cylinder_that_is_left_out_for_its_missing_unit_is_a_doubt() {
    let text = file("CA [deg],Cyl 1 [bar],Cyl 2\n", -360..360, |a, p| format!("{a},{p},{}", 2.0 * p));
    assert_eq!(assert_reads(text, &Options::default()).warnings[0].code, "trace_column_unused");
}

#[test]
fn an_empty_first_or_last_cell_is_bridged_like_any_other() {
    for (start, empty, code) in
        [(-360, -360.0, "trace_gaps_bridged"), (-360, 358.0, "trace_gaps_bridged"), (0, 0.0, "trace_gap_at_peak")]
    {
        let text =
            file(HEADING, start..start + 720, |a, p| if a == empty { format!("{a},") } else { format!("{a},{p}") });
        assert_eq!(read(text.as_bytes(), &Options::default(), None).unwrap().warnings[0].code, code);
    }
}

#[test]
fn endless_input_is_refused() {
    let text = clean(HEADING);
    for (start, filler) in [("", b'1'), (text.as_str(), b','), (&format!("{text}\""), b' ')] {
        assert!(
            read(start.as_bytes().chain(std::io::repeat(filler)), &Options::default(), None)
                .unwrap_err()
                .to_string()
                .contains("limit")
        );
    }
}

#[test]
fn other_peoples_traces_give_their_known_peaks() {
    let Some(folder) = shared("traces") else { return };
    let cases = [
        ("pysmartengine_CylinderPressure.csv", None, 151.88, 10.18, 4),
        ("opentorsion_pressure_data.csv", Some("MPa"), 151.99, 7.68, 4),
        ("ballerini_Experimental.csv", Some("bar"), 44.96, 11.5, 4),
        ("bremo_20111110_3_IndizierDaten.txt", None, 100.11, 12.2, 4),
        ("hrr_diesel_PCYL1.xlsx", None, 69.63, 5.8, 4),
        ("marine_2stroke_6cyl.csv", Some("bar"), 130.71, 10.5, 2),
    ];
    for (name, unit, bar, degrees, strokes) in cases {
        let trace = Trace::open(&folder.join(name), &unit.map(in_unit).unwrap_or_default(), None).unwrap();
        assert_near(trace.peak().0 / 1e5, bar, 0.005);
        assert_near(trace.peak().1.to_degrees(), degrees, 0.005);
        assert_eq!((trace.strokes, trace.warnings), (strokes, Vec::new()));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_mangled_trace_is_finite_or_refused(bytes in mangled(clean(HEADING))) {
        match read(&bytes[..], &Options::default(), None) {
            Ok(trace) => assert!((0..720).all(|angle| trace.curves[0].at(f64::from(angle).to_radians()).is_finite())),
            Err(error) => assert!(error.to_string().contains("trace.csv")),
        }
    }
}

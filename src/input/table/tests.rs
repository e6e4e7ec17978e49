use proptest::prelude::*;

use super::*;
use crate::input::units::Dimension;
use crate::testing::*;
use crate::warning::Doubt;

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(in_repository("tests/data/files").join(name)).unwrap()
}

fn open(bytes: &[u8]) -> Result<Table<'_>> {
    Table::read("table".as_ref(), bytes, &Hints::default())
}

/// Every row, by the first column.
fn rows(table: &mut Table) -> Result<Vec<Vec<f64>>> {
    let (columns, mut rows) = (table.columns.clone(), Vec::new());
    while table.advance(&columns[0])? {
        rows.push(columns.iter().map(|column| table.required(column)).collect::<Result<_>>()?);
    }
    Ok(rows)
}

/// Thirty rows below a heading, so that row `n` is line `n + 2`, with some of them replaced.
fn text(changes: &[(usize, &str)]) -> String {
    let row = |n: usize| match changes.iter().find(|(at, _)| *at == n) {
        Some((_, row)) => format!("{row}\n"),
        None => format!("{n},1.25,2.50\n"),
    };
    "time,a,b\n".to_owned() + &(0..30).map(row).collect::<String>()
}

/// How many rows are read, and the doubts.
fn outcome(text: &str) -> (usize, Vec<Doubt>) {
    let mut table = open(text.as_bytes()).unwrap();
    let count = rows(&mut table).unwrap_or_else(|error| panic!("{error}\n{text}")).len();
    (count, table.warnings().iter().filter_map(|warning| warning.kind).collect())
}

#[test]
fn a_stray_quote_swallows_no_row() {
    let texts = [
        text(&[(3, "3,1,2,\"")]),
        text(&[(3, "3,1,2,\""), (4, "4,1,2,\"")]),
        text(&[(3, "3,1,2,\"cold"), (9, "9,1,2,warm\"")]),
        text(&[(28, "28,1,2,\"")]),
        text(&[(3, "3,1,2\n# pin,\"as built")]),
        text(&[(3, "3,1,2,\"two lines,\nof \"\"words\"\"\"")]),
        text(&[(3, "3,1,2,\"")]).replace(',', " "),
        format!("\"Test bed 4\n{}", text(&[])),
    ];
    texts.iter().for_each(|text| assert_eq!(outcome(text), (30, Vec::new()), "{text}"));
}

#[test]
fn a_failed_number_is_an_error_at_its_line_in_any_row() {
    for cell in ["NaN", "-nan", "#DIV/0!", "#WERT!", "#NAME?", "#N/A", "Err:502", "*****", "1.#INF", "Infinity", ""] {
        for row in [0, 1, 15, 29] {
            let text = text(&[(row, &format!("{cell},1.5,2.5"))]);
            let error = open(text.as_bytes()).and_then(|mut table| rows(&mut table)).unwrap_err().to_string();
            assert!(error.contains(&format!("line {}\n", row + 2)), "{cell}: {error}");
        }
    }
}

#[test]
fn a_row_that_is_passed_over_is_a_doubt_if_it_could_hold_a_load() {
    for row in ["#15,900,900", "peak,900,900", "NaN,NaN,NaN", "15;900;900"] {
        assert_eq!(outcome(&text(&[(15, row)])), (29, vec![Doubt::UnusedInput]), "{row}");
    }
    for change in [(0, "about 0,1.5,2.5"), (1, "peak,1.5,2.5"), (29, "nan,nan,nan")] {
        assert_eq!(outcome(&text(&[change])), (29, vec![Doubt::UnusedInput]), "{change:?}");
    }
    for (at, row) in [(15, "# restarted after 2 tries"), (15, "time,a,b"), (15, "*******"), (29, "Mean,1.25,2.5")] {
        assert_eq!(outcome(&text(&[(at, row)])), (29, Vec::new()), "{row}");
    }
}

#[test]
fn a_file_cut_off_in_its_last_number_is_a_doubt_and_a_missing_line_end_is_not() {
    let whole = text(&[]);
    assert_eq!(outcome(&whole[..whole.len() - 1]), (30, Vec::new()));
    assert_eq!(outcome(&whole[..whole.len() - 2]), (30, vec![Doubt::TooShort]));
}

#[test]
fn a_number_more_between_spaces_is_a_doubt() {
    assert_eq!(outcome(&text(&[(15, "15,1,250.0,2.5")]).replace(',', " ")), (30, vec![Doubt::ImplausibleLoads]));
}

fn with_heading(heading: &str) -> String {
    text(&[]).replacen("time,a,b", heading, 1)
}

#[test]
fn a_comma_in_a_name_shifts_no_column_in_silence() {
    for heading in ["time,der(s,1),b", "time,R.T[1,2],b,", "# time,f(x[1,2],3),b", "time,a,b,Remarks"] {
        let text = with_heading(heading);
        assert_eq!(open(text.as_bytes()).unwrap().find("b").unwrap().index, 2, "{heading}");
        assert_eq!(outcome(&text), (30, Vec::new()), "{heading}");
    }
    for text in [
        with_heading("time,der(s,1)"),
        with_heading("time,force, left,b"),
        with_heading("time,force, left,b").replace("0\n", "0,\n"),
    ] {
        assert_eq!(open(text.as_bytes()).unwrap().warnings()[0].code, "headings_shifted");
    }
}

#[test]
fn a_first_row_of_whole_numbers_is_data_although_its_first_cell_is_empty() {
    let mut table = open(b"a,time\n,0\n1.5,1\n1.5,2\n1.5,3\n").unwrap();
    assert!(table.advance(&table.columns[1].clone()).unwrap() && table.line() == 2);
}

#[test]
fn a_row_of_units_counts_although_most_of_them_are_unknown() {
    for heading in ["time,a,b\nticks,furlongs,kN", "t,a,b\nm/s2,J,kN", "ms,furlongs,kN\ntime,a,b"] {
        let unit = open(with_heading(heading).as_bytes()).unwrap().find("b").unwrap().unit(Dimension::Force);
        assert!(matches!(unit, Stated::Known(unit, _) if unit.scale == 1e3), "{heading}");
    }
}

#[test]
fn a_column_with_two_units_is_not_read_in_either() {
    let both = with_heading("time,a,b [kN]\ns,N,N");
    assert!(matches!(open(both.as_bytes()).unwrap().columns[2].unit(Dimension::Force), Stated::Other(_)));
    let restarted = |units| text(&[(15, units)]).replacen("time,a,b", "time,a,b\ns,N,N", 1);
    assert_eq!(outcome(&restarted("s,N,N")), (29, Vec::new()));
    assert!(rows(&mut open(restarted("s,N,kN").as_bytes()).unwrap()).unwrap_err().to_string().contains("line 18"));
}

// The values below are those that `write_samples.py` gives to SciPy.

#[test]
fn a_modelica_result_gives_its_constants_aliases_and_units_either_way_round() {
    for name in ["sample-transposed.mat", "sample-normal.mat"] {
        let bytes = sample(name);
        let mut table = open(&bytes).unwrap();
        assert_eq!(rows(&mut table).unwrap()[9], [1.125, 2.0, 2.25, 9.0, -9.0]);
        let size = |name, dimension| match table.find(name).unwrap().unit(dimension) {
            Stated::Known(unit, _) => unit.scale,
            other => panic!("{name}: {other:?}"),
        };
        assert_eq!([size("shaft.w", Dimension::Speed), size("der(shaft.x)", Dimension::Angle)], [1.0; 2]);
        assert_eq!(size("pin.f[1]", Dimension::Force), 1e3);
    }
}

#[test]
fn matlab_structs_give_their_signals_compressed_or_not() {
    for name in ["sample-v6.mat", "sample-v7.mat"] {
        let bytes = sample(name);
        let mut table = open(&bytes).unwrap();
        assert_eq!(rows(&mut table).unwrap()[9], [1.125, 9000.0, 1.125, -1.125]);
        assert_eq!(table.find("run.signals(2).values(:,2)").unwrap().index, 3);
    }
}

#[test]
fn a_big_endian_matrix_is_read_and_its_nan_is_refused_at_its_sample() {
    let file = |last: f64| {
        let header = [1000_u32, 3, 2, 0, 2].map(u32::to_be_bytes).concat();
        [header, b"x\0".to_vec(), [0.0, 1.0, 2.0, 5.0, 6.0, last].map(f64::to_be_bytes).concat()].concat()
    };
    assert_eq!(rows(&mut open(&file(7.0)).unwrap()).unwrap(), [[0.0, 5.0], [1.0, 6.0], [2.0, 7.0]]);
    assert!(rows(&mut open(&file(f64::NAN)).unwrap()).unwrap_err().to_string().contains("sample 3"));
}

#[test]
fn a_modelica_result_that_is_cut_off_anywhere_is_refused() {
    let bytes = sample("sample-transposed.mat");
    (0..bytes.len()).for_each(|length| assert!(open(&bytes[..length]).is_err(), "{length}"));
}

#[test]
fn an_adams_request_file_states_its_units_and_must_be_whole() {
    let file =
        |units: &str, last: &str| format!(" A.R3 3D\n\n 1 {units} 1.0E+00\n 7 pin\n 0.0\n 1 2 3 4 5 6\n 0.1\n{last}");
    let torque = |text: String| open(text.as_bytes()).unwrap().find("pin.4").unwrap().unit(Dimension::Torque);
    assert!(matches!(torque(file("MMKGS_N_RACA", "")), Stated::Known(unit, _) if unit.scale == 1e-3));
    assert!(matches!(torque(file("INLBS_LBRACA", "")), Stated::Other(_)));
    let error = rows(&mut open(file("M_KGS_N_RACA", " 1 2 3\n").as_bytes()).unwrap()).unwrap_err().to_string();
    assert!(error.contains("line 8") && error.contains("6 number(s) here, not 3"), "{error}");
}

#[test]
fn an_adams_request_has_its_title_on_a_second_line_and_the_units_of_its_type() {
    let file = |units: &str| {
        let requests = " 10 1 201 101 2\ncrank\n 20 2 201 101 0\n 30 4 201 101 1\npin\n";
        format!(" A.R3 3D\nmodel\n 3 {units}\n{requests} 0.0\n{}", " 1 2 3 4 5 6\n".repeat(3))
    };
    let scale = |units: &str, name, dimension| match open(file(units).as_bytes())
        .unwrap()
        .find(name)
        .unwrap()
        .unit(dimension)
    {
        Stated::Known(unit, _) => Some(unit.scale),
        _ => None,
    };
    let inches = "INLBS_PFRACA 3.937007874015748E+01";
    assert_close(scale(inches, "crank[4]", Dimension::Angle).unwrap(), 1_f64.to_radians(), 1e-12);
    assert_close(scale(inches, "pin[1]", Dimension::Force).unwrap(), 4.448_221_6, 1e-7);
    assert_eq!(scale(inches, "request2[6]", Dimension::Speed), Some(1.0));
    assert_eq!(scale("MMKGS_N_RACA 1.0E+03", "request3[4]", Dimension::Torque), Some(1e-3));
    assert_eq!(scale(inches, "pin[4]", Dimension::Force), None);
    assert_eq!(scale("M_KGS_N_RACA 7.0", "pin[1]", Dimension::Force), None);
    assert_eq!(rows(&mut open(file(inches).as_bytes()).unwrap()).unwrap()[0].len(), 19);
}

/// A binary sample with some of its bytes and words overwritten, and perhaps cut short.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let names = ["sample-transposed.mat", "sample-normal.mat", "sample-v6.mat", "sample-v7.mat", "sample.xls"];
    let word = prop::sample::select(vec![0, 1, 2, 14, 15, 0xffff, 0x7fff_ffff, u32::MAX]);
    let scrap = prop_oneof![word.prop_map(|word| word.to_le_bytes().to_vec()), any::<u8>().prop_map(|byte| vec![byte])];
    let edits = prop::collection::vec((0.0..1.0_f64, scrap), 0..5);
    (prop::sample::select(names.map(sample).to_vec()), edits, 0.0..6.0_f64).prop_map(|(mut bytes, edits, kept)| {
        for (place, scrap) in edits {
            let at = (place * (bytes.len() / scrap.len()) as f64) as usize * scrap.len();
            bytes[at..at + scrap.len()].copy_from_slice(&scrap);
        }
        bytes.truncate((kept * bytes.len() as f64) as usize);
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_damaged_binary_file_is_finite_or_refused(bytes in damaged()) {
        match open(&bytes).and_then(|mut table| rows(&mut table)) {
            Ok(rows) => assert!(rows.len() <= bytes.len() && rows.iter().flatten().all(|number| number.is_finite())),
            Err(error) => assert!(error.to_string().contains("--> table")),
        }
    }
}

use super::*;
use crate::testing::*;

const HEAD: &str = "Readings in 1/100 mm\nOpening is positive\n";
const BODY: &str = "cyl,B1,port,top,starboard,B2\n1,0,1,3,2,0.5\n2,0,-2,-5,-3,0\n3,0,0,1,1,0\n";

fn read(text: &str, options: &Options) -> Result<Sheet> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.csv");
    std::fs::write(&path, text).unwrap();
    Sheet::open(&path, &inline(3, &[]), options)
}

/// In hundredths of a millimetre: bottom, rising, top and falling.
fn hundredths(text: &str, options: &Options) -> Vec<[f64; 4]> {
    let sheet = read(text, options).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let row = |r: &Readings| [(r.bottom[0] + r.bottom[1]) / 2.0, r.rising, r.top, r.falling];
    sheet.throws.iter().map(|throw| row(throw).map(|value| (value * 1e9).round() / 1e4)).collect()
}

const EXPECTED: [[f64; 4]; 3] = [[0.25, 1.0, 3.0, 2.0], [0.0, -2.0, -5.0, -3.0], [0.0, 0.0, 1.0, 1.0]];

#[test]
fn a_sheet_reads_the_same_however_it_is_laid_out() {
    let sheets = [
        format!("{HEAD}{BODY}"),
        format!("{HEAD}{}", BODY.replace(',', "   ")),
        // An exponent's E is no exhaust side.
        format!("{HEAD}{}", BODY.replace(",0,1,3,2,0.5", ",0E+00,1E+00,3E+00,2E+00,5E-01").replace(",0,-2,-5,-3,0", ",0E+00,-2E+00,-5E+00,-3E+00,0")),
        // A maker's form: throws across, with derived rows, and the signs explained below.
        "MV Example;Port engine, stroke 120 mm;;\nUnit:;mm/100;;\nCrankpin position;Cyl. 1;Cyl. 2;Cyl. 3\n\
         Near bottom, fuel pump side B1;0;0;0\nFuel pump side (F);-1;+2;±0\nTop (T);-3;+5;-1\nExhaust side (E);-2;+3;-1\n\
         Near bottom, exhaust side B2;-0,5;0;0\n(B1+B2)/2;-0,25;0;0\nT - B;-2,75;5;-1\n+ = closing, - = opening;;;\n"
            .into(),
        // Sorted otherwise, under a running number, with one bottom and a row of limits.
        "Webs closing: negative\n\tThrow\tTop [mm]\tBottom [mm]\tP [mm]\tS [mm]\tVertical\n1\tNo. 3\t0.01\t0\t0\t0.01\t0.01\n\
         2\tNo. 2\t-0.05\t0\t-0.02\t-0.03\t-0.05\n3\tNo. 1\t0.03\t0.0025\t0.01\t0.02\t0.0275\n\tLimit\t0.1\t0.1\t0.1\t0.1\n"
            .into(),
        "Gauge resolution 0.01 mm\npositive,opening\nunit,BP,P,T,S,BS,B\n,µm,µm,µm,µm,µm,µm\n1,0,10,30,20,5,2.5\n\
         2,0,-20,-50,-30,0,0\n3,0,0,10,10,0,0\n"
            .into(),
    ];
    for text in sheets {
        assert_eq!(hundredths(&text, &Options::default()), EXPECTED, "{text}");
        let sheet = read(&text, &Options::default()).unwrap();
        assert_eq!((sheet.resolution, sheet.warnings), (1e-5, Vec::new()), "{text}");
    }
}

#[test]
fn flags_say_what_a_bare_sheet_does_not_and_are_doubted_against_one_that_does() {
    let flags = Options {
        unit: unit("0.01mm"),
        positive: Some(Positive::Closing),
        rising_side: Some("stbd".into()),
        from_flywheel: true,
        ..Options::default()
    };
    let turned: Vec<_> =
        EXPECTED.iter().rev().map(|&[bottom, port, top, other]| [-bottom, -other, -top, -port]).collect();
    assert_eq!(hundredths(BODY, &flags), turned);
    assert_eq!(read(BODY, &flags).unwrap().sides, ["starboard", "port"]);
    let doubts = |text: &str| -> Vec<String> {
        let warnings = read(text, &flags).unwrap().warnings.into_iter();
        warnings.filter(|warning| warning.kind.is_some()).map(|doubt| doubt.text).collect()
    };
    assert_eq!(doubts(BODY), [""; 0]);
    assert!(matches!(&doubts(&format!("{HEAD}{BODY}"))[..], [only] if only.contains("--positive")));
    assert!(
        matches!(&doubts(&format!("No. 1 at the free end\n{BODY}"))[..], [only] if only.contains("--from-flywheel"))
    );
}

#[test]
fn a_sheet_that_says_it_counts_from_the_flywheel_is_read_so() {
    let mirrored: Vec<_> = EXPECTED.into_iter().rev().collect();
    let labelled = BODY.replace("\n1,", "\n1 (flywheel end),").replace("\n3,", "\n3 (free end),");
    for text in [format!("{HEAD}Cylinder No.1 is at the flywheel end\n{BODY}"), format!("{HEAD}{labelled}")] {
        assert_eq!(hundredths(&text, &Options::default()), mirrored);
    }
    assert_eq!(hundredths(&format!("{HEAD}Draught aft 9.1 m\n{BODY}"), &Options::default()), EXPECTED);
}

#[test]
fn a_remark_on_the_numbering_is_followed_or_asked_about() {
    let with = |remark: &str| format!("{HEAD}{remark}\n{BODY}");
    let mirrored: Vec<_> = EXPECTED.into_iter().rev().collect();
    for remark in [
        "Cyl. 1 is at the coupling end",
        "Cyl. No. 3 is at the non-driving end",
        "Cylinders are numbered from aft to forward",
        "Cyl1:,drive end",
        "Zylinder 1 an der Kupplungsseite",
    ] {
        assert_eq!(hundredths(&with(remark), &Options::default()), mirrored, "{remark}");
    }
    for remark in
        ["No. 3 is at the flywheel", "Viewed from the flywheel end", "Main engine No. 1,Port side", "Flywheel: 1/2 t"]
    {
        assert_eq!(hundredths(&with(remark), &Options::default()), EXPECTED, "{remark}");
    }
    for remark in [
        "Cyl. 1 is at the turbocharger end",
        "No. 1 is opposite the flywheel",
        "Numbered towards the flywheel",
        "Cylinder 1: timing gear side",
        "Measured from aft",
        "Aft end,,,Fore end",
    ] {
        let error = read(&with(remark), &Options::default()).expect_err(remark).to_string();
        assert!(error.contains("line 3") && error.contains("--from-flywheel"), "{error}");
        assert_eq!(hundredths(&with(remark), &Options { from_flywheel: true, ..Options::default() }), mirrored);
    }
}

#[test]
fn legends_of_signs_and_other_orders_and_names_of_columns_are_understood() {
    let whole = format!("{HEAD}{BODY}");
    let legends =
        ["+ = opening  - = closing", "closing (-) opening (+)", "+ opening / - closing", "Opening +ve and closing -ve"];
    let headings =
        ["Unit,X,P,T,S,Y", "cyl,BDC+30,port,TDC,starboard,BDC-30", "cyl,BDC+30 deg,port,TDC,starboard,BDC-30 deg"];
    let sheets = legends.map(|legend| whole.replace("Opening is positive", legend)).into_iter();
    let sheets = sheets.chain(headings.map(|heading| whole.replace("cyl,B1,port,top,starboard,B2", heading))).chain([
        format!("{HEAD}top,port,cyl,starboard,B1,B2\n3,1,1,2,0,0.5\n-5,-2,2,-3,0,0\n1,0,3,1,0,0\n"),
        format!("{HEAD}X,P,T,S,Y,B,V,No.\n0,1,3,2,0.5,0.25,2.75,1\n0,-2,-5,-3,0,0,-5,2\n0,0,1,1,0,0,1,3\n"),
    ]);
    for text in sheets {
        assert_eq!(hundredths(&text, &Options::default()), EXPECTED, "{text}");
        assert_eq!(read(&text, &Options::default()).unwrap().warnings, [], "{text}");
    }
}

#[test]
fn headings_that_give_the_position_of_the_gauge_are_turned_or_asked_about() {
    let body = BODY.replace("B1,port,top,starboard,B2", "T1,starboard,bottom,port,T2");
    let text = format!("{HEAD}Columns give the position of the dial gauge\n{body}");
    assert_eq!(hundredths(&text, &Options::default()), EXPECTED);
    assert_eq!(read(&text, &Options::default()).unwrap().sides, ["port", "starboard"]);
    let error = read(&format!("{HEAD}{}", BODY.replace("cyl", "Gauge position")), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("position of the crankpin"));
    for remark in ["Dial gauge readings at each crankpin position", "Gauge position: at the punch marks"] {
        assert_eq!(hundredths(&format!("{HEAD}{remark}\n{BODY}"), &Options::default()), EXPECTED);
    }
}

#[test]
fn readings_and_remarks_that_are_not_used_are_a_doubt() {
    let with_column = |heading: &str| {
        let rows = BODY.lines().zip([heading, "4", "0", "7"]).map(|(row, cell)| format!("{row},{cell}\n"));
        rows.collect::<String>()
    };
    for (body, code) in [
        (with_column("BDC").replace("B1", "BDC+30").replace("B2", "BDC-30"), "sheet_readings_unused"),
        (with_column("6 o'clock"), "sheet_readings_unused"),
        (format!("{BODY}again,0,4,8,4,0\n"), "sheet_readings_unnumbered"),
        (format!("{BODY}Compression of the webs reads positive\n"), "sheet_remark_unclear"),
    ] {
        let warnings = read(&format!("{HEAD}{body}"), &Options::default()).unwrap().warnings;
        assert!(matches!(&warnings[..], [doubt] if doubt.code == code), "{warnings:?}\n{body}");
    }
}

#[test]
fn a_sheet_that_could_be_misread_is_refused_with_the_cause() {
    let changed = |from: &str, to: &str| format!("{HEAD}{BODY}").replacen(from, to, 1);
    for (text, words) in [
        (changed("Opening is positive", "Crankcase doors open"), "does not say plainly whether webs that open"),
        (changed("Opening is positive", "Indicator cocks open,,Trim: positive by stern"), "--positive"),
        (changed("Opening is positive", "Crankcase doors: open,,Trim (m): +"), "--positive"),
        (changed("-5", "(5)"), "\"(5)\" is not a number"),
        (changed("Opening is positive", "Opening is not positive"), "line 2"),
        (changed("Opening is positive", "+ = opening  + = closing"), "--positive"),
        (changed("positive", "positive\nClosing +"), "contradicts itself"),
        (changed("Readings in 1/100 mm", "Max. deflection 0.01 mm"), "--unit"),
        (changed("Readings in 1/100 mm", "Deflections, stroke 120 mm"), "--unit"),
        (changed("1/100 mm", "mm"), "more than any crankshaft"),
        (format!("{HEAD}cyl,B,P,T,S\n1,0,0.01,0.03,0.02\n2,0,0,0,0\n3,0,0,0,0"), "less than a gauge"),
        (changed("3,0,0,1,1,0\n", ""), "no readings of throw 3"),
        (changed("3,0,0", "2,0,0"), "line 6, column 1"),
        (changed("3,0,0", "4,0,0"), "no throw 4"),
        (changed("-5", ""), "line 5, column 4"),
        (changed("-5", "-5?"), "\"-5?\" is not a number"),
        (changed("starboard", "aft"), "found: \"B1\", \"port\", \"top\", \"B2\""),
        (changed("B2", "top"), "one set of readings"),
        (changed("0.5", "0,5"), "line 4"),
        (changed("B1", "bottom 1").replace(',', " "), "do not match the headings"),
        (format!("{HEAD}B,P,T,S\n0,1,2,1\n0,1,2,1\n0,1,2,1"), "no numbers"),
        (String::new(), "none was found"),
    ] {
        let error = read(&text, &Options::default()).map(drop).expect_err(&text).to_string();
        assert!(error.contains(words), "{error}\n{text}");
    }
}

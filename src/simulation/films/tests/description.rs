//! What an engine file may say of its films.

use super::*;
use crate::input::engine_file::{EngineFile, Pressure};

#[test]
fn films_that_cannot_be_are_refused_with_the_key_and_the_cause() {
    let no_grade = "oil.grade=";
    let cases: [(&[&str], &str); 11] = [
        (&["bearings.width=41 mm"], "bearings.width: at bearing 2, 41 mm is more than the 39.9 mm"),
        (&["big_ends.width=56 mm"], "big_ends.width: at big end 1"),
        (&["big_ends.width=['42 mm', '42 mm']"], "the engine has 6 big_ends"),
        (&["big_ends.clearance="], "big_ends.clearance: this key is missing"),
        (&["bearings.groove_width=35 mm"], "leaves nothing of the width"),
        (&["bearings.groove_width=34 mm"], "diameters wide"),
        (&["bearings.clearance=9 mm"], "no thin film"),
        (&["oil.viscosity=8 mPa s"], "oil.grade: this has no use beside `viscosity`"),
        (&["oil.supply_temperature=90 K"], "give a value from -20 °C to 180 °C"),
        (&[no_grade], "oil.viscosity: this key is missing"),
        (&[no_grade, "oil.viscosity_40=14 cSt", "oil.viscosity_100=110 mm²/s"], "times viscosity_100"),
    ];
    let refusal = |name: &str, changes: &[&str]| {
        let path = engine_path(name);
        EngineFile::open(&path, changes, &Pressure::NotNeeded).err().unwrap().to_string()
    };
    for (changes, expected) in cases {
        let message = refusal("truck-films-beam", changes);
        assert!(message.contains(expected), "{message}");
    }
    assert!(refusal("truck-films-beam", &["oil.grade=SAE 15W-40"]).contains("viscosity_100"));
    assert!(refusal("truck-six", &["oil.viscosity=8 cP"]).contains("bearings.width: missing"));
    assert!(refusal("truck-six", &["method.bearings=oil_film"]).contains("need an [oil] table"));
}

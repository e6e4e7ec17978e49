//! The tables in `tests/reference/films` are from a separate NumPy program, but for the published
//! columns of `raimondi-boyd.csv`.

mod equation;
mod motion;

use std::collections::HashMap;

use super::map::Vector;
use super::*;
use crate::testing::*;

/// The rows of a reference table, by their headings.
fn reference(name: &str) -> Vec<HashMap<String, f64>> {
    let path = in_repository(&format!("tests/reference/films/{name}.csv"));
    let text = std::fs::read_to_string(&path).unwrap();
    let headings = || text.lines().next().unwrap().split(',').map(str::to_owned);
    csv_rows(&path).iter().map(|row| headings().zip(row.iter().map(|cell| cell.parse().unwrap())).collect()).collect()
}

#[test]
fn the_grades_have_their_tabulated_viscosities() {
    for (grade, row) in reference("oil-vogel").iter().enumerate() {
        assert_eq!(GRADES[grade], format!("sae_{}", row["sae"]));
        for (celsius, column) in [(40.0, "mPa_s_at_40C"), (100.0, "mPa_s_at_100C")] {
            assert_close(Law::Grade(grade).viscosity(ZERO_CELSIUS + celsius) * 1e3, row[column], 0.004);
        }
    }
}

#[test]
fn a_data_sheet_gives_back_its_two_viscosities() {
    let law = Law::DataSheet { at_40: 110e-6, at_100: 14.5e-6, density: 880.0 };
    // A mineral oil of 880 kg/m³ at 15 °C has about 865 at 40 °C, and 828 at 100 °C.
    assert_close(law.viscosity(ZERO_CELSIUS + 40.0), 110e-6 * 865.0, 0.002);
    assert_close(law.viscosity(ZERO_CELSIUS + 100.0), 14.5e-6 * 828.0, 0.002);
}

#[test]
fn the_heat_balance_settles_even_where_plain_repetition_would_swing() {
    // Petroff's bearing with a forced flow: the work goes with the viscosity.
    let oil = Oil::Warming { law: Law::Grade(2), supply_temperature: ZERO_CELSIUS + 20.0 };
    let rise = |oil_state: OilTemperature| 1e4 * oil_state.viscosity;
    let oil_state =
        (0..8).fold(oil.as_supplied(), |oil_state, _| oil.balanced(oil_state, 1.72e6 * rise(oil_state), 1.0));
    assert!(rise(oil_state) > 70.0);
    assert_near(oil_state.temperature - ZERO_CELSIUS, 20.0 + rise(oil_state), 0.01);
    assert_eq!(oil.balanced(oil_state, 1.0, 0.0).temperature, HOTTEST);
}

//! A sweep's `results.csv`, in SI units.

use crate::Choice;
use crate::analysis::sweep::Sweep;
use crate::input::number::significant;

/// One cell, with the heading of its column.
struct Cell {
    heading: String,
    value: String,
}

pub fn write(sweep: &Sweep) -> String {
    let line = |cells: Vec<String>| cells.join(",") + "\n";
    let headings = line(row(sweep, 0).into_iter().map(|cell| cell.heading).collect());
    let values = |index: usize| line(row(sweep, index).into_iter().map(|cell| cell.value).collect());
    headings + &(0..sweep.points.len()).map(values).collect::<String>()
}

/// Released columns keep their places, so new ones go at the end.
fn row(sweep: &Sweep, index: usize) -> Vec<Cell> {
    let point = &sweep.points[index];
    let mut cells = Vec::new();
    let mut add = |heading: String, value: &dyn ToString| cells.push(Cell { heading, value: value.to_string() });
    add("speed".into(), &point.speed);
    add("utilisation".into(), &point.utilisation);
    add("critical_location".into(), &point.critical_location);
    for (journal, torque) in (1..).zip(&point.alternating_torque) {
        add(format!("journal[{journal}].alternating_torque"), torque);
    }
    for part in &sweep.parts {
        add(format!("\"{}: {}\"", part.part.replace('"', "\"\""), part.load.name()), &part.values[index]);
    }
    for film in &point.films {
        let name = film.shell.housing.name();
        add(format!("{name}.film_min"), &film.film_min);
        add(format!("{name}.pressure_max"), &film.pressure_max);
        add(format!("{name}.friction_power"), &film.friction_power);
    }
    for (location, utilisation) in &point.locations.0 {
        add(format!("{location}.utilisation"), utilisation);
    }
    for (location, factor) in &point.safety_factors.0 {
        add(format!("{location}.safety_factor"), factor);
    }
    for (bearing, force) in (1..).zip(&point.bearing_force_max) {
        add(format!("bearing[{bearing}].force_max"), force);
    }
    for (bearing, load) in (1..).zip(&point.bearing_unit_load) {
        if let Some(load) = load {
            add(format!("bearing[{bearing}].unit_load"), load);
        }
    }
    for line in &point.nose_orders {
        add(format!("nose.order[{}]", significant(line.order, 4)), &line.amplitude);
    }
    cells
}

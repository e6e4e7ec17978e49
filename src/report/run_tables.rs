//! The verdict and the tables of a run, for the terminal and the page.

use super::{Banner, Table, capitalised, films, fixed, format, kilo, mpa, ratio, rpm, surface};
use crate::analysis::inclusion::Inclusion;
use crate::analysis::summary::{LocationSummary, Summary, WebDeflection};
use crate::analysis::vibration::VibrationSummary;
use crate::input::number::significant;

pub fn verdict(summary: &Summary) -> Banner<'_> {
    let speed = match (summary.worst_speed, summary.speed) {
        (Some(speed), _) => format!(", at {} rpm", rpm(speed)),
        (None, Some(highest)) => format!(", at up to {} rpm", rpm(highest)),
        (None, None) => String::new(),
    };
    let mut verdict = Banner::of_utilisation(
        &summary.judgement,
        summary.utilisation,
        &format!("{}{speed}", format::location_in(&summary.critical_location, summary.layer)),
    );
    if summary.utilisation_overall > summary.utilisation + 0.002 {
        verdict.details.push(format!(
            "The stress range over the whole run gives a utilisation of {} at {}.",
            ratio(summary.utilisation_overall),
            format::location(&summary.overall_location)
        ));
    }
    if let Some(hardening) = &summary.hardening {
        surface::add_least_depth(&mut verdict, hardening);
    }
    verdict.details.extend(summary.vibration.iter().flat_map(vibration));
    verdict.details.extend(indication(summary));
    verdict.details.push(life(summary));
    verdict.details.extend(films::in_words(&summary.films));
    verdict.details.extend(summary.largest_inclusion.as_ref().map(inclusion));
    verdict
}

fn vibration(vibration: &VibrationSummary) -> impl Iterator<Item = String> {
    let without = ratio(vibration.quasi_static_utilisation);
    let share = match 100.0 * vibration.share {
        share if share >= 0.5 => {
            format!("Vibration causes {share:.0} % of the utilisation. Without it, this location has {without}.")
        }
        _ => format!("Vibration does not raise the utilisation. Without it, this location has {without}."),
    };
    let movement = vibration.movement.iter().map(|movement| {
        format!(
            "Nose twist: ±{}°. Axial motion of the nose: ±{} mm. Flywheel tilt: {}°. Thrust force: ±{} kN.",
            significant(movement.nose_twist.to_degrees(), 2),
            significant(movement.nose_axial * 1e3, 2),
            significant(movement.flywheel_tilt.to_degrees(), 2),
            significant(movement.thrust_force / 1e3, 2),
        )
    });
    [share].into_iter().chain(movement)
}

/// Lists the figures that would reveal a mistake in the loads.
fn indication(summary: &Summary) -> Option<String> {
    let bar = |pressure: f64| fixed(pressure / 1e5, 1);
    let is_coupled = summary.vibration.as_ref().is_some_and(|vibration| vibration.movement.is_some());
    let damping_name =
        if is_coupled { "modal damping without dampers and films" } else { "damping of the crankshaft's mode" };
    let figures = [
        summary.peak_pressure.map(|peak| format!("peak pressure {} bar", bar(peak))),
        summary.mean_pressure.map(|mean| format!("indicated mean pressure {} bar", bar(mean))),
        summary.indicated_power.map(|power| format!("indicated power {} kW", significant(power / 1e3, 4))),
        summary.damping_ratio.map(|damping| format!("{damping_name} {} %", significant(100.0 * damping, 3))),
    ];
    let figures: Vec<_> = figures.into_iter().flatten().collect();
    (!figures.is_empty()).then(|| format!("Compare with your engine: {}.", figures.join(", ")))
}

fn life(summary: &Summary) -> String {
    match summary.damage_per_cycle.zip(summary.life_hours) {
        Some((rate, hours)) => {
            format!(
                "The damage is {} per working cycle, which gives a life of {} hours.",
                significant(rate, 3),
                significant(hours, 3)
            )
        }
        _ if summary.below_fatigue_limit => "The shaft is below its fatigue limit, so it takes no damage.".into(),
        _ => format!(
            "The damage is {} over the run. The run is too short to give a life.",
            significant(summary.damage, 3)
        ),
    }
}

fn inclusion(inclusion: &Inclusion) -> String {
    let size = |size: Option<f64>| match size {
        None => "none".into(),
        Some(size) if size > 1e-3 => "over 1000 µm".into(),
        Some(size) => format!("{:.0} µm", (size * 1e6).floor()),
    };
    format!(
        "Largest permissible inclusion (√area): {} (with a margin of 1.15: {}).",
        size(inclusion.size),
        size(inclusion.size_with_margin)
    )
}

pub fn locations<'a>(title: &str, locations: impl IntoIterator<Item = &'a LocationSummary>) -> Table {
    let locations: Vec<_> = locations.into_iter().collect();
    let row = |l: &LocationSummary| {
        [
            capitalised(&format::location_in(&l.name, l.layer)),
            ratio(l.utilisation),
            mpa(l.sigma_min),
            mpa(l.sigma_max),
            mpa(l.tau_min),
            mpa(l.tau_max),
            mpa(l.strength),
        ]
    };
    Table::new(
        format!("{title} (stresses in MPa)"),
        ["location", "utilisation", "σ min", "σ max", "τ min", "τ max", "strength"],
        locations.iter().copied().map(row),
    )
    .flag_over_limit(locations.iter().map(|location| location.utilisation > 1.0))
}

pub fn ranked_locations(title: &str, summary: &Summary) -> Table {
    let mut ranked: Vec<_> = summary.locations.iter().collect();
    ranked.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    locations(title, ranked)
}

pub fn bearings(summary: &Summary) -> Table {
    // An outboard bearing does not carry a journal of the crankshaft.
    let torques =
        |index: usize| summary.journals.get(index).map(|journal| [journal.torque_min, journal.torque_max].map(kilo));
    let rows = summary.bearings.iter().enumerate().map(|(index, bearing)| {
        let [lowest, highest] = torques(index).unwrap_or_else(|| ["–".into(), "–".into()]);
        [(index + 1).to_string(), kilo(bearing.force_max), lowest, highest]
    });
    Table::new("Bearings and journals", ["bearing", "peak force (kN)", "torque min (kN m)", "torque max (kN m)"], rows)
}

pub fn studs(summary: &Summary) -> Table {
    let rows = summary
        .studs
        .iter()
        .zip(1..)
        .map(|(stud, k)| [format!("{k}"), mpa(stud.sigma_min), mpa(stud.sigma_max), ratio(stud.utilisation)]);
    Table::new("Main bearing studs", ["bearing", "σ min (MPa)", "σ max (MPa)", "utilisation"], rows)
        .flag_over_limit(summary.studs.iter().map(|stud| stud.utilisation > 1.0))
}

pub fn free_forces(summary: &Summary) -> Table {
    let parts = summary
        .unbalance
        .iter()
        .flat_map(|u| [("rotating", u.rotating), ("first order", u.first_order), ("second order", u.second_order)]);
    Table::new(
        "Free forces and moments",
        ["masses", "force (kN)", "moment (kN m)"],
        parts.map(|(name, part)| [name.into(), kilo(part.force), kilo(part.moment)]),
    )
}

pub fn internal_moments(summary: &Summary) -> Table {
    let moments = summary.unbalance.iter().flat_map(|unbalance| &unbalance.internal_moments);
    Table::new(
        "Internal moment of the first-order inertia forces",
        ["bearing", "moment (kN m)"],
        moments.zip(1..).map(|(&moment, k)| [format!("{k}"), kilo(moment)]),
    )
}

pub fn web_deflections(deflections: &[WebDeflection]) -> Table {
    let rows = deflections
        .iter()
        .zip(1..)
        .map(|(d, i)| [format!("{i}"), fixed(d.vertical * 1e3, 4), fixed(d.horizontal * 1e3, 4)]);
    Table::new(
        "Crank-web deflections at rest (opening is positive)",
        ["throw", "top − bottom (mm)", "−y side − +y side (mm)"],
        rows,
    )
}

pub fn sensitivities(summary: &Summary) -> Table {
    let rows = summary.sensitivities.iter().map(|s| {
        [s.key.clone(), s.change.clone(), format!("{:+.3}", (s.utilisation_change * 1e3).round() / 1e3 + 0.0)]
    });
    Table::new("Change in the worst utilisation", ["key", "change", "effect"], rows)
}

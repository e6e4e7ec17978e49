//! The verdict and tables of a run, for terminal and page alike.

use super::{Banner, Table, films, fixed, kilo, mpa, ratio, rpm, surface};
use crate::Choice;
use crate::analysis::inclusion::Inclusion;
use crate::analysis::summary::{LocationSummary, Summary, WebDeflection};
use crate::analysis::vibration::VibrationSummary;
use crate::fatigue::Zone;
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
        &format!("{}{}{speed}", summary.critical_location, surface::whereabouts(summary.layer)),
    );
    if summary.utilisation_overall > summary.utilisation + 0.002 {
        let (overall, place) = (ratio(summary.utilisation_overall), &summary.overall_location);
        verdict.details.insert(1, format!("Over the whole run, with its slower swings, it is {overall} at {place}."));
    }
    verdict.details.extend(summary.hardening.as_ref().map(surface::least_depth));
    verdict.details.extend(summary.vibration.iter().flat_map(vibration));
    verdict.details.extend(indication(summary));
    verdict.details.push(life(summary));
    verdict.details.extend(films::in_words(&summary.films));
    verdict.details.extend(summary.largest_inclusion.as_ref().map(inclusion));
    if let Some((index, stud)) =
        summary.studs.iter().enumerate().max_by(|a, b| a.1.utilisation.total_cmp(&b.1.utilisation))
    {
        verdict.details.push(format!(
            "The studs reach a utilisation of {} at bearing {}.",
            ratio(stud.utilisation),
            index + 1
        ));
    }
    verdict
}

fn vibration(vibration: &VibrationSummary) -> impl Iterator<Item = String> {
    let without = ratio(vibration.quasi_static_utilisation);
    let share = match 100.0 * vibration.share {
        share if share >= 0.5 => format!("Vibration makes {share:.0} % of it: without, this place is at {without}."),
        _ => format!("Vibration adds nothing there: without, this place is at {without}."),
    };
    let movement = vibration.movement.iter().map(|movement| {
        format!(
            "The nose twists by ±{}° and moves by ±{} mm; the flywheel tilts by {}°; the thrust is ±{} kN.",
            significant(movement.nose_twist.to_degrees(), 2),
            significant(movement.nose_axial * 1e3, 2),
            significant(movement.flywheel_tilt.to_degrees(), 2),
            significant(movement.thrust_force / 1e3, 2),
        )
    });
    [share].into_iter().chain(movement)
}

/// The figures by which a mistake in the loads would show.
fn indication(summary: &Summary) -> Option<String> {
    let bar = |pressure: f64| fixed(pressure / 1e5, 1);
    let figures = [
        summary.peak_pressure.map(|peak| format!("peak pressure {} bar", bar(peak))),
        summary.mean_pressure.map(|mean| format!("indicated mean pressure {} bar", bar(mean))),
        summary.indicated_power.map(|power| format!("indicated power {} kW", significant(power / 1e3, 4))),
        summary.damping_ratio.map(|damping| format!("first mode's damping {} %", significant(100.0 * damping, 3))),
    ];
    let figures: Vec<_> = figures.into_iter().flatten().collect();
    (!figures.is_empty()).then(|| format!("Is this your engine? It has {}.", figures.join(", ")))
}

fn life(summary: &Summary) -> String {
    match summary.damage_per_cycle.zip(summary.life_hours) {
        Some((rate, hours)) => {
            format!("Damage {} per working cycle: a life of {} hours.", significant(rate, 3), significant(hours, 3))
        }
        _ if summary.below_fatigue_limit => "The shaft is below its fatigue limit, so it takes no damage.".into(),
        _ => format!("Damage {} over the run, which is too short to give a life.", significant(summary.damage, 3)),
    }
}

fn inclusion(inclusion: &Inclusion) -> String {
    let size = |size: Option<f64>| match size {
        None => "none".into(),
        Some(size) if size > 1e-3 => "over 1000 µm".into(),
        Some(size) => format!("{:.0} µm", (size * 1e6).floor()),
    };
    format!(
        "Largest inclusion tolerated (√area): {}; with M53's margin, {}.",
        size(inclusion.size),
        size(inclusion.size_with_margin)
    )
}

pub fn locations<'a>(title: &str, locations: impl IntoIterator<Item = &'a LocationSummary>) -> Table {
    let row = |l: &LocationSummary| {
        [
            if l.layer == Zone::Surface { l.name.clone() } else { format!("{}, {}", l.name, l.layer.name()) },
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
        locations.into_iter().map(row),
    )
}

pub fn ranked_locations(title: &str, summary: &Summary) -> Table {
    let mut ranked: Vec<_> = summary.locations.iter().collect();
    ranked.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    locations(title, ranked)
}

pub fn bearings(summary: &Summary) -> Table {
    // An outboard bearing has no journal of the crankshaft's.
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
        "Crank-web deflections at rest, positive opening",
        ["throw", "top − bottom (mm)", "−y side − +y side (mm)"],
        rows,
    )
}

pub fn sensitivities(summary: &Summary) -> Table {
    let rows = summary.sensitivities.iter().map(|s| {
        [s.key.clone(), s.change.clone(), format!("{:+.3}", (s.utilisation_change * 1e3).round() / 1e3 + 0.0)]
    });
    Table::new("Change in the worst utilisation", ["what", "by", "utilisation"], rows)
}

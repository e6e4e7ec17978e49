//! Warnings about readings that are inconsistent or leave the alignment uncertain.

use super::fit::Fit;
use super::options::Options;
use super::seating::{Contact, Seating, Support};
use super::summary::ThrowSummary;
use crate::engine::Engine;
use crate::input::number::significant;
use crate::simulation::worst;
use crate::verdict::REQUIRED_Q;
use crate::verdict::{Findings, PartStatus};
use crate::warning::{Warning, study as warning};

/// The 99.9 % quantile of χ² for two degrees of freedom, and its increase for each two more.
const MISFIT_LIMIT: [f64; 2] = [13.8, 4.5];

/// Writes a list such as "throws 3 and 4", or returns `None` if it is empty.
pub fn numbered(what: &str, indices: impl Iterator<Item = usize>) -> Option<String> {
    let numbers: Vec<String> = indices.map(|index| (index + 1).to_string()).collect();
    match &numbers[..] {
        [] => None,
        [one] => Some(format!("{what} {one}")),
        [most @ .., last] => Some(format!("{what}s {} and {last}", most.join(", "))),
    }
}

pub fn of_readings(throws: &[ThrowSummary], fit: &Fit) -> Vec<Warning> {
    let unclosed = numbered("throw", (0..throws.len()).filter(|&index| !throws[index].closes))
        .map(|throws| warning::readings_do_not_close(&throws));
    let freedom = fit.deflections.len() + 4 - fit.best.seats.len();
    let limit = MISFIT_LIMIT[0] + MISFIT_LIMIT[1] * (freedom as f64 / 2.0 - 1.0).max(0.0);
    let unexplained = (fit.misfit > limit).then(|| {
        let residuals =
            throws.iter().flat_map(|t| [t.vertical - t.fitted_vertical, t.horizontal - t.fitted_horizontal]);
        let largest = significant(1e3 * residuals.map(f64::abs).fold(0.0, f64::max), 2);
        warning::deflections_unexplained(&largest)
    });
    unclosed.into_iter().chain(unexplained).collect()
}

pub fn of_bearings(seating: &Seating) -> Vec<Warning> {
    let raise = |warning: fn(&str) -> Warning, applies: fn(&Support) -> bool| {
        let indices = seating.supports.iter().filter(|support| applies(support)).map(|support| support.index);
        numbered("bearing", indices).map(|bearings| warning(&bearings))
    };
    let doubts = [
        raise(warning::bearing_may_be_unloaded, |at| at.contact == Contact::Unloaded && at.gap.is_none()),
        raise(warning::bearing_contact_unknown, |at| at.contact == Contact::Unknown && at.gap.is_none()),
        raise(warning::journal_held_down, |at| at.contact == Contact::Forced),
        raise(warning::gap_under_loaded_journal, |at| {
            at.contact == Contact::Loaded && at.gap.is_some_and(|gap| gap > 0.0)
        }),
        raise(warning::gap_exceeds_clearance, |at| {
            at.gap.zip(at.clearance).is_some_and(|(gap, radial)| gap > 2.0 * radial)
        }),
    ];
    doubts.into_iter().flatten().collect()
}

/// Warns if the offsets' uncertainty could change the verdict.
pub fn of_utilisation(utilisation: f64, highest: f64) -> Option<Warning> {
    let crosses = |limit: f64| utilisation <= limit && highest > limit;
    (crosses(1.0) || crosses(1.0 / REQUIRED_Q)).then(|| warning::offsets_uncertain(highest))
}

/// Returns the notes on what `align` takes from the engine file differently from `run`.
pub fn notes(engine: &Engine) -> Vec<Warning> {
    let has_offsets = engine.supports().any(|bearing| bearing.offset_y != 0.0 || bearing.offset_z != 0.0);
    let has_side_loads = engine.front_load.is_some() || engine.rear_load.is_some();
    let notes = [has_offsets.then(warning::offsets_replaced), has_side_loads.then(warning::side_loads_at_rest)];
    notes.into_iter().flatten().collect()
}

/// Judges the deflections by the maker's limits, if there are any.
pub fn judge_limits(throws: &[ThrowSummary], findings: &mut Findings) {
    let share = |throw: &ThrowSummary| {
        let pairs = [(throw.vertical, throw.vertical_limit), (throw.horizontal, throw.horizontal_limit)];
        pairs.into_iter().filter_map(|(value, limit)| Some(value.abs() / limit?)).reduce(f64::max)
    };
    let Some(shares) = throws.iter().map(share).collect::<Option<Vec<f64>>>() else { return };
    let failure = numbered("the deflection of throw", (0..shares.len()).filter(|&index| shares[index] > 1.0 + 1e-9));
    let throw = worst(&shares);
    let row = PartStatus::new("web deflections", Some(shares[throw])).at(format!("throw {}", throw + 1), None);
    findings.add_part(row, failure);
}

pub fn left_out(options: &Options, seating: &Seating) -> impl Iterator<Item = String> {
    let [vertical, horizontal] = [&options.vertical_limits, &options.horizontal_limits].map(Vec::is_empty);
    let omissions = [
        (vertical && horizontal, "the maker's limits"),
        (vertical && !horizontal, "the maker's vertical limit"),
        (horizontal && !vertical, "the maker's horizontal limit"),
        (seating.supports.iter().any(|support| support.clearance.is_none()), "the journals' side play"),
    ];
    omissions.into_iter().filter(|(applies, _)| *applies).map(|(_, what)| what.to_owned())
}

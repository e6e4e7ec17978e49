//! The results of an alignment, as they stand in its JSON.

use nalgebra::DVector;
use serde::Serialize;

use super::running::Running;
use super::seating::{Contact, Support, pair};
use super::{Move, Options, SpeedScan};
use crate::analysis::steady::Point;
use crate::engine::Site;
use crate::verdict::Judgement;

/// Every uncertainty is for a confidence of about 95 %.
#[derive(Serialize)]
pub struct Alignment {
    pub name: String,
    #[serde(flatten)]
    pub judgement: Judgement,
    /// The worst, with the offsets found and with none.
    pub utilisation: f64,
    pub critical_location: String,
    pub utilisation_in_line: f64,
    pub speed: f64,
    pub resolution: f64,
    /// The standard deviation of one reading.
    pub scatter: f64,
    pub gauge_distance: f64,
    /// The sheet's names for +y and −y.
    pub rising_side: &'static str,
    pub falling_side: &'static str,
    /// The numbers of the two bearings that offsets are measured from.
    pub held: [usize; 2],
    pub best_move: Option<Move>,
    pub bearings: Vec<BearingSummary>,
    pub throws: Vec<ThrowSummary>,
    pub locations: Vec<LocationSummary>,
}

#[derive(Serialize)]
pub struct BearingSummary {
    /// Counted from 1.
    pub bearing: usize,
    pub offset_y: f64,
    pub offset_z: f64,
    pub uncertainty_y: f64,
    pub uncertainty_z: f64,
    /// Whether `offset_z` is only the highest that it can be.
    pub may_lie_lower: bool,
    pub contact: Contact,
    pub gap: Option<f64>,
    /// Downward at rest, as the mean over a turn; and the same on bearings in line.
    pub load: f64,
    pub load_uncertainty: f64,
    pub load_in_line: f64,
}

#[derive(Serialize)]
pub struct ThrowSummary {
    pub vertical: f64,
    pub horizontal: f64,
    pub closure: f64,
    pub closes: bool,
    pub fitted_vertical: f64,
    pub fitted_horizontal: f64,
    /// What the weights alone would give.
    pub vertical_in_line: f64,
    pub vertical_limit: Option<f64>,
    pub horizontal_limit: Option<f64>,
}

#[derive(Serialize)]
pub struct LocationSummary {
    pub location: String,
    #[serde(skip)]
    pub site: Site,
    pub utilisation: f64,
    pub uncertainty: f64,
    pub utilisation_in_line: f64,
}

pub(super) fn bearings(SpeedScan { fit, seating, turning, .. }: &SpeedScan) -> Vec<BearingSummary> {
    let (offsets, of_offsets) = (seating.offsets(&fit.best), seating.uncertainty(fit));
    let of_forces = fit.uncertainty(|line| line.forces.clone());
    let bearing = |(at, support): (usize, &Support)| {
        let [[offset_y, offset_z], [uncertainty_y, uncertainty_z]] =
            [&offsets, &of_offsets].map(|all| pair(all, at).into());
        BearingSummary {
            bearing: support.index + 1,
            offset_y,
            offset_z,
            uncertainty_y,
            uncertainty_z,
            may_lie_lower: support.may_lie_lower(),
            contact: support.contact_as_felt(),
            gap: support.gap,
            load: -fit.best.forces[2 * at + 1],
            load_uncertainty: of_forces[2 * at + 1],
            load_in_line: -turning.forces.weights[2 * at + 1],
        }
    };
    seating.supports.iter().enumerate().map(bearing).collect()
}

pub(super) fn throws(
    SpeedScan { measured, fit, turning, lever, .. }: &SpeedScan,
    options: &Options,
) -> Vec<ThrowSummary> {
    let limit = |limits: &[f64], index: usize| limits.get(index).or(limits.first()).copied();
    let throws = measured.throws.iter().enumerate().map(|(index, throw)| ThrowSummary {
        vertical: throw.vertical,
        horizontal: throw.horizontal,
        closure: throw.closure,
        closes: throw.misclosure.is_none(),
        fitted_vertical: fit.deflections[2 * index + 1],
        fitted_horizontal: fit.deflections[2 * index],
        vertical_in_line: turning.deflections.weights[2 * index + 1] / lever,
        vertical_limit: limit(&options.vertical_limits, index),
        horizontal_limit: limit(&options.horizontal_limits, index),
    });
    throws.collect()
}

pub(super) fn locations(running: &Running, found: &Point, uncertainties: &DVector<f64>) -> Vec<LocationSummary> {
    let locations = running.own.model.locations.iter().enumerate().map(|(index, location)| LocationSummary {
        location: location.name(),
        site: location.site,
        utilisation: found.utilisations[index],
        uncertainty: uncertainties[index],
        utilisation_in_line: running.in_line.utilisations[index],
    });
    locations.collect()
}

//! The results of an alignment, as they appear in its JSON.

use nalgebra::DVector;
use serde::Serialize;

use super::advice::Move;
use super::at_rest::ShaftAtRest;
use super::options::Options;
use super::running::Running;
use super::seating::{Contact, Support, pair};
use crate::analysis::steady::Point;
use crate::engine::Site;
use crate::verdict::Judgement;

/// Every uncertainty is for a confidence of about 95 %.
#[derive(Serialize)]
pub struct Alignment {
    pub name: String,
    #[serde(flatten)]
    pub judgement: Judgement,
    /// The highest utilisation with the offsets found. `utilisation_in_line` is the highest without offsets.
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
    /// Whether `offset_z` is only an upper bound.
    pub may_lie_lower: bool,
    pub contact: Contact,
    pub gap: Option<f64>,
    /// The downward load at rest, averaged over a turn. `load_in_line` is that load without offsets.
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
    /// The vertical deflection from the weights alone.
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

pub(super) fn bearings(ShaftAtRest { fit, seating, turning, .. }: &ShaftAtRest) -> Vec<BearingSummary> {
    let offsets = seating.offsets(&fit.best);
    let offset_uncertainties = seating.uncertainty(fit);
    let force_uncertainties = fit.uncertainty(|line| line.forces.clone());
    let bearing = |(at, support): (usize, &Support)| {
        let [[offset_y, offset_z], [uncertainty_y, uncertainty_z]] =
            [&offsets, &offset_uncertainties].map(|all| pair(all, at).into());
        BearingSummary {
            bearing: support.index + 1,
            offset_y,
            offset_z,
            uncertainty_y,
            uncertainty_z,
            may_lie_lower: support.may_lie_lower(),
            contact: support.contact_with_gap(),
            gap: support.gap,
            load: -fit.best.forces[2 * at + 1],
            load_uncertainty: force_uncertainties[2 * at + 1],
            load_in_line: -turning.forces.weights[2 * at + 1],
        }
    };
    seating.supports.iter().enumerate().map(bearing).collect()
}

pub(super) fn throws(shaft: &ShaftAtRest, options: &Options) -> Vec<ThrowSummary> {
    let ShaftAtRest { measured, fit, turning, lever, .. } = shaft;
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
    let locations = running.own.model.shaft.locations.iter().enumerate().map(|(index, location)| LocationSummary {
        location: location.name(),
        site: location.site,
        utilisation: found.utilisations[index],
        uncertainty: uncertainties[index],
        utilisation_in_line: running.in_line.utilisations[index],
    });
    locations.collect()
}

//! The utilisations and the largest loads of one periodic cycle.

use serde::{Serialize, Serializer};

use super::nose::OrderAmplitude;
use super::state::PeriodicState;
use super::waveform::Waveform;
use crate::analysis::films::FilmSummary;
use crate::analysis::surface::high_stress_elsewhere;
use crate::engine::Housing;
use crate::fatigue::{Envelope, Range};
use crate::simulation::{FilmNotice, PeriodicFilms, worst};
use crate::stress::studs;
use crate::structure::Section;
use crate::verdict::WorstPlace;
use crate::warning::Warning;

/// A film's effect is estimated for each misfire, and this many more of them are then solved in full.
const FURTHER_MISFIRES: usize = 2;
/// That estimate is trusted to this share.
const ESTIMATE_ERROR: f64 = 0.03;

/// The results at one speed.
#[derive(Clone, Debug, Serialize)]
pub struct Point {
    /// The size of the speed, also when the engine runs astern.
    pub speed: f64,
    pub utilisation: f64,
    pub critical_location: String,
    /// The utilisation of each location.
    pub locations: ByLocation,
    /// The reciprocal of each location's utilisation.
    pub safety_factors: ByLocation,
    /// The peak force on each bearing.
    pub bearing_force_max: Vec<f64>,
    /// That force over the bearing's width and diameter. `None` where the file gives no width.
    pub bearing_unit_load: Vec<Option<f64>>,
    /// The twist of the nose against the flywheel. It is empty if the shaft does not vibrate.
    pub nose_orders: Vec<OrderAmplitude>,
    /// The torque amplitude in each journal.
    pub alternating_torque: Vec<f64>,
    /// The amplitude of the bending moment in each throw's front and rear web.
    pub alternating_moment: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub films: Vec<FilmSummary>,
    #[serde(skip)]
    pub film_notices: Vec<FilmNotice>,
    #[serde(skip)]
    pub stress_elsewhere: Option<Warning>,
    /// The utilisation of each location.
    #[serde(skip)]
    pub utilisations: Vec<f64>,
    /// The utilisation of each bearing's studs.
    #[serde(skip)]
    pub studs: Vec<f64>,
    /// The highest stress in each bearing's studs.
    #[serde(skip)]
    pub stud_peaks: Vec<f64>,
    /// The largest torque in any journal, mean included.
    #[serde(skip)]
    pub peak_torque: f64,
}

/// A value for each location, with its name. In JSON it is an object.
#[derive(Clone, Debug)]
pub struct ByLocation(pub Vec<(String, f64)>);

impl Serialize for ByLocation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Point {
    pub fn worst_place(&self) -> WorstPlace {
        WorstPlace { utilisation: self.utilisation, location: self.critical_location.clone(), speed: Some(self.speed) }
    }

    pub fn largest_torque(&self) -> f64 {
        self.alternating_torque.iter().copied().fold(0.0, f64::max)
    }
}

impl PeriodicState<'_> {
    pub fn point(&self) -> Point {
        let (loads, films) = self.loads();
        self.point_under(&loads, films)
    }

    fn point_under(&self, loads: &[Waveform], films: PeriodicFilms) -> Point {
        let model = self.model;
        let rows = model.shaft.rows;
        let envelopes = self.envelopes(loads);

        let of_points: Vec<f64> =
            model.assessments.iter().zip(&envelopes).map(|(own, envelope)| own.utilisation(envelope)).collect();
        let utilisations: Vec<f64> =
            (0..model.shaft.locations.len()).map(|own| model.shaft.highest_at(own, |point| of_points[point])).collect();
        let critical = worst(&utilisations);
        let torques: Vec<Range> = loads[..rows.journals()].iter().map(Waveform::range).collect();
        let moments = |throw| {
            [Section::FrontMoment, Section::RearMoment].map(|web| loads[rows.section(throw, web)].range().amplitude())
        };
        let studs = self.stud_stresses(loads);
        let by_location = |value: fn(f64) -> f64| {
            let locations = model.shaft.locations.iter().zip(&utilisations);
            ByLocation(locations.map(|(location, &utilisation)| (location.name(), value(utilisation))).collect())
        };
        let bearing_force_max: Vec<f64> = (0..rows.bearings).map(|bearing| self.peak_force(loads, bearing)).collect();
        let unit_load = |(bearing, force): (usize, &f64)| Some(force / self.projected_area(bearing)?);
        let speed = self.speed.abs();
        Point {
            speed,
            locations: by_location(|utilisation| utilisation),
            safety_factors: by_location(f64::recip),
            bearing_unit_load: bearing_force_max.iter().enumerate().map(unit_load).collect(),
            bearing_force_max,
            nose_orders: self.nose_orders(loads),
            utilisation: utilisations[critical],
            critical_location: model.shaft.locations[critical].name(),
            alternating_torque: torques.iter().map(|range| range.amplitude()).collect(),
            alternating_moment: (0..rows.throws).map(moments).collect(),
            films: FilmSummary::all(&model.engine, &films.statistics, |film| films.statistics[film], Some(speed)),
            film_notices: films.notices,
            stress_elsewhere: high_stress_elsewhere(model, &of_points),
            studs: model.stud_utilisations(&studs).collect(),
            stud_peaks: studs.iter().map(|range| range.max).collect(),
            peak_torque: torques.iter().map(|range| range.peak()).fold(0.0, f64::max),
            utilisations,
        }
    }

    fn peak_force(&self, loads: &[Waveform], bearing: usize) -> f64 {
        let [along, across] = [0, 1].map(|part| &loads[self.model.shaft.rows.bearing(bearing) + part]);
        let squares = along.samples.iter().zip(&across.samples).map(|(along, across)| along * along + across * across);
        squares.fold(0.0, f64::max).sqrt() + along.blade_amplitude().hypot(across.blade_amplitude())
    }

    /// Returns a main bearing's width, less any groove, times its diameter.
    fn projected_area(&self, bearing: usize) -> Option<f64> {
        let engine = &self.model.engine;
        let shell = engine.lubrication.shells.iter().find(|shell| shell.housing == Housing::Main(bearing))?;
        Some((shell.width - shell.groove_width) * engine.film_shape(shell).diameter)
    }

    /// Returns the envelope of each stress point.
    pub fn envelopes(&self, loads: &[Waveform]) -> Vec<Envelope> {
        let mut envelopes = self.model.envelopes();
        let mut stresses = [self.cycle.zeros(), self.cycle.zeros()];
        let points = self.model.shaft.points.iter().zip(&self.model.assessments);
        for (envelope, (point, assessment)) in envelopes.iter_mut().zip(points) {
            for (part, stress) in stresses.iter_mut().enumerate() {
                stress.samples.fill(0.0);
                stress.blades.clear();
                point.matrix.iter().for_each(|&(row, unit)| stress.add(unit[part], &loads[row]));
            }
            let [sigma, tau] = &stresses;
            for (range, &weights) in envelope.planes.iter_mut().zip(&assessment.planes) {
                let mut sum = self.cycle.zeros();
                sum.add(weights[0], sigma);
                sum.add(weights[1], tau);
                *range = sum.range();
            }
            envelope.sigma = sigma.range();
            envelope.tau = tau.range();
        }
        envelopes
    }

    /// Returns the range of each bearing's stud stress, which rises or falls with the upward force.
    fn stud_stresses(&self, loads: &[Waveform]) -> Vec<Range> {
        let Some(joint) = &self.model.engine.studs else { return Vec::new() };
        let stress = |bearing: usize| {
            let [along, across] = [0, 1].map(|part| &loads[self.model.shaft.rows.bearing(bearing) + part]);
            let forces = along.samples.iter().zip(&across.samples).zip(&self.cycle.turns);
            let upward = Range::of(forces.map(|((along, across), turn)| along * turn.re - across * turn.im));
            let blades = along.blade_amplitude().hypot(across.blade_amplitude());
            Range::of([upward.min - blades, upward.max + blades].map(|force| studs::stress(joint, force)))
        };
        (0..self.model.studs()).map(stress).collect()
    }
}

/// Returns the points of several firings at one speed, each with its index.
///
/// Oil films are slow to solve. So the firing that is worst on springs is solved first. What the films change in its
/// loads gives an estimate for the others, and only those that could be worse are solved too.
pub fn worst_points(states: &[PeriodicState]) -> Vec<(usize, Point)> {
    if states.len() == 1 || !states[0].model.has_films() {
        return states.iter().map(PeriodicState::point).enumerate().collect();
    }
    let estimates = |change: &[Waveform]| {
        let estimate = |state: &PeriodicState| {
            let mut loads = state.loads_on_springs();
            loads.iter_mut().zip(change).for_each(|(load, change)| load.add(1.0, change));
            state.point_under(&loads, PeriodicFilms::default()).utilisation
        };
        states.iter().map(estimate).collect::<Vec<f64>>()
    };
    let first = worst(&estimates(&[]));
    let (mut change, films) = states[first].loads();
    let point = states[first].point_under(&change, films);
    let on_springs = states[first].loads_on_springs();
    change.iter_mut().zip(&on_springs).for_each(|(change, on_springs)| change.add(-1.0, on_springs));
    let mut others: Vec<(usize, f64)> = estimates(&change).into_iter().enumerate().collect();
    others.retain(|&(index, estimate)| index != first && estimate > (1.0 - ESTIMATE_ERROR) * point.utilisation);
    others.sort_by(|a, b| b.1.total_cmp(&a.1));
    let further = others.into_iter().take(FURTHER_MISFIRES).map(|(index, _)| (index, states[index].point()));
    [(first, point)].into_iter().chain(further).collect()
}

//! Finds the bearings' offsets from the line of the journals, and from how each journal touches its shell.

use nalgebra::{DVector, Vector2};

use super::contact::Play;
use super::fit::{Fit, Line};
use super::options::Options;
use crate::choices;
use crate::engine::{Engine, Housing};

/// A force is significant at this multiple of its uncertainty, which is three standard deviations.
const SIGNIFICANT: f64 = 1.5;
/// The radial clearance divided by the diameter. It is used for rocking if the file gives no clearance.
const USUAL_CLEARANCE: f64 = 5e-4;

choices! {
    Contact {
        Loaded = "loaded",
        /// The load does not differ significantly from zero, and is significantly below the mean load.
        Unloaded = "unloaded",
        /// The load is too uncertain to be classed as loaded or unloaded.
        Unknown = "unknown",
        /// The load is as uncertain as for `Unknown`, but a feeler gauge finds no gap.
        Seated = "seated",
        /// The journal presses on its cap, or on its shell's side.
        Forced = "forced",
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Support {
    /// The index among the engine's bearings.
    pub index: usize,
    /// The axial distance from the first journal.
    pub x: f64,
    /// The contact state, from the deflections alone.
    pub contact: Contact,
    /// The gap under the journal, measured with a feeler gauge.
    pub gap: Option<f64>,
    /// The radial clearance.
    pub clearance: Option<f64>,
    diameter: f64,
}

impl Support {
    /// Whether the shell may lie lower by an unknown amount, because the journal may be lifted or touch the cap.
    pub fn may_lie_lower(&self) -> bool {
        match self.contact {
            Contact::Loaded => false,
            Contact::Forced => self.clearance.is_none() && self.gap.is_none(),
            Contact::Unloaded | Contact::Unknown | Contact::Seated => self.gap.is_none(),
        }
    }

    /// The contact state, also using the measured gap.
    pub fn contact_with_gap(&self) -> Contact {
        match (self.contact, self.gap) {
            (Contact::Unknown, Some(gap)) if gap > 0.0 => Contact::Unloaded,
            (Contact::Unknown, Some(_)) => Contact::Seated,
            (contact, _) => contact,
        }
    }

    /// Whether the force shows where the journal touches the shell.
    fn has_known_contact_point(&self) -> bool {
        matches!(self.contact, Contact::Loaded | Contact::Forced)
    }

    /// The vector from the journal's position to its rest position at the bottom of this shell.
    fn shift(&self, force: Vector2<f64>, clearance: Option<f64>) -> Vector2<f64> {
        let up = Vector2::y();
        match clearance.filter(|_| self.has_known_contact_point()) {
            Some(clearance) => -clearance * (force.try_normalize(0.0).unwrap_or(-up) + up),
            None => -self.gap.unwrap_or(0.0) * up,
        }
    }
}

pub fn pair(values: &DVector<f64>, index: usize) -> Vector2<f64> {
    Vector2::new(values[2 * index], values[2 * index + 1])
}

pub struct Seating {
    /// The bearings that are present.
    pub supports: Vec<Support>,
    /// The two reference bearings, from which offsets are measured.
    pub held: [usize; 2],
}

impl Seating {
    pub fn new(engine: &Engine, options: &Options, fit: &Fit) -> Self {
        let forces = &fit.best.forces;
        let uncertainties = fit.uncertainty(|line| line.forces.clone());
        let mean_load = -forces.iter().skip(1).step_by(2).sum::<f64>() / (forces.len() / 2) as f64;
        let journals = engine.layout().journals;
        let shell = |index| engine.lubrication.shells.iter().find(|shell| shell.housing == Housing::Main(index));
        let support = |(at, index): (usize, usize)| {
            let beyond = engine.outboard.filter(|_| index == journals.len()).map_or(0.0, |outboard| outboard.distance);
            let measured = options.gaps.iter().find(|(bearing, _)| *bearing == index).map(|&(_, gap)| gap);
            Support {
                x: journals[index.min(journals.len() - 1)] + beyond,
                contact: contact(pair(forces, at), pair(&uncertainties, at), mean_load),
                gap: measured.or(options.seated.then_some(0.0)),
                clearance: shell(index).map(|shell| shell.clearance / 2.0),
                diameter: engine.throws[index.min(engine.throws.len() - 1)].journal_diameter,
                index,
            }
        };
        let supports: Vec<Support> = engine.present_supports().enumerate().map(support).collect();
        let chosen = options.held.and_then(|held| {
            let [front, rear] = held.map(|index| supports.iter().position(|support| support.index == index));
            Some([front?, rear?])
        });
        Self { held: chosen.unwrap_or_else(|| reference_bearings(&supports, journals.len())), supports }
    }

    /// The y and z of each bearing, measured from the line through the two reference bearings.
    pub fn offsets(&self, line: &Line) -> DVector<f64> {
        // If every clearance is known, an offset refers to the shell's centre, as in the oil film model.
        let are_known = self.supports.iter().all(|support| support.clearance.is_some());
        let place = |(at, support): (usize, &Support)| {
            let to_centre = support.clearance.filter(|_| are_known).unwrap_or(0.0) * Vector2::y();
            pair(&line.seats, at) + support.shift(pair(&line.forces, at), support.clearance) + to_centre
        };
        let places: Vec<_> = self.supports.iter().enumerate().map(place).collect();
        let [front, rear] = self.held.map(|at| places[at]);
        let offset =
            |(place, share): (&Vector2<f64>, f64)| <[f64; 2]>::from(place - front * (1.0 - share) - rear * share);
        DVector::from_iterator(2 * places.len(), places.iter().zip(self.shares()).flat_map(offset))
    }

    /// The uncertainty of the offsets. A shell with an unknown contact point may be off sideways by its clearance.
    pub fn uncertainty(&self, fit: &Fit) -> DVector<f64> {
        let mut uncertainty = fit.uncertainty(|line| self.offsets(line));
        let loose = |at: usize| {
            self.supports[at].clearance.filter(|_| !self.supports[at].has_known_contact_point()).unwrap_or(0.0)
        };
        let [front, rear] = self.held.map(loose);
        for (at, share) in self.shares().enumerate().filter(|(at, _)| !self.held.contains(at)) {
            uncertainty[2 * at] += loose(at) + front * (1.0 - share).abs() + rear * share.abs();
        }
        uncertainty
    }

    /// Each bearing's axial position, from 0 at the front reference bearing to 1 at the rear one.
    fn shares(&self) -> impl Iterator<Item = f64> {
        let [front, rear] = self.held.map(|at| self.supports[at].x);
        self.supports.iter().map(move |support| (support.x - front) / (rear - front))
    }

    /// The clearance circle of each journal. An unloaded journal with no measured gap is assumed to be centred.
    pub fn plays(&self, line: &Line) -> Vec<Play> {
        let play = |(at, support): (usize, &Support)| {
            let radius = support.clearance.unwrap_or(USUAL_CLEARANCE * support.diameter);
            let seat = pair(&line.seats, at);
            let force = pair(&line.forces, at);
            let hangs = support.contact == Contact::Unloaded && support.gap.is_none();
            Play {
                centre: if hangs { seat } else { seat + support.shift(force, Some(radius)) + radius * Vector2::y() },
                radius,
            }
        };
        // A gap wider than the clearance means a worn lower shell. The cap is still in its original position.
        let worn = |(play, support): (Play, &Support)| {
            let wear =
                (support.gap.unwrap_or(0.0) - play.radius).max(0.0) * f64::from(!support.has_known_contact_point());
            Play { centre: play.centre + wear * Vector2::y(), radius: play.radius + wear }
        };
        self.supports.iter().enumerate().map(play).zip(&self.supports).map(worn).collect()
    }
}

/// Classifies the contact from the force on a bearing, [y, z], and its uncertainty.
fn contact(force: Vector2<f64>, uncertainty: Vector2<f64>, mean_load: f64) -> Contact {
    let load = -force.y;
    let is_pushed_aside = force.x.abs() > SIGNIFICANT * uncertainty.x;
    if load > SIGNIFICANT * uncertainty.y || is_pushed_aside && load > uncertainty.y {
        Contact::Loaded
    } else if load < -SIGNIFICANT * uncertainty.y || is_pushed_aside {
        Contact::Forced
    } else if load < uncertainty.y.min(mean_load - uncertainty.y) {
        Contact::Unloaded
    } else {
        Contact::Unknown
    }
}

/// The two main bearings farthest apart whose positions are well known.
fn reference_bearings(supports: &[Support], mains: usize) -> [usize; 2] {
    let outermost = |is_usable: &dyn Fn(&Support) -> bool| {
        let mut fit = (0..supports.len()).filter(|&at| supports[at].index < mains && is_usable(&supports[at]));
        Some([fit.next()?, fit.next_back()?])
    };
    let span = |[front, rear]: [usize; 2]| supports[rear].x - supports[front].x;
    let ends = outermost(&|_| true).unwrap_or([0, supports.len() - 1]);
    // Two reference bearings close together would magnify errors at the shaft's ends.
    outermost(&|support| !support.may_lie_lower()).filter(|&held| span(held) >= span(ends) / 2.0).unwrap_or(ends)
}

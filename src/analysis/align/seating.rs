//! From the journals' line to the bearings' offsets: where must each shell be, to touch its journal so?

use nalgebra::{DVector, Vector2};

use super::Options;
use super::contact::Play;
use super::fit::{Fit, Line};
use crate::choices;
use crate::engine::{Engine, Housing};

/// A force is surely there at this many times its uncertainty, which is three standard deviations.
const SURE: f64 = 1.5;
/// The radial clearance over the diameter, for the journals' rocking where the file has none.
const USUAL_PLAY: f64 = 5e-4;

choices! {
    Contact {
        Loaded = "loaded",
        /// Its load cannot be told from none, and can from the mean of all.
        Unloaded = "unloaded",
        /// It can be told from neither.
        Unknown = "unknown",
        /// The same, but a feeler gauge finds no gap.
        Seated = "seated",
        /// The journal presses on its cap, or on its shell's side.
        Forced = "forced",
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Support {
    /// Among the engine's.
    pub index: usize,
    /// From the first journal.
    pub x: f64,
    /// By the deflections alone.
    pub contact: Contact,
    /// Under the journal, by feeler gauge.
    pub gap: Option<f64>,
    /// Radial.
    pub clearance: Option<f64>,
    diameter: f64,
}

impl Support {
    /// Whether the journal may hang clear, or touch the cap, by an amount that nothing shows.
    pub fn may_lie_lower(&self) -> bool {
        match self.contact {
            Contact::Loaded => false,
            Contact::Forced => self.clearance.is_none() && self.gap.is_none(),
            Contact::Unloaded | Contact::Unknown | Contact::Seated => self.gap.is_none(),
        }
    }

    /// With what the feeler gauge adds.
    pub fn contact_as_felt(&self) -> Contact {
        match (self.contact, self.gap) {
            (Contact::Unknown, Some(gap)) if gap > 0.0 => Contact::Unloaded,
            (Contact::Unknown, Some(_)) => Contact::Seated,
            (contact, _) => contact,
        }
    }

    /// Whether the force shows where round the shell the journal touches.
    fn shows_its_touch(&self) -> bool {
        matches!(self.contact, Contact::Loaded | Contact::Forced)
    }

    /// From the seat to where a journal would lie at rest in this shell.
    fn shift(&self, force: Vector2<f64>, clearance: Option<f64>) -> Vector2<f64> {
        let up = Vector2::y();
        match clearance.filter(|_| self.shows_its_touch()) {
            Some(clearance) => -clearance * (force.try_normalize(0.0).unwrap_or(-up) + up),
            None => -self.gap.unwrap_or(0.0) * up,
        }
    }
}

pub fn pair(values: &DVector<f64>, index: usize) -> Vector2<f64> {
    Vector2::new(values[2 * index], values[2 * index + 1])
}

pub struct Seating {
    /// Those that are there.
    pub supports: Vec<Support>,
    /// The two of them that offsets are measured from.
    pub held: [usize; 2],
}

impl Seating {
    pub fn new(engine: &Engine, options: &Options, fit: &Fit) -> Self {
        let (forces, doubts) = (&fit.best.forces, fit.uncertainty(|line| line.forces.clone()));
        let mean_load = -forces.iter().skip(1).step_by(2).sum::<f64>() / (forces.len() / 2) as f64;
        let journals = engine.layout().journals;
        let shell = |index| engine.lubrication.shells.iter().find(|shell| shell.housing == Housing::Main(index));
        let support = |(at, index): (usize, usize)| {
            let beyond = engine.outboard.filter(|_| index == journals.len()).map_or(0.0, |outboard| outboard.distance);
            let measured = options.gaps.iter().find(|(bearing, _)| *bearing == index).map(|&(_, gap)| gap);
            Support {
                x: journals[index.min(journals.len() - 1)] + beyond,
                contact: contact(pair(forces, at), pair(&doubts, at), mean_load),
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
        Self { held: chosen.unwrap_or_else(|| outermost_sure(&supports, journals.len())), supports }
    }

    /// The y and z of each bearing, from the line through the two that are held.
    pub fn offsets(&self, line: &Line) -> DVector<f64> {
        // Where every clearance is known, an offset is that of the shell's centre, as the films take it.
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

    /// Of those offsets. A shell whose touch does not show may lie to either side by its clearance.
    pub fn uncertainty(&self, fit: &Fit) -> DVector<f64> {
        let mut uncertainty = fit.uncertainty(|line| self.offsets(line));
        let loose =
            |at: usize| self.supports[at].clearance.filter(|_| !self.supports[at].shows_its_touch()).unwrap_or(0.0);
        let [front, rear] = self.held.map(loose);
        for (at, share) in self.shares().enumerate().filter(|(at, _)| !self.held.contains(at)) {
            uncertainty[2 * at] += loose(at) + front * (1.0 - share).abs() + rear * share.abs();
        }
        uncertainty
    }

    /// How far along each bearing is, from 0 at the one held bearing to 1 at the other.
    fn shares(&self) -> impl Iterator<Item = f64> {
        let [front, rear] = self.held.map(|at| self.supports[at].x);
        self.supports.iter().map(move |support| (support.x - front) / (rear - front))
    }

    /// The room that each journal has. An unloaded one with no measured gap is taken to hang centred.
    pub fn plays(&self, line: &Line) -> Vec<Play> {
        let play = |(at, support): (usize, &Support)| {
            let radius = support.clearance.unwrap_or(USUAL_PLAY * support.diameter);
            let (seat, force) = (pair(&line.seats, at), pair(&line.forces, at));
            let hangs = support.contact == Contact::Unloaded && support.gap.is_none();
            Play {
                centre: if hangs { seat } else { seat + support.shift(force, Some(radius)) + radius * Vector2::y() },
                radius,
            }
        };
        // A gap wider than the clearance is a worn shell, whose cap has not come down with it.
        let worn = |(play, support): (Play, &Support)| {
            let wear = (support.gap.unwrap_or(0.0) - play.radius).max(0.0) * f64::from(!support.shows_its_touch());
            Play { centre: play.centre + wear * Vector2::y(), radius: play.radius + wear }
        };
        self.supports.iter().enumerate().map(play).zip(&self.supports).map(worn).collect()
    }
}

/// From the force on a bearing, [y, z], and its uncertainty.
fn contact(force: Vector2<f64>, doubt: Vector2<f64>, mean_load: f64) -> Contact {
    let (load, is_pushed_aside) = (-force.y, force.x.abs() > SURE * doubt.x);
    if load > SURE * doubt.y || is_pushed_aside && load > doubt.y {
        Contact::Loaded
    } else if load < -SURE * doubt.y || is_pushed_aside {
        Contact::Forced
    } else if load < doubt.y.min(mean_load - doubt.y) {
        Contact::Unloaded
    } else {
        Contact::Unknown
    }
}

/// The main bearings farthest apart whose places are known best.
fn outermost_sure(supports: &[Support], mains: usize) -> [usize; 2] {
    let outermost = |is_fit: &dyn Fn(&Support) -> bool| {
        let mut fit = (0..supports.len()).filter(|&at| supports[at].index < mains && is_fit(&supports[at]));
        Some([fit.next()?, fit.next_back()?])
    };
    let span = |[front, rear]: [usize; 2]| supports[rear].x - supports[front].x;
    let ends = outermost(&|_| true).unwrap_or([0, supports.len() - 1]);
    // Two bearings close together would swing the line far at the shaft's ends.
    outermost(&|support| !support.may_lie_lower()).filter(|&held| span(held) >= span(ends) / 2.0).unwrap_or(ends)
}

//! What a simulation remembers of the stresses it has seen.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Inputs, Model, Signals, sound};
use crate::engine::wrap;
use crate::fatigue::{Damage, DamageRecord, Envelope, Range};
use crate::stress::studs;

/// Steps above this many degrees can miss more than about 1 % of the firing peak.
const COARSE_STEP: f64 = 5.0;

/// Something that the user should hear of, once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notice {
    CoarseStep { angle: f64 },
    JointOpens { bearing: usize },
    NoSpeed,
}

impl Notice {
    fn bit(self) -> u8 {
        match self {
            Self::CoarseStep { .. } => 1,
            Self::JointOpens { .. } => 2,
            Self::NoSpeed => 4,
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::CoarseStep { angle } => write!(
                f,
                "a step of {:.1} deg of crank angle is too coarse to catch the firing peak, so utilisation and damage \
                 may be too low; use steps of 1 deg or less, and give crank_angle in radians",
                angle.to_degrees()
            ),
            Self::JointOpens { bearing } => write!(
                f,
                "the joint of bearing {}'s cap would open, and its studs then carry more than is shown; raise the preload",
                bearing + 1
            ),
            Self::NoSpeed => write!(
                f,
                "the shaft turned a whole cycle with `speed` at zero, so no inertia or centrifugal force was added; connect it"
            ),
        }
    }
}

/// Counts working cycles from samples of a crank angle that may wrap.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Odometer {
    last_angle: Option<f64>,
    /// The angle turned since the present cycle began; negative astern.
    pub travel: f64,
    pub cycles: u32,
}

impl Odometer {
    /// Takes the next sample, and returns the angle turned since the last. That is the shortest
    /// way round, unless the plain difference agrees with the `expected` speed × time.
    pub fn advance(&mut self, angle: f64, expected: f64, cycle: f64) -> f64 {
        let change = angle - self.last_angle.replace(angle).unwrap_or(angle);
        let turned = if (change - expected).abs() < 0.01 * expected.abs() { change } else { wrap(change) };
        self.travel += turned;
        if self.travel.abs() + 1e-6 >= cycle {
            let whole = ((self.travel.abs() + 1e-6) / cycle).floor();
            self.travel -= (whole * cycle).copysign(self.travel);
            self.cycles = self.cycles.saturating_add(whole as u32);
        }
        turned
    }

    pub fn has_started(&self) -> bool {
        self.last_angle.is_some()
    }
}

/// The extremes over one working cycle, or the part of it seen so far.
#[derive(Clone, Debug)]
pub struct Window {
    pub locations: Vec<Envelope>,
    pub studs: Vec<Range>,
}

impl Window {
    fn new(model: &Model) -> Self {
        Self { locations: model.envelopes(), studs: vec![Range::EMPTY; model.studs()] }
    }

    #[inline(always)]
    fn add(&mut self, model: &Model, signals: &Signals) {
        model.widen(&mut self.locations, &signals.stresses);
        self.studs.iter_mut().zip(&signals.studs).for_each(|(range, &stress)| *range = range.with(stress));
    }

    fn ranges(&mut self) -> impl Iterator<Item = &mut Range> {
        let of_locations =
            self.locations.iter_mut().flat_map(|e| [&mut e.sigma, &mut e.tau].into_iter().chain(&mut e.watched));
        of_locations.chain(&mut self.studs)
    }

    fn save(&self) -> Vec<[f64; 2]> {
        self.clone().ranges().map(|range| [range.min, range.max]).collect()
    }

    /// A window that is not `in_use` stays empty.
    fn load(&mut self, saved: &[[f64; 2]], in_use: bool) -> Option<()> {
        (self.ranges().count() == saved.len()).then_some(())?;
        for (range, &[min, max]) in self.ranges().zip(saved).filter(|_| in_use) {
            *range = (sound(&min) && sound(&max) && min <= max).then_some(Range { min, max })?;
        }
        Some(())
    }
}

#[derive(Clone, Debug)]
pub struct History {
    pub odometer: Odometer,
    open: Window,
    closed: Window,
    counter: Damage,
    /// At each location, as of the last [`Self::update_damage`].
    pub damage: Vec<f64>,
    pub worst_damage: f64,
    has_had_speed: bool,
    /// One bit for each kind of [`Notice`] already given.
    noticed: u8,
}

#[derive(Serialize, Deserialize)]
pub struct HistoryRecord {
    odometer: Odometer,
    open: Vec<[f64; 2]>,
    closed: Vec<[f64; 2]>,
    counter: Vec<DamageRecord>,
    damage: Vec<f64>,
    has_had_speed: bool,
    noticed: u8,
}

impl History {
    pub fn new(model: &Model) -> Self {
        Self {
            odometer: Odometer::default(),
            open: Window::new(model),
            closed: Window::new(model),
            counter: Damage::new(&model.engine.material, &model.assessments),
            damage: vec![0.0; model.locations.len()],
            worst_damage: 0.0,
            has_had_speed: false,
            noticed: 0,
        }
    }

    /// Takes one instant. The sample that completes a cycle is the first of the next.
    #[inline(always)]
    pub fn record(&mut self, model: &Model, signals: &Signals, step: f64, notify: &mut impl FnMut(Notice)) {
        if self.odometer.has_started() {
            self.counter.add(&model.assessments, &signals.stresses);
        } else {
            self.counter.start(&model.assessments, &signals.stresses);
        }
        let cycles = self.odometer.cycles;
        let turned = self.odometer.advance(signals.crank_angle, signals.speed * step, model.engine.drive.cycle());
        if self.odometer.cycles > cycles {
            std::mem::swap(&mut self.open, &mut self.closed);
            self.open.locations.iter_mut().for_each(Envelope::clear);
            self.open.studs.fill(Range::EMPTY);
            self.update_damage(model);
        }
        self.open.add(model, signals);
        self.watch(model, signals, turned.abs(), step, notify);
    }

    fn watch(&mut self, model: &Model, signals: &Signals, turned: f64, step: f64, notify: &mut impl FnMut(Notice)) {
        // Whole turns between samples of a wrapped angle show only in the speed.
        let by_speed = (signals.speed * step).abs();
        let angle = if by_speed > std::f64::consts::PI { by_speed } else { turned };
        self.has_had_speed |= signals.speed != 0.0 || model.interface.inputs == Inputs::Sections;
        let opens = |joint| signals.studs.iter().position(|&stress| studs::joint_opens(joint, stress));
        let notices = [
            (angle > COARSE_STEP.to_radians() + 1e-6).then_some(Notice::CoarseStep { angle }),
            model.engine.studs.as_ref().and_then(opens).map(|bearing| Notice::JointOpens { bearing }),
            (self.odometer.cycles > 0 && !self.has_had_speed).then_some(Notice::NoSpeed),
        ];
        for notice in notices.into_iter().flatten() {
            if self.noticed & notice.bit() == 0 {
                self.noticed |= notice.bit();
                notify(notice);
            }
        }
    }

    pub fn update_damage(&mut self, model: &Model) {
        for (location, assessment) in model.assessments.iter().enumerate() {
            self.damage[location] = self.counter.total(location, assessment);
        }
        self.worst_damage = highest(&self.damage);
    }

    /// The last complete cycle; until there is one, what has been seen.
    pub fn window(&self) -> Option<&Window> {
        self.odometer.has_started().then_some(if self.odometer.cycles > 0 { &self.closed } else { &self.open })
    }

    pub fn save(&self) -> HistoryRecord {
        HistoryRecord {
            odometer: self.odometer,
            open: self.open.save(),
            closed: self.closed.save(),
            counter: self.counter.save(),
            damage: self.damage.clone(),
            has_had_speed: self.has_had_speed,
            noticed: self.noticed,
        }
    }

    /// `None` if the record does not fit the model.
    pub fn load(model: &Model, record: HistoryRecord) -> Option<Self> {
        let HistoryRecord { odometer, open, closed, counter, damage, has_had_speed, noticed } = record;
        let angles_fit = odometer
            .last_angle
            .map_or(odometer.cycles == 0 && odometer.travel == 0.0, |angle| sound(&angle) && sound(&odometer.travel));
        let damage_fits = damage.len() == model.locations.len() && damage.iter().all(|damage| damage.is_finite());
        let mut history = (angles_fit && damage_fits).then(|| Self {
            odometer,
            worst_damage: highest(&damage),
            damage,
            has_had_speed,
            noticed,
            ..Self::new(model)
        })?;
        history.open.load(&open, odometer.has_started())?;
        history.closed.load(&closed, odometer.cycles > 0)?;
        history.counter.load(&model.assessments, &counter, sound)?;
        Some(history)
    }
}

fn highest(damage: &[f64]) -> f64 {
    damage.iter().copied().fold(0.0, f64::max)
}

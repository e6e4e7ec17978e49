//! Checks of the torques and section loads that a host supplies.

use serde::{Deserialize, Serialize};

use super::notice::{IndexSet, Notice};
use crate::simulation::{interface::Inputs, model::Model, signals::Signals};
use crate::structure::Section;

/// The lowest plausible RMS of the given torques, as a share of a rigid shaft's.
const FAINT_TORQUE: f64 = 0.25;
/// How far a throw's moments may be from balance. A rod's force that is spread over the whole pin,
/// as in a solid model, accounts for up to about a third.
const IMBALANCE: f64 = 0.5;

/// Integrals of squares over the crank angle, in one cycle.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ShaftSums {
    /// Each journal's squared torque: as given, and in a rigid shaft.
    journals: Vec<[f64; 2]>,
    /// Each throw's squared imbalance of moments, and their squared size.
    throws: Vec<[f64; 2]>,
}

impl ShaftSums {
    pub fn new(model: &Model) -> Self {
        let throws = model.engine.throws.len();
        Self { journals: vec![[0.0; 2]; throws + 1], throws: vec![[0.0; 2]; throws] }
    }

    pub fn clear(&mut self) {
        self.journals.fill([0.0; 2]);
        self.throws.fill([0.0; 2]);
    }

    /// Adds an instant that represents `angle` of crank angle.
    pub fn add(&mut self, model: &Model, now: &Signals, angle: f64) {
        let mut rigid = 0.0;
        for (index, (sums, torque)) in self.journals.iter_mut().zip(now.torques()).enumerate() {
            *sums = [sums[0] + angle * torque * torque, sums[1] + angle * rigid * rigid];
            let rods = model.layout.pins.get(index).into_iter().flat_map(|pin| &pin.rods);
            rigid += model.engine.drive.crank_radius() * rods.map(|rod| now.rods[rod.cylinder].tangential).sum::<f64>();
        }
        if model.interface.inputs == Inputs::Sections {
            for (index, sums) in self.throws.iter_mut().enumerate() {
                let [lack, size] = imbalance(model, index, now);
                *sums = [sums[0] + angle * lack, sums[1] + angle * size];
            }
        }
    }

    pub fn find_mistakes(&self, model: &Model) -> Option<Notice> {
        // The first journal may have no torque.
        let is_silent = |(index, sums): (usize, &[f64; 2])| index > 0 && sums[0] == 0.0;
        let silent = IndexSet::from_flags(self.journals.iter().enumerate().map(is_silent)).map(Notice::SilentTorque);
        if model.interface.inputs == Inputs::Sections {
            let idle = IndexSet::from_flags(self.throws.iter().map(|&[_, size]| size == 0.0));
            let unbalanced =
                IndexSet::from_flags(self.throws.iter().map(|&[lack, size]| lack > IMBALANCE.powi(2) * size));
            return idle.map(Notice::ConstantLoads).or(silent).or(unbalanced.map(Notice::Unbalanced));
        }
        let [given, rigid] = [0, 1].map(|part| self.journals.iter().map(|sums| sums[part]).sum::<f64>().sqrt());
        silent.or((given < FAINT_TORQUE * rigid).then(|| Notice::FaintTorque { share: given / rigid }))
    }

    pub fn fits(&self, model: &Model) -> bool {
        let throws = model.engine.throws.len();
        let is_sound = self.journals.iter().chain(&self.throws).flatten().all(|sum| (0.0..1e100).contains(sum));
        (self.journals.len(), self.throws.len()) == (throws + 1, throws) && is_sound
    }
}

/// From either web, moment + force × lever gives the pin's moment. With several rods only the mean
/// of the two does. Returns the squares of the difference, and of the larger of its two sides.
fn imbalance(model: &Model, throw: usize, now: &Signals) -> [f64; 2] {
    let pin = &model.layout.pins[throw];
    let lever = model.engine.throws[throw].web_distance() - pin.rod_spacing() / 2.0;
    let load = |section| now.loads[now.rows.section(throw, section)];
    let by_moments = [Section::FrontMoment, Section::RearMoment].map(|web| load(Section::PinRadial) - load(web));
    let by_forces = [Section::FrontForce, Section::RearForce].map(|web| load(web) * lever);
    let square =
        |[front, rear]: [f64; 2]| if pin.rods.len() > 1 { (front + rear).powi(2) } else { front * front + rear * rear };
    [square([by_moments[0] - by_forces[0], by_moments[1] - by_forces[1]]), square(by_moments).max(square(by_forces))]
}

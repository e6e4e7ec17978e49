//! A [`ModalState`] as users keep it. The layout is a released format.

use nalgebra::Complex;
use serde::{Deserialize, Serialize};

use super::{ModalState, Stage};
use crate::torsion::CycleMean;
use crate::vibration::reduced::ModalModel;

/// Modes whose frequencies differ by less than this share are the same.
const SAME: f64 = 1e-6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ModalRecord {
    stage: Stage,
    angle: f64,
    heard: f64,
    mean: CycleMean,
    first: Vec<f64>,
    /// The inputs and the ports' forces.
    factors: Vec<f64>,
    /// Each mode's frequency, and the two parts of its z.
    modes: Vec<[f64; 3]>,
}

impl ModalModel {
    pub fn save(&self, quiver: &ModalState) -> ModalRecord {
        let modes = self.oscillators.iter().zip(&quiver.coordinates);
        ModalRecord {
            stage: quiver.stage,
            angle: quiver.angle,
            heard: quiver.heard,
            mean: quiver.mean.clone(),
            first: quiver.first.clone(),
            factors: quiver.factors[..self.slots.ports.end].to_vec(),
            modes: modes.map(|(mode, (z, _))| [mode.frequency, z.re, z.im]).collect(),
        }
    }

    /// `None` if no simulation could have made the record. After one of other modes, as another mesh
    /// or release may give, the vibration starts as a new host's would.
    pub fn load(&self, record: ModalRecord) -> Option<ModalState> {
        let ModalRecord { stage, angle, heard, mean, first, factors, modes } = record;
        let sound = |value: f64| value.abs() < 1e100;
        let numbers = [&first[..], &factors, modes.as_flattened(), &[angle, heard]].concat();
        (mean.is_sound(sound) && heard >= 0.0 && numbers.into_iter().all(sound)).then_some(())?;

        let lengths = [self.slots.load, self.slots.ports.end, self.oscillators.len()];
        let mut pairs = self.oscillators.iter().zip(&modes);
        let are_same = pairs.all(|(own, saved)| (own.frequency - saved[0]).abs() <= SAME * own.frequency);
        if !are_same || [first.len(), factors.len(), modes.len()] != lengths {
            return Some(self.start());
        }
        let coordinates = modes.iter().map(|&[_, re, im]| (Complex::new(re, im), 0.0)).collect();
        let mut quiver = ModalState { stage, angle, heard, mean, first, coordinates, ..self.start() };
        quiver.factors[..factors.len()].copy_from_slice(&factors);
        quiver.stepper.resume(self, &mut quiver.factors, &mut quiver.coordinates);
        Some(quiver)
    }
}

//! The effect of vibration in a run's worst cycle, compared with the same loads on a quasi-static shaft.

use serde::Serialize;

use super::recording::Recording;
use crate::engine::{Engine, Vibration};
use crate::fatigue::Range;
use crate::simulation::{Inputs, Interface, Model, Signal};
use crate::structure::Sensor;

#[derive(Serialize)]
pub struct VibrationSummary {
    /// The critical location's utilisation on the quasi-static shaft, and the share that is due to vibration.
    pub quasi_static_utilisation: f64,
    pub share: f64,
    /// The largest torque amplitude of any journal, with the vibration and without.
    #[serde(skip)]
    pub alternating_torques: [f64; 2],
    #[serde(flatten)]
    pub movement: Option<MovementSummary>,
}

/// The motion of a coupled shaft. The tilt is the largest value, and the others are amplitudes.
#[derive(Serialize)]
pub struct MovementSummary {
    pub nose_twist: f64,
    pub nose_axial: f64,
    pub flywheel_tilt: f64,
    pub thrust_force: f64,
}

impl VibrationSummary {
    /// Returns `None` if the shaft does not vibrate, or if the rods' forces are not known.
    pub fn new(model: &Model, recording: &Recording, critical: usize, utilisation: f64) -> Option<Self> {
        (model.vibrates() && model.interface.inputs != Inputs::Sections).then_some(())?;
        let engine = Engine { vibration: Vibration::None, ..model.engine.clone() };
        let quasi_static = Model::new(engine, Interface::new(Inputs::Forces, false)).ok()?;
        let mut envelopes = quasi_static.envelopes();
        let mut torques = vec![Range::EMPTY; model.engine.bearings.len()];
        recording.replay(&quasi_static, |now| {
            quasi_static.widen_all(&mut envelopes, now);
            torques.iter_mut().zip(now.torques()).for_each(|(range, &torque)| *range = range.with(torque));
        });
        let quasi_static_utilisation = quasi_static.utilisations(&envelopes)[critical];

        let range = |signal| Range::of(recording.series(signal));
        let vibrating = (0..torques.len()).map(|k| range(Signal::Torque(k)).amplitude()).fold(0.0, f64::max);
        let amplitude = |sensor| range(Signal::Sensor(sensor)).amplitude();
        Some(Self {
            quasi_static_utilisation,
            share: 1.0 - quasi_static_utilisation / utilisation.max(f64::MIN_POSITIVE),
            alternating_torques: [vibrating, torques.into_iter().map(Range::amplitude).fold(0.0, f64::max)],
            movement: model.engine.is_coupled().then(|| MovementSummary {
                nose_twist: amplitude(Sensor::NoseTwist),
                nose_axial: amplitude(Sensor::NoseAxial),
                flywheel_tilt: range(Signal::Tilt).max,
                thrust_force: amplitude(Sensor::Thrust),
            }),
        })
    }
}

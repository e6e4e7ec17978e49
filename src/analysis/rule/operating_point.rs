//! The load points at which the rule is applied, with their pressures and power.

use serde::Serialize;

use crate::engine::{Engine, Fault};
use crate::simulation::Model;

/// The number of samples in a working cycle. They are at most half a degree apart.
const SAMPLES: u32 = 1440;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct OperatingPoint {
    pub speed: f64,
    /// The highest absolute pressure of any cylinder.
    pub peak_pressure: f64,
    /// The indicated mean effective pressure, as the mean of the cylinders.
    pub mean_pressure: f64,
    pub indicated_power: f64,
}

impl OperatingPoint {
    pub fn new(model: &Model, speed: f64) -> Self {
        let Engine { drive, operation, .. } = &model.engine;
        let step = drive.cycle() / f64::from(SAMPLES);
        let mut peak_pressure = 0.0_f64;
        let mut work = 0.0;
        for (index, cylinder) in drive.cylinders.iter().enumerate() {
            for angle in (0..SAMPLES).map(|sample| f64::from(sample) * step) {
                let pressure = operation.pressure(index, angle, speed.abs());
                let gas_force = model.crank.force(index, (angle + cylinder.firing_angle).sin_cos(), 0.0, pressure);
                peak_pressure = peak_pressure.max(pressure);
                work += gas_force.tangential * drive.crank_radius() * step;
            }
        }
        let swept_volume = drive.cylinders.len() as f64 * drive.piston_area() * drive.stroke;
        let indicated_power = work * speed.abs() / drive.cycle();
        Self { speed, peak_pressure, mean_pressure: work / swept_volume, indicated_power }
    }
}

/// Returns the operating speed, and then that of every other load point, in the same sense of rotation.
pub fn speeds(engine: &Engine) -> Result<Vec<f64>, Fault> {
    let rated = engine.speed()?;
    let points = match &engine.operation.load_points[..] {
        [_holds_at_every_speed] => &[],
        points => points,
    };
    let others = points.iter().map(|point| point.speed.copysign(rated)).filter(|speed| (speed - rated).abs() > 1e-9);
    Ok([rated].into_iter().chain(others).collect())
}

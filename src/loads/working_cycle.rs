//! A pressure curve computed from peak and mean pressure, for an engine that has no measured one.
//!
//! The model is a single zone of ideal gas that burns by Wiebe's law. The heat release sets the
//! indicated mean pressure, and the timing of the burn sets the peak.

use crate::engine::{Drive, Fault, PressureCurve};

/// The polytropic exponent of compression and expansion.
const EXPONENT: f64 = 1.35;
const POINTS_PER_DEGREE: usize = 2;
/// (start, duration) in degrees, of the earliest, fastest burn and of the latest, slowest one.
const BURNS: [(f64, f64); 2] = [(-20.0, 15.0), (12.0, 110.0)];
/// The cylinder blows down to the charge pressure over these degrees of the expansion stroke.
const BLOWDOWN: (f64, f64) = (130.0, 180.0);

#[derive(Clone, Copy, Debug)]
pub struct WorkingCycle {
    pub peak_pressure: f64,
    /// The indicated mean effective pressure.
    pub mean_pressure: f64,
    pub compression_ratio: f64,
    pub charge_pressure: f64,
}

impl WorkingCycle {
    pub fn curve(&self, drive: &Drive) -> Result<PressureCurve, Fault> {
        let peak = |lateness| self.burn(drive, lateness).peak().0;
        let highest = peak(0.0);
        let lowest = peak(1.0);
        if !(lowest..=highest).contains(&self.peak_pressure) {
            let cause = format!(
                "with this mean pressure, compression ratio and charge pressure, a cycle peaks between {:.1} and {:.1} bar",
                lowest / 1e5,
                highest / 1e5
            );
            return Err(Fault::new("operation.peak_pressure", cause)
                .remedy("correct one of these four values, or give a `pressure_trace`"));
        }
        let mut early = 0.0;
        let mut late = 1.0;
        for _ in 0..40 {
            let middle = (early + late) / 2.0;
            if peak(middle) > self.peak_pressure { early = middle } else { late = middle }
        }
        Ok(self.burn(drive, early))
    }

    /// The cycle whose burn is interpolated between the two [`BURNS`], with `lateness` from 0 to 1.
    fn burn(&self, drive: &Drive, lateness: f64) -> PressureCurve {
        let start = BURNS[0].0 + lateness * (BURNS[1].0 - BURNS[0].0);
        let duration = BURNS[0].1 + lateness * (BURNS[1].1 - BURNS[0].1);
        let burnt = |degrees: f64| 1.0 - (-6.908 * ((degrees - start) / duration).max(0.0).powi(3)).exp();
        let degrees = |index: usize| index as f64 / POINTS_PER_DEGREE as f64 - 180.0;

        // Pressure is linear in the heat: p = unfired + heat × fired, and d(p Vⁿ) ∝ Vⁿ⁻¹ dx.
        let mut released = 0.0;
        let states: Vec<[f64; 3]> = (0..=360 * POINTS_PER_DEGREE)
            .map(|index| {
                let angle = degrees(index);
                let volume = self.volume(drive, degrees(index));
                released += volume.powf(EXPONENT - 1.0) * (burnt(angle) - burnt(degrees(index.saturating_sub(1))));
                let open = ((angle - BLOWDOWN.0) / (BLOWDOWN.1 - BLOWDOWN.0)).clamp(0.0, 1.0);
                let closed = 1.0 - open * open * (3.0 - 2.0 * open);
                let compression = (self.volume(drive, 180.0) / volume).powf(EXPONENT);
                [
                    volume,
                    self.charge_pressure * (1.0 + closed * (compression - 1.0)),
                    closed * released / volume.powf(EXPONENT),
                ]
            })
            .collect();
        let work =
            |part: usize| states.windows(2).map(|s| (s[0][part] + s[1][part]) / 2.0 * (s[1][0] - s[0][0])).sum::<f64>();
        let heat = (self.mean_pressure - work(1)) / work(2);

        let pressure = |index: usize| states.get(index).map_or(self.charge_pressure, |s| s[1] + heat * s[2]);
        let count = 180 * drive.strokes * POINTS_PER_DEGREE;
        PressureCurve::new(drive.cycle(), (0..count).map(|index| (degrees(index).to_radians(), pressure(index))))
    }

    /// The cylinder's volume divided by its swept volume.
    fn volume(&self, drive: &Drive, degrees: f64) -> f64 {
        let ratio = drive.crank_radius() / drive.rod_length;
        let (sin, cos) = degrees.to_radians().sin_cos();
        let travel = 1.0 - cos + (1.0 - (1.0 - (ratio * sin).powi(2)).sqrt()) / ratio;
        1.0 / (self.compression_ratio - 1.0) + travel / 2.0
    }
}

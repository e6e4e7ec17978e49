//! Turns a throw's five gauge readings into its two deflections and their uncertainties.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::DVector;

use crate::input::deflections::{Readings, Sheet};

/// Readings that differ by this many standard deviations are inconsistent.
const INCONSISTENT: f64 = 3.0;
/// The closure error that is allowed for the uncertain angle of the bottom readings, as a fraction of the deflection.
const CLOSURE_TOLERANCE: f64 = 0.07;
/// A closure error below this fraction of the stroke is ignored, even with a very fine gauge.
const LEAST_MISCLOSURE: f64 = 2e-5;

/// The pin's angle from the top at each reading: beside the rod twice, rising, top and falling.
pub fn pin_angles(beside_rod: f64) -> [f64; 5] {
    [PI - beside_rod, PI + beside_rod, -FRAC_PI_2, 0.0, FRAC_PI_2]
}

/// [horizontal, vertical], from the web openings at those angles: −y side minus +y side, and top minus bottom.
pub fn deflections<T>([first, second, rising, top, falling]: [T; 5]) -> [T; 2]
where
    T: std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
{
    [falling - rising, top - (first + second) * 0.5]
}

#[derive(Clone, Copy, Debug)]
pub struct Deflection {
    pub horizontal: f64,
    pub vertical: f64,
    /// Top plus bottom, minus the two sides.
    pub closure: f64,
    /// The inconsistency of the readings, if it is larger than the gauge's error explains.
    pub misclosure: Option<f64>,
}

pub struct Measured {
    pub throws: Vec<Deflection>,
    /// The standard deviation of one reading.
    pub scatter: f64,
}

impl Measured {
    pub fn new(sheet: &Sheet, beside_rod: f64, stroke: f64) -> Self {
        // A reading's error has a triangular distribution, with a limit of one division.
        let by_resolution = sheet.resolution / 6_f64.sqrt();
        let noise = (INCONSISTENT * 3.5_f64.sqrt() * by_resolution).max(LEAST_MISCLOSURE * stroke);
        let throws: Vec<_> = sheet.throws.iter().map(|readings| Deflection::new(readings, beside_rod, noise)).collect();
        let consistent = || throws.iter().filter(|throw| throw.misclosure.is_none());
        let squares: f64 = consistent().map(|throw| throw.unexplained_closure(beside_rod).powi(2)).sum();
        let by_closures = (squares / 3.5 / consistent().count().max(1) as f64).sqrt();
        Self { scatter: by_resolution.max(by_closures), throws }
    }

    /// [horizontal, vertical] of each throw in turn.
    pub fn values(&self) -> DVector<f64> {
        self.each(|throw| [throw.horizontal, throw.vertical])
    }

    /// The standard deviations of the values. A closure error may belong to either deflection.
    pub fn deviations(&self) -> DVector<f64> {
        let per_throw = |throw: &Deflection| {
            [2.0_f64, 1.5].map(|readings| (readings.sqrt() * self.scatter).hypot(throw.misclosure.unwrap_or(0.0) / 2.0))
        };
        self.each(per_throw)
    }

    fn each(&self, pair: impl Fn(&Deflection) -> [f64; 2]) -> DVector<f64> {
        DVector::from_iterator(2 * self.throws.len(), self.throws.iter().flat_map(pair))
    }
}

impl Deflection {
    fn new(&Readings { bottom: [first, last], rising, top, falling }: &Readings, beside_rod: f64, noise: f64) -> Self {
        let [horizontal, vertical] = deflections([first, last, rising, top, falling]);
        let closure = top + (first + last) / 2.0 - rising - falling;
        let throw = Self { horizontal, vertical, closure, misclosure: None };
        // The two bottom readings differ by part of the horizontal deflection. Any more means that the gauge moved.
        let drift = (last - first).abs() - horizontal.abs() * beside_rod.sin();
        let error = throw.unexplained_closure(beside_rod).abs().max(drift);
        Self { misclosure: (error > noise + CLOSURE_TOLERANCE * horizontal.hypot(vertical)).then_some(error), ..throw }
    }

    /// The closure error that geometry does not explain. The opening is a sine of the pin's angle, so bottom
    /// readings taken β from the true bottom add tan²(β/2) of the vertical deflection to the closure.
    fn unexplained_closure(&self, beside_rod: f64) -> f64 {
        self.closure - self.vertical * (beside_rod / 2.0).tan().powi(2)
    }
}

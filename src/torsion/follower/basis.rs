//! The system in the coordinates of its damped modes, where a step of any length is a few products.

use nalgebra::{Complex, DMatrix};

use super::Coordinate;
use crate::engine::Fault;
use crate::torsion::eigen::Eigen;
use crate::torsion::modes::unsolved;
use crate::torsion::{System, Transient};

/// Each band of speed is this many times as fast as the one before, so that a propeller's damping
/// is never more than 1.25 % out.
const BAND_RATIO: f64 = 1.025;
/// The bands by their powers of that ratio, which reach from 0.15 to 1.3 times the rated speed.
const BANDS: std::ops::RangeInclusive<i32> = -76..=11;
/// Eigenvalues nearer than this to the real axis, for their size, are not taken as a conjugate pair.
const NEARLY_REAL: f64 = 1e-4;

#[derive(Debug)]
pub struct Basis {
    /// Of its band.
    pub lowest_speed: f64,
    /// One of each conjugate pair, and every real one but that of free rotation, which strains nothing.
    pub modes: Vec<ComplexMode>,
}

/// A coordinate that obeys z' = λ z + g. It adds the real parts of z times `torques` and `shape`.
#[derive(Debug)]
pub struct ComplexMode {
    /// λ
    pub rate: Complex<f64>,
    /// The g of a unit of each input.
    gains: Vec<Complex<f64>>,
    /// Of each journal.
    torques: Vec<Complex<f64>>,
    /// Each spring's torque, then each body's speed.
    shape: Vec<Complex<f64>>,
    /// The z of a unit of each of those.
    projection: Vec<Complex<f64>>,
}

#[inline]
fn dot(weights: &[Complex<f64>], values: &[f64]) -> Complex<f64> {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}

#[inline]
fn add_real_parts(z: Complex<f64>, weights: &[Complex<f64>], sums: &mut [f64]) {
    sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight.re * z.re - weight.im * z.im);
}

impl ComplexMode {
    #[inline]
    pub fn forcing(&self, inputs: &[f64]) -> Complex<f64> {
        dot(&self.gains, inputs)
    }

    /// Of some inputs alone, which begin with number `first`.
    pub fn forcing_from(&self, first: usize, inputs: &[f64]) -> Complex<f64> {
        dot(&self.gains[first..], inputs)
    }

    pub fn at_rest_under(&self, forcing: Complex<f64>) -> Complex<f64> {
        -forcing / self.rate
    }

    #[inline]
    pub fn add_torques(&self, z: Complex<f64>, journal_torques: &mut [f64]) {
        add_real_parts(z, &self.torques, journal_torques);
    }
}

impl Basis {
    /// One for all speeds, unless a propeller's damping changes with them.
    pub fn over_speed(system: &System) -> Result<Vec<Self>, Fault> {
        let is_damped = |&rated: &f64| system.propellers.iter().any(|propeller| propeller.damping(rated) > 0.0);
        let speeds = match system.torsion.rated_speed.filter(is_damped) {
            Some(rated) => BANDS.map(|power| rated * BAND_RATIO.powi(power)).collect(),
            None => vec![0.0],
        };
        // A mode at exactly critical damping has one eigenvector too few. A trace more restores it.
        let basis = |speed| [0.0, 1e-6].into_iter().find_map(|trace| Self::new(system, speed, trace));
        speeds.into_iter().map(|speed| basis(speed).ok_or_else(unsolved)).collect()
    }

    /// `None` if the modes do not span the state.
    fn new(system: &System, speed: f64, added_damping: f64) -> Option<Self> {
        let Transient { scales, matrix, input, output } = Transient::new(system, speed);
        let eigen = Eigen::new(&(&matrix + matrix.symmetric_part() * added_damping))?;
        let inverse = eigen.vectors.clone().try_inverse()?;
        if !inverse.iter().all(|entry| entry.l1_norm() < 1e6) {
            return None;
        }
        let gains = &inverse * (input * body_torques(system)).map(Complex::from);
        let torques = output.map(Complex::from) * &eigen.vectors;

        let mode = |(index, rate): (usize, &Complex<f64>)| {
            let is_paired = rate.im.abs() > NEARLY_REAL * rate.norm() + eigen.noise;
            let count = if is_paired { 2.0 } else { 1.0 };
            (rate.norm() > eigen.noise && !(is_paired && rate.im < 0.0)).then(|| ComplexMode {
                // Rounding must not let it grow.
                rate: Complex::new(rate.re.min(-1e-10 * rate.norm()), rate.im),
                gains: gains.row(index).iter().copied().collect(),
                torques: torques.column(index).iter().map(|torque| torque * count).collect(),
                shape: eigen.vectors.column(index).iter().zip(&scales).map(|(v, scale)| v * scale * count).collect(),
                projection: inverse.row(index).iter().zip(&scales).map(|(w, scale)| w / scale).collect(),
            })
        };
        let modes = eigen.values.iter().enumerate().filter_map(mode).collect();
        Some(Self { lowest_speed: speed / BAND_RATIO.sqrt(), modes })
    }

    pub fn states(&self) -> usize {
        self.modes[0].shape.len()
    }

    /// From coordinates to the springs' torques and the bodies' speeds.
    pub fn compose(&self, coordinates: &[Coordinate], state: &mut [f64]) {
        state.fill(0.0);
        self.modes.iter().zip(coordinates).for_each(|(mode, own)| add_real_parts(own.z, &mode.shape, state));
    }

    /// And back.
    pub fn resolve(&self, state: &[f64], coordinates: &mut [Coordinate]) {
        self.modes.iter().zip(coordinates).for_each(|(mode, own)| own.z = dot(&mode.projection, state));
    }
}

/// The torque on each body of a unit of each of a [`Motion`](super::Motion)'s inputs.
fn body_torques(system: &System) -> DMatrix<f64> {
    let on = |target: usize| (0..system.inertias.len()).map(move |body| f64::from(body == target));
    let throws = system.throw_bodies.iter().flat_map(|&body| on(body));
    let load_and_inertia = system.load_shares.iter().chain(&system.inertias).map(|resistance| -resistance);
    let blades = system.blade_orders().flat_map(|blade| on(blade.body));
    let columns: Vec<f64> = throws.chain(load_and_inertia).chain(blades).collect();
    DMatrix::from_vec(system.inertias.len(), columns.len() / system.inertias.len(), columns)
}

//! The modes of the system, without its damping and with it.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::{Complex, DMatrix, DVector};

use super::eigen::Eigen;
use super::system::Link;
use super::{System, Transient};
use crate::engine::Fault;

#[derive(Clone, Debug)]
pub struct Mode {
    /// In rad/s.
    pub frequency: f64,
    /// Each station's angle, referred to the crankshaft and scaled so that the largest is 1 in size.
    pub shape: Vec<f64>,
}

/// A pair of eigenvalues λ of the damped system. A strong damper moves it far from any [`Mode`].
#[derive(Clone, Copy, Debug)]
pub struct DampedMode {
    /// |λ|, in rad/s.
    pub frequency: f64,
    /// −Re λ/|λ|
    pub damping_ratio: f64,
    /// The undamped mode that it is most like.
    pub mode: usize,
}

/// Each elastic mode's frequency ω, and its shape φ at unit modal inertia.
pub(super) struct Undamped {
    frequencies: Vec<f64>,
    shapes: DMatrix<f64>,
    /// J φ
    momenta: DMatrix<f64>,
}

pub(super) fn unsolved() -> Fault {
    Fault::new("torsion.stations", "the inertias, stiffnesses or dampings differ too much in size to be solved")
        .remedy("check their units, and write \"rigid\" for a link that does not twist")
}

impl Undamped {
    pub fn new(system: &System) -> Result<Self, Fault> {
        let (size, elastic) = (system.inertias.len(), system.springs().count());
        if elastic == 0 {
            return Err(Fault::new("torsion.stations", "no link has a stiffness, so nothing can vibrate")
                .remedy("add the flywheel as a station, and a `stiffness` that leads to it"));
        }
        let inertias = DVector::from_column_slice(&system.inertias);
        let scale = DMatrix::from_diagonal(&inertias.map(|inertia| 1.0 / inertia.sqrt()));
        let scaled = &scale * system.stiffness_matrix() * &scale;
        let eigen = scaled.try_symmetric_eigen(f64::EPSILON, 10_000).ok_or_else(unsolved)?;
        let squares = &eigen.eigenvalues;

        let mut rising: Vec<usize> = (0..size).collect();
        rising.sort_by(|&a, &b| squares[a].total_cmp(&squares[b]));
        // The whole has a rigid mode, and so has each part behind a viscous link.
        let kept = &rising[size - elastic..];
        if squares[kept[0]] < 1e-12 * squares[kept[elastic - 1]] {
            return Err(unsolved());
        }
        let shapes = scale * eigen.eigenvectors.select_columns(kept);
        Ok(Self {
            frequencies: kept.iter().map(|&mode| squares[mode].sqrt()).collect(),
            momenta: DMatrix::from_diagonal(&inertias) * &shapes,
            shapes,
        })
    }

    /// The damping matrix that is `modal` in the modes' coordinates.
    fn on_bodies(&self, modal: DMatrix<f64>) -> DMatrix<f64> {
        &self.momenta * modal * self.momenta.transpose()
    }

    /// The damping matrix that gives every mode one ratio.
    pub fn modal_damping(&self, ratio: f64) -> DMatrix<f64> {
        self.on_bodies(DMatrix::from_diagonal(&(DVector::from_column_slice(&self.frequencies) * (2.0 * ratio))))
    }

    /// The damping matrix that acts as the stiffness i·`loss` does, on each mode at its own
    /// frequency: c_rs = φ_rᵀ loss φ_s/√(ω_r ω_s).
    pub fn viscous_equivalent(&self, loss: &DMatrix<f64>) -> DMatrix<f64> {
        let modal = self.shapes.transpose() * loss * &self.shapes;
        let omega = &self.frequencies;
        self.on_bodies(modal.map_with_location(|r, s, loss| loss / (omega[r] * omega[s]).sqrt()))
    }

    /// `bodies` has the body of each station.
    pub fn modes(&self, bodies: &[usize]) -> Vec<Mode> {
        let mode = |(index, &frequency): (usize, &f64)| {
            let shape = self.shapes.column(index);
            let largest = shape.amax().copysign(shape[bodies[0]]);
            Mode { frequency, shape: bodies.iter().map(|&body| shape[body] / largest).collect() }
        };
        self.frequencies.iter().enumerate().map(mode).collect()
    }

    /// The mode that has most of the strain energy when the bodies vibrate with these `speeds`.
    fn most_like(&self, speeds: &[Complex<f64>]) -> usize {
        let energy = |mode: usize| {
            let share: Complex<f64> = speeds.iter().zip(self.momenta.column(mode)).map(|(speed, j)| speed * j).sum();
            (share * self.frequencies[mode]).norm_sqr()
        };
        (0..self.frequencies.len()).max_by(|&a, &b| energy(a).total_cmp(&energy(b))).unwrap_or(0)
    }
}

/// The modes that can resonate: from a damping ratio of 1/√2 on, a response has no peak.
pub(super) fn damped(system: &System, speed: f64, undamped: &Undamped) -> Result<Vec<DampedMode>, Fault> {
    let transient = Transient::new(system, speed);
    let eigen = Eigen::new(&transient.matrix).ok_or_else(unsolved)?;
    let mut modes = Vec::new();
    for (rate, vector) in eigen.values.iter().zip(eigen.vectors.column_iter()) {
        let (frequency, damping_ratio) = (rate.norm(), -rate.re / rate.norm());
        if rate.im > eigen.noise && damping_ratio < FRAC_1_SQRT_2 {
            let scaled_speeds = vector.iter().zip(&transient.scales).skip(system.springs().count());
            let speeds: Vec<_> = scaled_speeds.map(|(scaled, scale)| scaled * scale).collect();
            modes.push(DampedMode {
                frequency,
                damping_ratio: damping_ratio.max(0.0),
                mode: undamped.most_like(&speeds),
            });
        }
    }
    modes.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    Ok(modes)
}

impl Mode {
    pub fn squared_twist(&self, link: &Link) -> f64 {
        (self.shape[link.stations[0]] - self.shape[link.stations[1]]).powi(2)
    }
}

impl System {
    /// The springs at a throw, or between throws.
    fn crankshaft_springs(&self) -> impl Iterator<Item = &Link> {
        let between = self.torsion.crankshaft_links();
        self.springs().filter(move |link| (between.start..=between.end).contains(&link.stations[0]))
    }

    /// Σ J θ² of a mode.
    pub fn modal_inertia(&self, mode: &Mode) -> f64 {
        let stations = self.torsion.stations.iter().zip(&mode.shape);
        stations.map(|(station, angle)| station.inertia * (station.speed_ratio * angle).powi(2)).sum()
    }

    /// The lowest mode that has a good part of its strain energy in the crankshaft.
    pub fn crankshaft_mode(&self) -> Option<usize> {
        self.modes.iter().position(|mode| {
            let strain: f64 = self.crankshaft_springs().map(|link| link.stiffness * mode.squared_twist(link)).sum();
            strain > 0.3 * mode.frequency.powi(2) * self.modal_inertia(mode)
        })
    }
}

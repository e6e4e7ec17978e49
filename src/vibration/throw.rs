//! A whole throw from its four symmetries, with its counterweights and its rods' masses.

use nalgebra::{DMatrix, Matrix6, Matrix6xX};

use super::mounted_throw::{CutRows, Cuts, MountedThrow, front_share, seat_rows};
use super::rigid::{Six, TWIST, carry, round_body, turned};
use crate::engine::{Condensed, Counterweight, Engine, HalfThrow, Pin};
use crate::modal::Modes;

/// The number of modes of the clamped throw that are kept. They cover every rigid motion of its pin.
pub const INNER: usize = 6;
/// The signs of a motion or a load after mirroring through the pin's centre.
const MIRROR: [f64; 6] = [-1.0, 1.0, 1.0, 1.0, -1.0, -1.0];
/// The parity of each symmetry about the pin's centre.
const PARITY: [f64; 4] = [1.0, -1.0, 1.0, -1.0];

/// A throw as a finite element. Its coordinates are the motions of its front and rear face in the shaft's frame,
/// then its inner modes. Everything else is in its own frame, about the shaft's axis at the pin's centre.
#[derive(Clone, Debug)]
pub struct Element {
    pub stiffness: DMatrix<f64>,
    pub mass: DMatrix<f64>,
    /// The matrix from its own frame to the shaft's.
    frame: Matrix6<f64>,
    span: f64,
    /// The motion of the pin under the front and the rear rod.
    seats: [Matrix6xX<f64>; 2],
    /// The motion and the momentum of each journal, with its web up to the centre.
    feet: [Matrix6xX<f64>; 2],
    foot_momenta: [Matrix6xX<f64>; 2],
    /// The momentum of everything in front of the pin's centre.
    front_momentum: Matrix6xX<f64>,
}

/// The motion or momentum of the front and the rear half, in the coordinates of all four symmetries.
fn halves(condensed: &Condensed, list: fn(&HalfThrow) -> &Vec<[f64; 6]>) -> [Matrix6xX<f64>; 2] {
    let columns = || {
        let symmetries = condensed.symmetries.iter().zip(PARITY);
        symmetries.flat_map(|(half, parity)| list(half).iter().map(move |&column| (Six::from(column), parity)))
    };
    let front: Vec<Six> = columns().map(|(column, _)| column).collect();
    let rear: Vec<Six> = columns().map(|(column, parity)| column.component_mul(&Six::from(MIRROR)) * parity).collect();
    [front, rear].map(|columns| Matrix6xX::from_columns(&columns))
}

/// The stiffness or mass of both halves. The symmetries do not couple.
fn blocks(condensed: &Condensed, block: fn(&HalfThrow) -> &Vec<Vec<f64>>) -> DMatrix<f64> {
    let each = condensed.symmetries[0].mass.len();
    DMatrix::from_fn(4 * each, 4 * each, |row, column| {
        let block = block(&condensed.symmetries[row / each]);
        let [i, j] = [row % each, column % each];
        if row / each == column / each { block[i][j] + block[j][i] } else { 0.0 }
    })
}

impl Condensed {
    /// Whether its lists agree in length, as they do unless a file has been damaged.
    pub(super) fn is_whole(&self) -> bool {
        let each = self.symmetries[0].mass.len();
        let is_whole = |half: &HalfThrow| {
            let mut rows = half.stiffness.iter().chain(&half.mass);
            let lists = [&half.seat, &half.foot, &half.foot_momentum, &half.momentum];
            [half.stiffness.len(), half.mass.len()] == [each; 2]
                && rows.all(|row| row.len() == each)
                && lists.iter().all(|list| list.len() == each)
        };
        each > 4 && self.symmetries.iter().all(is_whole)
    }
}

impl Element {
    /// Each rod adds `rod_mass` to its pin, across the axis.
    pub fn new(engine: &Engine, index: usize, condensed: &Condensed, pin: &Pin, rod_mass: f64) -> Option<Self> {
        let throw = &engine.throws[index];
        let density = engine.material.density;
        let [front_momentum, _] = halves(condensed, |half| &half.momentum);
        let mut element = Self {
            stiffness: blocks(condensed, |half| &half.stiffness) * engine.material.youngs_modulus,
            mass: blocks(condensed, |half| &half.mass) * density,
            frame: turned(pin.angles()[0]),
            span: condensed.span,
            seats: halves(condensed, |half| &half.seat),
            feet: halves(condensed, |half| &half.foot),
            foot_momenta: halves(condensed, |half| &half.foot_momentum).map(|momentum| momentum * density),
            front_momentum: front_momentum * density,
        };
        for (side, x) in [-throw.web_distance(), throw.web_distance()].into_iter().enumerate() {
            throw.counterweights[side].inspect(|weight| element.add_counterweight(side, x, weight));
        }
        let across = Matrix6::from_diagonal(&Six::new(0.0, rod_mass, rod_mass, 0.0, 0.0, 0.0));
        for rod in &pin.rods {
            let place = carry(rod.position, engine.drive.crank_radius());
            let momentum = element.add_mass(&seat_rows(&element.seats, rod.position), &place, &across);
            element.front_momentum += momentum * front_share(rod.position);
        }
        element.reduced()
    }

    /// Adds a counterweight as a flat plate in the plane of its web.
    fn add_counterweight(&mut self, side: usize, x: f64, weight: &Counterweight) {
        let own_inertia = weight.inertia - weight.mass * weight.radius.powi(2);
        let body = round_body(weight.mass, own_inertia, own_inertia / 2.0);
        let momentum = self.add_mass(&self.feet[side].clone(), &carry(x, -weight.radius), &body);
        self.front_momentum += &momentum * f64::from(side == 0);
        self.foot_momenta[side] += momentum;
    }

    /// Fixes a body at a place of a part that has `motion`, and returns its momentum.
    fn add_mass(&mut self, motion: &Matrix6xX<f64>, place: &Matrix6<f64>, body: &Matrix6<f64>) -> Matrix6xX<f64> {
        let momentum = place.tr_mul(body) * place * motion;
        self.mass += motion.tr_mul(&momentum);
        momentum
    }

    /// Transforms the element from the coordinates of the four symmetries to its own.
    fn reduced(self) -> Option<Self> {
        let size = self.mass.nrows();
        let each = self.mass.nrows() / 4;
        let mut basis = DMatrix::zeros(size, 12 + INNER);
        for (symmetry, parts) in HalfThrow::FACE.into_iter().enumerate() {
            for (row, part) in (each * symmetry..).zip(parts) {
                let front = self.frame.column(part).transpose() / 2.0;
                basis.fixed_view_mut::<1, 6>(row, 0).copy_from(&front);
                basis.fixed_view_mut::<1, 6>(row, 6).copy_from(&(front * MIRROR[part] * PARITY[symmetry]));
            }
        }
        let inner: Vec<usize> = (0..size).filter(|row| row % each >= 3).collect();
        let clamped = |matrix: &DMatrix<f64>| matrix.select_rows(&inner).select_columns(&inner);
        let modes = Modes::lowest(&clamped(&self.stiffness), &clamped(&self.mass), 0.0, INNER)?;
        if modes.squares.len() != INNER {
            return None;
        }
        for (&row, shape) in inner.iter().zip(modes.shapes.row_iter()) {
            basis.view_mut((row, 12), (1, INNER)).copy_from(&shape);
        }
        let both = |pair: [Matrix6xX<f64>; 2]| pair.map(|rows| rows * &basis);
        Some(Self {
            stiffness: basis.tr_mul(&self.stiffness) * &basis,
            mass: basis.tr_mul(&self.mass) * &basis,
            seats: both(self.seats),
            feet: both(self.feet),
            foot_momenta: both(self.foot_momenta),
            front_momentum: self.front_momentum * &basis,
            ..self
        })
    }

    /// Returns the throw as a part of the shaft, in which it has these `coordinates`.
    pub fn mounted(self, coordinates: Vec<usize>) -> MountedThrow {
        let on_face = |first: usize, x: f64| {
            let to_centre = carry(x, 0.0).transpose() * self.frame.transpose();
            [&self.stiffness, &self.mass].map(|matrix| to_centre * matrix.fixed_rows::<6>(first))
        };
        let front = on_face(0, -self.span);
        let rear = on_face(6, self.span).map(|rows| -rows);
        let beyond = |[elastic, inertial]: &CutRows, momentum: Matrix6xX<f64>| [elastic.clone(), inertial + momentum];
        // The inner modes take no part in a rigid rotation.
        let faces = [TWIST, 6 + TWIST];
        MountedThrow {
            coordinates,
            #[cfg(feature = "cli")]
            frames: [self.frame; 2],
            inertia: self.mass.select_rows(&faces).select_columns(&faces).sum(),
            seats: self.seats,
            feet: self.feet,
            cuts: Cuts {
                webs: [beyond(&front, -&self.foot_momenta[0]), beyond(&rear, self.foot_momenta[1].clone())],
                pin: beyond(&front, -self.front_momentum),
                faces: [front, rear],
            },
        }
    }
}

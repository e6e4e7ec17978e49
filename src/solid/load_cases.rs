//! Unit loads on the quarter model, for each of its four kinds of symmetry.
//!
//! The journal's end face at the bearing centre is rigid, as IACS UR M53 requires. It is fixed radially
//! and free to tilt. A unit load is the load on half a throw, so the quarter takes half.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::elasticity::{Field, Stiffness, add, dot};
use super::element;
use super::failure::Failure;
use super::mesh::{Mesh, Point};
use super::shape::Shape;

/// The flexibility matrix of each symmetry, for E = 1.
pub type UnitFlexibility = [[[f64; 4]; 4]; 4];

/// The symmetries, in the order of [`Flexibility`](crate::engine::Flexibility)'s matrices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symmetry {
    InPlaneEven,
    InPlaneOdd,
    AcrossEven,
    AcrossOdd,
}

/// A rigid motion of the end face, and the load that does work on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Slide,
    TiltInPlane,
    TiltAcross,
    Twist,
}

pub enum Load {
    End(Motion),
    Forces(Field),
}

impl Motion {
    /// The displacement of a point under a unit motion. The leading side of the throw is −y.
    pub fn at(self, point: Point) -> Point {
        match self {
            Self::Slide => Point::x(),
            Self::TiltInPlane => Point::x() * point.z,
            Self::TiltAcross => Point::x() * -point.y,
            Self::Twist => Point::new(0.0, -point.z, point.y),
        }
    }
}

impl Symmetry {
    pub const ALL: [Self; 4] = [Self::InPlaneEven, Self::InPlaneOdd, Self::AcrossEven, Self::AcrossOdd];

    /// The motions of the end face that strain the body. The other motions are fixed.
    pub fn motions(self) -> &'static [Motion] {
        match self {
            Self::InPlaneEven => &[Motion::TiltInPlane, Motion::Slide],
            Self::InPlaneOdd => &[Motion::TiltInPlane],
            Self::AcrossEven => &[Motion::TiltAcross],
            Self::AcrossOdd => &[Motion::TiltAcross, Motion::Twist],
        }
    }

    /// The directions in which the symmetry fixes a point.
    pub fn holds(self, point: Point, tolerance: f64) -> [bool; 3] {
        let in_plane = matches!(self, Self::InPlaneEven | Self::InPlaneOdd);
        let even = matches!(self, Self::InPlaneEven | Self::AcrossEven);
        let on_crank_plane = point.y.abs() < tolerance;
        let on_middle = point.x.abs() < tolerance;
        [0, 1, 2].map(|axis| on_crank_plane && (axis == 1) == in_plane || on_middle && (axis == 0) == even)
    }
}

pub struct Quarter {
    pub mesh: Mesh,
    pub(super) stiffness: Stiffness,
    span: f64,
}

/// The response to some loads of one symmetry.
pub struct Response {
    pub displacements: Vec<Field>,
    /// Entry (a, b) is the work of load a on the displacement under load b, for E = 1.
    pub flexibility: DMatrix<f64>,
}

impl Quarter {
    /// The mesh must extend from x = −`span` to 0.
    pub fn new(mesh: Mesh, span: f64) -> Result<Self, Failure> {
        Ok(Self { stiffness: Stiffness::new(&mesh)?, mesh, span })
    }

    pub fn tolerance(&self) -> f64 {
        1e-6 * self.span
    }

    pub fn is_on_end(&self, point: Point) -> bool {
        point.x + self.span < self.tolerance()
    }

    /// The directions in which each node is fixed when the end face is clamped.
    pub fn clamped(&self, symmetry: Symmetry) -> Vec<[bool; 3]> {
        let held = |&point| if self.is_on_end(point) { [true; 3] } else { symmetry.holds(point, self.tolerance()) };
        self.mesh.nodes.iter().map(held).collect()
    }

    /// Solves for the loads with the end face clamped, and for each motion of the face. Then releases those motions.
    pub fn solve(&self, symmetry: Symmetry, loads: &[Load]) -> Result<Response, Failure> {
        let nodes = &self.mesh.nodes;
        let motions = symmetry.motions();
        let held = self.clamped(symmetry);
        let face_motion = |motion: &Motion| {
            nodes.iter().map(|&point| if self.is_on_end(point) { motion.at(point) } else { Point::zeros() }).collect()
        };
        let mut modes: Vec<Field> = motions.iter().map(face_motion).collect();
        let face_forces: Vec<Field> = modes.iter().map(|mode| self.stiffness.forces(mode)).collect();
        let forces = loads.iter().map(|load| match load {
            Load::Forces(forces) => forces.clone(),
            Load::End(_) => vec![Point::zeros(); nodes.len()],
        });
        let forces: Vec<Field> = forces.collect();

        let mut displacements = self.stiffness.solve(&held, &[&forces[..], &face_forces].concat())?;
        modes.iter_mut().zip(displacements.split_off(loads.len())).for_each(|(mode, relief)| add(mode, -1.0, &relief));
        let condensed = DMatrix::from_fn(motions.len(), motions.len(), |a, b| dot(&face_forces[a], &modes[b]));
        let condensed = condensed
            .cholesky()
            .ok_or_else(|| ("the solid is not in one piece".to_owned(), "check its bores and recesses".to_owned()))?;

        let direct = |load: &Load| {
            DVector::from_fn(motions.len(), |mode, _| {
                if matches!(load, Load::End(motion) if *motion == motions[mode]) { 0.5 } else { 0.0 }
            })
        };
        let mut amplitudes = Vec::new();
        for ((load, forces), displacement) in loads.iter().zip(&forces).zip(&mut displacements) {
            let amplitude =
                condensed.solve(&(direct(load) + DVector::from_fn(motions.len(), |mode, _| dot(forces, &modes[mode]))));
            modes.iter().zip(&amplitude).for_each(|(mode, &amplitude)| add(displacement, amplitude, mode));
            amplitudes.push(amplitude);
        }
        let work =
            |a: usize, b: usize| 2.0 * (direct(&loads[a]).dot(&amplitudes[b]) + dot(&forces[a], &displacements[b]));
        Ok(Response { flexibility: DMatrix::from_fn(loads.len(), loads.len(), work), displacements })
    }

    /// Returns the matrices of [`Flexibility`](crate::engine::Flexibility), for E = 1.
    pub fn flexibility(&self, shape: &Shape) -> Result<UnitFlexibility, Failure> {
        let of_symmetry = |&symmetry: &Symmetry| {
            let response = self.solve(symmetry, &self.throw_loads(shape, symmetry))?;
            Ok(response.flexibility.fixed_view::<4, 4>(0, 0).into_owned().into())
        };
        let matrices: Vec<[[f64; 4]; 4]> = Symmetry::ALL.par_iter().map(of_symmetry).collect::<Result<_, Failure>>()?;
        Ok(std::array::from_fn(|symmetry| matrices[symmetry]))
    }

    /// A unit force, distributed through the body in proportion to `weight`.
    fn spread(&self, weight: impl Fn(Point) -> f64, direction: Point) -> Load {
        let mut shares = vec![0.0; self.mesh.nodes.len()];
        for element in &self.mesh.elements {
            for sample in element::samples(&self.mesh.points(element)) {
                let weight = weight(sample.place) * sample.volume;
                element.iter().zip(sample.shape).for_each(|(&node, shape)| shares[node] += weight * shape);
            }
        }
        let total: f64 = shares.iter().sum();
        Load::Forces(shares.iter().map(|share| direction * (0.5 * share / total)).collect())
    }

    /// The loads of [`Flexibility`](crate::engine::Flexibility), in its order.
    pub fn throw_loads(&self, shape: &Shape, symmetry: Symmetry) -> [Load; 4] {
        let rod = |direction| self.spread(|point| shape.seat_weight(point), direction);
        let in_web = |point: Point| (1.0 - (point.x - shape.web_centre()).abs() / (shape.web_thickness / 2.0)).max(0.0);
        let web = || self.spread(in_web, Point::z());
        let zeros = || vec![Point::zeros(); self.mesh.nodes.len()];
        let none = || Load::Forces(zeros());
        // A dial gauge sits between the webs, level with the journal's far side.
        let gauge = || {
            let mut forces = zeros();
            let seat = Point::new(-shape.pin_length / 2.0, 0.0, -shape.journal.diameter / 2.0);
            self.mesh.interpolation(seat).for_each(|(node, weight)| forces[node].x = -0.5 * weight);
            Load::Forces(forces)
        };
        match symmetry {
            Symmetry::InPlaneEven => [Load::End(Motion::TiltInPlane), rod(Point::z()), web(), gauge()],
            Symmetry::InPlaneOdd => [Load::End(Motion::TiltInPlane), rod(Point::z()), web(), none()],
            Symmetry::AcrossEven => [Load::End(Motion::TiltAcross), rod(-Point::y()), none(), none()],
            Symmetry::AcrossOdd => [Load::End(Motion::TiltAcross), rod(-Point::y()), none(), Load::End(Motion::Twist)],
        }
    }
}

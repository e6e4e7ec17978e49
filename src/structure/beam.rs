//! The continuous beam on springs, by transfer matrices (Shimoyamada, Wakabayashi and Kodama 1982).
//!
//! The state [w, φ, M, Q] is made dimensionless as in their eq. 18. Multiplying their matrices
//! straight through (eq. 12) loses every digit on many stiff bearings. So this sweeps in Riccati's
//! method: behind each bearing the state is expressed again in the φ and Q found there. Those two
//! stay free whether a bearing is soft or rigid.

use nalgebra::{Matrix3, Matrix4, Matrix4x3, RowVector3, Vector3, Vector4};

use super::case::LoadCase;
use super::statics::{Moments, Span, Vector};
use crate::engine::{Engine, second_moment};

/// The state as an affine function of two unknowns: it multiplies (first, second, 1).
type Family = Matrix4x3<f64>;

const W: usize = 0;
const SLOPE: usize = 1;
const MOMENT: usize = 2;
const SHEAR: usize = 3;

/// The beam from one bearing to the next.
struct Field {
    length: f64,
    second_moment: f64,
    /// Each force in the shaft's frame, with its distance from the front.
    forces: Vec<(f64, Vector)>,
}

/// Returns the fields of the throws, and of the shaft to an outboard bearing.
fn fields(engine: &Engine, spans: &[Span], case: &LoadCase) -> Vec<Field> {
    let throws = spans.iter().zip(&case.throws).map(|(span, loads)| Field {
        length: span.length,
        second_moment: span.throw.journal_second_moment(),
        forces: loads.all().map(|load| (load.x, load.force * span.direction)).collect(),
    });
    let tail = engine.outboard.map(|outboard| Field {
        length: outboard.distance,
        second_moment: second_moment(outboard.shaft_diameter, 0.0),
        forces: case.tail.iter().filter(|load| load.x < outboard.distance).map(|load| (load.x, load.force)).collect(),
    });
    throws.chain(tail).collect()
}

/// `None` if the bearings do not hold the beam.
pub fn solve(engine: &Engine, spans: &[Span], case: &LoadCase) -> Option<Moments> {
    let fields = fields(engine, spans, case);
    let first = solve_plane(engine, &fields, case, |vector| vector.re)?;
    let second = solve_plane(engine, &fields, case, |vector| vector.im)?;
    Some(Moments::over_journals(spans, |k| [0, 1].map(|side| Vector::new(first[k][side], second[k][side]))))
}

/// The moments ahead of and behind each bearing, in the plane that `part` picks out.
fn solve_plane(engine: &Engine, fields: &[Field], case: &LoadCase, part: fn(Vector) -> f64) -> Option<Vec<[f64; 2]>> {
    let length = fields[0].length;
    let moment = engine.material.youngs_modulus * fields[0].second_moment / length;
    let force = moment / length;

    // The front end is free: w and φ are unknown, M and Q are those of what overhangs it (eq. 13).
    let mut family = Family::zeros();
    family[(W, 0)] = 1.0;
    family[(SLOPE, 1)] = 1.0;
    family[(MOMENT, 2)] = part(case.nose_moment()) / moment;
    family[(SHEAR, 2)] = part(case.nose_force()) / force;
    let mut trail = Vec::new();
    for (index, bearing) in engine.supports().enumerate() {
        let support = Support {
            compliance: bearing.compliance() * force / length,
            rotational_stiffness: bearing.rotational_stiffness / moment,
            offset: part(case.offsets[index]) / length,
        };
        let (behind, back) = support.cross(&family)?;
        trail.push((family, behind, back));
        family = behind;
        if let Some(next) = fields.get(index) {
            let flexibility = fields[0].second_moment / next.second_moment;
            family = field(next.length / length, flexibility) * family;
            for &(x, load) in &next.forces {
                let jump = Vector4::new(0.0, 0.0, 0.0, part(load) / force);
                let carried = family.column(2) + field((next.length - x) / length, flexibility) * jump;
                family.set_column(2, &carried);
            }
        }
    }

    // The rear end carries what overhangs it and nothing else (eq. 14).
    let (overhung_force, overhung_moment) = case.tail_beyond(case.outboard.unwrap_or(0.0));
    let shear = -part(overhung_force) / force;
    let slope =
        (part(overhung_moment) / moment - family[(MOMENT, 1)] * shear - family[(MOMENT, 2)]) / family[(MOMENT, 0)];
    let mut unknowns = Vector3::new(slope, shear, 1.0);
    let mut moments = vec![[0.0; 2]; trail.len()];
    for (over, (ahead, behind, back)) in moments.iter_mut().zip(&trail).rev() {
        over[1] = (behind * unknowns)[MOMENT] * moment;
        unknowns = back * unknowns;
        over[0] = (ahead * unknowns)[MOMENT] * moment;
    }
    moments.iter().flatten().all(|m| m.is_finite()).then_some(moments)
}

/// Returns the transfer matrix of a length `l` of shaft: eq. 2, with the /2 and /6 that the paper omits.
#[rustfmt::skip]
fn field(l: f64, flexibility: f64) -> Matrix4<f64> {
    let f = flexibility;
    Matrix4::new(
        1.0, l,   f * l * l / 2.0, f * l * l * l / 6.0,
        0.0, 1.0, f * l,           f * l * l / 2.0,
        0.0, 0.0, 1.0,             l,
        0.0, 0.0, 0.0,             1.0,
    )
}

/// A bearing (eq. 6), with the foot of its spring at `offset`.
struct Support {
    compliance: f64,
    rotational_stiffness: f64,
    offset: f64,
}

impl Support {
    /// The family behind the bearing, in new unknowns (φ, Q), and the matrix that turns the new
    /// unknowns back into the old.
    fn cross(&self, ahead: &Family) -> Option<(Family, Matrix3<f64>)> {
        // The spring: w − offset + c (Q_behind − Q_ahead) = 0, scaled so that c may be any size.
        let scale = 1.0 / (1.0 + self.compliance);
        let spring =
            (ahead.row(W) - ahead.row(SHEAR) * self.compliance - RowVector3::new(0.0, 0.0, self.offset)) * scale;
        let conditions = Matrix3::from_rows(&[ahead.row(SLOPE).into(), spring, RowVector3::new(0.0, 0.0, 1.0)]);
        let back =
            conditions.try_inverse()? * Matrix3::from_diagonal(&Vector3::new(1.0, -self.compliance * scale, 1.0));

        let mut behind = ahead * back;
        behind[(MOMENT, 0)] += self.rotational_stiffness;
        behind.set_row(SHEAR, &RowVector3::new(0.0, 1.0, 0.0));
        Some((behind, back))
    }
}

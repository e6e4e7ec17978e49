//! From the forces on the pins to section loads and bearing forces.
//!
//! Each method finds the bending moments at the two ends of each throw.
//! Statics gives the rest. The shaft is linear and its bearings are round, so in the frame that
//! turns with it all of this is a constant matrix times the loads. That matrix is found once.
//!
//! A vector across the shaft is a complex number, z − i y, so that turning by θ multiplies it by
//! e^{iθ}. In a throw's own frame the real part points to the pin and the imaginary part leads.

mod beam;
mod case;
mod influence;
mod ports;
mod release;
mod response;
mod rows;
mod six;
pub mod solid;
#[cfg(feature = "cli")]
pub mod standstill;
mod statics;

use nalgebra::{DMatrix, DVector};

use crate::engine::{Engine, Fault, Rod, StructureMethod};
pub use case::{GRAVITY, LoadCase, write_inputs};
pub use influence::Influence;
use release::Release;
pub use response::Response;
pub use rows::{LoadRows, Section, Sensor};
pub use six::{Six, about, carry, force, turned};
pub use statics::{Moments, PinSection, Sections, Span, Vector, Web};

/// The quasi-static shaft, as matrices that give the load vector.
pub struct StaticMatrices {
    /// A column for each number of [`write_inputs`], including the journals' torques.
    pub inputs: DMatrix<f64>,
    /// Two columns, z and −y, for the offset of each journal that moves in its bearing.
    pub offsets: DMatrix<f64>,
}

impl StaticMatrices {
    /// `seats` are the rods, with their throws, under which the pin's loads are wanted. `moving` are the supports
    /// whose journals move.
    pub fn new(engine: &Engine, rows: LoadRows, seats: &[(usize, Rod)], moving: &[usize]) -> Result<Self, Fault> {
        let spans = Span::all(engine);
        let release = release(engine, &spans)?;
        let mut cases = LoadCase::units(engine, &spans);
        let input_count = cases.len();
        cases.extend(LoadCase::at_rest(engine, &spans, Vector::ZERO).with_unit_offsets(moving));
        let column = |(case, held)| {
            let mut response = Response::of(&spans, seats, case, &release.apply(case, held).ok_or_else(unheld)?);
            release.absent.iter().for_each(|&index| response.bearings[index] = Vector::ZERO);
            Ok(response.column(rows))
        };
        let columns: Vec<DVector<f64>> =
            cases.iter().zip(held(engine, &spans, &cases)?).map(column).collect::<Result<_, Fault>>()?;
        let all = DMatrix::from_columns(&columns);
        Ok(Self { inputs: all.columns_range(..input_count).into(), offsets: all.columns_range(input_count..).into() })
    }
}

fn unheld() -> Fault {
    Fault::new("bearings.stiffness", "the bearings do not hold the shaft")
        .remedy("check the stiffnesses and their unit")
}

/// Each case's moments by the engine's method, with the shaft held at every journal.
fn held(engine: &Engine, spans: &[Span], cases: &[LoadCase]) -> Result<Vec<Moments>, Fault> {
    match engine.method.structure {
        StructureMethod::SingleThrow => Some(cases.iter().map(|case| single_throws(spans, case)).collect()),
        StructureMethod::ContinuousBeam => cases.iter().map(|case| beam::solve(engine, spans, case)).collect(),
        StructureMethod::FiniteElement => solid::Shaft::new(engine, spans)?.solve(cases),
    }
    .ok_or_else(unheld)
}

fn release<'a>(engine: &Engine, spans: &'a [Span]) -> Result<Release<'a>, Fault> {
    let unloaded = &LoadCase::at_rest(engine, spans, Vector::ZERO);
    let states = match engine.method.structure {
        StructureMethod::SingleThrow => release::passing_moments(engine, spans),
        _ => held(engine, spans, &unloaded.with_unit_offsets(&release::absent(engine)))?,
    };
    Ok(Release::new(engine, spans, unloaded, states))
}

/// Each throw alone on two supports. Only what overhangs the shaft's ends gives an end moment.
fn single_throws(spans: &[Span], case: &LoadCase) -> Moments {
    Moments::over_journals(spans, |journal| match journal {
        0 => [case.nose_moment(); 2],
        last if last == spans.len() => [case.overhung_moment(); 2],
        _ => [Vector::ZERO; 2],
    })
}

#[cfg(all(test, feature = "cli"))]
mod tests;

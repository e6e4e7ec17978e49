//! Journals moving in their films, step by step.

use std::slice;

use serde::{Deserialize, Serialize};

use super::land::{Film, Reading};
use super::map::{Vector, WALL, polar};
use super::newton::{Equation, Newton, moved};
use super::stiffness::Stiffness;

/// If Newton's method fails, the step is divided into substeps, with at most this many attempts.
const MAX_ATTEMPTS: usize = 100;
/// Longer steps are cut to this many seconds. Any film has collapsed by then.
const LONGEST_STEP: f64 = 1e3;

/// The operating conditions of a bearing, in its shell's frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilmLoad {
    /// F₀, the journal's force on the shell when all journals are centred.
    pub load: Vector,
    /// The journal's speed relative to its shell.
    pub speed: f64,
    pub viscosity: f64,
}

/// The state of one journal's motion.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Journal {
    pub reading: Reading,
    /// The change of offset in the last step, and that step's duration. Both are zero before the first step.
    #[serde(with = "super::map::as_pair")]
    stride: Vector,
    time: f64,
}

/// A set of films, which are coupled by one shaft or else independent.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub films: &'a [Film],
    pub shaft: Option<&'a Stiffness>,
    /// The rotation from the frame of the shaft's stiffness to the frame of the shells.
    pub turn: Vector,
}

/// Working memory for a step. It keeps no state between steps.
#[derive(Clone, Debug)]
pub struct Scratch(Newton);

impl Scratch {
    /// Allocates for this many films on one shaft.
    pub fn new(films: usize) -> Self {
        Self(Newton::new(films.max(1)))
    }
}

impl Journal {
    /// A stationary journal at an offset.
    pub fn at(film: &Film, offset: Vector) -> Self {
        Self { reading: film.idle(offset), stride: Vector::ZERO, time: 0.0 }
    }

    /// Whether the values of a saved state are ones that a step can produce.
    pub fn is_sound(&self) -> bool {
        let Reading { offset, thickness, pressure, power, flow } = self.reading;
        let is_inside = offset.norm() <= WALL + 1e-9 && self.stride.norm() <= 2.0;
        is_inside && self.time >= 0.0 && [thickness, pressure, power, flow, self.time].iter().all(|x| x.abs() < 1e100)
    }

    /// Sets up the step's equation by BDF2, or by backward Euler if BDF2 would start more than halfway to the
    /// shell or the step has grown too fast for stability. `back` rotates into the equation's frame.
    #[inline]
    fn set_up(&self, equation: &mut Equation, load: &FilmLoad, time: f64, back: Vector) {
        let offset = self.reading.offset * back;
        let stride = self.stride * back;
        let growth = if time <= 2.0 * self.time { time / self.time } else { 0.0 };
        let base = offset + stride * (growth * growth / (1.0 + 2.0 * growth));
        let is_clear = 2.0 * base.norm_sqr().sqrt() <= WALL + offset.norm_sqr().sqrt();
        (equation.base, equation.gamma) =
            if is_clear { (base, time * (1.0 + growth) / (1.0 + 2.0 * growth)) } else { (offset, time) };
        equation.position = moved(offset, stride * growth);
        equation.load = load.load * back;
        equation.speed = load.speed;
        equation.viscosity = load.viscosity;
    }
}

impl Group<'_> {
    /// Takes a step of length `time`. `loads` are the values at its end. Returns whether the step
    /// converged. If not, the journals stay where the last converged substep left them.
    pub fn advance(self, journals: &mut [Journal], loads: &[FilmLoad], time: f64, scratch: &mut Scratch) -> bool {
        let time = time.min(LONGEST_STEP);
        if self.shaft.is_some() {
            return self.advance_together(journals, loads, time, &mut scratch.0);
        }
        let mut is_solved = true;
        for ((film, journal), load) in self.films.iter().zip(journals).zip(loads) {
            let alone = Group { films: slice::from_ref(film), shaft: None, turn: Vector::ONE };
            is_solved &= alone.advance_together(slice::from_mut(journal), slice::from_ref(load), time, &mut scratch.0);
        }
        is_solved
    }

    fn advance_together(self, journals: &mut [Journal], loads: &[FilmLoad], time: f64, newton: &mut Newton) -> bool {
        let mut left = time;
        let mut substep = time;
        for _ in 0..MAX_ATTEMPTS {
            if left <= 0.0 {
                break;
            }
            if self.attempt(journals, loads, substep, newton) {
                left -= substep;
                substep = if left < 3.0 * substep { left } else { 2.0 * substep };
            } else {
                substep /= 4.0;
            }
        }
        left <= 0.0
    }

    fn attempt(self, journals: &mut [Journal], loads: &[FilmLoad], time: f64, newton: &mut Newton) -> bool {
        for ((equation, journal), load) in newton.equations.iter_mut().zip(&*journals).zip(loads) {
            journal.set_up(equation, load, time, self.turn.conj());
        }
        if !newton.solve(self.films, self.shaft) {
            return false;
        }
        for ((journal, film), equation) in journals.iter_mut().zip(self.films).zip(&newton.equations) {
            let mut reading = film.read(&equation.squeeze, equation.speed, equation.viscosity);
            reading.offset *= self.turn;
            *journal = Journal { reading, stride: reading.offset - journal.reading.offset, time };
        }
        true
    }

    /// Moves the journals to their static equilibrium without oil. Returns whether the search converged.
    pub fn rest(self, journals: &mut [Journal], loads: &[FilmLoad], scratch: &mut Scratch) -> bool {
        let Some(shaft) = self.shaft else {
            for ((journal, film), load) in journals.iter_mut().zip(self.films).zip(loads) {
                let (size, along) = polar(load.load, Vector::ONE);
                *journal = Journal::at(film, if size > 1e-6 { along * WALL } else { journal.reading.offset });
            }
            return true;
        };
        let count = journals.len();
        let back = self.turn.conj();
        let Newton { offsets, errors, changes, .. } = &mut scratch.0;
        offsets.iter_mut().zip(&*journals).for_each(|(offset, journal)| *offset = journal.reading.offset * back);
        let buffers = [&mut errors[..count], &mut changes[..count]];
        let is_found = shaft.rest(|index| loads[index].load * back, &mut offsets[..count], buffers);
        for ((journal, film), offset) in journals.iter_mut().zip(self.films).zip(&*offsets) {
            *journal = Journal::at(film, offset * self.turn);
        }
        is_found
    }
}

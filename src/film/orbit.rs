//! Journals moving in their films, step by step.

use std::slice;

use serde::{Deserialize, Serialize};

use super::land::{Film, Reading};
use super::map::polar;
use super::newton::{Equation, Newton, moved};
use super::{Stiffness, Vector, WALL};

/// A step that Newton's method cannot take is cut into pieces, with so many attempts in all.
const MOST_ATTEMPTS: usize = 100;
/// In seconds. No film outlasts a step of this length, so longer ones are cut short.
const LONGEST_STEP: f64 = 1e3;

/// What a bearing is asked to do, in its shell's frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilmLoad {
    /// F₀, the journal's force on the shell, were all journals centred.
    pub load: Vector,
    /// Of the journal in its shell.
    pub speed: f64,
    pub viscosity: f64,
}

/// All that is remembered of one journal's motion.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Journal {
    pub reading: Reading,
    /// The change of its offset in the last step, and that step's time; zero before the first.
    #[serde(with = "super::as_pair")]
    stride: Vector,
    time: f64,
}

/// Films whose journals are parts of one shaft, or that stand each for itself.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub films: &'a [Film],
    pub shaft: Option<&'a Stiffness>,
    /// From the frame of the shaft's stiffness to the shells'.
    pub turn: Vector,
}

/// Room for the work of a step. It holds nothing from one to the next.
#[derive(Clone, Debug)]
pub struct Scratch(Newton);

impl Scratch {
    /// For so many films on one shaft.
    pub fn new(films: usize) -> Self {
        Self(Newton::new(films.max(1)))
    }
}

impl Journal {
    /// Standing still at an offset.
    pub fn at(film: &Film, offset: Vector) -> Self {
        Self { reading: film.idle(offset), stride: Vector::ZERO, time: 0.0 }
    }

    /// Whether saved numbers could have come from a step.
    pub fn is_sound(&self) -> bool {
        let Reading { offset, thickness, pressure, power, flow } = self.reading;
        let is_inside = offset.norm() <= WALL + 1e-9 && self.stride.norm() <= 2.0;
        is_inside && self.time >= 0.0 && [thickness, pressure, power, flow, self.time].iter().all(|x| x.abs() < 1e100)
    }

    /// By BDF2. Where that would start from over halfway to the shell, or the step has grown too
    /// fast for it to be stable, by Euler's backward rule. `back` turns into the equation's frame.
    #[inline]
    fn pose(&self, equation: &mut Equation, film_load: &FilmLoad, time: f64, back: Vector) {
        let (offset, stride) = (self.reading.offset * back, self.stride * back);
        let growth = if time <= 2.0 * self.time { time / self.time } else { 0.0 };
        let base = offset + stride * (growth * growth / (1.0 + 2.0 * growth));
        let is_clear = 2.0 * base.norm_sqr().sqrt() <= WALL + offset.norm_sqr().sqrt();
        (equation.base, equation.gamma) =
            if is_clear { (base, time * (1.0 + growth) / (1.0 + 2.0 * growth)) } else { (offset, time) };
        equation.place = moved(offset, stride * growth);
        (equation.load, equation.speed, equation.viscosity) =
            (film_load.load * back, film_load.speed, film_load.viscosity);
    }
}

impl Group<'_> {
    /// Takes a step of `time`, at whose end these are the film_loads. Returns whether its equations were
    /// solved. If not, the journals stay where the last piece of it that was solved left them.
    pub fn advance(self, journals: &mut [Journal], film_loads: &[FilmLoad], time: f64, scratch: &mut Scratch) -> bool {
        let time = time.min(LONGEST_STEP);
        if self.shaft.is_some() {
            return self.advance_together(journals, film_loads, time, &mut scratch.0);
        }
        let mut is_solved = true;
        for ((film, journal), film_load) in self.films.iter().zip(journals).zip(film_loads) {
            let alone = Group { films: slice::from_ref(film), shaft: None, turn: Vector::ONE };
            is_solved &=
                alone.advance_together(slice::from_mut(journal), slice::from_ref(film_load), time, &mut scratch.0);
        }
        is_solved
    }

    fn advance_together(
        self,
        journals: &mut [Journal],
        film_loads: &[FilmLoad],
        time: f64,
        newton: &mut Newton,
    ) -> bool {
        let (mut left, mut piece) = (time, time);
        for _ in 0..MOST_ATTEMPTS {
            if left <= 0.0 {
                break;
            }
            if self.attempt(journals, film_loads, piece, newton) {
                left -= piece;
                piece = if left < 3.0 * piece { left } else { 2.0 * piece };
            } else {
                piece /= 4.0;
            }
        }
        left <= 0.0
    }

    fn attempt(self, journals: &mut [Journal], film_loads: &[FilmLoad], time: f64, newton: &mut Newton) -> bool {
        for ((equation, journal), film_load) in newton.equations.iter_mut().zip(&*journals).zip(film_loads) {
            journal.pose(equation, film_load, time, self.turn.conj());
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

    /// Lays the journals where they come to rest without oil. Returns whether that place was found.
    pub fn rest(self, journals: &mut [Journal], film_loads: &[FilmLoad], scratch: &mut Scratch) -> bool {
        let Some(shaft) = self.shaft else {
            for ((journal, film), film_load) in journals.iter_mut().zip(self.films).zip(film_loads) {
                let (size, along) = polar(film_load.load, Vector::ONE);
                *journal = Journal::at(film, if size > 1e-6 { along * WALL } else { journal.reading.offset });
            }
            return true;
        };
        let (count, back, Newton { offsets, errors, changes, .. }) = (journals.len(), self.turn.conj(), &mut scratch.0);
        offsets.iter_mut().zip(&*journals).for_each(|(offset, journal)| *offset = journal.reading.offset * back);
        let room = [&mut errors[..count], &mut changes[..count]];
        let is_found = shaft.rest(|index| film_loads[index].load * back, &mut offsets[..count], room);
        for ((journal, film), offset) in journals.iter_mut().zip(self.films).zip(&*offsets) {
            *journal = Journal::at(film, offset * self.turn);
        }
        is_found
    }
}

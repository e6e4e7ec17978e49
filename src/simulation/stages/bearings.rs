//! The oil films: where each journal lies in its shell, and what that does to the shaft.
//!
//! The shaft has given its forces with every journal centred. The films of the main bearings are
//! solved together with the change of those forces, and the shaft's response is then corrected.

use std::sync::Arc;

use super::Flexing;
use crate::engine::{Engine, Fault, Housing, Rod};
use crate::film::{Film, FilmLoad, Group, Journal, Oil, Reading, Scratch, Stiffness, Table, WALL};
use crate::loads::SliderCrank;
use crate::simulation::Signals;
use crate::simulation::films::{FilmPhase, Orbits};
use crate::structure::{Offsets, Vector};
use crate::torsion::STANDSTILL_SPEED;

/// The main bearings come first in every list, then the big ends.
#[derive(Debug)]
pub struct Bearings {
    pub oil: Oil,
    pub housings: Vec<Housing>,
    films: Vec<Film>,
    mains: usize,
    crank: SliderCrank,
    /// What the journals' offsets do to the quasi-static shaft, and so to their own loads.
    offsets: Offsets,
    stiffness: Stiffness,
    /// False where statics alone shares the load among the bearings.
    is_redundant: bool,
}

/// Room for the work of a step.
#[derive(Clone, Debug)]
pub struct Workspace {
    film_loads: Vec<FilmLoad>,
    scratch: Scratch,
    /// A vibrating shaft's stiffness within a step, and the length of that step.
    stiffness: Stiffness,
    step: f64,
    tried: Vec<Vector>,
}

impl Bearings {
    /// `None` for bearings that are plain springs. `seats` are as for the shaft.
    pub fn new(engine: &Engine, seats: &[(usize, Rod)]) -> Result<Option<Self>, Fault> {
        let Some(oil) = engine.lubrication.oil_in_use() else { return Ok(None) };
        let (films, shells) = (films(engine)?, engine.lubrication.films());
        let housings: Vec<Housing> = shells.iter().map(|shell| shell.housing).collect();
        let supports = engine.lubrication.mains();
        let offsets = Offsets::new(engine, seats, &supports)?;
        let clearances = films[..supports.len()].iter().map(|film| film.shape.clearance).collect();
        let stiffness = Stiffness::new(clearances, |on, moved, offset| -offsets.force(on, moved, offset));
        let (crank, is_redundant) = (SliderCrank::new(&engine.drive), !stiffness.is_zero());
        Ok(Some(Self { oil, housings, films, mains: supports.len(), crank, offsets, stiffness, is_redundant }))
    }

    /// Every journal at one offset.
    fn laid(&self, offset: Vector) -> impl Iterator<Item = Journal> {
        self.films.iter().map(move |film| Journal::at(film, offset))
    }

    pub fn centred(&self) -> Vec<Reading> {
        self.laid(Vector::ZERO).map(|journal| journal.reading).collect()
    }

    /// The state before the first step.
    pub fn start(&self) -> Orbits {
        Orbits::new(self.laid(Vector::ZERO).collect(), self.oil)
    }

    fn workspace(&self) -> Workspace {
        Workspace {
            film_loads: vec![FilmLoad::default(); self.films.len()],
            scratch: Scratch::new(self.mains),
            stiffness: self.stiffness.clone(),
            step: f64::NAN,
            tried: Vec::with_capacity(self.mains),
        }
    }

    /// Moves the journals on by `time`, and corrects the quasi-static loads. Returns whether their
    /// equations were solved.
    pub fn advance(&self, orbits: &mut Orbits, flexing: Option<&mut Flexing>, time: f64, now: &mut Signals) -> bool {
        self.set_phase(orbits, now.speed);
        let mut workspace = now.workspace.take().unwrap_or_else(|| self.workspace());
        for ((film_load, &housing), oil_state) in
            workspace.film_loads.iter_mut().zip(&self.housings).zip(&orbits.oil_states)
        {
            *film_load = self.film_load(housing, oil_state.viscosity, now);
        }
        let vibrates = flexing.is_some_and(|flexing| self.feel(flexing, orbits.phase, now.turn, &mut workspace));
        let Workspace { film_loads, scratch, stiffness, .. } = &mut workspace;
        let shaft = if vibrates { Some(&*stiffness) } else { self.is_redundant.then_some(&self.stiffness) };
        let mut is_solved = true;
        for (range, shaft) in [(0..self.mains, shaft), (self.mains..self.films.len(), None)] {
            let group = Group { films: &self.films[range.clone()], shaft, turn: now.turn };
            let (journals, film_loads) = (&mut orbits.journals[range.clone()], &film_loads[range]);
            is_solved &= match orbits.phase {
                FilmPhase::Resting => group.rest(journals, film_loads, scratch),
                _ => group.advance(journals, film_loads, time, scratch),
            };
        }
        now.workspace = Some(workspace);
        orbits.show(now);
        self.displace(now);
        is_solved
    }

    /// Adds the shaft's vibration to the film_loads and the stiffness, and returns whether there is any. Within
    /// a step it is linear in the offsets, so it is tried with the last ones, and taken back from there to none.
    fn feel(
        &self,
        Flexing { modes, quiver }: &mut Flexing,
        phase: FilmPhase,
        turn: Vector,
        workspace: &mut Workspace,
    ) -> bool {
        if phase == FilmPhase::Resting {
            quiver.settle();
        }
        if !quiver.is_vibrating() {
            return false;
        }
        let Workspace { film_loads, stiffness, step, tried, .. } = workspace;
        if std::mem::replace(step, quiver.step()) != quiver.step() {
            stiffness.refill(|on, moved, offset| {
                -self.offsets.force(on, moved, offset) - modes.bearing_change(quiver, on, moved, offset)
            });
        }
        tried.clear();
        tried.extend(modes.offsets(quiver).zip(&self.films).map(|(offset, film)| offset / film.shape.clearance));
        for (k, (film_load, force)) in film_loads[..self.mains].iter_mut().zip(modes.bearing_forces(quiver)).enumerate()
        {
            film_load.load += (force + stiffness.fall(k, tried) - self.stiffness.fall(k, tried)) * turn;
        }
        true
    }

    /// A shaft that has not yet turned has no oil under its journals. One that starts at speed has them centred.
    fn set_phase(&self, orbits: &mut Orbits, speed: f64) {
        orbits.phase = match (orbits.phase, speed.abs() < STANDSTILL_SPEED) {
            (FilmPhase::Unstarted, true) => {
                // In a big end it is the shell that comes down onto the journal.
                let sunk = self.laid((-WALL).into()).take(self.mains).chain(self.laid(WALL.into()).skip(self.mains));
                orbits.journals.iter_mut().zip(sunk).for_each(|(journal, sunk)| *journal = sunk);
                FilmPhase::Resting
            }
            (FilmPhase::Unstarted, false) => FilmPhase::FromCentre,
            (FilmPhase::Resting, false) => FilmPhase::LiftingOff,
            (phase, _) => phase,
        };
    }

    /// A big end is seen from its rod, with z toward the piston. With β the rod's angle and α the
    /// crank's from the cylinder's axis, the pin points at α + β there, and turns at ω (1 + dβ/dα).
    #[inline]
    fn film_load(&self, housing: Housing, viscosity: f64, now: &Signals) -> FilmLoad {
        match housing {
            Housing::Main(k) => FilmLoad { load: now.shaft.bearings[k], speed: now.speed, viscosity },
            Housing::BigEnd(j) => {
                let (pose, rod) = (self.crank.pose(j, (now.turn.im, now.turn.re)), now.rods[j]);
                let toward_pin = Vector::new(pose.radial, pose.tangential) * pose.cos_b;
                let load = Vector::new(rod.radial, -rod.tangential) * toward_pin;
                FilmLoad { load, speed: now.speed * (1.0 + pose.swing), viscosity }
            }
        }
    }

    /// Of the main journals, in metres.
    #[inline(always)]
    pub fn offsets(&self, readings: &[Reading]) -> impl Iterator<Item = Vector> {
        readings.iter().zip(&self.films[..self.mains]).map(|(reading, film)| reading.offset * film.shape.clearance)
    }

    /// Corrects the quasi-static loads for the offsets that stand in the signals.
    #[inline(always)]
    pub fn displace(&self, now: &mut Signals) {
        if self.is_redundant {
            self.offsets.add(self.offsets(&now.films), now.turn, &mut now.scratch, &mut now.shaft);
        }
    }
}

/// Films of one L/D share their table.
fn films(engine: &Engine) -> Result<Vec<Film>, Fault> {
    let mut tables: Vec<Arc<Table>> = Vec::new();
    let film = |shell| {
        let shape = engine.film_shape(shell);
        let known = tables.iter().position(|table| table.is_for(shape.slenderness()));
        if known.is_none() {
            tables.push(Arc::new(engine.film_table(shell)?));
        }
        Ok(Film::new(shape, tables[known.unwrap_or(tables.len() - 1)].clone()))
    };
    engine.lubrication.films().iter().map(film).collect()
}

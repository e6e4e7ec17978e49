//! The shaft's section loads, and its forces on the bearings.

use crate::engine::{Engine, Fault, Rod};
use crate::simulation::{Inputs, Interface, Signals};
use crate::structure::{Loads, Structure, Vector};
use crate::torsion::Step;
use crate::vibration::{Drive, ModalModel, ModalState};

#[derive(Debug)]
pub enum Shaft {
    QuasiStatic(Structure),
    /// The loads of its vibration are added to the structure's.
    Coupled(Structure, Box<ModalModel>),
    /// The host has the whole shaft, and its bearings.
    FromHost,
}

/// A coupled shaft in the middle of a step, whose end waits for the journals' offsets.
pub struct Flexing<'a> {
    pub modes: &'a ModalModel,
    pub quiver: &'a mut ModalState,
}

impl Shaft {
    /// `seats` are the rods, with their throws, under which the pin's loads are wanted.
    pub fn new(engine: &Engine, interface: Interface, seats: &[(usize, Rod)]) -> Result<Self, Fault> {
        if interface.inputs == Inputs::Sections {
            return Ok(Self::FromHost);
        }
        let structure = Structure::new(engine, seats)?;
        if !engine.is_coupled() || interface.torque_input {
            return Ok(Self::QuasiStatic(structure));
        }
        Ok(Self::Coupled(structure, Box::new(ModalModel::new(engine, seats, &engine.lubrication.mains())?)))
    }

    pub fn has_bearings(&self) -> bool {
        !matches!(self, Self::FromHost)
    }

    #[inline(always)]
    pub fn modes(&self) -> Option<&ModalModel> {
        if let Self::Coupled(_, modes) = self { Some(modes) } else { None }
    }

    /// The quasi-static loads, with every journal centred.
    #[inline(always)]
    pub fn advance(&self, now: &mut Signals) {
        if let Self::QuasiStatic(structure) | Self::Coupled(structure, _) = self {
            let speed_squared = now.speed * now.speed;
            let loads = Loads { turn: now.turn, speed_squared, rods: &now.rods, torques: &now.torques };
            structure.solve(loads, &mut now.scratch, &mut now.shaft);
        }
    }

    /// `None` unless the shaft is coupled.
    #[inline(always)]
    pub fn flexing<'a>(&'a self, quiver: Option<&'a mut ModalState>) -> Option<Flexing<'a>> {
        Some(Flexing { modes: self.modes()?, quiver: quiver? })
    }
}

impl Flexing<'_> {
    #[inline(always)]
    pub fn begin(&mut self, step: Step, now: &Signals) {
        self.modes.begin_step(self.quiver, step, drive(now));
    }

    /// The `offsets` are in the engine's frame.
    #[inline(always)]
    pub fn end(&mut self, offsets: impl Iterator<Item = Vector>, turn: Vector) {
        self.modes.respond(self.quiver, offsets.map(|offset| offset * turn.conj()));
    }

    /// Takes an instant's loads, without a step.
    pub fn recall(&mut self, now: &Signals) {
        self.modes.take_in(self.quiver, drive(now));
    }

    /// Adds the vibration to the quasi-static loads.
    #[inline(always)]
    pub fn show(self, now: &mut Signals) {
        self.modes.show(self.quiver, now.turn, (&mut now.shaft, &mut now.torques), &mut now.movement);
    }
}

#[inline(always)]
fn drive(now: &Signals) -> Drive<'_> {
    Drive { turn: now.turn, speed: now.speed, rods: &now.rods }
}

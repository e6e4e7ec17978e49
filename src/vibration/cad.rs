//! A shaft from CAD as the start of an assembly. Its coordinates are those of its ports.

use nalgebra::{DMatrix, Matrix6, Matrix6xX};

use super::assembly::Assembly;
use super::mounted_throw::{Cuts, MountedThrow};
use super::rigid::{ACROSS, Probe, carry, turned};
use crate::engine::{CadStructure, Engine, Pin, Ports};

impl Assembly {
    /// Fills an empty assembly. Each rod adds `rod_mass` to its pin, across the axis.
    pub(super) fn add_cad_shaft(&mut self, engine: &Engine, shaft: &CadStructure, rod_mass: f64) {
        let size = shaft.size();
        self.stiffness = DMatrix::from_column_slice(size, size, &shaft.stiffness);
        self.mass = DMatrix::from_column_slice(size, size, &shaft.mass);
        self.nodes = (0..size).step_by(6).collect();
        let count = engine.throws.len();
        self.journals = (0..=count).map(|journal| Probe::node(6 * Ports::journal(journal))).collect();
        self.ends = [Ports::NOSE, Ports::flange(count)].map(|port| Probe::node(6 * port));

        let radius = engine.drive.crank_radius();
        for (index, pin) in engine.layout().pins.iter().enumerate() {
            let own = engine.throws[index].measured.map_or(0.0, |measured| measured.inertia);
            let throw = self.cad_throw(shaft, index, pin, own + pin.rods.len() as f64 * rod_mass * radius * radius);
            for seat in pin.rods.iter().map(|rod| throw.seat(rod.position, radius)) {
                ACROSS.iter().for_each(|&part| self.add_inertia(&seat.part(part), rod_mass));
            }
            self.throws.push(throw);
        }
    }

    fn cad_throw(&self, shaft: &CadStructure, index: usize, pin: &Pin, inertia: f64) -> MountedThrow {
        let size = shaft.size();
        let frames = pin.angles().map(turned);
        let from_centre = |port: usize| shaft.positions[port] - shaft.positions[Ports::seat(index, 0)];
        let motion = |port: usize, side: usize| {
            let mut rows = Matrix6xX::zeros(size);
            rows.fixed_columns_mut::<6>(6 * port)
                .copy_from(&(frames[side].transpose() * carry(-from_centre(port), 0.0)));
            rows
        };
        // The elastic forces at the ports already include the shaft's inertia.
        let behind = |last: usize, frame: Matrix6<f64>| {
            let of_port = |port: usize| carry(from_centre(port), 0.0).tr_mul(&self.stiffness.fixed_rows::<6>(6 * port));
            let none = Matrix6xX::zeros(size);
            [frame.tr_mul(&(0..=last).map(of_port).fold(none.clone(), |sum, load| sum + load)), none]
        };
        MountedThrow {
            coordinates: (0..size).collect(),
            seats: [0, 1].map(|side| motion(Ports::seat(index, side), side)),
            feet: [0, 1].map(|side| motion(Ports::web(index, side), side)),
            cuts: Cuts {
                faces: [behind(Ports::journal(index), frames[0]), behind(Ports::web(index, 1), frames[1])],
                webs: [behind(Ports::web(index, 0), frames[0]), behind(Ports::seat(index, 1), frames[1])],
                pin: behind(Ports::seat(index, 0), frames[0]),
            },
            #[cfg(feature = "cli")]
            frames,
            inertia,
        }
    }
}

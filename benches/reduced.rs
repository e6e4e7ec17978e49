//! The reduced model's matrices, for its peer in NumPy. Each is a list of columns.

use std::ops::Range;

use nalgebra::DMatrix;
use serde_json::{Value, json};

use super::ModalModel;

impl ModalModel {
    /// `read` turns a column of loads into what is wanted of them.
    pub fn export(&self, read: impl Fn(&[f64]) -> Vec<f64>) -> Value {
        let columns = |matrix: &DMatrix<f64>, part: Range<usize>| -> Vec<Vec<f64>> {
            part.map(|column| matrix.column(column).iter().copied().collect()).collect()
        };
        let reading = |slot: usize| {
            let (mut unit, mut loads) = (vec![0.0; self.slots.accelerations.end], Vec::new());
            unit[slot] = 1.0;
            self.readings.apply(&unit[self.slots.load..], &mut loads);
            read(&loads)
        };
        json!({
            "frequencies": self.oscillators.iter().map(|mode| mode.frequency).collect::<Vec<_>>(),
            "decays": self.oscillators.iter().map(|mode| -mode.rate.re).collect::<Vec<_>>(),
            "from_rods": columns(&self.modal[0], self.slots.rods.clone()),
            "from_ports": columns(&self.modal[1], 0..self.ports.len()),
            "laws": self.ports.iter().map(|port| port.law(1.0)).collect::<Vec<_>>(),
            "partners": self.ports.iter().map(|port| port.partner).collect::<Vec<_>>(),
            "readings": self.slots.ports.clone().chain(self.slots.accelerations.clone()).map(reading).collect::<Vec<_>>(),
        })
    }
}

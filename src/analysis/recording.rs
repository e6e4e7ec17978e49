//! The rows of a run that are kept for its plots, in memory that does not grow with its length. The run's
//! figures come from the FMU's own history.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::fourier::Fourier;
use crate::engine::wrap;
use crate::simulation::variables::{self, Slot, Variable};
use crate::simulation::{InputValues, Model, Outcome, Signal, Signals};

/// The smallest angle between two kept samples, in radians. It is just under a quarter of a degree.
const MIN_SPACING: f64 = 0.00436;
const MOST_SAMPLES: usize = 3000;
const MOST_CYCLE_ENDS: usize = 2000;
const HIGHEST_ORDER: f64 = 24.0;

/// The samples of one working cycle, or of the part of one that a run covered.
#[derive(Clone, Default)]
pub struct Cycle {
    /// The angle turned since the cycle began.
    pub travel: Vec<f64>,
    /// The values of all columns, row after row.
    rows: Vec<f64>,
    pub is_complete: bool,
}

#[derive(Clone, Copy)]
pub struct CycleEnd {
    pub time: f64,
    pub cycles: u32,
    /// The mean speed over the cycle.
    pub speed: f64,
    pub utilisation: f64,
}

pub struct Recording {
    /// The Real inputs and outputs.
    pub columns: Vec<Variable>,
    /// The cycle with the highest utilisation, after the settling cycles.
    pub cycle: Cycle,
    /// The end of that cycle.
    pub worst: Option<CycleEnd>,
    /// The end of every cycle. A long run keeps only the worst of each group of cycles.
    pub cycle_ends: Vec<CycleEnd>,
    /// The first and the last cycle after settling, each with every location's damage at its end.
    pub ends: Option<[(CycleEnd, Vec<f64>); 2]>,
    settle_cycles: u32,
    /// The crank angle of a cycle.
    period: f64,
    angle_column: usize,
    open: Cycle,
    /// The time at which the open cycle began, and the cycles before it.
    start: Option<(f64, u32)>,
    angle: f64,
    travel: f64,
}

impl Recording {
    pub fn new(model: &Model, columns: Vec<Variable>) -> Self {
        let angle_column = columns.iter().position(|column| column.slot == Slot::Output(Signal::CrankAngle));
        Self {
            angle_column: angle_column.expect("every stress FMU has this output"),
            cycle: Cycle::default(),
            worst: None,
            cycle_ends: Vec::new(),
            ends: None,
            settle_cycles: model.engine.operation.settle_cycles as u32,
            period: model.engine.drive.cycle(),
            open: Cycle::default(),
            start: None,
            angle: 0.0,
            travel: 0.0,
            columns,
        }
    }

    /// Adds one instant. `cycles` is the number that the FMU has completed by then.
    pub fn add(&mut self, time: f64, cycles: u32, row: &[f64]) {
        let before = std::mem::replace(&mut self.angle, row[self.angle_column]);
        self.travel += if self.start.is_some() { wrap(self.angle - before) } else { 0.0 };
        let (start_time, start_cycles) = *self.start.get_or_insert((time, cycles));
        if cycles > start_cycles {
            let speed = (f64::from(cycles - start_cycles) * self.period / (time - start_time)).copysign(self.travel);
            let utilisation = self.outcomes(row, |outcome| outcome == Outcome::LastCycleUtilisation)[0];
            self.close(CycleEnd { time, cycles, speed, utilisation }, row);
        }
        let travel = self.travel.abs();
        let is_due = self.open.travel.last().is_none_or(|last| travel - last >= MIN_SPACING);
        if is_due && self.open.travel.len() < MOST_SAMPLES {
            self.open.travel.push(travel);
            self.open.rows.extend(row);
        }
    }

    fn outcomes(&self, row: &[f64], is_wanted: fn(Outcome) -> bool) -> Vec<f64> {
        let wanted = |column: &Variable| matches!(column.slot, Slot::Outcome(outcome) if is_wanted(outcome));
        self.columns.iter().zip(row).filter(|(column, _)| wanted(column)).map(|(_, &value)| value).collect()
    }

    fn close(&mut self, cycle_end: CycleEnd, row: &[f64]) {
        let closed = Cycle { is_complete: true, ..std::mem::take(&mut self.open) };
        if cycle_end.cycles > self.settle_cycles {
            // Cycles that were skipped in one step left no samples.
            let was_seen = self.start.is_some_and(|(_, before)| cycle_end.cycles == before + 1);
            if self.worst.is_none_or(|worst| was_seen && cycle_end.utilisation > worst.utilisation) {
                self.cycle = closed;
                self.worst = Some(cycle_end);
            }
            let end = (cycle_end, self.outcomes(row, |outcome| matches!(outcome, Outcome::Damage(_))));
            let first = self.ends.take().map_or_else(|| end.clone(), |[first, _]| first);
            self.ends = Some([first, end]);
        }
        if self.cycle_ends.len() == MOST_CYCLE_ENDS {
            let worse = |&[a, b]: &[CycleEnd; 2]| if a.utilisation > b.utilisation { a } else { b };
            self.cycle_ends = self.cycle_ends.as_chunks().0.iter().map(worse).collect();
        }
        self.cycle_ends.push(cycle_end);
        self.start = Some((cycle_end.time, cycle_end.cycles));
        self.travel = 0.0;
    }

    /// Keeps the incomplete cycle at the end instead of the worst complete one.
    pub fn keep_tail(&mut self) {
        self.cycle = std::mem::take(&mut self.open);
    }

    /// Returns the column of a signal. An output is preferred, because outputs are in the engine's frame.
    pub fn column(&self, signal: Signal) -> Option<usize> {
        let find = |slot: Slot| self.columns.iter().position(|column| column.slot == slot);
        find(Slot::Output(signal)).or_else(|| find(Slot::Input(signal)))
    }

    /// The rows of the kept cycle.
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.cycle.rows.chunks_exact(self.columns.len())
    }

    /// Steps another model through the kept cycle's inputs, and calls `visit` at each instant.
    pub fn replay(&self, model: &Model, visit: impl FnMut(&Signals)) {
        let in_recording = |(signal, _)| Some((signal, self.column(signal)?));
        let inputs: Vec<_> =
            variables::inputs(&model.engine, model.interface).into_iter().filter_map(in_recording).collect();
        let mut values = InputValues::new(&model.engine);
        let rows: Vec<_> = self.rows().collect();
        let load = |instant: usize, now: &mut Signals| {
            inputs.iter().for_each(|&(signal, column)| *values.at(signal) = rows[instant][column]);
            model.host_inputs.convert(&values, now);
        };
        model.step_periodic_cycle(rows.len(), load, visit);
    }

    /// Returns a signal over the kept cycle. It is empty if the FMU does not have the signal.
    pub fn series(&self, signal: Signal) -> Vec<f64> {
        self.column(signal).map_or(Vec::new(), |column| self.rows().map(|row| row[column]).collect())
    }

    /// Returns a function that gives the order spectrum of a column. `None` without a complete cycle.
    pub fn analyser(&self, cycle: f64) -> Option<impl Fn(usize) -> Vec<(f64, Complex<f64>)>> {
        let travel = &self.cycle.travel;
        let fourier = (self.cycle.is_complete && travel.len() >= 8).then(|| Fourier::new(travel.len()))?;
        let count = travel.len();
        Some(move |column: usize| {
            let values: Vec<f64> = self.rows().map(|row| row[column]).collect();
            // Uneven samples are interpolated linearly onto even ones.
            let even = (0..count).map(|index| travel[0] + cycle * index as f64 / count as f64).map(|angle| {
                let above = travel.partition_point(|&at| at <= angle).max(1);
                let to = travel.get(above).copied().unwrap_or(travel[0] + cycle);
                let from = travel[above - 1];
                let start = values[above - 1];
                start + (values[above % count] - start) * (angle - from) / (to - from)
            });
            let orders = (0..).map(|harmonic| f64::from(harmonic) * TAU / cycle);
            let orders = orders.take_while(|&order| order <= HIGHEST_ORDER + 1e-9);
            orders.zip(fourier.analyse(even.collect())).collect()
        })
    }
}

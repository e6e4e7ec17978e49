//! The statistics of an oil film over a part of a run.

use serde::{Deserialize, Serialize};

use crate::film::Reading;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct FilmStatistics {
    pub film_min: f64,
    pub pressure_max: f64,
    /// The highest temperature. It is zero without a heat balance.
    pub temperature: f64,
    pub(super) work: f64,
    /// The volume of oil that left at the sides.
    pub(super) volume: f64,
    time: f64,
}

/// The address of one value of [`FilmStatistics`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FilmFigure {
    FilmMin,
    PressureMax,
    FrictionPower,
    Flow,
    Temperature,
}

impl FilmStatistics {
    pub const EMPTY: Self =
        Self { film_min: f64::INFINITY, pressure_max: 0.0, temperature: 0.0, work: 0.0, volume: 0.0, time: 0.0 };

    pub fn is_empty(&self) -> bool {
        self.film_min == f64::INFINITY
    }

    /// Adds an instant that ends a step of `time`.
    #[inline]
    pub(super) fn add(&mut self, reading: &Reading, temperature: f64, time: f64) {
        self.film_min = self.film_min.min(reading.thickness);
        self.pressure_max = self.pressure_max.max(reading.pressure);
        self.temperature = self.temperature.max(temperature);
        self.work += reading.power * time;
        self.volume += reading.flow * time;
        self.time += time;
    }

    pub fn get(&self, figure: FilmFigure) -> f64 {
        let mean = |sum: f64| if self.time > 0.0 { sum / self.time } else { 0.0 };
        match figure {
            FilmFigure::FilmMin => self.film_min,
            FilmFigure::PressureMax => self.pressure_max,
            FilmFigure::FrictionPower => mean(self.work),
            FilmFigure::Flow => mean(self.volume),
            FilmFigure::Temperature => self.temperature,
        }
    }

    pub(super) fn is_sound(&self) -> bool {
        let numbers = [self.pressure_max, self.temperature, self.work, self.volume, self.time];
        self.film_min >= 0.0 && numbers.iter().all(|number| number.abs() < 1e150)
    }
}

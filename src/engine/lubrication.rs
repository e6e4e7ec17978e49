//! The oil, and the shells of the main bearings and big ends.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::fault::{Fault, mm};
use super::{Engine, Throw};
use crate::film::{Oil, SLENDERNESS, Shape, Table};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lubrication {
    /// False where the bearings are plain springs.
    pub has_films: bool,
    pub oil: Option<Oil>,
    /// The main bearings from the front, then the big ends.
    pub shells: Vec<Shell>,
    /// An FMU has one table for each L/D. The command calculates those that are missing.
    pub tables: Vec<Table>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Shell {
    pub housing: Housing,
    pub width: f64,
    /// The diametral clearance.
    pub clearance: f64,
    pub groove_width: f64,
    /// The thinnest film and the highest pressure that the user allows.
    pub film_limit: Option<f64>,
    pub pressure_limit: Option<f64>,
}

/// Where a shell sits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Housing {
    /// One of the engine's [supports](Engine::supports).
    Main(usize),
    /// The big end of this cylinder's rod.
    BigEnd(usize),
}

impl Housing {
    /// Returns the prefix of its variables' names.
    pub fn name(self) -> String {
        match self {
            Self::Main(k) => format!("bearing[{}]", k + 1),
            Self::BigEnd(j) => format!("big_end[{}]", j + 1),
        }
    }

    #[cfg(feature = "cli")]
    pub fn is_main(self) -> bool {
        matches!(self, Self::Main(_))
    }
}

impl fmt::Display for Housing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Main(k) => write!(f, "bearing {}", k + 1),
            Self::BigEnd(j) => write!(f, "big end {}", j + 1),
        }
    }
}

impl Lubrication {
    /// The oil, unless the bearings are plain springs.
    pub fn oil_in_use(&self) -> Option<Oil> {
        self.oil.filter(|_| self.has_films)
    }

    /// The shells that have a film. Every list of films is in this order.
    pub fn films(&self) -> &[Shell] {
        if self.oil_in_use().is_some() { &self.shells } else { &[] }
    }

    /// Returns the indices of the supports that have a film.
    pub fn mains(&self) -> Vec<usize> {
        let support = |shell: &Shell| if let Housing::Main(k) = shell.housing { Some(k) } else { None };
        self.films().iter().map_while(support).collect()
    }
}

impl Engine {
    /// Returns a film's dimensions. A bearing between journals of different diameters has the smaller one.
    pub fn film_shape(&self, shell: &Shell) -> Shape {
        let diameter = match (shell.housing, self.outboard) {
            (Housing::BigEnd(j), _) => self.throws[self.drive.cylinders[j].throw].pin_diameter,
            (Housing::Main(k), Some(outboard)) if k == self.bearings.len() => outboard.shaft_diameter,
            (Housing::Main(k), _) => {
                let beside = &self.throws[k.saturating_sub(1)..self.throws.len().min(k + 1)];
                beside.iter().map(|throw| throw.journal_diameter).fold(f64::INFINITY, f64::min)
            }
        };
        Shape { diameter, width: shell.width, groove_width: shell.groove_width, clearance: shell.clearance / 2.0 }
    }

    /// A fault in one of a shell's keys.
    fn shell_fault(&self, housing: Housing, key: &str, cause: String) -> Fault {
        let (table, index) = match housing {
            Housing::Main(k) if k == self.bearings.len() => ("outboard_bearing", 0),
            Housing::Main(k) => ("bearings", k),
            Housing::BigEnd(j) => ("big_ends", j),
        };
        Fault::new(format!("{table}.{key}"), format!("at {housing}, {cause}")).at(index)
    }

    /// The length of journal or pin that a shell has to itself.
    fn room_for(&self, housing: Housing) -> f64 {
        let free = |throw: &Throw, span: f64| span - throw.pin_length / 2.0 - throw.web_thickness;
        match housing {
            Housing::BigEnd(j) => {
                let throw = self.drive.cylinders[j].throw;
                self.throws[throw].pin_length / self.layout().pins[throw].seats().count() as f64
            }
            Housing::Main(k) => {
                let ahead = self.throws.get(k.wrapping_sub(1)).map(|throw| free(throw, throw.rear_span));
                let behind = self.throws.get(k).map(|throw| free(throw, throw.front_span));
                ahead.or(behind).zip(behind.or(ahead)).map_or(f64::INFINITY, |(ahead, behind)| ahead + behind)
            }
        }
    }

    pub(super) fn validate_films(&self) -> Result<(), Fault> {
        let Lubrication { has_films, oil, shells, .. } = &self.lubrication;
        if *has_films && oil.is_none() {
            return Err(Fault::new("method.bearings", "oil films need an [oil] table")
                .remedy("add one with `viscosity`, or with `grade` and `supply_temperature`"));
        }
        let has_shell = |k: usize| shells.iter().any(|shell| shell.housing == Housing::Main(k));
        let is_bare = |&k: &usize| self.bearings[k].is_present() && !has_shell(k);
        if self.lubrication.oil_in_use().is_some() && (0..self.bearings.len()).any(|k| is_bare(&k)) {
            return Err(Fault::missing("bearings.width", "oil films")
                .remedy("add `width` and `clearance` under [bearings], or set method.bearings = \"spring\""));
        }
        self.lubrication.films().iter().try_for_each(|shell| self.validate_shell(shell))
    }

    fn validate_shell(&self, shell: &Shell) -> Result<(), Fault> {
        let shape = self.film_shape(shell);
        let room = self.room_for(shell.housing);
        let fault = |key, cause, remedy: &str| Err(self.shell_fault(shell.housing, key, cause).remedy(remedy));
        if shell.width > room * (1.0 + 1e-9) {
            let cause = format!("{} is more than the {} of shaft that is available", mm(shell.width), mm(room));
            return fault("width", cause, "correct it, or the spans, web thickness and pin length under [throws]");
        }
        if shell.groove_width >= shell.width {
            let cause = format!("{} leaves nothing of the width, {}", mm(shell.groove_width), mm(shell.width));
            return fault("groove_width", cause, "correct one of these lengths or its unit");
        }
        let (least, most) = SLENDERNESS;
        let slenderness = shape.slenderness();
        if !(least..=most).contains(&slenderness) {
            let cause =
                format!("a land is {slenderness:.3} diameters wide, and films are solved for {least} to {most}");
            return fault("width", cause, "correct it or its unit");
        }
        if shell.clearance > 0.02 * shape.diameter {
            let cause = format!("{} is over 2 % of the diameter, and no thin film", mm(shell.clearance));
            return fault("clearance", cause, "correct it or its unit; a thousandth of the diameter is usual");
        }
        Ok(())
    }

    /// The table for a shell. An FMU has only those that it was built with.
    pub fn film_table(&self, shell: &Shell) -> Result<Table, Fault> {
        let slenderness = self.film_shape(shell).slenderness();
        let carried = self.lubrication.tables.iter().find(|table| table.is_for(slenderness)).cloned();
        #[cfg(feature = "cli")]
        let carried = carried.or_else(|| Some(Table::solve(slenderness)));
        let missing = || self.shell_fault(shell.housing, "width", "the film has no table".into());
        carried.ok_or_else(|| missing().remedy("build the FMU again"))
    }

    /// Makes the engine carry the table of each of its films.
    #[cfg(feature = "cli")]
    pub fn attach_film_tables(&mut self) -> Result<(), Fault> {
        for shell in self.lubrication.films().to_vec() {
            let table = self.film_table(&shell)?;
            if !self.lubrication.tables.iter().any(|carried| carried.is_for(table.slenderness)) {
                self.lubrication.tables.push(table);
            }
        }
        Ok(())
    }
}

//! The shaft as lists of its pins, rods, journals and the sites where it may crack. All other code
//! iterates over these lists, and assumes nothing about their lengths.

use super::{Engine, wrap};
use crate::Choice;
use crate::choices;
use serde::{Deserialize, Serialize};

/// Rods whose pins lie within this many degrees of each other share one.
pub const SAME_PIN: f64 = 0.02;

#[derive(Clone, Debug)]
pub struct Layout {
    /// The pin of each throw.
    pub pins: Vec<Pin>,
    /// The position of each journal's centre, from the first journal's.
    pub journals: Vec<f64>,
    /// The sites, in the order of the throws.
    pub sites: Vec<Site>,
}

#[derive(Clone, Debug)]
pub struct Pin {
    /// The position of its centre, from the first journal's.
    #[cfg(feature = "cli")]
    pub x: f64,
    /// The rods, from front to rear.
    pub rods: Vec<Rod>,
}

#[derive(Clone, Copy, Debug)]
pub struct Rod {
    pub cylinder: usize,
    /// The distance from the pin's centre, toward the rear.
    pub position: f64,
    /// The angle of its part of the pin from +z, when the crank angle is zero.
    pub angle: f64,
}

impl Pin {
    /// The angles from +z of its front and rear ends. They differ only in a split pin.
    pub fn angles(&self) -> [f64; 2] {
        [self.rods[0].angle, self.rods[self.rods.len() - 1].angle]
    }

    pub fn is_split(&self) -> bool {
        self.rods.iter().any(|rod| rod.angle != self.rods[0].angle)
    }

    /// Whether its rods lie at its centre, or at one distance to both sides of it.
    pub fn is_symmetric(&self) -> bool {
        self.rods.iter().all(|rod| (rod.position.abs() - self.rod_spacing() / 2.0).abs() < 1e-9)
    }

    /// Returns the distance from its first rod to its last.
    pub fn rod_spacing(&self) -> f64 {
        self.rods[self.rods.len() - 1].position - self.rods[0].position
    }

    /// One rod for each place on the pin that has any.
    pub fn seats(&self) -> impl Iterator<Item = &Rod> {
        self.rods.chunk_by(|a, b| (a.position, a.angle) == (b.position, b.angle)).map(|together| &together[0])
    }
}

choices! {
    Place {
        PinFront = "pin_fillet_front", PinRear = "pin_fillet_rear",
        JournalFront = "journal_fillet_front", JournalRear = "journal_fillet_rear", OilHole = "oil_hole",
    }
}

impl Place {
    const FILLETS: [Self; 4] = [Self::PinFront, Self::PinRear, Self::JournalFront, Self::JournalRear];

    /// The name without its side, as the rule uses it.
    pub fn kind(self) -> &'static str {
        match self {
            Self::PinFront | Self::PinRear => "pin_fillet",
            Self::JournalFront | Self::JournalRear => "journal_fillet",
            Self::OilHole => "oil_hole",
        }
    }
}

/// A place on a throw.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub throw: usize,
    pub place: Place,
    /// The index of the [seat](Pin::seats) that an oil hole feeds.
    pub seat: usize,
}

impl Site {
    /// The rod that an oil hole feeds.
    pub fn rod(self, layout: &Layout) -> Option<Rod> {
        layout.pins[self.throw].seats().nth(self.seat).copied().filter(|_| self.place == Place::OilHole)
    }

    /// Returns a name such as `throw[5].pin_fillet_rear`. A pin's second hole is `oil_hole_2`.
    pub fn name(self) -> String {
        let number = if self.seat > 0 { format!("_{}", self.seat + 1) } else { String::new() };
        format!("throw[{}].{}{number}", self.throw + 1, self.place.name())
    }
}

impl Engine {
    /// The engine must be [valid](Self::validate).
    pub fn layout(&self) -> Layout {
        let mut layout = Layout { pins: Vec::new(), journals: vec![0.0], sites: Vec::new() };
        for (index, throw) in self.throws.iter().enumerate() {
            let front = layout.journals[index];
            let pin = Pin {
                #[cfg(feature = "cli")]
                x: front + throw.front_span,
                rods: self.rods_on(index),
            };
            let holes = if throw.oil_hole.is_some() { pin.seats().count() } else { 0 };
            layout.sites.extend(Place::FILLETS.map(|place| Site { throw: index, place, seat: 0 }));
            layout.sites.extend((0..holes).map(|seat| Site { throw: index, place: Place::OilHole, seat }));
            layout.pins.push(pin);
            layout.journals.push(front + throw.length());
        }
        layout
    }

    fn rods_on(&self, throw: usize) -> Vec<Rod> {
        let mut rods: Vec<Rod> = Vec::new();
        for index in self.drive.cylinders_of(throw) {
            let cylinder = &self.drive.cylinders[index];
            let own = self.drive.pin_angle(cylinder);
            let shared =
                rods.iter().map(|rod| rod.angle).find(|angle| wrap(angle - own).abs() <= SAME_PIN.to_radians());
            rods.push(Rod { cylinder: index, position: cylinder.position + 0.0, angle: shared.unwrap_or(own) });
        }
        rods.sort_by(|a, b| a.position.total_cmp(&b.position));
        rods
    }
}

//! The load vector: every section load, bearing force and sensor reading of one instant.
//!
//! All entries are in the frame that turns with the shaft. The torques come first, because torsional vibration
//! often changes nothing else.

/// A load at a cut through a throw. `docs/signs.md` has the signs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    FrontMoment,
    FrontForce,
    RearMoment,
    RearForce,
    PinRadial,
    PinTangential,
    PinTorque,
}

/// A reading that only coupled vibration gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sensor {
    /// The angle by which the pulley is ahead of the flywheel.
    NoseTwist,
    /// The pulley's displacement along +x.
    NoseAxial,
    /// The flywheel's tilt, in two rows that form z − i y.
    FlywheelTilt,
    /// The shaft's force on its thrust bearing, along +x.
    Thrust,
    /// The force in a journal, positive in tension.
    AxialForce(usize),
}

/// The position of each entry in the load vector. The first rows are the journals' torques.
#[derive(Clone, Copy, Debug)]
pub struct LoadRows {
    pub throws: usize,
    /// The number of cuts under rods whose oil holes are not at their pin's centre.
    pub seats: usize,
    pub bearings: usize,
    /// Whether the vector ends with the further loads that the real surface of a shaft depends on.
    pub has_surface: bool,
}

impl LoadRows {
    #[inline(always)]
    pub fn journals(self) -> usize {
        self.throws + 1
    }

    /// Returns the rows of the torque in a pin's front and rear part. They differ only in a split pin.
    #[inline(always)]
    pub fn pin_torques(self, throw: usize) -> [usize; 2] {
        [0, 1].map(|part| self.journals() + 2 * throw + part)
    }

    #[inline(always)]
    fn first_bending(self) -> usize {
        self.journals() + 2 * self.throws + self.seats
    }

    #[inline(always)]
    pub fn section(self, throw: usize, section: Section) -> usize {
        match section {
            Section::PinTorque => self.pin_torques(throw)[0],
            _ => self.first_bending() + 6 * throw + section as usize,
        }
    }

    /// Returns the rows of the radial moment, the tangential moment and the torque at a seat.
    pub fn seat(self, seat: usize) -> [usize; 3] {
        let radial = self.first_bending() + 6 * self.throws + 2 * seat;
        [radial, radial + 1, self.first_bending() - self.seats + seat]
    }

    /// Returns the first of the two rows, z and −y, of the shaft's force on a bearing.
    #[inline(always)]
    pub fn bearing(self, bearing: usize) -> usize {
        self.first_bending() + 6 * self.throws + 2 * self.seats + 2 * bearing
    }

    /// Returns the number of rows before the sensors.
    pub fn loads(self) -> usize {
        self.bearing(self.bearings)
    }

    pub fn sensor(self, sensor: Sensor) -> usize {
        let offset = match sensor {
            Sensor::NoseTwist => 0,
            Sensor::NoseAxial => 1,
            Sensor::FlywheelTilt => 2,
            Sensor::Thrust => 4,
            Sensor::AxialForce(journal) => 5 + journal,
        };
        self.loads() + offset
    }

    /// Returns the first of three rows at the front (0) or the rear (1) web, on its pin's side. They hold the force and the
    /// moment across the crank plane, and the torque about the shaft's axis.
    pub fn across_web(self, throw: usize, side: usize) -> usize {
        self.sensor(Sensor::AxialForce(self.journals())) + 6 * throw + 3 * side
    }

    pub fn speed_squared(self) -> usize {
        self.across_web(self.throws, 0)
    }

    pub fn count(self) -> usize {
        if self.has_surface { self.speed_squared() + 1 } else { self.across_web(0, 0) }
    }
}

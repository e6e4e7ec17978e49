//! The Rust API.

use std::path::Path;

use crate::analysis::steady::SteadyState;
use crate::checks;
use crate::engine::Fault;
use crate::error::Error;
use crate::fmi::binaries::Binaries;
use crate::fmi::package::Fmu;
use crate::input::engine_file::{EngineFile, Pressure};
use crate::output::Outputs;
use crate::simulation::{Inputs, Interface, Kind, Model};
use crate::solid::Extra;
use crate::warning::{self, Warning};

/// An engine's crankshaft, as an engine file describes it.
///
/// ```
/// use crankfmu::{Crankshaft, Inputs};
///
/// let shaft = Crankshaft::open("examples/truck-six.toml", &["material.tensile_strength=900 MPa"])?;
/// assert!(shaft.warnings().is_empty());
/// assert!(shaft.utilisation(157.0)? < 1.0 / 1.15);
///
/// let folder = tempfile::tempdir()?;
/// shaft.write_fmu(folder.path().join("truck.fmu"), Inputs::Forces, false)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Crankshaft {
    file: EngineFile,
    read_warnings: Vec<Warning>,
    warnings: Vec<String>,
}

impl Crankshaft {
    /// Reads an engine file and its pressure traces, with each `table.key=value` of `changes`
    /// applied. If the file asks for finite elements, they are solved or taken from their cache.
    pub fn open(path: impl AsRef<Path>, changes: &[&str]) -> Result<Self, Error> {
        let mut file = EngineFile::open(path.as_ref(), changes, &Pressure::AsFiled)?;
        file.solve(Extra::Nothing, &|_| ())?;
        Model::new(file.engine.clone(), Interface::new(Inputs::Forces, true)).map_err(file.explain())?;
        let read_warnings: Vec<_> = file.warnings().collect();
        let warnings = warning::lines(&[read_warnings.clone(), checks::run(&file.engine)].concat());
        Ok(Self { file, read_warnings, warnings })
    }

    /// The warnings that apply to every result for this shaft. Each starts with its code and a colon.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The highest fatigue utilisation on the shaft in the steady state at `speed`, in rad/s and negative
    /// astern. It includes torsional vibration if the file has `[torsion]`.
    pub fn utilisation(&self, speed: f64) -> Result<f64, Error> {
        if !(-1e4..=1e4).contains(&speed) {
            let fault = Fault::new("speed", format!("{speed} rad/s is out of range")).remedy("give it in rad/s");
            return Err(self.file.explain()(fault));
        }
        let mut engine = self.file.engine.clone();
        engine.operation.speed = Some(speed);
        Ok(SteadyState::new(&engine).map_err(self.file.explain())?.point(speed).utilisation)
    }

    /// Writes the stress FMU for this system. With `torque_input`, the journal torques are inputs.
    pub fn write_fmu(&self, path: impl AsRef<Path>, inputs: Inputs, torque_input: bool) -> Result<(), Error> {
        let interface = Interface::new(inputs, torque_input).check(&self.file.engine).map_err(self.file.explain())?;
        let fmu =
            Fmu::new(&self.file.engine, Kind::Stress(interface), &self.read_warnings).map_err(self.file.explain())?;
        Outputs::one(path.as_ref(), &self.file.sources, &fmu.pack(&Binaries::own()))
    }
}

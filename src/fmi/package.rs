//! Packs an engine, its model description and the binaries into an FMU.

use std::io::{Cursor, Write};

use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;

use super::binaries::Binaries;
use super::config::{self, FmuConfig, VERSION};
use super::description;
use super::design::Design;
use crate::engine::{Engine, Fault};
use crate::simulation::variables::{self, Variable};
use crate::simulation::{Companion, Inputs, Kind, Model};
use crate::warning::{self, Warning};

/// FMI 2.0 names the first as the place to start reading. `build.rs` gathers it from the crates in the binary.
const LICENCES: [(&str, &[u8]); 3] = [
    ("documentation/licenses/license.txt", include_bytes!(concat!(env!("OUT_DIR"), "/license.txt"))),
    ("documentation/licenses/LICENSE-MIT", include_bytes!("../../LICENSE-MIT")),
    ("documentation/licenses/LICENSE-APACHE", include_bytes!("../../LICENSE-APACHE")),
];

pub struct Fmu {
    pub config: FmuConfig,
    pub variables: Vec<Variable>,
    pub warnings: Vec<Warning>,
}

impl Fmu {
    /// Fails if the FMU could not be instantiated. The FMU will log `read_warnings`, those from reading the files.
    pub fn new(engine: &Engine, kind: Kind, read_warnings: &[Warning]) -> Result<Self, Fault> {
        let mut engine = engine.clone();
        let warnings = match kind {
            Kind::Torsion => Companion::new(engine.clone())?.warnings,
            Kind::Stress(interface) => Model::new(engine.clone(), interface)?.warnings(),
        };
        if matches!(kind, Kind::Stress(interface) if interface.inputs != Inputs::Speed) {
            engine.operation.load_points.clear();
        }
        if matches!(kind, Kind::Stress(interface) if interface.inputs != Inputs::Sections) {
            engine.attach_film_tables()?;
        }
        let variables = variables::table(&engine, kind);
        let warnings = [read_warnings, &warnings].concat();
        let design = Design::of(&engine);
        let read_warnings = warning::lines(read_warnings);
        let config = FmuConfig { version: VERSION.into(), guid: String::new(), kind, engine, design, read_warnings };
        let mut fmu = Self { config, variables, warnings };

        // Some importers unpack all FMUs with one GUID into one folder, so it covers the resources too.
        let hash = Sha256::new().chain_update(fmu.description()).chain_update(fmu.config.to_bytes()).finalize();
        let hex: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
        fmu.config.guid =
            format!("{{{}-{}-{}-{}-{}}}", &hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..32]);
        Ok(fmu)
    }

    pub fn description(&self) -> String {
        description::write(&self.config, &self.variables)
    }

    pub fn pack(&self, binaries: &Binaries) -> Vec<u8> {
        let description = self.description();
        let resource = self.config.to_bytes();
        let resource_path = format!("resources/{}", config::FILE_NAME);
        let own = [("modelDescription.xml", description.as_bytes()), (&resource_path, &resource)];
        zip(own.into_iter().chain(binaries.files()).chain(LICENCES))
    }

    /// Returns the value reference of a variable.
    #[cfg(test)]
    pub fn reference(&self, name: &str) -> Option<u32> {
        self.variables.iter().position(|variable| variable.name == name).map(|index| index as u32)
    }
}

/// Returns an archive without time stamps, so that the same input gives the same bytes.
pub fn zip<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let write = || -> zip::result::ZipResult<_> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in files {
            archive.start_file(path, SimpleFileOptions::default().last_modified_time(zip::DateTime::default()))?;
            archive.write_all(bytes)?;
        }
        archive.finish()
    };
    write().expect("writing to memory does not fail").into_inner()
}

//! The torsion and stress FMUs, connected in one SSP 1.0 package.
//!
//! To run under every master, the package connects each declared input, gives the system no connectors
//! of its own, and states the step size in two annotations. OMSimulator reads OpenModelica's annotation
//! under the system. libcosim reads its annotation under the default experiment, and crashes if that is
//! missing and the caller gives no step.

use super::binaries::Binaries;
use super::description::{default_experiment, number};
use super::package::{Fmu, zip};
use super::xml::{Element, element};
use crate::simulation::variables::Variable;

const STANDARD: &str = "http://ssp-standard.org/SSP1";

pub fn pack(torsion: &Fmu, stress: &Fmu, binaries: &Binaries) -> Vec<u8> {
    zip([
        ("SystemStructure.ssd", structure(torsion, stress).as_bytes()),
        ("resources/torsion.fmu", &torsion.pack(binaries)),
        ("resources/stress.fmu", &stress.pack(binaries)),
    ])
}

fn structure(torsion: &Fmu, stress: &Fmu) -> String {
    let engine = &torsion.config.engine;
    let connected = || stress.variables.iter().filter(|variable| variable.is_input());
    let results =
        stress.variables.iter().filter(|variable| ["utilisation", "damage"].contains(&variable.name.as_str()));
    let outputs = results.map(|variable| connector(variable, "output"));
    let components = [
        component("torsion", connected().map(|variable| connector(variable, "output"))),
        component("stress", connected().map(|variable| connector(variable, "input")).chain(outputs)),
    ];
    let connections = connected().map(|variable| {
        let from = element("ssd:Connection").with("startElement", "torsion").with("startConnector", &variable.name);
        from.with("endElement", "stress").with("endConnector", &variable.name)
    });
    let (step, stop) = default_experiment(engine).unwrap_or((1e-4, 1.0));
    let system = element("ssd:System")
        .with("name", "crankshaft")
        .child(element("ssd:Elements").children(components))
        .child(element("ssd:Connections").children(connections))
        .child(openmodelica_master(step));

    element("ssd:SystemStructureDescription")
        .with("xmlns:ssd", format!("{STANDARD}/SystemStructureDescription"))
        .with("xmlns:ssc", format!("{STANDARD}/SystemStructureCommon"))
        .with("xmlns:oms", "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd")
        .with("xmlns:osp", "http://opensimulationplatform.com/SSP/OSPAnnotations")
        .with("version", "1.0")
        .with("name", "crankshaft")
        .with("description", &engine.name)
        .child(system)
        .child(experiment(step, stop))
        .document()
}

fn component(name: &str, connectors: impl Iterator<Item = Element>) -> Element {
    element("ssd:Component")
        .with("name", name)
        .with("source", format!("resources/{name}.fmu"))
        .with("type", "application/x-fmu-sharedlibrary")
        .child(element("ssd:Connectors").children(connectors))
}

fn connector(variable: &Variable, kind: &str) -> Element {
    element("ssd:Connector").with("name", &variable.name).with("kind", kind).child(element("ssc:Real"))
}

fn openmodelica_master(step: f64) -> Element {
    let master = element("oms:FixedStepMaster").with("description", "oms-ma").with("stepSize", number(step));
    annotation("org.openmodelica", element("oms:Annotations").child(element("oms:SimulationInformation").child(master)))
}

fn experiment(step: f64, stop: f64) -> Element {
    let algorithm =
        element("osp:Algorithm").child(element("osp:FixedStepAlgorithm").with("baseStepSize", number(step)));
    element("ssd:DefaultExperiment")
        .with("startTime", 0)
        .with("stopTime", number(stop))
        .child(annotation("com.opensimulationplatform", algorithm))
}

fn annotation(tool: &str, content: Element) -> Element {
    element("ssd:Annotations").child(element("ssc:Annotation").with("type", tool).child(content))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulation::{Interface, Kind};
    use crate::testing::example;

    #[test]
    fn each_master_finds_its_step_size_where_it_looks() {
        let engine = example("torsion-six", &[]);
        let [torsion, stress] =
            [Kind::Torsion, Kind::Stress(Interface::FOR_COMPANION)].map(|kind| Fmu::new(&engine, kind, &[]).unwrap());
        let text = structure(&torsion, &stress);
        let (system, experiment) = text.split_once("</ssd:System>").unwrap();
        assert!(system.split_once("</ssd:Connections>").unwrap().1.contains("<oms:FixedStepMaster "));
        assert!(experiment.contains("<osp:FixedStepAlgorithm ") && !experiment.contains("oms:"));
    }
}

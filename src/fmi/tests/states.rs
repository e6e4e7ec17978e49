//! Getting, setting and serialising the state.

use super::*;
use crate::input::engine_file::{EngineFile, Pressure};

fn both_models() -> [Unpacked; 2] {
    let engine =
        EngineFile::open(&in_repository("tests/frozen/engine-1.toml"), &[""; 0], &Pressure::AsFiled).unwrap().engine;
    [Kind::Stress(Interface::new(Inputs::Speed, false)), Kind::Torsion].map(|kind| Unpacked::new(&engine, kind))
}

#[test]
fn a_restored_state_continues_bit_for_bit() {
    for fmu in both_models() {
        for steps in [0, 1, 400, 1000] {
            let (host, other, mut state) = (fmu.host(), fmu.host(), null_mut());
            host.try_set(&fmu.fmu.variables[1].name, 7e8);
            host.initialise().run(steps).set(&fmu.fmu.variables[0].name, 190.0);
            let (bytes, then) = (host.serialised(), host.all());
            assert_eq!(c!(fmi2GetFMUstate(host.component, &mut state)), OK);
            let later = (host.run(900).all(), host.serialised());

            assert_eq!((c!(fmi2SetFMUstate(host.component, state)), other.restore(&bytes)), (OK, OK));
            for restored in [&host, &other] {
                assert_eq!(restored.all(), then);
                assert_eq!((restored.run(900).all(), restored.serialised()), later);
            }
        }
    }
}

#[test]
fn a_damaged_foreign_or_freed_state_is_refused_and_changes_nothing() {
    let [fmu, torsion] = both_models();
    let (host, mut state) = (fmu.host(), null_mut());
    let bytes = host.initialise().run(30).serialised();
    for at in (0..bytes.len()).step_by(97) {
        let mut flipped = bytes.clone();
        flipped[at] ^= 4;
        host.assert_refused(host.restore(&flipped), "saved state");
        host.assert_refused(host.restore(&bytes[..at]), "saved state");
    }
    host.assert_refused(host.restore(&torsion.host().serialised()), "another engine");
    host.assert_refused(host.restore(&truck(Inputs::Speed).host().serialised()), "another engine");
    host.assert_refused(host.restore(&[&bytes[..8], &[2], &bytes[9..]].concat()), "format 2");

    c!(fmi2GetFMUstate(host.component, &mut state));
    host.assert_refused(c!(fmi2SerializeFMUstate(host.component, state, [0].as_mut_ptr(), 1)), "needs a buffer");
    c!(fmi2FreeFMUstate(host.component, &mut state.clone()));
    host.assert_refused(c!(fmi2SetFMUstate(host.component, state)), "freed");
    assert_eq!(host.serialised(), bytes);
}

#[test]
fn states_of_format_1_still_open() {
    for (fmu, (name, output)) in both_models().iter().zip([("stress", "damage"), ("torsion", "journal[3].torque")]) {
        let (restored, unbroken) = (fmu.host(), fmu.host());
        unbroken.initialise().run(1000);
        let path = in_repository(&format!("tests/frozen/state-1-{name}.bin"));
        assert_eq!(restored.restore(&std::fs::read(path).unwrap()), OK);
        assert_close(restored.run(800).get(output), unbroken.run(800).get(output), 1e-6);
    }
}

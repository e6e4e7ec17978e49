//! The copies of the state that a host has taken.

use super::state::State;

/// A copy's handle is its address, which is unique among all instances while the copy exists. A handle is
/// looked up and never dereferenced, so a stale or foreign one gives an error and not a crash.
#[derive(Default)]
#[allow(clippy::vec_box, reason = "a copy must keep its address")]
pub struct Snapshots(Vec<Box<State>>);

fn handle_of(state: &State) -> usize {
    std::ptr::from_ref(state).addr()
}

impl Snapshots {
    pub fn keep(&mut self, state: State) -> usize {
        let state = Box::new(state);
        let handle = handle_of(&state);
        self.0.push(state);
        handle
    }

    fn index(&self, handle: usize) -> Result<usize, String> {
        self.0.iter().rposition(|state| handle_of(state) == handle).ok_or_else(|| {
            "the FMU state is null, freed or not of this instance; pass one from fmi2GetFMUstate or \
             fmi2DeSerializeFMUstate"
                .into()
        })
    }

    pub fn get(&mut self, handle: usize) -> Result<&mut State, String> {
        self.index(handle).map(|index| &mut *self.0[index])
    }

    pub fn free(&mut self, handle: usize) -> Result<(), String> {
        self.index(handle).map(|index| drop(self.0.swap_remove(index)))
    }
}

//! Which calls are allowed when (FMI 2.0, section 4.2.4).
//!
//! A refused call changes nothing, so there is no error phase and the host may continue.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Phase {
    Instantiated,
    Initialising,
    Stepping,
    Terminated,
}

/// The calls that are not allowed in every phase.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    SetupExperiment,
    EnterInitialisation,
    ExitInitialisation,
    SetParameter,
    SetInput,
    DoStep,
    Terminate,
}

impl Phase {
    #[inline]
    pub fn allows(self, call: Call) -> Result<(), String> {
        use Phase::*;
        let allowed: &[Self] = match call {
            Call::SetupExperiment | Call::EnterInitialisation => &[Instantiated],
            Call::ExitInitialisation => &[Initialising],
            Call::SetParameter => &[Instantiated, Initialising],
            Call::SetInput => &[Instantiated, Initialising, Stepping],
            Call::DoStep | Call::Terminate => &[Stepping],
        };
        if allowed.contains(&self) { Ok(()) } else { Err(self.refusal(allowed)) }
    }

    #[cold]
    fn refusal(self, allowed: &[Self]) -> String {
        let when: Vec<_> = allowed.iter().map(|phase| phase.when()).collect();
        format!("not allowed {}; do this {}", self.when(), when.join(" or "))
    }

    fn when(self) -> &'static str {
        match self {
            Self::Instantiated => "before fmi2EnterInitializationMode",
            Self::Initialising => "in initialisation mode",
            Self::Stepping => "between fmi2ExitInitializationMode and fmi2Terminate",
            Self::Terminated => "after fmi2Terminate",
        }
    }

    /// Whether outputs follow the inputs at once.
    pub fn is_initial(self) -> bool {
        matches!(self, Self::Instantiated | Self::Initialising)
    }
}

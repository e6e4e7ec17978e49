//! Child programs, which are stopped when this process is interrupted.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);

static RUNNING: Mutex<Vec<Child>> = Mutex::new(Vec::new());

fn running() -> MutexGuard<'static, Vec<Child>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops all children. Until the guard is dropped, no other thread can start a program or see one end.
pub(super) fn stop_all() -> MutexGuard<'static, Vec<Child>> {
    let mut children = running();
    children.drain(..).for_each(stop);
    children
}

/// A program that is stopped when this is dropped.
pub struct Program {
    id: u32,
}

impl Program {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        // The program may be a script that starts another. A separate process group lets us stop both.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut children = running();
        let child = command.spawn()?;
        let program = Self { id: child.id() };
        children.push(child);
        Ok(program)
    }

    /// Waits for the program to end. Returns `None` on a timeout.
    pub fn wait(self, timeout: Duration) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            let status = running().iter_mut().find(|child| child.id() == self.id)?.try_wait().ok()?;
            if status.is_some() || start.elapsed() > timeout {
                return status;
            }
            std::thread::sleep(POLL);
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        running().extract_if(.., |child| child.id() == self.id).for_each(stop);
    }
}

fn stop(mut child: Child) {
    if let Ok(None) = child.try_wait() {
        kill_group(&child);
        // It may have ended by itself just now.
        let _ = child.kill().and_then(|()| child.wait());
    }
}

/// `leader` must not have been waited for, because its process ID could then have been reused.
#[cfg(unix)]
fn kill_group(leader: &Child) {
    const SIGKILL: i32 = 9;
    // SAFETY: this is POSIX's signature, and the function touches no memory of ours.
    unsafe extern "C" {
        safe fn killpg(group: i32, signal: i32) -> i32;
    }
    killpg(leader.id() as i32, SIGKILL);
}

#[cfg(not(unix))]
fn kill_group(_: &Child) {}

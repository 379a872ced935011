//! The signals that would end a solve before it has written its route.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use graphical_tsp::Interrupt;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::Exit;

/// Makes the signals set `interrupt`. Once `impatient` is set, those that a user sends end the process.
pub fn handle(interrupt: &Interrupt, impatient: &Arc<AtomicBool>) -> io::Result<()> {
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, Exit::Interrupted as i32, impatient.clone())?;
        flag::register(signal, interrupt.clone())?;
    }
    #[cfg(target_os = "linux")]
    handle_those_of_the_system(interrupt)?;
    Ok(())
}

/// A closed terminal and a limit on CPU time stop the solve. Both signals are repeated, which is no sign of impatience.
#[cfg(target_os = "linux")]
fn handle_those_of_the_system(interrupt: &Interrupt) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGXCPU, SIGXFSZ};

    // A limit on the size of files then fails one write, as a full disk does.
    flag::register(SIGXFSZ, Arc::default())?;
    // Under `nohup` the run is meant to go on.
    let Some(ignored) = ignored_signals() else { return Ok(()) };
    for signal in [SIGHUP, SIGXCPU] {
        if ignored & (1 << (signal - 1)) == 0 {
            flag::register(signal, interrupt.clone())?;
        }
    }
    Ok(())
}

/// One bit for each signal, from 1. Asking `sigaction` would take unsafe code.
#[cfg(target_os = "linux")]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

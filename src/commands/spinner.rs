//! Progress for work of unknown length.

use indicatif::{ProgressBar, ProgressStyle};
use std::time::Duration;

/// Runs `work`, and shows a spinner with the time so far if standard error is a terminal.
pub fn while_waiting<T>(job: &'static str, work: impl FnOnce() -> T) -> T {
    let style = ProgressStyle::with_template("{spinner} {msg} {elapsed_precise} ");
    let spinner = ProgressBar::new_spinner().with_message(job);
    spinner.set_style(style.expect("the template is valid"));
    spinner.enable_steady_tick(Duration::from_millis(200));
    let outcome = work();
    spinner.finish_and_clear();
    outcome
}

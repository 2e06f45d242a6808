//! The progress bar of a build.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tokio::signal::unix::{SignalKind, signal};

use crate::Control;

const STEPS: u64 = 1000;

/// A bar on standard error, if that is a terminal. Dropping it clears the line.
pub(super) struct Progress {
    pub(super) control: Control,
    bar: ProgressBar,
}

impl Progress {
    pub(super) fn new() -> Self {
        let template = ProgressStyle::with_template("{msg:10} [{bar:40}] {percent:>3}% {elapsed}");
        let style = template.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(STEPS).with_style(style);
        if bar.is_hidden() {
            return Self { control: Control::default(), bar };
        }
        bar.enable_steady_tick(Duration::from_millis(200));
        let shown = bar.clone();
        let control = Control::default().with_progress(move |stage, done| {
            shown.set_message(stage.name());
            shown.set_position(shown.position().max((done * STEPS as f64) as u64));
        });
        Self { control, bar }
    }

    /// Runs `print` with the bar out of its way.
    pub(super) fn above(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// From now on Ctrl-C or SIGTERM cancels the build, which then deletes its unfinished file. A second one exits.
    pub(super) fn cancel_on_signal(&self) {
        let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_io().build() else { return };
        let _context = runtime.enter();
        // With a handler in place, a write past `ulimit -f` fails like one on a full disk.
        let _ = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()));
        let (Ok(mut interrupt), Ok(mut terminate)) = (signal(SignalKind::interrupt()), signal(SignalKind::terminate()))
        else {
            return;
        };
        let control = self.control.clone();
        std::thread::spawn(move || {
            let mut stop = async || tokio::select! { _ = interrupt.recv() => (), _ = terminate.recv() => () };
            runtime.block_on(stop());
            control.cancel();
            runtime.block_on(stop());
            std::process::exit(130);
        });
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

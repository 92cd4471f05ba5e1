//! Shares a list of jobs among threads, with results that do not depend on how many there are.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::sync_channel;
use std::thread;

use super::Error;

/// Gives each of `jobs` to a worker, which `worker` makes on its own thread, and passes the results
/// to `consume` in order. With no count of `threads` there is one for each core.
pub(super) fn share<J: Sync, R: Send, W: FnMut(&J) -> Result<R, Error>>(
    jobs: &[J],
    threads: Option<NonZeroUsize>,
    worker: impl Fn() -> W + Sync,
    mut consume: impl FnMut(R),
) -> Result<(), Error> {
    const MOST_THREADS: usize = 1024;
    let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    let threads = threads.min(jobs.len()).min(MOST_THREADS);
    let (taken, worker) = (&AtomicUsize::new(0), &worker);
    let mut done = 0;
    if threads > 1 {
        thread::scope(|scope| -> Result<(), Error> {
            let (sender, results) = sync_channel(threads);
            for sender in std::iter::repeat_n(sender, threads) {
                // The jobs of a thread that cannot start go to the others.
                _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let mut work = worker();
                    loop {
                        let index = taken.fetch_add(1, Ordering::Relaxed);
                        if jobs
                            .get(index)
                            .is_none_or(|job| sender.send((index, work(job))).is_err())
                        {
                            return;
                        }
                    }
                });
            }
            let mut early = HashMap::new();
            for (index, result) in results {
                early.insert(index, result);
                while let Some(result) = early.remove(&done) {
                    consume(result?);
                    done += 1;
                }
            }
            Ok(())
        })?;
    }
    let mut work = worker();
    jobs[done..].iter().try_for_each(|job| work(job).map(&mut consume))
}

//! Works through inputs on several threads, and hands over the results in order.
//!
//! A thread takes a run of inputs and, under the same lock, queues a slot for their results. The
//! queue is short, which bounds the memory; its order is that of the inputs.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::input::{Input, Inputs};
use crate::outcome::Failure;

/// How long a run should take: enough to hide the locking, and little enough to share the work.
const RUN_TIME: Duration = Duration::from_millis(1);
const RUN_INPUTS: usize = 4096;
const RUN_BYTES: usize = 1 << 18;

/// How often the consumer is called while there are no results.
const TICK: Duration = Duration::from_millis(100);

/// The results of a run, and the failure that cut it short.
type Slot<R> = Receiver<(Vec<R>, Option<Failure>)>;

/// Gives every input to one of `threads` workers, each made by `worker` on its own thread, and gives
/// the results to `consume`.
pub fn run<R: Send, W: FnMut(&Input) -> R>(
    inputs: Inputs,
    threads: usize,
    worker: impl Fn() -> W + Sync,
    mut consume: impl FnMut(Vec<R>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let inputs = Mutex::new(inputs);
    let (queue, slots) = sync_channel::<Slot<R>>(4 * threads);
    thread::scope(|scope| {
        for started in 0..threads {
            let (queue, inputs, worker) = (queue.clone(), &inputs, &worker);
            match thread::Builder::new().spawn_scoped(scope, move || work(inputs, &queue, worker()))
            {
                Ok(_) => {}
                Err(_) if started > 0 => break,
                Err(error) => return Err(Failure::new(format!("cannot start a thread: {error}"))),
            }
        }
        drop(queue);
        for slot in slots {
            let (results, failure) = loop {
                match slot.recv_timeout(TICK) {
                    Ok(run) => break run,
                    Err(RecvTimeoutError::Timeout) => consume(Vec::new())?,
                    // The worker panicked, and the scope passes that on.
                    Err(RecvTimeoutError::Disconnected) => return Err(Failure::Quiet),
                }
            };
            consume(results)?;
            failure.map_or(Ok(()), Err)?;
        }
        Ok(())
    })
}

fn work<R>(
    inputs: &Mutex<Inputs>,
    queue: &SyncSender<Slot<R>>,
    mut answer: impl FnMut(&Input) -> R,
) {
    let mut len = 1;
    while let Ok(mut inputs) = inputs.lock() {
        let (run, failure) = take(&mut inputs, len);
        let (fill, slot) = sync_channel(1);
        if run.is_empty() && failure.is_none() || queue.send(slot).is_err() {
            return;
        }
        drop(inputs);
        let start = Instant::now();
        let results = run.iter().map(&mut answer).collect();
        len = if start.elapsed() < RUN_TIME { (2 * len).min(RUN_INPUTS) } else { len.div_ceil(4) };
        if fill.send((results, failure)).is_err() {
            return;
        }
    }
}

/// Takes up to `len` inputs, and waits only for the first, so that someone typing gets an answer.
fn take(inputs: &mut Inputs, len: usize) -> (Vec<Input>, Option<Failure>) {
    let (mut run, mut bytes) = (Vec::new(), 0);
    while run.is_empty() || run.len() < len && bytes < RUN_BYTES && inputs.is_ready() {
        match inputs.next() {
            Some(Ok(input)) => {
                bytes += input.text.len();
                run.push(input);
            }
            end => return (run, end.and_then(Result::err)),
        }
    }
    (run, None)
}

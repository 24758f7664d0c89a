//! Worker processes, watched from one thread.

use std::io;

use anyhow::Context;

use super::process::{LOOK_INTERVAL, WorkerProcess};
use super::request::Request;
use super::schedule::Executor;
use crate::sweep::plan::grid::RunId;
use crate::sweep::store::row::Row;

/// Dropping it kills the workers.
#[derive(Default)]
pub struct Pool {
    workers: Vec<(RunId, WorkerProcess)>,
}

impl Executor for Pool {
    fn start(&mut self, run: RunId, request: Request) -> anyhow::Result<()> {
        let worker = WorkerProcess::start(request).context("cannot start a worker process")?;
        self.workers.push((run, worker));
        Ok(())
    }

    fn cancel(&mut self, run: RunId) {
        let cancelled = self.workers.extract_if(.., |(other, _)| *other == run);
        cancelled.for_each(|(_, worker)| worker.stop());
    }

    fn wait(&mut self) -> anyhow::Result<(RunId, Row)> {
        loop {
            let readable = self.poll().context("cannot wait for the workers")?;
            self.workers.iter_mut().for_each(|(_, worker)| worker.keep_time());
            for (position, is_readable) in readable.into_iter().enumerate() {
                let (_, worker) = &mut self.workers[position];
                if !is_readable {
                    worker.kill_if_overdue();
                } else if !worker.read_more()? {
                    let (run, worker) = self.workers.remove(position);
                    return Ok((run, worker.finish()?));
                }
            }
        }
    }
}

impl Pool {
    /// Waits a while for output, and says which workers can be read.
    fn poll(&self) -> io::Result<Vec<bool>> {
        let entry = |fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 };
        let mut entries: Vec<_> = self.workers.iter().map(|(_, it)| entry(it.output())).collect();
        let wait = LOOK_INTERVAL.as_millis() as i32;
        // SAFETY: the pointer and the length are those of one live vector.
        if unsafe { libc::poll(entries.as_mut_ptr(), entries.len() as libc::nfds_t, wait) } < 0 {
            let error = io::Error::last_os_error();
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        Ok(entries.iter().map(|entry| entry.revents != 0).collect())
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.workers.drain(..).for_each(|(_, worker)| worker.stop());
    }
}

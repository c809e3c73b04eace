//! Timing several ways to do one job. They take turns, so that a disturbance touches them alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A pass over records is timed in this many parts, each short enough to escape being interrupted.
const PARTS: usize = 20;
const MIN_ROUNDS: usize = 10;
const MIN_TIME: Duration = Duration::from_secs(3);

/// Who did the job, and at what least cost: nanoseconds, or bytes.
#[derive(Clone, Copy)]
pub struct Score {
    pub name: &'static str,
    pub cost: f64,
}

impl Score {
    pub fn or_better(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

pub struct Entrant<'a> {
    name: &'static str,
    jobs: usize,
    /// The least time of each part so far.
    best: Vec<Duration>,
    run_part: Box<dyn FnMut(usize) + 'a>,
}

impl<'a> Entrant<'a> {
    /// Scored by the time of one `job`.
    pub fn once(name: &'static str, mut job: impl FnMut() + 'a) -> Self {
        Self {
            name,
            jobs: 1,
            best: vec![Duration::MAX],
            run_part: Box::new(move |_| job()),
        }
    }

    /// Scored by the mean time of `job` over `inputs`, the dropping of its result included.
    pub fn each<I, O>(
        name: &'static str,
        inputs: &'a [I],
        mut job: impl FnMut(&'a I) -> O + 'a,
    ) -> Self {
        let parts = Vec::from_iter(inputs.chunks(inputs.len().div_ceil(PARTS)));
        Self {
            name,
            jobs: inputs.len(),
            best: vec![Duration::MAX; parts.len()],
            run_part: Box::new(move |part| {
                for input in parts[part] {
                    drop(black_box(job(black_box(input))));
                }
            }),
        }
    }

    fn take_turn(&mut self) {
        // A pass over records first brings back into the cache what the other entrants pushed out.
        if self.jobs > 1 {
            (0..self.best.len()).for_each(&mut self.run_part);
        }
        for (part, best) in self.best.iter_mut().enumerate() {
            let start = Instant::now();
            (self.run_part)(part);
            *best = start.elapsed().min(*best);
        }
    }
}

/// The best score of each entrant.
pub fn race<const N: usize>(mut entrants: [Entrant<'_>; N]) -> [Score; N] {
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < MIN_ROUNDS || start.elapsed() < MIN_TIME {
        entrants.iter_mut().for_each(Entrant::take_turn);
        rounds += 1;
    }
    entrants.map(
        |Entrant {
             name, jobs, best, ..
         }| Score {
            name,
            cost: best.iter().sum::<Duration>().as_nanos() as f64 / jobs as f64,
        },
    )
}

//! Timing several ways to do one job. They take turns, so that a disturbance touches them alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 5;
const MIN_TIME: Duration = Duration::from_millis(1500);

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
    run: Box<dyn FnMut() + 'a>,
}

impl<'a> Entrant<'a> {
    /// Scored by the time of one `job`.
    pub fn once(name: &'static str, job: impl FnMut() + 'a) -> Self {
        Self {
            name,
            jobs: 1,
            run: Box::new(job),
        }
    }

    /// Scored by the mean time of `job` over `inputs`, the dropping of its result included.
    pub fn each<I, O>(
        name: &'static str,
        inputs: &'a [I],
        mut job: impl FnMut(&'a I) -> O + 'a,
    ) -> Self {
        let run = move || {
            inputs
                .iter()
                .for_each(|input| drop(black_box(job(black_box(input)))))
        };
        Self {
            name,
            jobs: inputs.len(),
            run: Box::new(run),
        }
    }
}

/// The best score of each entrant.
pub fn race<const N: usize>(mut entrants: [Entrant<'_>; N]) -> [Score; N] {
    let mut scores = entrants.each_ref().map(|entrant| Score {
        name: entrant.name,
        cost: f64::INFINITY,
    });
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < MIN_ROUNDS || start.elapsed() < MIN_TIME {
        for (entrant, score) in entrants.iter_mut().zip(&mut scores) {
            // A pass over records first brings back into the cache what the other entrants pushed out.
            if entrant.jobs > 1 {
                (entrant.run)();
            }
            let turn = Instant::now();
            (entrant.run)();
            score.cost = score
                .cost
                .min(turn.elapsed().as_nanos() as f64 / entrant.jobs as f64);
        }
        rounds += 1;
    }
    scores
}

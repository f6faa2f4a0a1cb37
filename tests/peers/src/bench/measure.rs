//! Timing rivals side by side.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 101;
const MIN_ROUNDS: usize = 7;

/// A rival that has used this much time sits out the rounds after `MIN_ROUNDS`.
const ALLOWANCE: Duration = Duration::from_secs(3);

pub type Rival<'a> = (&'a str, &'a mut dyn FnMut());

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Runs the rivals in turn, round after round, so that a change in the machine's speed meets them all.
/// Returns each one's median time for one of `items`, in nanoseconds.
fn race(items: usize, runs: &mut [&mut dyn FnMut()]) -> Vec<f64> {
    let mut samples = vec![Vec::new(); runs.len()];
    for round in 0..ROUNDS {
        for (run, samples) in runs.iter_mut().zip(&mut samples) {
            if round < MIN_ROUNDS || samples.iter().sum::<f64>() < ALLOWANCE.as_secs_f64() {
                let start = Instant::now();
                run();
                samples.push(start.elapsed().as_secs_f64());
            }
        }
    }
    samples.into_iter().map(|samples| median(samples) * 1e9 / items as f64).collect()
}

/// Times work that takes about a microsecond. Each turn repeats the work, or the clock and the cache that another
/// rival has left would be much of its time.
pub fn times<const N: usize>(items: usize, runs: [&mut dyn FnMut(); N]) -> [f64; N] {
    const REPEATS: usize = 8;
    let mut repeated = runs.map(|run| move || (0..REPEATS).for_each(|_| run()));
    race(items * REPEATS, &mut repeated.each_mut().map(|run| run as _)).try_into().unwrap()
}

/// A table's cell: ours as a ratio to the time by hand, and in nanoseconds.
pub fn ratio_and_time([by_hand, ours]: [f64; 2]) -> String {
    format!(" {:.2} ({ours:.2}) |", ours / by_hand)
}

/// Prints each rival's time for one of `items`, and its ratio to the first one's.
pub fn compare(title: &str, items: usize, rivals: &mut [Rival<'_>]) {
    let times = race(items, &mut rivals.iter_mut().map(|(_, run)| &mut **run as _).collect::<Vec<_>>());
    println!("\n| {title} | ns | ratio |\n|---|---:|---:|");
    for ((name, _), time) in rivals.iter().zip(&times) {
        println!("| {name} | {time:.2} | {:.2} |", time / times[0]);
    }
}

/// Turns one slice into another, or fails.
pub type Pass<I, O> = fn(&[I], &mut [O]) -> Option<()>;

/// A [`Pass`] from an expression that turns one item into an `Option` of another.
#[macro_export]
macro_rules! pass {
    (|$item:ident| $body:expr) => {
        |inputs, outputs| {
            for ($item, output) in inputs.iter().zip(outputs) {
                *output = $body?;
            }
            Some(())
        }
    };
}

/// Compares passes that must each turn `inputs` into `expected`. They share one buffer for it.
pub fn compare_passes<I, O: Clone + PartialEq + Debug>(
    title: &str,
    inputs: &[I],
    expected: &[O],
    passes: &[(&str, Pass<I, O>)],
) {
    let outputs = RefCell::new(expected.to_vec());
    let mut runs = Vec::new();
    for &(name, pass) in passes {
        outputs.borrow_mut().reverse();
        assert!(pass(inputs, &mut outputs.borrow_mut()).is_some() && *outputs.borrow() == expected, "{name} is wrong");
        let outputs = &outputs;
        runs.push((name, move || black_box(pass)(black_box(inputs), &mut outputs.borrow_mut()).unwrap()));
    }
    compare(title, inputs.len(), &mut runs.iter_mut().map(|(name, run)| (*name, run as _)).collect::<Vec<Rival<'_>>>());
}

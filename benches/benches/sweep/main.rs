//! A list of 1,000 values of each field type, serde attribute and filter, beside serde with garde.
//!
//! Name parts of rows' names to run only those: `cargo bench -p reqsieve-benches --bench sweep -- f32 map`.
//! Under `cargo test` it times nothing, and only makes sure that both sides do the whole job.

mod attributes;
mod filters;
mod forms;
mod row;
mod types;

use reqsieve_benches::timing;

const SAMPLES: usize = 21;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let is_timed = arguments.iter().any(|word| word == "--bench");
    let wanted: Vec<_> = arguments
        .iter()
        .filter(|word| !word.starts_with('-'))
        .collect();
    let all = [
        types::rows(),
        attributes::rows(),
        filters::rows(),
        forms::rows(),
    ];

    println!("| Row | Ratio | reqsieve, ns a value | Peer, ns a value |");
    println!("|---|--:|--:|--:|");
    for row in all.iter().flatten() {
        if !wanted.is_empty() && !wanted.iter().any(|part| row.name.contains(*part)) {
            continue;
        }
        (row.verify)();
        if is_timed {
            let times = timing::medians(&[&*row.ours, &*row.peer], SAMPLES);
            let [ours, peer] = [times[0], times[1]].map(|time| time / row::LENGTH as f64);
            println!(
                "| {} | {:.2} | {ours:.1} | {peer:.1} |",
                row.name,
                peer / ours
            );
        }
    }
}

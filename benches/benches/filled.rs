//! `validate` beside garde's, on structs that are filled already.
//!
//! Run it with `cargo bench -p reqsieve-benches --bench filled`.

use reqsieve_benches::router::filled;
use reqsieve_benches::timing;

const SAMPLES: usize = 61;

fn main() {
    let mut ratios = Vec::new();
    println!("| Workload | Ratio | reqsieve, ns | garde, ns |");
    println!("|---|--:|--:|--:|");
    for workload in filled::workloads() {
        let (name, count) = (workload.name, workload.count);
        let times = timing::medians(
            &[&|| assert_eq!((workload.ours)(), count), &|| {
                assert_eq!((workload.garde)(), count)
            }],
            SAMPLES,
        );
        let [ours, theirs] = [times[0], times[1]].map(|time| time / count as f64);
        let ratio = theirs / ours;
        println!("| {name} | {ratio:.2} | {ours:.0} | {theirs:.0} |");
        ratios.push(format!("ratio {name} garde {ratio:.2}"));
    }
    println!("\n{}", ratios.join("\n"));
}

//! `Sieved<T>` beside the usual extractors with garde, on whole requests through a router.
//!
//! Name workloads to run only those: `cargo bench -p reqsieve-benches --bench router -- query login`.

use reqsieve_benches::router;

const SAMPLES: usize = 61;

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let mut ratios = Vec::new();
    // The `chart` program reads this table.
    println!("| Workload | Peer | Ratio | reqsieve, ns | Peer, ns | Taken off both, ns |");
    println!("|---|---|--:|--:|--:|--:|");
    for workload in router::workloads() {
        let name = workload.name;
        if !wanted.is_empty() && !wanted.iter().any(|wanted| wanted == name) {
            continue;
        }
        workload.verify();
        let times = workload.time(SAMPLES);
        for (variant, ours) in times.ours {
            let mut peers: Vec<_> = times.peers.iter().map(|peer| (peer, "")).collect();
            if variant == "+config" {
                peers.extend(times.layered_peers.iter().map(|peer| (peer, "+layer")));
            }
            for ((peer, theirs), layer) in peers {
                let (ratio, body_only) = (theirs / ours, times.body_only);
                println!(
                    "| {name}{variant} | {peer}{layer} | {ratio:.2} | {ours:.0} | {theirs:.0} | {body_only:.0} |"
                );
                ratios.push(format!("ratio {name}{variant} {peer}{layer} {ratio:.2}"));
            }
        }
    }
    println!("\n{}", ratios.join("\n"));
}

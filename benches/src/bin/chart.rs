//! Sums up several runs of the `router` benchmark: `chart CHART.svg < runs.txt` prints the table of
//! their medians, and draws it.

use std::error::Error;
use std::io;

/// One workload and peer, with the figures of each run.
struct Row {
    workload: String,
    peer: String,
    /// The ratio, our time, and the peer's.
    runs: Vec<[f64; 3]>,
}

impl Row {
    fn median(&self, column: usize) -> f64 {
        let mut figures: Vec<_> = self.runs.iter().map(|run| run[column]).collect();
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    }
}

fn rows(output: &str) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for line in output.lines() {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        let ["", workload, peer, ratio, ours, theirs, ..] = cells[..] else {
            continue;
        };
        let [Ok(ratio), Ok(ours), Ok(theirs)] = [ratio, ours, theirs].map(str::parse) else {
            continue;
        };
        let run = [ratio, ours, theirs];
        match rows
            .iter_mut()
            .find(|row| row.workload == workload && row.peer == peer)
        {
            Some(row) => row.runs.push(run),
            None => rows.push(Row {
                workload: workload.into(),
                peer: peer.into(),
                runs: vec![run],
            }),
        }
    }
    rows
}

fn chart(rows: &[&Row]) -> String {
    const LEFT: f64 = 270.0;
    const WIDTH: f64 = 420.0;
    let scale = WIDTH / rows.iter().map(|row| row.median(0)).fold(1.0, f64::max);
    let (bottom, even) = (40 + 22 * rows.len(), LEFT + scale);
    let bar = |(index, row): (usize, &&Row)| {
        let (ratio, top) = (row.median(0), 40 + 22 * index);
        let (length, line) = (ratio * scale, top + 13);
        let colour = if ratio < 1.0 { "#c2571a" } else { "#2f6fb0" };
        format!(
            r#"<text x="10" y="{line}">{}</text><text x="140" y="{line}">{}</text><rect x="{LEFT}" y="{top}" width="{length:.0}" height="17" fill="{colour}"/><text x="{:.0}" y="{line}">{ratio:.2}</text>"#,
            row.workload,
            row.peer,
            (LEFT + length).max(even) + 6.0,
        )
    };
    let bars: Vec<_> = rows.iter().enumerate().map(bar).collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="740" height="{}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="10" y="22" font-weight="bold">Speed of Sieved&lt;T&gt;, where the peer with garde is 1</text>
{}
<path d="M{even:.0} 34V{bottom}" stroke="#222"/><text x="{even:.0}" y="{}" text-anchor="middle">1: as fast as the peer</text>
</svg>
"##,
        bottom + 26,
        bars.join("\n"),
        bottom + 16,
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("usage: chart CHART.svg < runs.txt")?;
    let rows = rows(&io::read_to_string(io::stdin())?);
    let plain: Vec<_> = rows
        .iter()
        .filter(|row| !row.workload.contains('+'))
        .collect();
    if plain.is_empty() {
        return Err("the input holds no table of the router benchmark".into());
    }
    println!(
        "| Workload | Peer | `Sieved` | With a `Config` | One place | `Sieved`, ns | Peer, ns |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for row in &plain {
        let (workload, peer) = (&row.workload, &row.peer);
        let [config, one_place] =
            [("+config", "+layer"), ("+one-place", "")].map(|(variant, layer)| {
                let (name, peer) = (format!("{workload}{variant}"), format!("{peer}{layer}"));
                let found = rows
                    .iter()
                    .find(|other| other.workload == name && other.peer == peer);
                found.map_or_else(String::new, |found| format!("{:.2}", found.median(0)))
            });
        let [ratio, ours, theirs] = [0, 1, 2].map(|column| row.median(column));
        println!(
            "| {workload} | {peer} | {ratio:.2} | {config} | {one_place} | {ours:.0} | {theirs:.0} |"
        );
    }
    Ok(std::fs::write(path, chart(&plain))?)
}

//! Reading takes memory in proportion to a file's size. `--nocapture` shows the time too.

#![cfg(feature = "cli")]

use ndsr::Instance;
use std::alloc::{GlobalAlloc, Layout, System};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// `scale` times the largest published instance, which has 80 nodes, 320 arcs and 240 commodities.
fn files(scale: usize) -> Vec<(&'static str, Vec<u8>)> {
    let (nodes, arcs, commodities) = (80 * scale, 320 * scale, 240 * scale);
    // Fills in each item's number, its two ends, and a value.
    let list = |count: usize, pattern: &str, between: &str| {
        let item = |at: usize| {
            let (tail, head) = (at % nodes + 1, (at + 1 + at / nodes) % nodes + 1);
            let fields = [("#", at + 1), ("$a", tail), ("$b", head), ("$v", 10 + at * 37 % 70)];
            fields
                .iter()
                .fold(pattern.to_owned(), |text, (key, n)| text.replace(key, &n.to_string()))
        };
        (0..count).map(item).collect::<Vec<_>>().join(between)
    };
    let published = format!(
        "*Parameters\nnum_weights 2\nnum_nodes {nodes}\nnum_arcs {arcs}\n\
         num_commodities {commodities}\n*Commodities\n{}*Arcs\n{}",
        list(commodities, "# $a $b 1.000 7$v 8$v 20\n", ""),
        list(arcs, "# $a $b $v 5 1$v 2$v\n", ""),
    );
    let sndlib = format!(
        "NODES (\n{})\nLINKS (\n{})\nDEMANDS (\n{})\n",
        list(nodes, "N# ( $v.# $v.5 )\n", ""),
        list(arcs, "L# ( N$a N$b ) 0 0 1.5 $v ( 155 $v )\n", ""),
        list(commodities, "D# ( N$a N$b ) 1 $v 9\n", ""),
    );
    let gml = format!(
        "graph [\n{}{}]\n",
        list(nodes, "node [ id # label \"N#\" Longitude $v.# Latitude $v.5 ]\n", ""),
        list(arcs, "edge [ source $a target $b delay $v ]\n", ""),
    );
    let graphml = format!(
        r#"<graphml><key id="d" attr.name="delay"/><graph>{}{}</graph></graphml>"#,
        list(nodes, r#"<node id="N#"/>"#, "\n"),
        list(arcs, r#"<edge source="N$a" target="N$b"><data key="d">$v</data></edge>"#, "\n"),
    );
    let node_link = format!(
        r#"{{"nodes": [{}], "links": [{}]}}"#,
        list(nodes, r#"{"id": #, "pos": [$v.#, $v.5]}"#, ",\n"),
        list(arcs, r#"{"source": $a, "target": $b, "delay": $v}"#, ",\n"),
    );
    let sndlib_xml = format!(
        "<network><networkStructure><nodes>{}</nodes><links>{}</links></networkStructure></network>",
        list(nodes, "<node id='N#'/>", "\n"),
        list(
            arcs,
            "<link id='L#'><source>N$a</source><target>N$b</target><setupCost>$v</setupCost></link>",
            "\n"
        ),
    );
    let stp = format!(
        "SECTION Graph\nNodes {nodes}\nEdges {arcs}\n{}END\nSECTION Terminals\nTerminals {nodes}\n{}END\n",
        list(arcs, "E $a $b $v\n", ""),
        list(nodes, "T #\n", ""),
    );
    let geojson = format!(
        r#"{{"features": [{}, {}]}}"#,
        list(nodes, r#"{"geometry": {"type": "Point", "coordinates": [1.#1, 2.#3]}}"#, ",\n"),
        list(
            arcs,
            r#"{"geometry": {"type": "LineString", "coordinates": [[1.$a1, 2.$a3], [1.$b1, 2.$b3]]}}"#,
            ",\n"
        ),
    );
    let kml = format!(
        "<kml>{}{}</kml>",
        list(
            nodes,
            "<Placemark><Point><coordinates>1.#1,2.#3</coordinates></Point></Placemark>",
            "\n"
        ),
        list(
            arcs,
            "<Placemark><LineString><coordinates>1.$a1,2.$a3 1.$b1,2.$b3</coordinates></LineString></Placemark>",
            "\n"
        ),
    );
    let side = arcs.isqrt();
    let row = format!("N#,{}\n", list(side, "$v", ","));
    let matrix = format!(",{}\n{}", list(side, "N#", ","), list(side, &row, ""));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &published).unwrap();
    let converted = |format: &'static str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ndsr"));
        (
            format,
            command.args(["convert", "--format", format]).arg(file.path()).output().unwrap().stdout,
        )
    };
    let written = [
        ("published", published),
        ("SNDlib", sndlib),
        ("SNDlib XML", sndlib_xml),
        ("STP", stp),
        ("GeoJSON", geojson),
        ("KML", kml),
        ("matrix", matrix),
        ("GML", gml),
        ("GraphML", graphml),
        ("node-link", node_link),
    ];
    let written = written.map(|(name, text)| (name, text.into_bytes()));
    written.into_iter().chain(["json", "csv", "xlsx"].map(converted)).collect()
}

/// The most bytes held at once, and the best of three times in milliseconds.
fn cost(bytes: &[u8]) -> (usize, f64) {
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let run = |_| {
        let start = Instant::now();
        Instance::read(bytes).unwrap();
        start.elapsed().as_secs_f64() * 1e3
    };
    let time = (0..3).map(run).fold(f64::INFINITY, f64::min);
    (PEAK.load(Relaxed) - before, time)
}

#[test]
fn ten_times_the_size_takes_about_ten_times_the_memory() {
    for ((name, small), (_, large)) in files(10).iter().zip(&files(100)) {
        let ((memory, time), (large_memory, large_time)) = (cost(small), cost(large));
        let megabytes = |bytes: usize| bytes as f64 / 1e6;
        println!(
            "| {name} | {} kB | {time:.0} ms | {:.1} MB | {large_time:.0} ms | {:.0} MB |",
            small.len() / 1000,
            megabytes(memory),
            megabytes(large_memory),
        );
        // Lists grow by doubling, so a size may land just past a step.
        assert!(large_memory < 15 * memory, "{name}");
    }
}

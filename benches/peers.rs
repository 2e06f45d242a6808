//! oddmer beside other indexers, in one run: `cargo bench --bench peers [-- NAME...]`.
//!
//! Each program gets the same plain FASTA and writes to a memory file system. It needs GNU time; a peer that is not
//! installed (Debian's vmatch and genometools, `cargo install sufr`) is left out, as is the HTTP test without wrk.

pub mod inputs;

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use libsais::SuffixArrayConstruction;

const ODDMER: &str = env!("CARGO_BIN_EXE_oddmer");
/// A program is run again, up to five times, until this many seconds are spent. Its best run counts.
const PATIENCE: f64 = 8.0;

struct Run {
    seconds: f64,
    peak_bytes: f64,
    file_bytes: f64,
}

/// The floor: suffix and LCP arrays in memory. It runs in a process of its own, and prints the time of libsais alone.
fn bare_libsais(path: &str) {
    let text = inputs::letters(&std::fs::read(path).unwrap());
    let start = Instant::now();
    let sorter = SuffixArrayConstruction::for_text(&text).in_owned_buffer32().single_threaded();
    let permuted =
        sorter.generalized_suffix_array().run().unwrap().plcp_construction().single_threaded().run().unwrap();
    std::hint::black_box(permuted.lcp_construction().single_threaded().run().unwrap());
    println!("libsais {}", start.elapsed().as_secs_f64());
}

fn run_once(command: &[&str]) -> Option<Run> {
    let folder = inputs::memory_folder();
    let mut timed = Command::new("time");
    timed.args(["-f", "\n%M"]).args(command).current_dir(&folder).env("TMPDIR", folder.path());
    let start = Instant::now();
    let output = timed.output().expect("GNU time");
    let seconds = start.elapsed().as_secs_f64();
    let own_time =
        String::from_utf8_lossy(&output.stdout).strip_prefix("libsais ").and_then(|rest| rest.trim().parse().ok());
    let kibibytes: f64 = String::from_utf8_lossy(&output.stderr).lines().last()?.parse().ok()?;
    let file_bytes =
        folder.path().read_dir().ok()?.map(|entry| entry.unwrap().metadata().unwrap().len()).sum::<u64>() as f64;
    output.status.success().then_some(Run {
        seconds: own_time.unwrap_or(seconds),
        peak_bytes: 1024.0 * kibibytes,
        file_bytes,
    })
}

fn best_run(command: &[&str]) -> Option<Run> {
    let mut runs = vec![run_once(command)?];
    while runs.len() < 5 && runs.iter().map(|run| run.seconds).sum::<f64>() < PATIENCE {
        runs.push(run_once(command)?);
    }
    runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

fn compare(name: &str, input: &Path) {
    let fasta = inputs::fasta(name);
    std::fs::write(input, &fasta).unwrap();
    let letters = inputs::letters(&fasta).iter().filter(|&&byte| byte != 0).count() as f64;
    let (this, threads) = (std::env::current_exe().unwrap(), std::thread::available_parallelism().unwrap().to_string());
    let (input, five_bytes) = (input.to_str().unwrap(), format!("{}K", (5.0 * letters / 1024.0) as u64));
    let programs: [(&str, &[&str]); 6] = [
        ("oddmer", &[ODDMER, "build", input, "-o", "out.odm"]),
        ("oddmer, 5 B/letter", &[ODDMER, "build", input, "-o", "out.odm", "--memory", &five_bytes]),
        ("libsais", &[this.to_str().unwrap(), "libsais", input]),
        ("mkvtree", &["mkvtree", "-db", input, "-dna", "-pl", "-suf", "-lcp", "-tis"]),
        ("gt suffixerator", &["gt", "suffixerator", "-db", input, "-dna", "-suf", "-lcp", "-tis"]),
        ("sufr", &["sufr", "-t", &threads, "create", "--dna", input]),
    ];
    // The three indexers take quadratic time on the hard texts.
    let programs = &programs[..if inputs::HARD.contains(&name) { 3 } else { 6 }];
    let mut ours = f64::NAN;
    for (program, command) in programs {
        let Some(Run { seconds, peak_bytes, file_bytes }) = best_run(command) else {
            println!("{name:<10} {program:<19} failed, or is not installed");
            continue;
        };
        if *program == "oddmer" {
            ours = seconds;
        }
        let [nanoseconds, peak, file] = [seconds * 1e9, peak_bytes, file_bytes].map(|total| total / letters);
        println!(
            "{name:<10} {program:<19} {seconds:>8.2} {:>12.2} {nanoseconds:>10.1} {peak:>11.1} {file:>11.1}",
            ours / seconds
        );
    }
}

/// The rate of substring queries on E. coli against that of the cheapest route, in turns.
fn request_rates(input: &Path) -> Option<()> {
    let data = inputs::memory_folder();
    std::fs::write(input, inputs::fasta("ecoli")).unwrap();
    let mut serve = Command::new(ODDMER);
    serve.args(["serve", "--listen", "127.0.0.1:0", "--data"]).arg(data.path()).arg(input);
    let mut server = serve.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
    let first = lines.next().and_then(Result::ok).unwrap_or_default();
    let address = first.rsplit(' ').next().unwrap_or_default();
    let rate = |path: &str| {
        let output = Command::new("wrk").args(["-t1", "-c32", "-d1s", &format!("{address}{path}")]).output().ok()?;
        let text =
            Some(String::from_utf8_lossy(&output.stdout).into_owned()).filter(|text| !text.contains("Non-2xx"))?;
        text.lines().find_map(|line| line.strip_prefix("Requests/sec:")?.trim().parse::<f64>().ok())
    };
    const QUERY: &str = "/index/input/substring/GCTGGTGG";
    // The query is refused until the index is built.
    let ready = (0..10).any(|_| rate(QUERY).is_some());
    let rates: Option<Vec<_>> = (0..3).map(|_| rate("/health").filter(|_| ready).zip(rate(QUERY))).collect();
    server.kill().and_then(|()| server.wait()).unwrap();
    let (health, query) = rates?.iter().fold((0.0, 0.0), |sum, rate| (sum.0 + rate.0 / 3.0, sum.1 + rate.1 / 3.0));
    println!("requests a second: /health {health:.0}, substring {query:.0}, ratio {:.2}", query / health);
    Some(())
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let mut names: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let ["libsais", path] = names[..] {
        return bare_libsais(path);
    }
    if names.is_empty() {
        names = [&["ecoli", "staph4", "chrX"][..], &inputs::HARD, &["http"]].concat();
    }
    let folder = inputs::memory_folder();
    let input = folder.path().join("input.fa");
    println!("input      program              seconds  oddmer/this  ns/letter  peak B/let.  file B/let.");
    for name in names {
        match name {
            "http" => request_rates(&input).unwrap_or_else(|| println!("wrk failed, or is not installed")),
            _ => compare(name, &input),
        }
    }
}

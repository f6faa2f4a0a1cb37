//! `baseline.txt`: the accepted count of each workload, and the platform that the counts hold for.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

use crate::{Result, callgrind};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/baseline.txt");

/// What a count depends on, other than the source code.
#[derive(Clone, PartialEq)]
pub struct Platform {
    compiler: String,
    cpu: String,
}

impl Platform {
    /// The compiler that built this program, and the CPU that valgrind presents to it.
    pub fn current() -> Result<Self> {
        Ok(Self { compiler: env!("COMPILER").into(), cpu: callgrind::cpu_features()? })
    }
}

impl Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "compiler: {}\ncpu: {}", self.compiler, self.cpu)
    }
}

/// The features, of those that the libraries choose their kernels by, that this process sees.
pub fn cpu_features() -> String {
    #[cfg(target_arch = "x86_64")]
    let features = [
        ("avx2", is_x86_feature_detected!("avx2")),
        ("bmi1", is_x86_feature_detected!("bmi1")),
        ("bmi2", is_x86_feature_detected!("bmi2")),
        ("lzcnt", is_x86_feature_detected!("lzcnt")),
        ("popcnt", is_x86_feature_detected!("popcnt")),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let features: [(&str, bool); 0] = [];
    let present = features.into_iter().filter_map(|(name, is_present)| is_present.then_some(name));
    [std::env::consts::ARCH].into_iter().chain(present).collect::<Vec<_>>().join(" ")
}

/// The contents of `baseline.txt`, which has a `key: value` on each line.
pub struct Baseline {
    pub platform: Platform,
    pub counts: BTreeMap<String, u64>,
}

impl Baseline {
    pub fn empty(platform: Platform) -> Self {
        Self { platform, counts: BTreeMap::new() }
    }

    pub fn load() -> Result<Self> {
        let text = std::fs::read_to_string(PATH).map_err(|error| format!("{PATH}: {error}"))?;
        Ok(Self::parse(&text).ok_or_else(|| format!("{PATH} is malformed"))?)
    }

    fn parse(text: &str) -> Option<Self> {
        let mut values: BTreeMap<_, _> = text.lines().map(|line| line.split_once(": ")).collect::<Option<_>>()?;
        let platform = Platform { compiler: values.remove("compiler")?.into(), cpu: values.remove("cpu")?.into() };
        let counts = values.into_iter().map(|(name, count)| Some((name.into(), count.parse().ok()?)));
        Some(Self { platform, counts: counts.collect::<Option<_>>()? })
    }

    pub fn save(&self) -> Result<()> {
        let mut text = self.platform.to_string();
        for (name, count) in &self.counts {
            writeln!(text, "{name}: {count}")?;
        }
        Ok(std::fs::write(PATH, text)?)
    }
}

//! The command line's arguments. The doc comments on them are the text of `--help`.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use formats::{Format, Outcome};

/// Convert, check, filter, repair, shuffle and deduplicate the data that chess engines train on.
///
/// Every move and position is checked. `-` is standard input or output. Files in .zst, .gz, .bz2 and .xz are
/// read and written as they are, and an input may be a directory, a zip or a tar. The exit code is 0 on success, 1 for bad data or a failure to read
/// or write, and 2 for bad usage.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "Examples:
  chessfmt convert games.vf --limit 3
  chessfmt convert games.vf -o train.bullet --filter default
  chessfmt validate games.vf
  chessfmt help convert"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print no summary and no progress bar; errors and warnings remain
    #[arg(short, long, global = true, display_order = 100)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write the inputs in another format
    #[command(after_help = "Examples:
  chessfmt convert games.vf --limit 3
  chessfmt convert games.vf -o train.bullet --filter default
  chessfmt convert games.vf -o games.pgn.zst
  chessfmt convert book.epd -o book.marlin --fill-score 0 --fill-result 1/2-1/2")]
    Convert {
        #[command(flatten)]
        inputs: MultiInputArgs,
        /// The file to write [default: text, or FENs if there are no scores, on standard output]
        #[arg(short, long, value_name = "OUTPUT")]
        output: Option<PathBuf>,
        #[command(flatten)]
        conversion: ConversionArgs,
        /// Stop after N records of the output: games in a format of games, and else positions
        #[arg(long, value_name = "N")]
        limit: Option<u64>,
    },
    /// Check every record, move and position
    #[command(after_help = "Examples:\n  chessfmt validate games.vf\n  chessfmt validate - --from viri < games.vf")]
    Validate {
        #[command(flatten)]
        inputs: MultiInputArgs,
    },
    /// Show each field's offset, bits and meaning in one record, and its board
    #[command(after_help = "Example:\n  chessfmt explain games.vf --record 2")]
    Explain {
        #[command(flatten)]
        input: InputArgs,
        /// Which game or position, from 1
        #[arg(long, value_name = "N", default_value = "1")]
        record: NonZeroU64,
    },
    /// Draw the layout of a binary format
    #[command(after_help = "Examples:\n  chessfmt layout viri\n  chessfmt layout hoover --as svg > hoover.svg")]
    Layout {
        /// The format to draw
        #[arg(value_parser = format_parser(|format| !format.is_text()), ignore_case = true)]
        format: Format,
        /// The form of the drawing
        #[arg(long = "as", value_name = "FORM", default_value = "text")]
        form: DiagramForm,
    },
    /// Count games, positions and results, with histograms of score, length and pieces
    #[command(after_help = "Examples:\n  chessfmt stats games.vf\n  chessfmt stats games.vf --json")]
    Stats {
        #[command(flatten)]
        inputs: MultiInputArgs,
        #[command(flatten)]
        skipping: SkipArgs,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Copy every intact record of a damaged file, and list what was dropped
    #[command(after_help = "Example:\n  chessfmt repair games.vf -o repaired.vf")]
    Repair {
        #[command(flatten)]
        input: InputArgs,
        /// The file to write, in the input's format
        #[arg(short, long, value_name = "OUTPUT")]
        output: PathBuf,
        /// Replace the output if it exists
        #[arg(short, long)]
        force: bool,
    },
    /// Write the records in a uniformly random order, converting them if need be
    #[command(after_help = "Examples:
  chessfmt shuffle games.vf -o shuffled.vf --seed 7
  chessfmt shuffle games.vf -o train.bullet --filter default --memory 4G")]
    Shuffle {
        #[command(flatten)]
        inputs: MultiInputArgs,
        /// The file to write
        #[arg(short, long, value_name = "OUTPUT")]
        output: PathBuf,
        #[command(flatten)]
        conversion: ConversionArgs,
        #[command(flatten)]
        space: ScratchArgs,
    },
    /// Keep the first of each position, converting it if need be
    #[command(after_help = "Examples:
  chessfmt dedup games.vf
  chessfmt dedup games.vf -o unique.bullet --filter default --memory 4G")]
    Dedup {
        #[command(flatten)]
        inputs: MultiInputArgs,
        /// The file to write [default: none, and the positions are only counted]
        #[arg(short, long, value_name = "OUTPUT")]
        output: Option<PathBuf>,
        #[command(flatten)]
        conversion: ConversionArgs,
        #[command(flatten)]
        space: ScratchArgs,
    },
    /// Print a script that completes chessfmt's arguments in a shell
    #[command(after_help = "Example:\n  chessfmt completions bash > chessfmt.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn can_skip_bad(&self) -> bool {
        matches!(self, Self::Convert { .. } | Self::Stats { .. } | Self::Shuffle { .. } | Self::Dedup { .. })
    }
}

#[derive(Args)]
pub struct InputArgs {
    /// The file, directory or archive to read
    #[arg(value_name = "INPUT")]
    pub path: PathBuf,
    /// The input's format [default: from its extension and content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(|_| true), ignore_case = true)]
    pub from: Option<Format>,
}

#[derive(Args)]
pub struct MultiInputArgs {
    /// The files, directories or archives to read
    #[arg(value_name = "INPUT", required = true)]
    pub paths: Vec<PathBuf>,
    /// The inputs' format [default: from each one's extension and content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(|_| true), ignore_case = true)]
    pub from: Option<Format>,
    /// Whose side the scores in PGN, text or EPD are from [default: by convention, or as a PGN's games show]
    #[arg(long, value_name = "SIDE", ignore_case = true)]
    pub score_side: Option<ScoreSideArg>,
    /// How many threads to use; the result is the same with any [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct ConversionArgs {
    /// The format to write [default: from the output's extension]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(|_| true), ignore_case = true)]
    pub to: Option<Format>,
    /// Leave positions out: `default`, or a TOML file with the viriformat crate's keys
    #[arg(long, value_name = "default|FILE")]
    pub filter: Option<PathBuf>,
    /// The seed for a shuffle and for a filter's random skipping
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    /// The centipawns, for White, of a position that has no score
    #[arg(long, value_name = "CP", allow_negative_numbers = true)]
    pub fill_score: Option<i16>,
    /// The result of a position that has none: 1-0, 1/2-1/2 or 0-1, or 1.0, 0.5 or 0.0
    #[arg(long, value_name = "RESULT")]
    pub fill_result: Option<Outcome>,
    /// Multiply the input's scores, except mates, by F
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    pub scale_scores: Option<f64>,
    #[command(flatten)]
    pub skipping: SkipArgs,
    /// Replace the output if it exists
    #[arg(short, long)]
    pub force: bool,
}

#[derive(Args)]
pub struct SkipArgs {
    /// Go on past bad records, and count them
    #[arg(long)]
    pub skip_bad: bool,
}

#[derive(Args)]
pub struct ScratchArgs {
    /// How much of the data to hold at once, such as 256M or 4G
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    pub memory: usize,
    /// Where to make a directory for the rest [default: beside the output]
    #[arg(long, value_name = "DIR")]
    pub scratch: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ScoreSideArg {
    White,
    Mover,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DiagramForm {
    Text,
    Markdown,
    Svg,
    Json,
}

fn format_parser(is_offered: fn(&Format) -> bool) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::all().iter().copied().filter(is_offered).map(Format::name))
        .try_map(|name| name.parse::<Format>())
}

/// Parses a number of bytes, with an optional K, M, G or T, each 1024 times the last.
fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    match number.trim().parse::<f64>().ok().zip(power).map(|(number, power)| number * 1024f64.powi(power as i32)) {
        Some(bytes @ 1024.0..) => Ok(bytes as usize),
        _ => Err("expected a size of at least 1K, such as 256M or 4G"),
    }
}

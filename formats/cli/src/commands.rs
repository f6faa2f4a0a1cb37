//! What each command does with its arguments.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::slice;

use clap::CommandFactory;
use formats::tools::{self, Filter, Options, Scratch, Summary};
use formats::{Format, Reader, Score, Writer};

use crate::args::{Cli, Command, ConversionArgs, DiagramForm, MultiInputArgs, ScratchArgs};
use crate::files::{Sources, is_standard};
use crate::{CliError, hint, say};

pub fn run(Cli { command, quiet }: Cli) -> Result<(), CliError> {
    let summary = match command {
        Command::Convert { inputs, output, conversion, limit } => {
            let mut options = options(&inputs, &conversion)?;
            options.limit = limit;
            let output = output.as_deref().unwrap_or(Path::new("-"));
            let printed = |first: &mut Reader<'_>| {
                let is_filled = conversion.fill_score.is_some() || conversion.fill_result.is_some();
                let has_labels = || is_filled || first.format().has_labels() && first.has_scores();
                is_standard(output)
                    .then(has_labels)
                    .map(|has_labels| if has_labels { Format::Text } else { Format::Fen })
            };
            write(&inputs, output, &conversion, quiet, printed, |readers, writer| {
                tools::convert(readers, writer, &options)
            })?
        }
        Command::Shuffle { inputs, output, conversion, space } => {
            let options = options(&inputs, &conversion)?;
            write(&inputs, &output, &conversion, quiet, own_format, |readers, writer| {
                tools::shuffle(readers, writer, &options, &scratch(space))
            })?
        }
        Command::Dedup { inputs, output: Some(output), conversion, space } => {
            let options = options(&inputs, &conversion)?;
            write(&inputs, &output, &conversion, quiet, own_format, |readers, writer| {
                tools::dedup(readers, Some(writer), &options, &scratch(space))
            })?
        }
        Command::Dedup { inputs, output: None, conversion, space } => {
            let (options, sources) =
                (options(&inputs, &conversion)?, Sources::of(&inputs, !quiet).skipping(&conversion.skipping));
            sources.check_present()?;
            let summary = tools::dedup(sources.readers(), None, &options, &scratch(space))?;
            drop(sources);
            // The count is all that was asked for.
            conclude(&summary, false);
            conversion.to.inspect(|format| say(format_args!("hint: to write them as {format}, give -o")));
            return Ok(());
        }
        Command::Repair { input, output, force } => {
            let sources = Sources::new(slice::from_ref(&input.path), input.from, shows_progress(quiet, &output));
            let reader = sources.open(&input.path)?;
            // An output named like the input has its format, whatever the extension usually means.
            let named = Format::from_path(&output).filter(|&format| Some(format) != Format::from_path(&input.path));
            let named = named.filter(|format| !matches!(format, Format::Text | Format::Binpack));
            let writer = sources.writer(&output, named.unwrap_or(reader.format()), force)?;
            tools::repair(reader, writer, |damage| sources.progress.suspend(|| say(damage)))?
        }
        Command::Validate { inputs } => return validate(&inputs, quiet),
        Command::Stats { inputs, skipping, json } => {
            let sources = Sources::of(&inputs, !quiet).skipping(&skipping);
            sources.check_present()?;
            let stats = tools::stats(sources.readers(), inputs.threads)?;
            drop(sources);
            if json { print(stats.to_json() + "\n") } else { print(&stats) }?;
            warn(&stats.warnings());
            hint(&stats.remedies());
            return Ok(());
        }
        Command::Explain { input, record } => {
            let explanation = tools::explain(Sources::new(&[], input.from, false).open(&input.path)?, record)?;
            print(&explanation)?;
            return Ok(explanation.verdict()?);
        }
        Command::Layout { format, form } => {
            let diagram =
                format.diagram().ok_or_else(|| CliError::Usage(format!("{format} is text, and has no layout")))?;
            return print(match form {
                DiagramForm::Text => diagram.to_text(),
                DiagramForm::Markdown => diagram.to_markdown(),
                DiagramForm::Svg => diagram.to_svg(),
                DiagramForm::Json => diagram.to_json(),
            });
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "chessfmt", &mut script);
            return print(String::from_utf8_lossy(&script));
        }
    };
    conclude(&summary, quiet);
    Ok(())
}

fn options(inputs: &MultiInputArgs, conversion: &ConversionArgs) -> Result<Options, CliError> {
    let mut options = Options::default();
    options.filter = match &conversion.filter {
        Some(name) if name == Path::new("default") => Some(Filter::default()),
        name => name.as_ref().map(Filter::load).transpose()?,
    };
    options.fill_score = conversion.fill_score.map(Score::Centipawns);
    options.fill_result = conversion.fill_result;
    options.scale_scores = conversion.scale_scores;
    options.seed = conversion.seed;
    options.threads = inputs.threads;
    Ok(options)
}

fn own_format(first: &mut Reader<'_>) -> Option<Format> {
    Some(first.format())
}

fn scratch(space: ScratchArgs) -> Scratch {
    let mut scratch = Scratch::default();
    (scratch.memory, scratch.directory) = (space.memory, space.scratch);
    scratch
}

type Readers<'a> = &'a mut dyn Iterator<Item = Result<Reader<'static>, formats::Error>>;

/// Opens the inputs and the output for `tool`. If nothing names the output's format, `fallback` may
/// choose one from the first input.
fn write(
    inputs: &MultiInputArgs,
    output: &Path,
    conversion: &ConversionArgs,
    quiet: bool,
    fallback: impl FnOnce(&mut Reader<'_>) -> Option<Format>,
    tool: impl FnOnce(Readers<'_>, Writer<'_>) -> Result<Summary, formats::Error>,
) -> Result<Summary, CliError> {
    let sources = Sources::of(inputs, shows_progress(quiet, output)).skipping(&conversion.skipping);
    sources.check_present()?;
    let mut first = sources.open(&inputs.paths[0])?;
    let format = conversion.to.or(Format::from_path(output)).or_else(|| fallback(&mut first));
    let unknown =
        || CliError::Usage(format!("{} has no extension that names a format; choose one with --to", output.display()));
    let writer = sources.writer(output, format.ok_or_else(unknown)?, conversion.force)?;
    Ok(tool(&mut [Ok(first)].into_iter().chain(inputs.paths[1..].iter().map(|path| sources.open(path))), writer)?)
}

/// Validates each input, and goes on after a bad file so that one run names all of them.
fn validate(inputs: &MultiInputArgs, quiet: bool) -> Result<(), CliError> {
    let sources = Sources::of(inputs, !quiet);
    let mut codes = Vec::new();
    for (path, reader) in inputs.paths.iter().zip(sources.readers()) {
        let result = reader.and_then(|reader| tools::validate(reader, inputs.threads));
        sources.progress.suspend(|| match result {
            Ok(summary) if quiet => warn(&summary.warnings()),
            Ok(summary) => say(format_args!("{}: ok, {summary}", path.display())),
            Err(error) => codes.push(CliError::from(error).report(false)),
        });
    }
    codes.into_iter().min().map_or(Ok(()), |code| Err(CliError::Reported(code)))
}

/// Whether to show a progress bar. One would be drawn over data that goes to the same terminal.
fn shows_progress(quiet: bool, output: &Path) -> bool {
    !(quiet || is_standard(output) && io::stdout().is_terminal())
}

fn conclude(summary: &Summary, quiet: bool) {
    if quiet {
        warn(&summary.warnings())
    } else {
        say(summary)
    }
    hint(&summary.remedies());
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
}

fn print(text: impl Display) -> Result<(), CliError> {
    let mut out = io::stdout().lock();
    Ok(out.write_all(text.to_string().as_bytes()).and_then(|()| out.flush())?)
}

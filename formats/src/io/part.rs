//! A file of records, opened and ready to be cut into chunks: an input, or a member of a directory or archive.

use std::io;

use super::peeked::{HEAD_BYTES, Peeked};
use super::survey::{SURVEY_BYTES, Survey};
use super::{Chunks, FileProgress, Incident, Incidents};
use crate::adapters::Format;
use crate::adapters::codec::{Feature, ReadSettings};
use crate::chess::ScoreSide;
use crate::error::Error;

pub(crate) struct InputPart<'a> {
    pub(crate) chunks: Chunks<'a>,
    pub(crate) progress: FileProgress,
    survey: Option<Survey>,
}

impl<'a> InputPart<'a> {
    pub(super) fn new(name: String, peeked: Peeked<'a>, format: Option<Format>) -> Result<Self, Error> {
        let mut peeked = peeked.decoded(format).map_err(|cause| Error::io(&name, cause))?;
        let format =
            format.map_or_else(|| peeked.format(Format::from_path(&name)), Ok).map_err(|error| error.in_file(&name))?;
        let progress = FileProgress::new(name, format, peeked.likelier_than(format));
        Ok(Self { chunks: Chunks::new(peeked.into_source(), format), progress, survey: None })
    }

    pub(crate) fn format(&self) -> Format {
        self.progress.format
    }

    /// What the start of the file shows of its labels. The first call must come before any chunk is taken.
    pub(crate) fn survey(&mut self) -> Survey {
        if let Some(survey) = self.survey {
            return survey;
        }
        let mut survey = Survey::default();
        for len in [HEAD_BYTES, SURVEY_BYTES] {
            let peeked = Peeked::new(std::mem::replace(&mut self.chunks.source, Box::new(io::empty())), len);
            survey = Survey::of(self.format(), &peeked.head);
            let is_all = peeked.head.len() < len;
            self.chunks.source = peeked.into_source();
            if is_all || survey.is_enough(self.format()) {
                break;
            }
        }
        *self.survey.insert(survey)
    }

    /// Applies the `requested` settings, and decides whose side the scores are from.
    pub(super) fn prepare(&mut self, requested: ReadSettings, incidents: &mut Incidents) -> Result<(), Error> {
        let (format, spec) = (self.format(), self.format().spec());
        self.chunks.settings = requested;
        if requested.stated_side.is_some() && spec.reads_labels() && !spec.holds(Feature::EitherSide) {
            let reason = format_args!("{format} fixes the side of its scores, so it cannot be chosen");
            return Err(Error::usage(reason).in_file(&self.progress.name));
        }
        if requested.stated_side.is_none() && spec.holds(Feature::InferredSide) {
            let (evidence, name) = (self.survey().evidence, || self.progress.name.clone());
            incidents.count(Incident::WhitesSide, (evidence.side() == Some(ScoreSide::White)).into(), name);
            incidents.count(Incident::UnsureSide, evidence.hints_at_white().into(), name);
            self.chunks.settings.evident_side = evidence.side();
        }
        Ok(())
    }
}

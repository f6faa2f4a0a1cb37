//! Samples the start of a file, to learn whether it has labels and whose side its scores are from.

use super::{Chunk, Chunks};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Feature, Framing, RecordTally, SideEvidence};

/// The maximum size of the sample.
pub(super) const SURVEY_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Default)]
pub(crate) struct Survey {
    pub(crate) tally: RecordTally,
    pub(super) evidence: SideEvidence,
}

impl Survey {
    /// Decodes as much of `head` as is needed. Bad records are skipped, as the real read will report them.
    pub(super) fn of(format: Format, head: &[u8]) -> Self {
        let (mut survey, spec) = (Self::default(), format.spec());
        let (mut chunks, mut chunk, mut batch) =
            (Chunks::new(Box::new(head), format), Chunk::default(), Batch::default());
        chunks.settings.skips_bad = true;
        while !survey.is_enough(format) && chunks.next(&mut chunk) {
            let mut has_more =
                !matches!(spec.framing, Framing::MultiLine(text) if !(text.may_have_scores)(&chunk.bytes));
            while has_more && !survey.is_enough(format) {
                has_more = chunk.decode(format, &mut batch);
                survey.tally.count_records(&batch, spec);
                survey.evidence.add(batch.evidence);
            }
        }
        survey
    }

    /// Whether more of the file would add nothing.
    pub(super) fn is_enough(&self, format: Format) -> bool {
        if format.spec().holds(Feature::InferredSide) {
            self.evidence.is_ample()
        } else {
            self.tally.has_scores && self.tally.has_results
        }
    }
}

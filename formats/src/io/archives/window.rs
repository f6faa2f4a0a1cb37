//! A seekable range of a file or buffer that other readers share, each with a position of its own.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use super::MemberContent;

trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

#[derive(Clone)]
pub(super) struct SeekWindow {
    whole: Arc<Mutex<dyn Seekable>>,
    start: u64,
    len: u64,
    /// The read position, from `start`.
    at: u64,
}

impl SeekWindow {
    pub(super) fn new(whole: impl Read + Seek + Send + 'static, len: u64) -> Self {
        Self { whole: Arc::new(Mutex::new(whole)), start: 0, len, at: 0 }
    }

    /// The sub-range of a member. Fails if the archive ends before the member does.
    pub(super) fn part(&self, start: u64, len: u64) -> io::Result<Self> {
        if start.checked_add(len).is_none_or(|end| end > self.len) {
            return Err(cut_short());
        }
        Ok(Self { whole: self.whole.clone(), start: self.start + start, len, at: 0 })
    }

    pub(super) fn into_content<'a>(self) -> MemberContent<'a> {
        MemberContent { stream: Box::new(self.clone()), window: Some(self) }
    }
}

pub(super) fn cut_short() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the archive ends inside this file")
}

impl Read for SeekWindow {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.len.saturating_sub(self.at);
        if left == 0 || buffer.is_empty() {
            return Ok(0);
        }
        let mut whole = self.whole.lock().unwrap_or_else(PoisonError::into_inner);
        whole.seek(SeekFrom::Start(self.start + self.at))?;
        let len = (&mut *whole).take(left).read(buffer)?;
        self.at += len as u64;
        if len == 0 { Err(cut_short()) } else { Ok(len) }
    }
}

impl Seek for SeekWindow {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let at = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::End(by) => self.len.checked_add_signed(by),
            SeekFrom::Current(by) => self.at.checked_add_signed(by),
        };
        self.at = at.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}

//! gzip and Zstandard around any format.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

/// `zstd --long` may ask for a window of up to this many bits. Only what is written takes memory.
const LONGEST_WINDOW: u32 = if usize::BITS > 32 { 31 } else { 30 };

/// If a file that begins with `start` is compressed: what it is called, and what it unpacks to.
pub(crate) fn unpacker(
    start: &[u8],
    file: impl Read + 'static,
) -> Option<(&'static str, io::Result<Box<dyn Read>>)> {
    match start {
        [0x1f, 0x8b, ..] => {
            let first = GzDecoder::new(BufReader::with_capacity(1 << 15, file));
            Some(("gzip file", Ok(Box::new(Members(Some(first))))))
        }
        // The second is a skippable frame, with which pzstd starts.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
            let decoder = zstd::Decoder::new(file).and_then(|mut decoder| {
                decoder.window_log_max(LONGEST_WINDOW)?;
                Ok(Box::new(decoder) as Box<dyn Read>)
            });
            Some(("Zstandard file", decoder))
        }
        _ => None,
    }
}

/// The members of a gzip file in turn, past the zeros with which tapes and block devices pad them.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.0.take() {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.0 = Some(member);
                return Ok(count);
            }
            let mut rest = member.into_inner();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            self.0 = (!rest.fill_buf()?.is_empty()).then(|| GzDecoder::new(rest));
        }
        Ok(0)
    }
}

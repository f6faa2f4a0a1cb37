//! Records from any `Read`.

use std::cell::Cell;
use std::error::Error as _;
use std::io::{self, Read};

use bitlayout::{BitLayout, ErrorKind, Limits, StreamReader};
use bitlayout_tests::backends::Trickle;

use crate::context::Node;

macro_rules! streams {
    ($backend:ident) => {
        mod $backend {
            use super::*;

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = lsb, backend = $backend)]
            struct Record(u8, #[layout(terminator = [0, 0])] Vec<u16>);

            #[test]
            fn any_size_of_read_gives_the_same_records() {
                let records = [0, 3, 40_000, 1, 700].map(|len| Record(len as u8, vec![0x100; len]));
                let mut bytes = Vec::new();
                records.iter().for_each(|record| record.encode_to(&mut bytes).unwrap());
                for step in [1, 7, 4096, usize::MAX] {
                    let mut stream = StreamReader::new(Trickle::new(&bytes, step));
                    assert_eq!(stream.records::<Record>().collect::<Result<Vec<_>, _>>().unwrap(), records);
                    assert_eq!(stream.position(), bytes.len() as u64);
                }
            }

            #[test]
            fn a_cut_record_is_no_clean_end() {
                let mut stream = StreamReader::new(&[1, 0, 0, 2, 5, 5, 0][..]);
                let read: Vec<_> =
                    stream.records::<Record>().map(|record| record.map_err(|error| error.to_string())).collect();
                assert_eq!(
                    read,
                    [Ok(Record(1, vec![])), Err("1 at byte 6, bit 0: the input ends before the terminator".into())]
                );
                assert_eq!(io::read_to_string(stream.into_rest()).unwrap(), "\x02\x05\x05\0");
            }

            #[test]
            fn an_endless_record_meets_the_limit() {
                let limits = Limits::new().with_record_bytes(1001);
                let error = StreamReader::new(io::repeat(1)).with_limits(limits).read::<Record>().unwrap_err();
                assert_eq!((error.kind(), error.byte()), (ErrorKind::LimitExceeded, 1001));
                let exact = Record(1, vec![1; 499]).encode().unwrap();
                assert!(StreamReader::new(&exact[..]).with_limits(limits).read::<Record>().is_ok());
            }

            #[test]
            fn it_reads_no_further_than_it_must_and_can_resume() {
                let mut stream = StreamReader::new(
                    [1, 0, 0].chain(Stalls(1)).chain(&[2, 9][..]).chain(Stalls(1)).chain(&[0, 0, 0][..]),
                );
                assert_eq!(stream.read(), Ok(Some(Record(1, vec![]))));
                for _ in 0..2 {
                    let error = stream.read::<Record>().unwrap_err();
                    assert!(error.kind() == ErrorKind::Io && error.source().is_some());
                    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::WouldBlock);
                }
                assert_eq!(stream.read(), Ok(Some(Record(2, vec![9]))));
            }

            #[test]
            fn a_record_that_must_pass_the_limit_is_refused_without_waiting() {
                #[derive(BitLayout, Debug)]
                #[layout(order = msb, backend = $backend)]
                struct Counted(#[layout(prefix = u32)] Vec<u8>);
                #[derive(BitLayout, Debug)]
                #[layout(order = msb, backend = $backend)]
                struct Fixed([u8; 1002]);

                let idle = || {
                    StreamReader::new([0, 0, 3, 0xe6].chain(Stalls(9)))
                        .with_limits(Limits::new().with_record_bytes(1001))
                };
                assert_eq!(idle().read::<Counted>().unwrap_err().kind(), ErrorKind::LimitExceeded);
                assert_eq!(idle().read::<Fixed>().unwrap_err().kind(), ErrorKind::LimitExceeded);
            }
        }
    };
}

streams!(native);
streams!(deku);

/// Would block this many times, and then ends.
struct Stalls(u8);

impl Read for Stalls {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        let Some(left) = self.0.checked_sub(1) else { return Ok(0) };
        self.0 = left;
        Err(io::ErrorKind::WouldBlock.into())
    }
}

#[test]
fn the_limit_on_depth_is_adjustable() {
    let read = |depth| StreamReader::new(&[1, 1, 0][..]).with_limits(Limits::new().with_depth(depth)).read::<Node>();
    assert!(read(3).is_ok());
    assert_eq!(
        read(2).unwrap_err().to_string(),
        "children[0].children[0] at byte 2, bit 0: layouts are nested deeper than the limit of 2"
    );
}

#[test]
fn records_of_no_bytes_do_not_loop() {
    assert_eq!(StreamReader::new(&[1][..]).records::<()>().map(|record| record.is_ok()).collect::<Vec<_>>(), [false]);
}

#[test]
fn a_record_that_comes_in_many_reads_is_decoded_twice_at_most() {
    thread_local!(static CHECKS: Cell<u32> = const { Cell::new(0) });
    fn count(_: &Start) -> Result<(), &'static str> {
        CHECKS.set(CHECKS.get() + 1);
        Ok(())
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(validate = count)]
    struct Start(u8);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Record(
        Start,
        #[layout(prefix = u32)] Vec<u8>,
        #[layout(terminator = [0])] Vec<u8>,
        #[layout(rest)] Vec<u16>,
    );

    let record = Record(Start(1), vec![2; 200_000], vec![3; 200_000], vec![4; 100_000]);
    let bytes = record.encode().unwrap();
    CHECKS.set(0);
    assert!(StreamReader::new(Trickle::new(&bytes, 1460)).read() == Ok(Some(record)));
    assert_eq!(CHECKS.get(), 2);
}

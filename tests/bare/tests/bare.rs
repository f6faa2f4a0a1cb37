use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use bare::{Block, Reading};
use codec::{BitLayout, ErrorKind, FixedLayout};

#[test]
fn a_fixed_layout_works_and_says_what_is_wrong() {
    let (mut bytes, reading) = ([0x7f, 0xf8, 0x03], Reading { channel: 7, samples: [-2, 3] });
    assert_eq!(reading.to_bytes(), Ok(bytes));
    assert_eq!(Reading::from_bytes(&bytes), Ok(reading));
    let error = Reading::set_samples(&mut bytes, [0, 512]).unwrap_err();
    assert_eq!(error.to_string(), "samples[1] at byte 1, bit 6: 512 does not fit 10 signed bits");
}

#[test]
fn regions_and_checksums_need_no_allocator() {
    let block =
        |channel| Block { size: 0, check: 0, data: [1; 200], reading: Some(Reading { channel, samples: [0, 0] }) };
    let mut bytes = [0; 205];
    assert_eq!(block(1).encode_into(&mut bytes), Ok(205));
    assert_eq!((bytes[0], bytes[1], bytes[202]), (3, 203, 0x10));
    assert_eq!(Block::decode(&bytes), Ok(Block { size: 3, check: 203, ..block(1) }));
    bytes[9] = 2;
    let error = Block::<200>::decode(&bytes).unwrap_err();
    assert_eq!(error.to_string(), "check at byte 1, bit 0: the checksum is 0xcb, but the bytes give 0xcc");
    let error = block(10).encode_into(&mut bytes).unwrap_err();
    assert_eq!(error.to_string(), "reading.channel at byte 202, bit 0: 10 is outside 0..=9");
    assert_eq!(Block::<2000>::decode(&[0; 2002]).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn what_needs_a_feature_names_it() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn checks_that_call_back_take_polynomial_time() {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    #[derive(BitLayout)]
    #[layout(crate = codec, validate = Self::check)]
    struct Countdown(u8);
    impl Countdown {
        fn check(&self) -> Result<(), &'static str> {
            CALLS.fetch_add(1, Relaxed);
            Self::decode(&[self.0.checked_sub(1).ok_or("zero")?]).map(drop).map_err(|_| "it reaches zero")
        }
    }

    assert!(Countdown::decode(&[18]).is_err());
    assert!(CALLS.load(Relaxed) <= 20 * 20);
}

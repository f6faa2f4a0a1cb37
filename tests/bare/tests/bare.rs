use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use bare::{Block, Log, Note, Reading, StatusBits};
use codec::{BitLayout, ErrorKind, FixedLayout, List, Nibbles};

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
}

#[test]
fn what_could_not_be_checked_without_an_allocator_is_not_written() {
    #[derive(BitLayout, Clone, Copy)]
    #[layout(crate = codec, order = msb)]
    struct Counted<'a>(#[layout(computed = field_1.len())] u16, #[layout(count = field_0)] &'a [u8]);
    #[derive(BitLayout)]
    #[layout(crate = codec, order = msb)]
    struct Looking<'a>(Counted<'a>, #[layout(when = field_0.0 == 0)] Option<u8>);
    #[derive(BitLayout)]
    #[layout(crate = codec)]
    struct Until<'a>(#[layout(until = |each| each.0 > 0)] List<'a, Counted<'a>>);
    #[derive(BitLayout)]
    #[layout(crate = codec, validate = |_: &Self| Ok::<_, &str>(()))]
    struct Checked<'a>(Counted<'a>);
    #[derive(BitLayout)]
    #[layout(crate = codec, order = msb)]
    struct Summed<'a>(#[layout(checksum = bare::sum, over = ..)] u8, #[layout(rest)] &'a [u8]);

    let (data, mut buffer) = ([0; 3000], [0; 4000]);
    for (len, expected) in [(1500, None), (3000, Some(ErrorKind::LimitExceeded))] {
        let stale = Counted(0, &data[..len]);
        let errors = [
            Looking(stale, None).encode_into(&mut buffer).err(),
            Until(List::from(&[stale])).encode_into(&mut buffer).err(),
            Checked(stale).encode_into(&mut buffer).err(),
            Summed(0, &data[..len]).encode_into(&mut buffer).err(),
            Summed::decode(&data[..len]).err(),
        ];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [expected; 5]);
    }
}

#[test]
fn a_layout_of_varying_size_needs_no_allocator() {
    let (readings, notes) = ([Reading { channel: 7, samples: [-2, 3] }], [Note("a"), Note("")]);
    let log = Log { station: "ab", readings: List::from(&readings), notes: List::from(&notes), rest: &[9] };
    let (mut bytes, mut buffer) = (*b"ab  \x01\x7f\xf8\x03\x03a\0\0\x09", [0; 13]);
    assert_eq!((Log::decode(&bytes), log.encode_into(&mut buffer), buffer), (Ok(log.clone()), Ok(13), bytes));
    let error = Log { station: "b ", ..log }.encode_into(&mut buffer).unwrap_err();
    assert_eq!(error.to_string(), "station[1] at byte 1, bit 0: the last element would read back as fill");

    bytes[5] = 0xaf;
    let error = Log::decode(&bytes).unwrap().readings.iter().next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "readings[0].channel at byte 5, bit 0: 10 is outside 0..=9");
    assert_eq!(Log::decode(&bytes[..10]).unwrap_err().path(), "notes");
}

#[test]
fn a_packed_type_is_as_visible_as_its_struct() {
    const READY: StatusBits = StatusBits::from_bits(0x10).with_is_ready(true).with_channel(5);
    assert_eq!(READY.to_bytes(), Ok([0x95]));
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

/// With no `std` there is only the portable kernel, and with no allocator only a short copy.
#[test]
fn long_arrays_and_shifted_regions_need_no_allocator() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(crate = codec, order = msb)]
    struct Frame<const N: usize> {
        #[layout(bits = 4)]
        kind: u8,
        #[layout(byte_prefix = u8, bits = 12)]
        samples: [u16; N],
    }

    fn check<const N: usize>() {
        let (frame, mut bytes, len) = (Frame { kind: 9, samples: [0x123; N] }, [0; 256], N * 3 / 2);
        let expected = [&[0x90 | len as u8 >> 4, (len as u8) << 4 | 1][..], &[0x23, 0x12, 0x31].repeat(N / 2)].concat();
        let expected = [&expected[..len + 1], &[0x30]].concat();
        assert_eq!(frame.encode_into(&mut bytes).map(|len| &bytes[..len]), Ok(&expected[..]));
        assert_eq!(Frame::decode(&expected), Ok(frame));
    }

    check::<40>();
    check::<160>();
}

/// Validating `Nibbles` inlines a decoder for each of the 16 codes, and an unoptimised build gives every copy its own
/// stack slots.
#[test]
fn validating_nibbles_fits_a_small_stack_without_optimisation() {
    #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
    #[layout(crate = codec, bits = 4)]
    enum Square {
        Empty = 0,
        Taken = 9,
    }
    #[derive(BitLayout)]
    #[layout(crate = codec, order = msb)]
    struct Board(#[layout(order = lsb)] Nibbles<Square, 32>);

    let decode = || Board::decode(&[0x90; 16]).map(|board| board.0.packed());
    let thread = std::thread::Builder::new().stack_size(160 << 10).spawn(decode).unwrap();
    assert_eq!(thread.join().unwrap(), Ok(u128::from_le_bytes([0x90; 16])));
}

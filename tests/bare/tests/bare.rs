use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use bare::Reading;
use codec::{BitLayout, FixedLayout};

#[test]
fn a_fixed_layout_works_and_says_what_is_wrong() {
    let (mut bytes, reading) = ([0x7f, 0xf8, 0x03], Reading { channel: 7, samples: [-2, 3] });
    assert_eq!(reading.to_bytes(), Ok(bytes));
    assert_eq!(Reading::from_bytes(&bytes), Ok(reading));
    let error = Reading::set_samples(&mut bytes, [0, 512]).unwrap_err();
    assert_eq!(error.to_string(), "samples[1] at byte 1, bit 6: 512 does not fit 10 signed bits");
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

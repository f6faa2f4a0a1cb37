//! Borrowed packets against etherparse.

use peers::packets::{Frame, by_bitlayout, by_etherparse, random_packets};

#[test]
fn the_fields_agree_and_nothing_is_allocated() {
    let (packets, mut buffer) = (random_packets(500), [0; 1600]);
    let ours = allocation_counter::measure(|| {
        for packet in &packets {
            assert_eq!(by_bitlayout(packet, |ours| by_etherparse(packet, |theirs| ours == theirs)), Some(Some(true)));
            let len = Frame::decode(packet).unwrap().encode_into(&mut buffer).unwrap();
            assert_eq!(buffer[..len], packet[..]);
        }
    });
    let copy = allocation_counter::measure(|| drop(Frame::decode(&packets[0]).unwrap().encode()));
    assert_eq!((ours.count_total, copy.count_total > 0), (0, true));
}

#[test]
fn both_refuse_the_same_damage() {
    let mut rng = fastrand::Rng::with_seed(2);
    let damaged = random_packets(5000).into_iter().map(|mut packet| {
        packet[rng.usize(..54)] ^= 1 << rng.u8(..8);
        packet.truncate(if rng.u8(..4) == 0 { rng.usize(..100) } else { usize::MAX });
        let ours = by_bitlayout(&packet, |summary| format!("{summary:?}"));
        assert_eq!(ours, by_etherparse(&packet, |summary| format!("{summary:?}")), "{packet:02x?}");
        ours.is_none()
    });
    assert!((500..4500).contains(&damaged.filter(|is_refused| *is_refused).count()));
}

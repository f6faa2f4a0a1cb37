//! The workloads behind the headline figures of the README and the performance page.
//!
//! A workload builds seeded input, does its work within [`counted`](crate::callgrind::counted), and then checks the
//! result. Changing a workload changes its count, so update the baseline in the same commit.

#[cfg(feature = "formats")]
mod chess;
mod lists;
mod packets;
mod plies;
mod records;
mod registers;

/// A workload, under the name that it has in the baseline.
pub struct Workload {
    pub name: &'static str,
    pub run: fn(),
}

pub const ALL: &[Workload] = &[
    Workload { name: "ply-decode", run: plies::decode },
    Workload { name: "ply-encode", run: plies::encode },
    Workload { name: "ipv4-decode", run: packets::decode_ipv4 },
    Workload { name: "ipv4-encode", run: packets::encode_ipv4 },
    Workload { name: "checksum-decode", run: packets::decode_checksummed },
    Workload { name: "checksum-encode", run: packets::encode_checksummed },
    Workload { name: "list-12-bit-decode", run: lists::decode },
    Workload { name: "list-12-bit-encode", run: lists::encode },
    Workload { name: "tlv-decode", run: records::decode },
    Workload { name: "tlv-encode", run: records::encode },
    Workload { name: "tlv-stream", run: records::stream },
    Workload { name: "packed-register", run: registers::get_and_set },
    #[cfg(feature = "formats")]
    Workload { name: "viri-to-bullet", run: chess::viri_to_bullet },
    #[cfg(feature = "formats")]
    Workload { name: "text-to-bullet", run: chess::text_to_bullet },
    #[cfg(feature = "formats")]
    Workload { name: "binpack-validate", run: chess::validate_binpack },
    #[cfg(feature = "formats")]
    Workload { name: "pgn-read", run: chess::read_pgn },
];

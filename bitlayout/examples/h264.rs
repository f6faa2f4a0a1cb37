//! An H.264 sequence parameter set (ITU-T H.264, 7.3.2.1.1 and E.1), without its emulation prevention bytes.

use bitlayout::BitLayout;
use bitlayout::codes::exp_golomb;

#[derive(BitLayout, Debug, PartialEq)]
struct Ue(#[layout(with = exp_golomb)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Sps {
    #[layout(pad_before = 1, bits = 2)] nal_ref_idc: u8,
    #[layout(bits = 5, range = 7..=7)] nal_unit_type: u8,
    profile_idc: u8,
    #[layout(pad_after = 2)] constraint_flags: [bool; 6],
    level_idc: u8,
    #[layout(with = exp_golomb)] id: u8,
    #[layout(when = matches!(profile_idc, 44 | 83 | 86 | 100 | 110 | 118 | 122 | 128 | 134 | 135 | 138 | 139 | 244))]
    chroma: Option<Chroma>,
    #[layout(with = exp_golomb)] log2_max_frame_num_minus4: u8,
    #[layout(with = exp_golomb, computed = tag_of(picture_order))] pic_order_cnt_type: u8,
    #[layout(args(pic_order_cnt_type))] picture_order: PictureOrder,
    #[layout(with = exp_golomb)] max_num_ref_frames: u8,
    gaps_in_frame_num_allowed: bool,
    #[layout(with = exp_golomb)] width_in_mbs_minus1: u16,
    #[layout(with = exp_golomb)] height_in_map_units_minus1: u16,
    frame_mbs_only: bool,
    #[layout(when = !frame_mbs_only)] mb_adaptive_frame_field: Option<bool>,
    direct_8x8_inference: bool,
    #[layout(computed = crop.is_some())] has_crop: bool,
    /// Left, right, top and bottom, in units that depend on the chroma format.
    #[layout(when = has_crop, with = exp_golomb)] crop: Option<[u16; 4]>,
    #[layout(computed = vui.is_some())] has_vui: bool,
    #[layout(when = has_vui)] vui: Option<Vui>,
    #[layout(computed = true, align_after = 8)] stop_bit: bool,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Chroma {
    #[layout(with = exp_golomb)] format_idc: u8,
    #[layout(when = format_idc == 3)] separate_colour_plane: Option<bool>,
    #[layout(with = exp_golomb)] bit_depths_minus8: [u8; 2],
    transform_bypass: bool,
    #[layout(computed = scaling.is_some())] has_scaling: bool,
    #[layout(when = has_scaling, count = if format_idc == 3 { 12 } else { 8 })]
    #[layout(state(index: u8 = 0), next = |_| index + 1, args(if index < 6 { 16 } else { 64 }))]
    scaling: Option<Vec<ScalingList>>,
}

/// Deltas to a scale that starts at 8. The list ends early if the scale reaches 0.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(size: u8))]
struct ScalingList {
    #[layout(computed = deltas.is_some())]
    is_present: bool,
    #[layout(when = is_present, with = exp_golomb, until = |_| scale.0 == 0 || scale.1 == size)]
    #[layout(state(scale: (u8, u8) = (8, 0)), next = |delta| (scale.0.wrapping_add_signed(*delta), scale.1 + 1))]
    deltas: Option<Vec<i8>>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u8), tag = kind)]
#[rustfmt::skip]
enum PictureOrder {
    #[layout(tag = 0)] Explicit { #[layout(with = exp_golomb)] log2_max_lsb_minus4: u8 },
    #[layout(tag = 1)] Cycle {
        delta_always_zero: bool,
        #[layout(with = exp_golomb)] offset_for_non_ref_pic: i32,
        #[layout(with = exp_golomb)] offset_for_top_to_bottom_field: i32,
        #[layout(prefix = Ue, with = exp_golomb)] offsets_for_ref_frames: Vec<i32>,
    },
    #[layout(tag = 2)] AsDecoded,
}

/// A flag, and a value if it is set.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 1)]
enum Flagged<T> {
    #[layout(tag = 0)]
    Absent,
    #[layout(tag = 1)]
    Present(T),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Vui {
    aspect_ratio: Flagged<AspectRatio>,
    overscan_appropriate: Flagged<bool>,
    signal: Flagged<Signal>,
    chroma_sample_locations: Flagged<[Ue; 2]>,
    timing: Flagged<Timing>,
    hrd: [Flagged<Hrd>; 2],
    #[layout(when = hrd != [Flagged::Absent, Flagged::Absent])] low_delay_hrd: Option<bool>,
    pic_struct_present: bool,
    restrictions: Flagged<Restrictions>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8)]
enum AspectRatio {
    #[layout(tag = 0..=254)]
    Listed(u8),
    #[layout(tag = 255)]
    Extended { width: u16, height: u16 },
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Signal {
    #[layout(bits = 3)]
    video_format: u8,
    full_range: bool,
    colour_description: Flagged<[u8; 3]>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Timing {
    units_in_tick: u32,
    time_scale: u32,
    fixed_frame_rate: bool,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Hrd {
    #[layout(with = exp_golomb, computed = schedules.len() - 1)] cpb_cnt_minus1: u8,
    #[layout(bits = 4)] scales: [u8; 2],
    #[layout(count = cpb_cnt_minus1 + 1)] schedules: Vec<Schedule>,
    #[layout(bits = 5)] field_lengths: [u8; 4],
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Schedule {
    bit_rate_minus1: Ue,
    cpb_size_minus1: Ue,
    cbr: bool,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Restrictions {
    motion_vectors_over_boundaries: bool,
    #[layout(with = exp_golomb)] max_bytes_per_pic_denom: u8,
    #[layout(with = exp_golomb)] max_bits_per_mb_denom: u8,
    #[layout(with = exp_golomb)] log2_max_mv_lengths: [u8; 2],
    #[layout(with = exp_golomb)] max_num_reorder_frames: u8,
    #[layout(with = exp_golomb)] max_dec_frame_buffering: u8,
}

/// Written by libx264.
const SAMPLE: &[u8] = include_bytes!("data/sps.rbsp");

fn main() {
    print!("{}", bitlayout::Dump::of::<Sps>(SAMPLE));
}

#[test]
fn reads_what_x264_wrote() {
    let sps = Sps::decode(SAMPLE).unwrap();
    assert_eq!((sps.profile_idc, sps.level_idc, sps.frame_mbs_only, sps.stop_bit), (100, 10, true, true));
    // In 4:2:0 frames a unit of cropping is two pixels.
    let [left, right, top, bottom] = sps.crop.unwrap();
    assert_eq!((sps.width_in_mbs_minus1 + 1) * 16 - 2 * (left + right), 100);
    assert_eq!((sps.height_in_map_units_minus1 + 1) * 16 - 2 * (top + bottom), 60);
    assert_eq!(sps.encode().unwrap(), SAMPLE);
}

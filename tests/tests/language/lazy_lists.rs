//! `List` fields. `zoo` compares them with a `Vec` on random bytes.

use bitlayout::list::Listable;
use bitlayout::{BitLayout, BitReader, BorrowedLayout, ErrorKind, List, Order};
use bitlayout_tests::borrowed::round_trip;

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(order = msb)]
struct Item<'a> {
    #[layout(range = 1..=9)]
    kind: u8,
    #[layout(prefix = u8)]
    text: &'a str,
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(order = msb, magic = b"LS")]
struct Items<'a> {
    #[layout(byte_prefix = u8)]
    items: List<'a, Item<'a>>,
    after: u8,
}

#[test]
fn a_list_is_made_from_values_or_kept_from_the_input() {
    let items = [Item { kind: 1, text: "a" }, Item { kind: 2, text: "" }];
    round_trip(Items { items: List::from(&items), after: 7 }, b"LS\x05\x01\x01a\x02\0\x07");
    round_trip(Items { items: List::default(), after: 7 }, b"LS\0\x07");
    let decoded = Items::decode(b"LS\x05\x01\x01a\x02\0\x07").unwrap().items;
    assert_eq!((decoded.len(), decoded.is_empty()), (2, false));
    assert_eq!(decoded.iter().collect::<Result<Vec<_>, _>>().unwrap(), items);
    assert_ne!(decoded, List::new(&items[..1]));
}

#[test]
fn a_bad_element_is_found_when_it_is_reached() {
    let bytes = b"..LS\x07\x01\x01a\x0a\0\x01\0\x07";
    let mut reader = BitReader::new(bytes, Order::Msb);
    reader.read::<u16>().unwrap();
    let whole: Items = reader.read().unwrap();
    let mut items = whole.items.iter();
    assert_eq!((whole.after, items.next()), (7, Some(Ok(Item { kind: 1, text: "a" }))));
    let error = items.next().unwrap().unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), items.next()),
        ("items[1].kind at byte 8, bit 0: 10 is outside 1..=9", None)
    );
    let error = whole.encode().unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidValue, "items[1]"));

    let cut = Items::decode(b"LS\x03\x01\x02a\x07").unwrap().items.iter().next().unwrap().unwrap_err();
    assert_eq!(cut.to_string(), "items[0].text at byte 5, bit 0: a count of 2 cannot fit the rest of the region");
}

#[test]
fn a_bad_element_hides_no_more_than_it_must() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Digits<'a>(#[layout(rest, bits = 4, range = ..10)] List<'a, u8>);

    let Digits(digits) = Digits::decode(&[0x1f, 0x2e, 0x34]).unwrap();
    let paths: Vec<_> = digits.iter().map(|digit| digit.map_err(|error| error.path().to_owned())).collect();
    assert_eq!(paths, [Ok(1), Err("[1]".into()), Ok(2), Err("[3]".into()), Ok(3), Ok(4)]);
    assert_eq!([4, 6].map(|index| digits.iter().nth(index)), [Some(Ok(3)), None]);
    assert_eq!(digits.iter().nth(3).unwrap().unwrap_err().to_string(), "[3] at byte 1, bit 4: 14 is outside ..10");
    assert_eq!(
        [[0x1f, 0x2e, 0x34], [0x1e, 0x2e, 0x34]].map(|bytes| Digits::decode(&bytes).unwrap().0 == digits),
        [true, false]
    );

    let varying = |bytes| Items::decode(bytes).unwrap().items;
    assert_eq!(varying(b"LS\x04\0\0\x01\0\0").iter().nth(1).unwrap().unwrap_err().path(), "items[0].kind");
    assert_ne!(varying(b"LS\x04\0\0\x01\0\0"), varying(b"LS\x04\0\0\x02\0\0"));
    assert_eq!([1, 3].map(|index| List::from(&[7u8, 8]).iter().nth(index)), [Some(Ok(8)), None]);
}

#[test]
fn elements_that_must_be_read_to_find_the_end_fail_at_once() {
    #[derive(BitLayout, Debug)]
    struct Counted<'a>(#[layout(prefix = u8)] List<'a, Item<'a>>);

    assert_eq!(
        Counted::decode(&[2, 1, 0, 0, 0]).unwrap_err().to_string(),
        "[1].kind at byte 3, bit 0: 0 is outside 1..=9"
    );
    assert_eq!(Counted::decode(&[200, 1, 0]).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn elements_may_be_generic_and_take_context() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Table<'a, T: BorrowedLayout<'a>>(u8, #[layout(count = field_0)] List<'a, T>);
    #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
    #[layout(order = inherit, ctx(len: u8, order: Order))]
    struct Cell<'a>(#[layout(count = len)] &'a [u8], #[layout(order = order)] u16);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Cells<'a>(u8, #[layout(rest, args(field_0, Order::Lsb))] List<'a, Cell<'a>>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Of<'a, T: Listable<'a>>(u8, #[layout(rest, args(field_0, Order::Msb as Order))] List<'a, T>);

    round_trip(Table(2, List::from(&[[1u8, 2], [3, 4]])), &[2, 1, 2, 3, 4]);
    round_trip(Table(1, List::from(&[Table(1, List::from(&[Item { kind: 3, text: "x" }]))])), b"\x01\x01\x03\x01x");
    round_trip(Cells(1, List::from(&[Cell(b"a", 1), Cell(b"b", 2)])), b"\x01a\x01\0b\x02\0");
    round_trip(Of(1, List::from(&[Cell(b"a", 1)])), b"\x01a\0\x01");
}

#[test]
fn an_inner_list_counts_from_the_whole_input_too() {
    #[derive(BitLayout, Debug)]
    struct Pages<'a>(#[layout(rest)] List<'a, Items<'a>>);

    let page = Pages::decode(b"LS\0\0LS\x02\0\0\0").unwrap().0.iter().nth(1).unwrap().unwrap();
    assert_eq!(page.items.iter().next().unwrap().unwrap_err().byte(), 7);
}

#[test]
fn a_list_may_be_given_values_that_live_for_less_time() {
    fn replaced(mut decoded: Items<'_>) -> Vec<u8> {
        let local = [Item { kind: 4, text: "" }];
        decoded.after += 1;
        Items { items: List::from(&local), ..decoded }.encode().unwrap()
    }
    fn shortened<'short, 'long: 'short>(items: Items<'long>) -> Items<'short> {
        items
    }

    assert_eq!(replaced(shortened(Items::decode(b"LS\0\x07").unwrap())), b"LS\x02\x04\0\x08");
}

#[test]
fn laziness_keeps_the_limits() {
    #[derive(BitLayout, Clone, Debug)]
    #[layout(order = msb)]
    struct Onion<'a>(#[layout(byte_prefix = u16)] List<'a, Onion<'a>>);
    #[derive(BitLayout, Clone, Debug)]
    #[layout(order = msb, ctx(is_there: bool))]
    struct Maybe(#[layout(when = is_there)] Option<u8>);
    #[derive(BitLayout, Debug)]
    #[layout(order = msb)]
    struct Endless<'a>(#[layout(rest, args(false))] List<'a, Maybe>);

    let bytes: Vec<u8> = (0..30_000u16).rev().flat_map(|inside| (inside * 2).to_be_bytes()).collect();
    let onion = Onion::decode(&bytes).unwrap();
    let layers = std::iter::successors(Some(Ok(onion.clone())), |outer| outer.as_ref().ok()?.0.iter().next());
    let kinds: Vec<_> = layers.map(|layer| layer.err().map(|error| error.kind())).collect();
    assert_eq!((kinds.len(), kinds.last()), (129, Some(&Some(ErrorKind::LimitExceeded))));
    assert_eq!(onion.encode().unwrap_err().kind(), ErrorKind::LimitExceeded);

    let endless: Vec<_> = Endless::decode(&[1]).unwrap().0.iter().map(|item| item.unwrap_err().kind()).collect();
    assert_eq!(endless, [ErrorKind::LimitExceeded]);
}

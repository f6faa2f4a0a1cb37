//! `&[u8]` and `&str` fields, and the layouts that hold them.

use std::borrow::Cow;
use std::marker::PhantomData;

use bitlayout::{BitLayout, BitReader, BorrowedLayout, Diagram, Dump, ErrorKind, Order};
use bitlayout_tests::backends;
use bitlayout_tests::borrowed::{read, round_trip, write};

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Entry<'a> {
    id: u16,
    name: Name<'a>,
}

#[test]
fn a_field_refers_to_the_input_itself() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Packet<'a> {
        #[layout(computed = body.len())]
        len: u8,
        #[layout(count = len)]
        body: &'a [u8],
        #[layout(terminator = [0])]
        texts: [&'a str; 2],
    }

    let bytes = b"\x02\xaa\xbbhi\0\0!";
    let (packet, rest) = Packet::decode_prefix(bytes).unwrap();
    assert!(std::ptr::eq(packet.body, &bytes[1..3]) && std::ptr::eq(packet.texts[0].as_bytes(), &bytes[3..5]));
    assert_eq!((rest, Packet::peek(bytes).as_ref()), (&b"!"[..], Some(&packet)));
    assert_eq!(Packet::decode(bytes).unwrap_err().kind(), ErrorKind::TrailingBytes);

    let (edited, expected) = (Packet { body: &[7], ..packet }, b"\x01\x07hi\0\0");
    let (mut buffer, mut appended, mut written) = ([0; 6], Vec::new(), Vec::new());
    assert_eq!((edited.encode().unwrap(), edited.encode_into(&mut buffer)), (expected.to_vec(), Ok(6)));
    assert_eq!((edited.encode_append(&mut appended), edited.encode_to(&mut written)), (Ok(()), Ok(())));
    assert_eq!([&buffer[..], &appended, &written], [expected; 3]);
    assert_eq!(Packet::SCHEMA.fields[1].type_name, "&'a [u8]");
}

#[test]
fn a_layout_that_only_holds_one_that_borrows_has_the_methods_too() {
    assert_eq!(Entry::decode(b"\0\x07\x02hi"), Ok(Entry { id: 7, name: Name("hi") }));
    let error = Entry::decode(b"\0\x07\x02h\xff").unwrap_err();
    assert_eq!(error.to_string(), "name at byte 2, bit 0: the text is not UTF-8 after its first 1 bytes");
    assert_eq!(Entry::decode(b"\0\x07\x03hi").unwrap_err().kind(), ErrorKind::Truncated);
    assert!(Dump::of::<Entry>(b"\0\x07\x02hi").to_string().contains("\"hi\""));
    assert!(Diagram::of::<Entry>().to_text().contains("name: Name<'a>"));
}

#[test]
fn a_reader_lends_from_wherever_it_has_got_to() {
    let mut reader = BitReader::new(b"\x01a\x02bc\x05", Order::Msb);
    assert_eq!([reader.read(), reader.read()], [Ok(Name("a")), Ok(Name("bc"))]);
    assert_eq!(reader.read::<Name>().unwrap_err().byte(), 6);
}

#[test]
fn a_type_parameter_may_borrow() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Framed<T> {
        #[layout(computed = size_of(body))]
        size: u8,
        #[layout(bytes = size)]
        body: T,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Tagged<'a, T, const N: usize>(#[layout(bytes = N)] &'a str, T, #[layout(prefix = u8)] Vec<T>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Outer<'a, T>(Tagged<'a, T, 1>, u8);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Top<'a>(Framed<Framed<Name<'a>>>);

    round_trip(Framed { size: 3, body: Name("hi") }, b"\x03\x02hi");
    let (framed, mut buffer) = (Framed::<Name>::decode_borrowed(b"\x02\x01a", ()).unwrap(), [0; 3]);
    assert_eq!((framed.encode_borrowed_into(&mut buffer, ()), &buffer), (Ok(3), b"\x02\x01a"));
    backends::round_trip(Framed { size: 2, body: 7u16 }, &[2, 0, 7]);
    assert_eq!(Top::decode(b"\x03\x02\x01a").unwrap().0.body.body, Name("a"));
    assert_eq!(Outer::decode(b"k\x01a\x01\x01b\x09"), Ok(Outer(Tagged("k", Name("a"), vec![Name("b")]), 9)));
    assert_eq!(Outer::decode(b"k\x05\0\x09"), Ok(Outer(Tagged("k", 5u8, vec![]), 9)));
}

#[test]
fn variants_context_and_two_lifetimes() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Chunk<'a, 'b> {
        #[layout(computed = tag_of(body))]
        kind: u8,
        label: Name<'b>,
        #[layout(byte_prefix = u8, args(kind, label.0))]
        body: Body<'a>,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, ctx(kind: u8, label: &str), tag = kind)]
    enum Body<'a> {
        #[layout(tag = 1)]
        Echo(#[layout(count = label.len())] &'a str),
        #[layout(other)]
        Other(u8, #[layout(rest)] &'a [u8]),
    }

    round_trip(Chunk { kind: 1, label: Name("ab"), body: Body::Echo("cd") }, b"\x01\x02ab\x02cd");
    assert_eq!(Chunk::decode(b"\x09\0\x01z").unwrap().body, Body::Other(9, b"z"));
    assert_eq!(Body::decode_with(b"x", (1, "a")), Ok(Body::Echo("x")));
    assert_eq!(Body::Echo("x").encode_with((1, "ab")).unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn types_that_borrow_may_hold_each_other() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Folder<'a>(Name<'a>, #[layout(prefix = u8)] Vec<Link<'a>>);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Link<'a>(Box<Folder<'a>>);

    let inner = Link(Box::new(Folder(Name("b"), vec![])));
    assert_eq!(Link::decode(b"\x01a\x01\x01b\0"), Ok(Link(Box::new(Folder(Name("a"), vec![inner])))));
}

#[test]
fn a_lifetime_alone_does_not_make_a_layout_borrow() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Id<'a, M>(u8, PhantomData<std::cell::Cell<&'a M>>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Ids<'a>(Id<'a, ()>, #[layout(count = field_0.0)] Vec<Id<'a, ()>>);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Marked<'a, M>(Id<'a, M>);
    impl Ids<'_> {
        fn decode() -> u8 {
            1
        }
    }
    impl<M> Marked<'_, M> {
        fn encode(&self) -> u8 {
            2
        }
    }

    let id = |number| Id::<()>(number, PhantomData);
    backends::round_trip(Ids(id(1), vec![id(4)]), &[1, 4]);
    backends::round_trip(Marked(id(3)), &[3]);
    assert_eq!((Ids::decode(), Marked(id(3)).encode()), (1, 2));
}

#[test]
fn generic_types_with_a_lifetime_may_hold_each_other() {
    macro_rules! tree {
        ($label:ty) => {
            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = msb)]
            struct Tree<'a, T, const N: usize>([T; N], $label, Forest<'a, T, N>);
            #[derive(BitLayout, Debug, PartialEq)]
            struct Forest<'a, T, const N: usize>(#[layout(prefix = u8)] Vec<Tree<'a, T, N>>);
        };
    }
    {
        tree!(PhantomData<&'a ()>);
        backends::round_trip(Forest(vec![Tree([7u8], PhantomData, Forest(vec![]))]), &[1, 7, 0]);
    }
    tree!(Name<'a>);
    assert_eq!(Forest::decode(b"\x01\x07\x01a\0"), Ok(Forest(vec![Tree([7u8], Name("a"), Forest(vec![]))])));
}

#[test]
fn a_layout_of_ones_own_may_be_called_list() {
    mod own {
        #[derive(bitlayout::BitLayout, Debug, PartialEq)]
        #[layout(order = msb)]
        pub struct List<'a, T>(pub T, pub std::marker::PhantomData<&'a ()>);
    }
    use own::List;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Lists<'a>(List<'a, u8>, #[layout(byte_prefix = u8)] own::List<'a, u16>);

    backends::round_trip(Lists(List(1, PhantomData), List(2, PhantomData)), &[1, 2, 0, 2]);
}

#[test]
fn a_conversion_may_keep_the_loan() {
    #[derive(Clone, Debug, PartialEq)]
    struct Text<'a>(Cow<'a, str>);
    impl<'a> From<&'a str> for Text<'a> {
        fn from(text: &'a str) -> Self {
            Self(text.into())
        }
    }
    impl<'a> TryFrom<Text<'a>> for &'a str {
        type Error = &'static str;

        fn try_from(text: Text<'a>) -> Result<Self, &'static str> {
            if let Cow::Borrowed(text) = text.0 { Ok(text) } else { Err("it is owned") }
        }
    }
    #[derive(BitLayout, Debug, PartialEq)]
    struct Note<'a>(#[layout(via = &'a str, prefix = u8)] Text<'a>);

    round_trip(Note("hi".into()), b"\x02hi");
}

#[test]
fn bytes_that_start_inside_a_byte_are_refused_both_ways() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Shifted<T>(#[layout(bits = 4)] u8, T);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Other<'a>(#[layout(bytes = 1)] &'a [u8]);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Nibble(#[layout(bits = 4)] u8);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Short<'a>(#[layout(prefix = Nibble)] &'a str);

    let message = "1 at byte 0, bit 4: it starts inside a byte, so its bytes cannot be borrowed";
    assert_eq!(read::<Shifted<Name>>(&[0, 0x16, 0x10]).unwrap_err().to_string(), message);
    assert_eq!(write(&Shifted(0, Name("a"))).unwrap_err().to_string(), message);
    let error = read::<Shifted<Other>>(&[0, 0]).unwrap_err();
    assert_eq!((error.kind(), Err(error)), (ErrorKind::Inconsistent, write(&Shifted(0, Other(&[0])))));
    round_trip(Shifted(3, Short("a")), b"\x31a");
}

#[test]
fn checks_and_expressions_see_the_computed_fields_of_what_borrows() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, validate = Self::check)]
    struct Counted<'a> {
        #[layout(computed = text.len())]
        len: u8,
        #[layout(count = len)]
        text: &'a str,
    }
    impl Counted<'_> {
        fn check(&self) -> Result<(), &'static str> {
            if self.len < 3 && self.text != "no" { Ok(()) } else { Err("refused") }
        }
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Holder<'a> {
        first: Counted<'a>,
        #[layout(count = first.len)]
        echo: &'a [u8],
        #[layout(until = |each| each.len == 0)]
        more: Vec<Counted<'a>>,
        #[layout(state(width: u8 = 8), next = |each| each.len, until = |_| width == 1)]
        last: Vec<Counted<'a>>,
    }

    let stale = |text| Counted { len: 99, text };
    assert_eq!(stale("ab").encode().unwrap(), b"\x02ab");
    assert_eq!([stale("abc"), stale("no")].map(|bad| bad.encode().unwrap_err().kind()), [ErrorKind::Rejected; 2]);
    let holder = Holder { first: stale("a"), echo: b"e", more: vec![stale("b"), stale("")], last: vec![stale("c")] };
    assert_eq!(holder.encode().unwrap(), b"\x01ae\x01b\0\x01c");
}

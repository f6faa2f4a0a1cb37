//! Converts between any chessbyte board, legal or not, and its quartets of bits.

use bitlayout::{BitLayoutWith, BitReader, Dump, Order};
use cozy_chess::{Color, Piece};

use crate::chess::square;
use crate::error::{Error, ErrorKind, RecordFault};
use crate::wire::chessbyte::{File, H8, Item, Items, Padding, Properties, Side, Step};

type Squares = [Option<(Color, Piece)>; 64];

/// The contents of a chessbyte file, which need not be a legal position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Board {
    /// What stands on each square, from a1 to h8.
    pub squares: [Option<(Color, Piece)>; 64],
    /// The rest of the position.
    pub properties: Properties,
}

impl Item {
    fn of((color, piece): (Color, Piece)) -> Self {
        [Self::Pawn, Self::Knight, Self::Bishop, Self::Rook, Self::Queen, Self::King][piece as usize](color.into())
    }

    fn piece(self) -> Option<(Color, Piece)> {
        let all = Color::ALL.into_iter().flat_map(|color| Piece::ALL.map(|piece| (color, piece)));
        all.into_iter().find(|&piece| Self::of(piece) == self)
    }
}

impl Board {
    /// Decodes a whole file.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self::read(bytes)?)
    }

    /// Encodes a whole file. A board that would read back as another is an error: the format cannot
    /// always tell a piece on h8 from the properties.
    pub fn encode(&self) -> Result<Vec<u8>, Error> {
        Ok(self.write()?)
    }

    pub(super) fn read(bytes: &[u8]) -> Result<Self, RecordFault> {
        let mut reader = BitReader::new(bytes, Order::Msb);
        let File { items, properties, .. } = reader.read_with((end_of_items(bytes),))?;
        match reader.rest().len() {
            0 => Ok(Self { squares: squares_of(&items), properties }),
            _ => Err(RecordFault::invalid("the file goes on after its one position").after_bits(reader.position())),
        }
    }

    pub(super) fn write(&self) -> Result<Vec<u8>, RecordFault> {
        let (mut items, mut cursor) = (Items(Vec::new()), 0);
        for (square, piece) in (0..).zip(self.squares).filter(|&(square, piece)| piece.is_some() || square == H8) {
            items.0.extend((square > cursor).then(|| Step { item: Item::Skip(square - cursor), square: cursor }));
            items.0.extend(piece.map(|piece| Step { item: Item::of(piece), square }));
            cursor = square + u8::from(piece.is_some());
        }
        let padding = items.need_padding().then_some(Padding::Ones);
        let bytes = File { items, properties: self.properties, padding }.encode_with((cursor,))?;
        if Self::read(&bytes).ok().as_ref() != Some(self) {
            return Err(RecordFault::new(
                ErrorKind::CannotHold,
                "chessbyte would read this board back with another h8",
            ));
        }
        Ok(bytes)
    }
}

fn squares_of(items: &Items) -> Squares {
    let mut squares = [None; 64];
    items.0.iter().for_each(|step| squares[usize::from(step.square)] = step.item.piece());
    squares
}

/// Where the items in `bytes` leave the cursor, which `File` takes as its context.
fn end_of_items(bytes: &[u8]) -> u8 {
    let mut reader = BitReader::new(bytes, Order::Msb);
    let to_h8 = reader.read_with::<Items, _>((H8,)).ok().filter(|items| items.0.last().map(Step::end) == Some(H8));
    H8 + u8::from(to_h8.is_some_and(|items| is_piece_on_h8(reader, &squares_of(&items))))
}

/// With the cursor on h8, whether the next quartet is a piece. Only the quartets that remain can tell.
fn is_piece_on_h8(mut reader: BitReader<'_>, squares: &Squares) -> bool {
    let quartets = reader.remaining_bits() / 4;
    if quartets != 4 {
        return quartets > 4;
    }
    let first = { reader }.read::<Item>().ok();
    let is_padded = reader.read::<Properties>().is_ok() && reader.read::<Padding>().is_ok();
    let has_kings = |extra: Option<(Color, Piece)>| {
        Color::ALL.map(|color| Some((color, Piece::King))).iter().all(|king| squares.contains(king) || extra == *king)
    };
    !is_padded || first == Some(Item::Rook(Side::Black)) || !has_kings(None) && has_kings(first.and_then(Item::piece))
}

pub(super) fn dump(bytes: &[u8]) -> Dump<'_> {
    let mut dump = Dump::new(bytes, Order::Msb);
    let file = dump.read_with::<File, _>("", (end_of_items(bytes),));
    for (index, step) in file.iter().flat_map(|file| &file.items.0).enumerate() {
        dump.annotate(&format!("items[{index}]"), &square(step.square).to_string());
    }
    dump
}

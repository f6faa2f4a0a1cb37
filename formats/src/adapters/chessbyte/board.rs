//! Any board, legal or not, to quartets and back.

use bitlayout::{BitReader, BitWriter, Dump, Order};
use cozy_chess::{Color, Piece};

use crate::error::{Error, ErrorKind, Fault};
use crate::wire::chessbyte::{Item, Padding, Properties, Side};

const H8: usize = 63;

type Squares = [Option<(Color, Piece)>; 64];

/// What a file holds. It need not be a legal position.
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
        Ok(Self::read(bytes, &mut 0)?)
    }

    /// Encodes a whole file. A board that would read back as another is an error: the format cannot
    /// always tell a piece on h8 from the properties.
    pub fn encode(&self) -> Result<Vec<u8>, Error> {
        Ok(self.write()?)
    }

    /// Counts in `items` those that it has read.
    pub(super) fn read(bytes: &[u8], items: &mut usize) -> Result<Self, Fault> {
        let mut reader = BitReader::new(bytes, Order::Msb);
        let (mut squares, mut cursor) = ([None; 64], 0);
        while cursor < H8 || cursor == H8 && is_piece_on_h8(reader, &squares) {
            let (at, index) = (reader.position(), *items);
            let in_item = |fault: Fault| fault.in_field(format_args!("items[{index}]"));
            *items += 1;
            match reader.read().map_err(|error| in_item(error.into()))? {
                Item::Skip(count) if cursor < H8 && cursor + usize::from(count) <= H8 + 1 => {
                    cursor += usize::from(count)
                }
                Item::Skip(_) => return Err(in_item(Fault::invalid("the skip goes past h8")).after_bits(at)),
                item => (squares[cursor], cursor) = (item.piece(), cursor + 1),
            }
        }
        let properties = reader.read().map_err(|error| Fault::from(error).in_field("properties"))?;
        if !reader.remaining_bits().is_multiple_of(8) {
            reader.read::<Padding>().map_err(|error| Fault::from(error).in_field("padding"))?;
        }
        match reader.rest().len() {
            0 => Ok(Self { squares, properties }),
            _ => Err(Fault::invalid("the file goes on after its one position").after_bits(reader.position())),
        }
    }

    pub(super) fn write(&self) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        let (mut writer, mut cursor) = (BitWriter::new(&mut bytes, Order::Msb), 0);
        for (square, piece) in
            self.squares.into_iter().enumerate().filter(|&(square, piece)| piece.is_some() || square == H8)
        {
            if square > cursor {
                writer.write(&Item::Skip((square - cursor) as u8))?;
            }
            piece.map_or(Ok(()), |piece| writer.write(&Item::of(piece)))?;
            cursor = square + 1;
        }
        writer.write(&self.properties)?;
        if writer.position() % 8 != 0 {
            writer.write(&Padding::Ones)?;
        }
        if Self::read(&bytes, &mut 0).ok().as_ref() != Some(self) {
            return Err(Fault::new(ErrorKind::CannotHold, "chessbyte would read this board back with another h8"));
        }
        Ok(bytes)
    }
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
    let mut items = 0;
    let stopped_in_items = Board::read(bytes, &mut items).is_err_and(|fault| fault.field().starts_with("items"));
    let mut dump = Dump::new(bytes, Order::Msb);
    let mut cursor = 0;
    for name in (0..items).map(|index| format!("items[{index}]")) {
        let Some(item) = dump.read::<Item>(&name) else { break };
        dump.annotate(&name, &crate::chess::square(cursor).to_string());
        cursor += if let Item::Skip(count) = item { count } else { 1 };
    }
    if !stopped_in_items && dump.read::<Properties>("properties").is_some() && dump.position() % 8 != 0 {
        dump.read::<Padding>("padding");
    }
    dump
}

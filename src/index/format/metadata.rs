//! The small section that describes the rest.

use bincode::config::{self, Config};

use crate::error::{Result, refuse};
use crate::sequence::{Alphabet, Letters};

const LIMIT: usize = 1 << 20;
/// Each alphabet is stored as its place in this list.
const ALPHABETS: [Alphabet; 3] = [Alphabet::Dna, Alphabet::Protein, Alphabet::Text];

#[derive(Clone, Debug, bincode::Encode, bincode::Decode)]
pub(in crate::index) struct Metadata {
    pub(in crate::index) alphabet: u8,
    pub(in crate::index) letter_bytes: Vec<u8>,
    pub(in crate::index) letter_counts: Vec<u64>,
    pub(in crate::index) skipped: u64,
    pub(in crate::index) nodes: u64,
    pub(in crate::index) longest_repeat: u64,
    /// The bits that hold any position or rank.
    pub(in crate::index) position_bits: u8,
    /// The length of the longest words in the jump table.
    pub(in crate::index) jump_depth: u8,
    pub(in crate::index) warnings: Vec<String>,
}

fn settings() -> impl Config {
    config::standard().with_little_endian().with_fixed_int_encoding().with_limit::<LIMIT>()
}

impl Metadata {
    pub(in crate::index) fn alphabet_number(alphabet: Alphabet) -> u8 {
        ALPHABETS.iter().take_while(|&&other| other != alphabet).count() as u8
    }

    pub(in crate::index) fn encode(&self) -> Result<Vec<u8>> {
        match bincode::encode_to_vec(self, settings()) {
            Ok(bytes) if bytes.len() <= LIMIT / 2 => Ok(bytes),
            _ => refuse!(Internal, "the index's metadata does not fit its section"),
        }
    }

    /// The metadata and its letters, if they agree with each other.
    pub(in crate::index) fn decode(bytes: &[u8]) -> Option<(Metadata, Letters)> {
        let (metadata, _): (Metadata, _) = bincode::decode_from_slice(bytes, settings()).ok()?;
        let bytes = &metadata.letter_bytes;
        let letters = match ALPHABETS.get(usize::from(metadata.alphabet))? {
            Alphabet::Dna => Letters::dna(),
            Alphabet::Protein => Letters::protein(),
            Alphabet::Text if (1..=255).contains(&bytes.len()) && bytes.is_sorted_by(|a, b| a < b) => {
                Letters::new(Alphabet::Text, bytes)
            }
            Alphabet::Text => return None,
        };
        let sound = letters.bytes() == bytes
            && metadata.letter_counts.len() == bytes.len()
            && (1..=56).contains(&metadata.position_bits);
        sound.then_some((metadata, letters))
    }
}

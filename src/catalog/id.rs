//! The rule for the ids of indexes and collections.

use crate::error::{Result, refuse};

const LONGEST: usize = 128;

fn allowed(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '.' | '_' | '-')
}

pub(crate) fn check_id(id: &str) -> Result<()> {
    if id.len() > LONGEST || !id.starts_with(|first: char| first.is_ascii_alphanumeric()) || !id.chars().all(allowed) {
        let shown: String = id.chars().take(LONGEST + 1).collect();
        refuse!(
            InvalidId,
            "{shown:?} is not an id: use 1 to {LONGEST} letters, digits, '.', '_' and '-', starting with a letter or digit"
        );
    }
    Ok(())
}

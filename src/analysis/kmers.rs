//! The counts of short words, on which Markov models are fitted.

use crate::Control;
use crate::error::{Result, refuse};
use crate::index::Index;
use crate::model::fitted::ModelName;
use crate::model::{Model, ModelChoice};

/// One walk down the tree costs about as much as this many letters of a pass over the text.
const WALK_COST: u64 = 100;

/// The letters that follow `context`, each with its count.
pub(super) fn followers(index: &Index, context: &[u8]) -> Vec<(u8, u64)> {
    let Some(node) = index.locus(context) else { return Vec::new() };
    let length = context.len() as u64;
    let mut row: Vec<(u8, u64)> = if !node.is_leaf() && node.length() == length {
        node.children().into_iter().map(|(letter, child)| (letter, child.count())).collect()
    } else {
        index.word_at(node.start() + length, 1).into_iter().map(|letter| (letter, node.count())).collect()
    };
    row.retain(|&(letter, _)| usize::from(letter) < index.letters().size());
    row
}

/// The count of every word of `length` letters, by its number in base `size`. The index's letters have these `numbers`.
pub(super) fn table(index: &Index, length: usize, numbers: &[u8], size: usize, control: &Control) -> Result<Vec<u64>> {
    let mut counts = vec![0; size.pow(length as u32)];
    let digit = |letter: u8| numbers.get(usize::from(letter)).map(|&number| usize::from(number));
    if length == 1 {
        numbers.iter().zip(index.letter_counts()).for_each(|(&number, &count)| counts[usize::from(number)] = count);
    } else if counts.len() as u64 * WALK_COST < index.windows().count(1) {
        let mut pending = vec![(Vec::new(), 0)];
        while let Some((context, number)) = pending.pop() {
            control.check()?;
            for (letter, count) in followers(index, &context) {
                let number = number * size + digit(letter).unwrap_or(0);
                if context.len() + 1 == length {
                    counts[number] = count;
                } else {
                    pending.push(([&context[..], &[letter]].concat(), number));
                }
            }
        }
    } else {
        let (text, highest) = (index.text()?, counts.len() / size);
        let (mut number, mut letters) = (0, 0);
        for (position, &byte) in text.iter().enumerate() {
            if position % (1 << 20) == 0 {
                control.check()?;
            }
            let Some(last) = digit(byte.wrapping_sub(1)) else {
                (number, letters) = (0, 0);
                continue;
            };
            number = number * size + last;
            letters += 1;
            if letters >= length {
                counts[number] += 1;
                number -= digit(text[position + 1 - length] - 1).unwrap_or(0) * highest;
            }
        }
    }
    index.intact()?;
    Ok(counts)
}

/// [`table`], with the letters numbered as the index has them.
pub(super) fn own_table(index: &Index, length: usize, control: &Control) -> Result<Vec<u64>> {
    let size = index.letters().size();
    table(index, length, &(0..=u8::MAX).take(size).collect::<Vec<_>>(), size, control)
}

/// The model that a request for a set of words names on an index. By default it is `m0`.
pub(crate) fn model_for(index: &Index, choice: Option<&ModelChoice>, control: &Control) -> Result<Model> {
    let letters = index.letters();
    let name = match choice {
        None => ModelName::Markov(0),
        Some(ModelChoice::Name(name)) => name.parse()?,
        Some(ModelChoice::Document(document)) => {
            let model = Model::from_document(document)?;
            if model.letters().bytes() != letters.bytes() {
                refuse!(
                    InvalidModel,
                    "the model has the letters {:?} and the index has {:?}; give a model on the same letters, or a name such as m0",
                    String::from_utf8_lossy(model.letters().bytes()),
                    String::from_utf8_lossy(letters.bytes())
                );
            }
            return Ok(model);
        }
    };
    match name {
        ModelName::Uniform => Ok(Model::uniform(letters.clone())),
        ModelName::Markov(order) => {
            let order = order as usize;
            Model::check_size(letters.size(), order)?;
            Model::from_counts(letters.clone(), order, &own_table(index, order + 1, control)?)
        }
        ModelName::Max => {
            refuse!(InvalidModel, "max has another order for each length of word; name one order, such as m2")
        }
    }
}

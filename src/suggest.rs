//! What a misspelt word may have been meant to be.

/// The candidate whose name is closest to `word`, if it is close enough to be a slip.
pub fn nearest<T, Name: AsRef<str>>(
    word: &str,
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> Name,
) -> Option<T> {
    let word = word.to_lowercase();
    let slips = match word.chars().count() {
        // Any one letter is one slip from any other.
        0..=1 => 0,
        length => length.div_ceil(4).min(3),
    };
    let distance = |candidate: &T| {
        let name = name(candidate).as_ref().to_lowercase();
        let is_comparable = name.len().abs_diff(word.len()) <= 4 * slips && name.len() <= 1024;
        is_comparable.then(|| strsim::osa_distance(&word, &name))
    };
    let near = candidates
        .into_iter()
        .filter_map(|it| Some((distance(&it).filter(|&found| found <= slips)?, it)));
    near.min_by_key(|(distance, _)| *distance).map(|(_, it)| it)
}

/// `: did you mean X?`, or nothing.
pub fn did_you_mean<Name: AsRef<str>>(word: &str, names: impl IntoIterator<Item = Name>) -> String {
    nearest(word, names, |name| name.as_ref().to_owned()).map_or_else(String::new, |near| {
        format!(": did you mean {}?", near.as_ref())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_slip_gets_a_suggestion() {
        let rules = ["ExcTry", "ExcProp", "PLet"];
        assert_eq!(did_you_mean("excporp", rules), ": did you mean ExcProp?");
        assert_eq!(did_you_mean("banana", rules), "");
    }
}

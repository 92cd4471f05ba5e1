//! The known name that a misspelt one is most like.

/// Characters in the longest name that gets a suggestion.
pub(crate) const LONGEST_NAME: usize = 64;

/// The position of the candidate most like `name`, if it is within one edit for every three
/// characters. Case is ignored.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<usize> {
    let fold = |text: &str| -> Vec<char> {
        text.chars().flat_map(char::to_lowercase).take(LONGEST_NAME + 1).collect()
    };
    let name = fold(name);
    let allowed = (name.len() + 1) / 3;
    candidates
        .map(fold)
        .enumerate()
        .filter(|(_, other)| {
            other.len() <= LONGEST_NAME && other.len().abs_diff(name.len()) <= allowed
        })
        .map(|(position, other)| (distance(&name, &other), position))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, position)| position)
}

/// The optimal string alignment distance: insertions, deletions, changes and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut table: Vec<usize> = (0..width).collect();
    for i in 1..=a.len() {
        table.push(i);
        for j in 1..width {
            let at = |up: usize, left: usize| table[(i - up) * width + j - left];
            let mut cost = (at(1, 1) + usize::from(a[i - 1] != b[j - 1])).min(at(1, 0) + 1);
            cost = cost.min(at(0, 1) + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost = cost.min(at(2, 2) + 1);
            }
            table.push(cost);
        }
    }
    table[table.len() - 1]
}

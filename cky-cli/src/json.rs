//! One line of `--json` output.

use serde::Serialize;

/// A JSON object whose fields keep their order.
#[derive(Default)]
#[must_use]
pub struct Object(String);

impl Object {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn field(self, name: &str, value: impl Serialize) -> Self {
        self.raw(name, &text(value))
    }

    /// Adds a field whose value is JSON already.
    pub fn raw(mut self, name: &str, json: &str) -> Self {
        let before = if self.0.is_empty() { "" } else { "," };
        self.0.extend([before, "\"", name, "\":", json]);
        self
    }

    /// Adds a field that is a list of objects.
    pub fn list(self, name: &str, items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<String> = items.into_iter().map(|item| format!("{{{}}}", item.0)).collect();
        self.raw(name, &format!("[{}]", items.join(",")))
    }

    /// Adds a field that is an object.
    pub fn object(self, name: &str, object: &Self) -> Self {
        self.raw(name, &format!("{{{}}}", object.0))
    }

    /// Adds an input exactly: as a string, or if it is not UTF-8 as a list of its bytes.
    pub fn input(self, name: &str, input: &[u8]) -> Self {
        self.raw(name, &self::input(input))
    }

    /// Adds a natural logarithm. JSON has no infinity, so that is the string `"infinite"`.
    pub fn logprob(self, name: &str, probability: cky::Probability) -> Self {
        match probability.ln() {
            ln if ln.is_finite() => self.field(name, ln),
            _ => self.field(name, "infinite"),
        }
    }

    /// Adds the fields of `other`.
    pub fn and(mut self, other: &Self) -> Self {
        let between = if self.0.is_empty() || other.0.is_empty() { "" } else { "," };
        self.0.extend([between, &other.0]);
        self
    }

    pub fn line(&self) -> String {
        format!("{{{}}}\n", self.0)
    }
}

/// See [`Object::input`].
pub fn input(input: &[u8]) -> String {
    str::from_utf8(input).map_or_else(|_| text(input), text)
}

/// `value` as JSON.
pub fn text(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("strings, numbers and lists of them always serialize")
}

//! What the pictures of trees and of tables have in common.

/// The width in pixels of a character of the pictures' font.
pub const CHARACTER: usize = 9;

/// An SVG file with `shapes` in grey outline, and `texts` centred on their `x`.
pub fn svg(width: usize, height: usize, shapes: &str, texts: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect class="paper" width="100%" height="100%" fill="#ffffff"/>
<g class="lines" stroke="#8c959f" stroke-width="1.2" stroke-linecap="round" fill="none">
{shapes}</g>
<g font-family="monospace" font-size="15" text-anchor="middle">
{texts}</g>
</svg>
"##
    )
}

/// `text` as the content of an element.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

//! JSON for rust-peg, with no actions and with them. No alternative is tried far before it fails.

use super::Json;

peg::parser! {
    pub grammar silent() for str {
        pub rule json() = _ element()
        rule element() = value() _
        rule value() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ member() ** ("," _) "}"
        rule member() = string() _ ":" _ element()
        rule array() = "[" _ element() ** ("," _) "]"

        rule string() = "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" escape())* "\""
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule digits() = ['0'..='9']+
        rule _ = [' ' | '\t' | '\n' | '\r']*
    }
}

peg::parser! {
    pub grammar typed() for str {
        pub rule json() -> Json<'input> = _ value:element() { value }
        rule element() -> Json<'input> = value:value() _ { value }
        rule value() -> Json<'input>
            = text:string() { Json::String(text) }
            / text:$(number()) {? text.parse().map(Json::Number).or(Err("a number")) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:element() ** ("," _) "]" { Json::Array(items) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }
        rule member() -> (&'input str, Json<'input>) = key:string() _ ":" _ value:element() { (key, value) }

        rule string() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" escape())* "\"")
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule digits() = ['0'..='9']+
        rule _ = [' ' | '\t' | '\n' | '\r']*
    }
}

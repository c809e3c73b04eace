//! Reading a case file. `schema.json` describes the same format.

use std::collections::HashSet;

use crate::{
    Case, Expected, Layer, Subject,
    json::{Json, Tree},
};

const SUBJECTS: [&str; 9] = [
    "read", "write", "equal", "order", "method", "ast", "source", "document", "request",
];
const OUTCOMES: [&str; 6] = ["value", "error", "thrown", "opaque", "limit", "invalid"];
const LIMITS: [&str; 5] = ["steps", "memory", "depth", "nesting", "digits"];

/// The cases of one file, or what is wrong with it.
pub(crate) fn read_file(level: &str, topic: &str, text: &str) -> Result<Vec<Case>, String> {
    let tree = Tree::parse(text.strip_prefix('\u{feff}').unwrap_or(text))?;
    let mut file = Fields::of(tree.root())?;
    let version = file.require("version")?.text();
    if !matches!(version, "1" | "2") {
        return Err(format!("this runner reads versions 1 and 2, not {version}"));
    }
    file.take("about");
    let entries = array(file.require("cases")?, "cases")?;
    file.finish()?;

    let mut names = HashSet::new();
    let mut cases = Vec::new();
    for (index, entry) in entries.into_iter().enumerate() {
        let label = entry
            .get("name")
            .map_or_else(|| (index + 1).to_string(), Json::compact);
        let case = read_case(level, topic, entry).map_err(|why| format!("case {label}: {why}"))?;
        if case.layer() == Layer::Protocol && version == "1" {
            return Err(format!("case {label}: \"request\" needs version 2"));
        }
        if !names.insert(case.name.clone()) {
            return Err(format!("two cases are named {label}"));
        }
        cases.push(case);
    }
    Ok(cases)
}

fn read_case(level: &str, topic: &str, entry: Json) -> Result<Case, String> {
    let mut fields = Fields::of(entry)?;
    let name = string(fields.require("name")?, "name")?;
    fields.take("sketch");
    let mut case = Case {
        name: format!("{level}/{topic}/{name}"),
        level: level.to_owned(),
        pins: string(fields.require("pins")?, "pins")?,
        subject: subject(&mut fields)?,
        context: None,
        limits: Vec::new(),
        expected: expected(&mut fields)?,
        any_order: fields.flag("anyOrder")?,
        first: false,
    };
    if case.layer() == Layer::Protocol {
        case.first = fields.flag("first")?;
        return fields.finish().map(|()| case);
    }
    if case.expected == Expected::Invalid {
        return Err("only a \"request\" can be \"invalid\"".into());
    }
    case.limits = fields.take("limits").map_or(Ok(Vec::new()), limits)?;
    if case.layer() >= Layer::Expression {
        case.context = fields.take("context").map(Json::compact);
    }
    fields.finish().map(|()| case)
}

fn subject(fields: &mut Fields) -> Result<Subject, String> {
    let (name, json) = fields.one_of(&SUBJECTS)?;
    let pair = |make: fn(String, String) -> Subject| match array(json, name)?.as_slice() {
        [left, right] => Ok(make(left.compact(), right.compact())),
        _ => Err(format!("\"{name}\" must hold two values")),
    };
    Ok(match name {
        "read" => Subject::Read(string(json, name)?),
        "write" => Subject::Write(json.compact()),
        "equal" => pair(Subject::Equal)?,
        "order" => pair(Subject::Order)?,
        "ast" => Subject::Ast(json.compact()),
        "source" => Subject::Source(string(json, name)?),
        "document" => Subject::Document(json.compact()),
        "request" => {
            let text = string(json, name)?;
            // A second response would be taken for that of the next case.
            let line = text.trim_start_matches([' ', '\t', '\r', '\n']);
            if line.is_empty() || line.contains('\n') {
                return Err("\"request\" must be one line, perhaps after blank ones".into());
            }
            let id = fields.take("id").map_or("null".into(), Json::compact);
            Subject::Request { text, id }
        }
        _ => {
            let arguments = fields.take("arguments");
            let arguments = arguments.map_or(Ok(Vec::new()), |list| array(list, "arguments"))?;
            Subject::Call {
                target: fields.take("target").map(Json::compact),
                method: string(json, name)?,
                arguments: arguments.into_iter().map(Json::compact).collect(),
            }
        }
    })
}

fn expected(fields: &mut Fields) -> Result<Expected, String> {
    let (name, json) = fields.one_of(&OUTCOMES)?;
    Ok(match name {
        "value" => Expected::Value(json.compact()),
        "thrown" => Expected::Thrown(json.compact()),
        "error" => Expected::Error(string(json, name)?),
        "opaque" => Expected::Opaque(string(json, name)?),
        "limit" => Expected::Limit(string(json, name)?),
        _ if json.text() == "true" => Expected::Invalid,
        _ => return Err("\"invalid\" must be true".into()),
    })
}

fn limits(json: Json) -> Result<Vec<(String, u64)>, String> {
    let mut fields = Fields::of(json)?;
    let mut limits = Vec::new();
    for name in LIMITS {
        if let Some(json) = fields.take(name) {
            let value = json.text().parse();
            let value = value.map_err(|_| format!("the limit \"{name}\" must be a count"))?;
            limits.push((name.to_owned(), value));
        }
    }
    fields.finish().map(|()| limits)
}

fn string(json: Json, name: &str) -> Result<String, String> {
    json.string().ok_or(format!("\"{name}\" must be a string"))
}

fn array<'a>(json: Json<'a>, name: &str) -> Result<Vec<Json<'a>>, String> {
    json.elements()
        .ok_or(format!("\"{name}\" must be an array"))
}

/// The properties of an object that have not been read yet.
struct Fields<'a>(Vec<(String, Json<'a>)>);

impl<'a> Fields<'a> {
    fn of(json: Json<'a>) -> Result<Self, String> {
        json.properties()
            .map(Fields)
            .ok_or("expected an object".into())
    }

    fn take(&mut self, name: &str) -> Option<Json<'a>> {
        let index = self.0.iter().position(|(key, _)| key == name)?;
        Some(self.0.remove(index).1)
    }

    fn require(&mut self, name: &str) -> Result<Json<'a>, String> {
        self.take(name).ok_or(format!("\"{name}\" is missing"))
    }

    fn flag(&mut self, name: &str) -> Result<bool, String> {
        let text = self.take(name).map_or("false", Json::text);
        text.parse()
            .map_err(|_| format!("\"{name}\" must be a boolean"))
    }

    fn one_of(&mut self, names: &[&'static str]) -> Result<(&'static str, Json<'a>), String> {
        let mut found = names.iter().filter_map(|&n| Some((n, self.take(n)?)));
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only),
            _ => Err(format!("give exactly one of {}", names.join(", "))),
        }
    }

    fn finish(self) -> Result<(), String> {
        let stray = |(name, _): &(String, Json)| Err(format!("\"{name}\" does not belong here"));
        self.0.first().map_or(Ok(()), stray)
    }
}

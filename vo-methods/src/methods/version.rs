//! The class `Version`: a version number, ordered as Semantic Versioning 2.0.0 says.

use vo_value::heap::Held;
use vo_value::{Comparison, Custom, Opaque, Str, Type, Value, types};

use super::shared::malformed;
use crate::{Class, Methods, ORDERED, cost, methods};

pub(super) static VERSION: Type = Type::new(Version::NAME)
    .casting_from(|value| Version::parse(value.as_str()?).map(Value::custom))
    .with_behaviour(&TABLE);

pub(super) static TABLE: Methods = Methods::new(&[ORDERED, PARTS]);

/// A comparison is charged as one step, so the text must be short.
const LONGEST_TEXT: usize = 128;

struct Version {
    parts: semver::Version,
    _held: Held,
}

impl Version {
    fn parse(text: &str) -> Option<Self> {
        let text = Some(text).filter(|text| text.len() <= LONGEST_TEXT)?;
        let text = text.strip_prefix(['v', 'V']).unwrap_or(text);
        // A short form takes no suffix, or else a date such as 2024-10-11 would pass for a version.
        let is_bare = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.'));
        let zeros = if is_bare {
            2_usize.saturating_sub(text.matches('.').count())
        } else {
            0
        };
        let parts = semver::Version::parse(&(text.to_owned() + &".0".repeat(zeros))).ok()?;
        let _held = Held::new(parts.pre.len() + parts.build.len());
        Some(Self { parts, _held })
    }
}

impl Class for Version {
    const NAME: &'static str = "Version";
}

impl Custom for Version {
    fn class(&self) -> &'static Type {
        &VERSION
    }

    fn display(&self) -> Str {
        self.parts.to_string().into()
    }

    fn json_form(&self) -> Option<Value> {
        Some(self.display().into())
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        let other = other.downcast_ref::<Self>();
        other
            .map(|other| self.parts.cmp_precedence(&other.parts))
            .into()
    }

    fn cast_toward(&self, class: &'static Type) -> Option<Value> {
        self.json_form().filter(|_| class == &types::STRING)
    }
}

methods!(
    pub(super) static CONSTRUCTORS: &[Method];

    /// The version that `text` spells, such as `"1.4.0-rc.1"`. A `v` may come first, and `"1.4"` is `"1.4.0"`. Versions are ordered as in SemVer, so what follows a `+` does not count.
    #[method("version", Formats, throws(Syntax))]
    #[signature("VO.(String) -> Version")]
    #[elsewhere("semver")]
    #[hint(
        Number,
        "a version must come as text, since the number 1.10 is the same as 1.1"
    )]
    #[example("VO.version('1.10.0') > VO.version('v1.9')", "true")]
    fn version(cx: &mut Context, _: &Value, text: &Str) -> Result<Value> {
        cx.charge(4 * cost::ALLOCATION + text.len() / cost::CODED_PER_STEP)?;
        let hint = r#"write up to three numbers with no leading zeros, such as "1.4" or "1.4.0-rc.1+build5""#;
        Version::parse(text)
            .map(Value::custom)
            .ok_or_else(|| malformed(text, "version", hint))
    }

    /// The type of versions.
    #[method("Version", Formats)]
    #[signature("VO -> Type")]
    #[example("VO.version('1.0.0').hasType(VO.Version)", "true")]
    fn version_type(_: &mut Context, _: &Value) -> Result<&'static Type> {
        Ok(&VERSION)
    }
);

methods!(
    static PARTS: &[Method];

    /// The first number.
    #[method("major", Formats)]
    #[signature("Version -> Number")]
    #[example("VO.version('1.4.2').major", "1")]
    fn major(_: &mut Context, version: &Version) -> Result<u64> {
        Ok(version.parts.major)
    }

    /// The second number.
    #[method("minor", Formats)]
    #[signature("Version -> Number")]
    #[example("VO.version('1.4.2').minor", "4")]
    fn minor(_: &mut Context, version: &Version) -> Result<u64> {
        Ok(version.parts.minor)
    }

    /// The third number.
    #[method("patch", Formats)]
    #[signature("Version -> Number")]
    #[example("VO.version('1.4.2').patch", "2")]
    fn patch(_: &mut Context, version: &Version) -> Result<u64> {
        Ok(version.parts.patch)
    }

    /// What stands between the `-` and any `+`; null for a release.
    #[method("prerelease", Formats)]
    #[signature("Version -> String | Null")]
    #[example("VO.version('1.4.2-rc.1+b5').prerelease", r#""rc.1""#)]
    fn prerelease(cx: &mut Context, version: &Version) -> Result<Option<Str>> {
        cx.charge(cost::ALLOCATION)?;
        let text = version.parts.pre.as_str();
        Ok((!text.is_empty()).then(|| text.into()))
    }
);

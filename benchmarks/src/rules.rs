//! Compiled rules inside one process: VO beside datalogic-rs and cel.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use datalogic_rs::bumpalo::Bump;
use datalogic_rs::{EvalInput, Logic, ParsedData};
use vo_crlf::{Engine, Object, Program, Value};

use crate::answers::agree;
use crate::race::{Entrant, Score, race};
use crate::report::{Report, Unit};
use crate::workloads::{MAIN, OTHERS, Rule, WIDE};
use crate::{data, text};

const RECORDS: usize = 1000;

/// The same records in the form that each engine evaluates without any conversion.
struct Records {
    values: Vec<Value>,
    parsed: Vec<ParsedData>,
    contexts: Vec<cel::Context<'static, 'static>>,
    cel: Arc<cel::Env>,
}

impl Records {
    fn of(texts: &[String]) -> Result<Self> {
        let cel = Arc::new(cel::Env::stdlib());
        let context = |text: &String| {
            let mut context = cel::Context::with_env(Arc::clone(&cel));
            for (name, value) in serde_json::from_str::<serde_json::Map<_, _>>(text)? {
                context.add_variable(name, value)?;
            }
            Ok(context)
        };
        Ok(Self {
            values: texts
                .iter()
                .map(|text| text.parse())
                .collect::<Result<_, _>>()?,
            parsed: texts
                .iter()
                .map(|text| ParsedData::from_json(text))
                .collect::<Result<_, _>>()?,
            contexts: texts.iter().map(context).collect::<Result<_>>()?,
            cel,
        })
    }

    /// Entrants for `program` and datalogic-rs, with the answers that they agree on.
    fn entrants<'a>(
        &'a self,
        program: &'a Program,
        peer: &'a Datalogic,
    ) -> Result<([Entrant<'a>; 2], Vec<String>)> {
        let answers = self
            .values
            .iter()
            .map(|value| Ok(program.evaluate(value)?.to_string()));
        let answers = answers.collect::<Result<Vec<_>>>()?;
        let theirs = self.parsed.iter().map(|record| peer.answer(record));
        agree(
            "datalogic-rs",
            &answers,
            &theirs.collect::<Result<Vec<_>>>()?,
        )?;
        let mut arena = Bump::new();
        let entrants = [
            Entrant::each("VO", &self.values, |value| program.evaluate(value)),
            Entrant::each("datalogic-rs", &self.parsed, move |record| {
                arena.reset();
                peer.run(record, &arena)
            }),
        ];
        Ok((entrants, answers))
    }

    /// VO's score on the rule as text, and that of the faster peer.
    fn compare(&self, rule: &Rule) -> Result<(Score, Score)> {
        let (program, datalogic) = (Program::from_text(rule.vo)?, Datalogic::compile(rule)?);
        let ([own, peer], answers) = self.entrants(&program, &datalogic)?;
        let Some(source) = rule.cel else {
            let [own, peer] = race([own, peer]);
            return Ok((own, peer));
        };
        let compiled = self
            .cel
            .compile(source)
            .map_err(|error| anyhow!("{error}"))?;
        let answer = |context| {
            Ok(compiled
                .execute(context)?
                .json()
                .map_err(|error| anyhow!("{error}"))?
                .to_string())
        };
        agree(
            "cel",
            &answers,
            &self
                .contexts
                .iter()
                .map(answer)
                .collect::<Result<Vec<_>>>()?,
        )?;
        let borrowed = |context| cel::Value::resolve_val(compiled.expression(), context);
        let [own, peer, cel] = race([own, peer, Entrant::each("cel", &self.contexts, borrowed)]);
        Ok((own, peer.or_better(cel)))
    }
}

/// datalogic-rs by its zero-copy interface: the caller's arena, and a result that borrows from it.
struct Datalogic {
    engine: datalogic_rs::Engine,
    logic: Logic,
}

impl Datalogic {
    fn compile(rule: &Rule) -> Result<Self> {
        let engine = datalogic_rs::Engine::new();
        Ok(Self {
            logic: engine.compile(rule.json_logic)?,
            engine,
        })
    }

    #[inline]
    fn run<'a>(&'a self, record: impl EvalInput<'a>, arena: &'a Bump) -> bool {
        std::hint::black_box(self.engine.evaluate(&self.logic, record, arena)).is_ok()
    }

    fn answer(&self, record: &ParsedData) -> Result<String> {
        Ok(self
            .engine
            .evaluate(&self.logic, record, &Bump::new())?
            .to_string())
    }
}

fn geometric_means(pairs: &[(Score, Score)], peer: &'static str) -> (Score, Score) {
    let mean = |name, cost: fn(&(Score, Score)) -> f64| {
        let product: f64 = pairs.iter().map(cost).product();
        Score {
            name,
            cost: product.powf(1.0 / pairs.len() as f64),
        }
    };
    (
        mean("VO", |pair| pair.0.cost),
        mean(peer, |pair| pair.1.cost),
    )
}

pub fn compiled(report: &mut Report) -> Result<()> {
    let records = Records::of(&data::orders(RECORDS))?;
    let pairs = MAIN
        .iter()
        .map(|rule| records.compare(rule))
        .collect::<Result<Vec<_>>>()?;
    let (own, peer) = geometric_means(&pairs, "the faster of datalogic-rs and cel");
    report.main("four compiled rules, geometric mean", Unit::Time, own, peer);
    for (rule, (own, peer)) in MAIN.iter().zip(pairs) {
        report.main(&format!("– *{}*", rule.name), Unit::Time, own, peer);
    }
    Ok(())
}

pub fn json_logic(report: &mut Report) -> Result<()> {
    let records = Records::of(&data::orders(RECORDS))?;
    let mut pairs = Vec::new();
    for rule in &MAIN {
        let document = Object::from_iter([
            ("lang", "JSONLogic".into()),
            ("ast", rule.json_logic.parse()?),
        ]);
        let (program, datalogic) = (
            Engine::default().compile(&document.into())?,
            Datalogic::compile(rule)?,
        );
        let [own, peer] = race(records.entrants(&program, &datalogic)?.0);
        report.other(&format!("*{}* in JSONLogic", rule.name), own, peer);
        pairs.push((own, peer));
    }
    let (own, peer) = geometric_means(&pairs, "datalogic-rs");
    report.main(
        "the same rules in JSONLogic, geometric mean",
        Unit::Time,
        own,
        peer,
    );
    Ok(())
}

pub fn from_text(report: &mut Report) -> Result<()> {
    let texts = data::orders(2 * RECORDS);
    for (index, rule) in MAIN.iter().enumerate() {
        let (program, datalogic) = (Program::from_text(rule.vo)?, Datalogic::compile(rule)?);
        let ours = texts
            .iter()
            .map(|text| Ok(program.evaluate_json(text)?.to_string()));
        let theirs = texts
            .iter()
            .map(|text| datalogic.answer(&ParsedData::from_json(text)?));
        agree(
            "datalogic-rs",
            &ours.collect::<Result<Vec<_>>>()?,
            &theirs.collect::<Result<Vec<_>>>()?,
        )?;
        let (mut arena, [skim, tree]) = (Bump::new(), text::floor(&texts));
        let [own, peer, skim, tree] = race([
            Entrant::each("VO", &texts, |text| program.evaluate_json(text)),
            Entrant::each("datalogic-rs", &texts, |text| {
                arena.reset();
                assert!(datalogic.run(text.as_str(), &arena));
            }),
            skim,
            tree,
        ]);
        let work = format!("*{}*, from JSON text", rule.name);
        if index == 0 {
            report.main(&work, Unit::Time, own, peer);
            report.other(&work, own, skim.or_better(tree));
        } else {
            report.other(&work, own, peer);
        }
    }
    Ok(())
}

pub fn others(report: &mut Report) -> Result<()> {
    for (texts, rules) in [
        (data::orders(RECORDS), &OTHERS[..]),
        (data::wide(200), &[WIDE]),
    ] {
        let records = Records::of(&texts)?;
        for rule in rules {
            let (own, peer) = records.compare(rule)?;
            report.other(&format!("rule: {}", rule.name), own, peer);
        }
    }
    Ok(())
}

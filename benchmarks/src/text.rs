//! Reading and writing JSON text, with no rule involved.

use std::env;
use std::hint::black_box;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use candidates::ALL;
use vo_value::Value;
use vo_value::json::{Reader, Writer};

use crate::answers::agree;
use crate::data::{Shape, shapes};
use crate::race::{Entrant, Score, race};
use crate::report::{Report, Unit};
use crate::{data, tools};

fn ours(text: &str) -> Value {
    text.parse().expect("the record is JSON")
}

fn serde(text: &str) -> serde_json::Value {
    serde_json::from_str(text).expect("the record is JSON")
}

pub fn read(report: &mut Report) -> Result<()> {
    for (index, Shape { name, records, .. }) in shapes(2000).iter().enumerate() {
        agree(
            "serde_json",
            &Vec::from_iter(records.iter().map(|text| ours(text).to_string())),
            records,
        )?;
        let [own, peer] = race([
            Entrant::each("VO", records, |text| ours(text)),
            Entrant::each("serde_json", records, |text| serde(text)),
        ]);
        let work = format!("read whole: {name}");
        match index {
            0 => report.main(&work, Unit::Time, own, peer),
            _ => report.other(&work, own, peer),
        }
    }
    let [own, peer] = ["VO", "serde_json"].map(|name| {
        let cost = tools::peak_memory(Command::new(env::current_exe()?).args([HOLD, name]))?;
        anyhow::Ok(Score { name, cost })
    });
    report.main(
        "peak memory, holding 100,000 orders",
        Unit::Memory,
        own?,
        peer?,
    );
    Ok(())
}

/// The argument that makes this program [`hold`] records and end.
pub const HOLD: &str = "--hold";

pub fn hold(reader: &str) {
    let records = data::orders(1000);
    let texts = records.iter().cycle().take(100_000);
    match reader {
        "VO" => drop(black_box(Vec::from_iter(texts.map(|text| ours(text))))),
        _ => drop(black_box(Vec::from_iter(texts.map(|text| serde(text))))),
    }
}

/// The least that any rule over text must do is to validate it. Either of these ways may be the quicker.
pub fn floor(records: &[String]) -> [Entrant<'_>; 2] {
    let sonic = ALL
        .iter()
        .find(|candidate| candidate.name == "sonic-rs")
        .expect("it is a candidate");
    let ways = [sonic.validate, sonic.build.expect("it has a tree")];
    ways.map(|read| {
        Entrant::each("the floor, sonic-rs", records, move |text| {
            assert!(read(text))
        })
    })
}

pub fn select(report: &mut Report) -> Result<()> {
    for shape in shapes(2000) {
        let selection = shape.selection();
        let Shape {
            name,
            records,
            paths,
        } = shape;
        let read = |text: &String| {
            Reader::new()
                .select(&selection)
                .read(text)
                .expect("the record is JSON")
        };
        for pointer in paths
            .iter()
            .map(|path| format!("/{}", path.replace('.', "/")))
        {
            let part = |record: serde_json::Value| {
                record
                    .pointer(&pointer)
                    .expect("the path is there")
                    .to_string()
            };
            let own = Vec::from_iter(
                records
                    .iter()
                    .map(|text| part(serde(&read(text).to_string()))),
            );
            agree(
                "serde_json",
                &own,
                &Vec::from_iter(records.iter().map(|text| part(serde(text)))),
            )?;
        }
        let [skim, tree] = floor(&records);
        let [own, skim, tree] = race([Entrant::each("VO", &records, read), skim, tree]);
        report.other(
            &format!("read `{}`: {name}", paths.join("`, `")),
            own,
            skim.or_better(tree),
        );
    }
    Ok(())
}

pub fn write(report: &mut Report) -> Result<()> {
    for Shape { name, records, .. } in shapes(2000) {
        let pretty = records[0].contains('\n');
        let writer = Writer::new().pretty(pretty);
        let values = Vec::from_iter(records.iter().map(|text| ours(text)));
        let peer_values = Vec::from_iter(records.iter().map(|text| serde(text)));
        let written: Result<Vec<_>, _> = values.iter().map(|value| writer.text(value)).collect();
        agree("serde_json", &written?, &records)?;
        let (mut out, mut peer_out) = (Vec::new(), Vec::new());
        let [own, peer] = race([
            Entrant::each("VO", &values, |value| {
                out.clear();
                writer.write(value, &mut out)
            }),
            Entrant::each("serde_json", &peer_values, |value| {
                peer_out.clear();
                match pretty {
                    true => serde_json::to_writer_pretty(&mut peer_out, value),
                    false => serde_json::to_writer(&mut peer_out, value),
                }
            }),
        ]);
        report.other(&format!("write: {name}"), own, peer);
    }
    Ok(())
}

/// Why VO has a reader of its own.
pub fn readers(report: &mut Report) -> Result<()> {
    let probe = tools::cargo(tools::folder(), &["build", "--package", "candidates"])?
        .join("debug/candidates");
    let orders = data::orders(2000);
    let time = |job: fn(&candidates::Candidate) -> fn(&str) -> bool| {
        race(ALL.each_ref().map(|candidate| {
            let job = job(candidate);
            Entrant::each(candidate.name, &orders, move |text| assert!(job(text)))
        }))
    };
    let built = time(|candidate| candidate.build.unwrap_or(|_| true));
    let validated = time(|candidate| candidate.validate);
    for ((candidate, built), validated) in ALL.iter().zip(built).zip(validated) {
        ensure!(
            !(candidate.validate)(r#"{"a":[1,]}"#),
            "{} does not validate",
            candidate.name
        );
        let keeps = |number| (candidate.number)(number).as_deref() == Some(number);
        let exact = keeps("0.10000000000000000001") && keeps("123456789012345678901234567890");
        let deep = match Command::new(&probe)
            .arg(candidate.name)
            .stderr(Stdio::null())
            .status()?
            .code()
        {
            Some(0) => "yes",
            Some(1) => "refused",
            _ => "overflows the stack",
        };
        report.candidates.push(format!(
            "| {} | {} | {deep} | {} | {} |",
            candidate.name,
            if exact { "yes" } else { "no" },
            candidate
                .build
                .map_or("no tree".into(), |_| Unit::Time.show(built.cost)),
            Unit::Time.show(validated.cost),
        ));
    }
    Ok(())
}

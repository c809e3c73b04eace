//! Seeds the corpus of each fuzz target with the conformance cases.

use std::error::Error;
use std::fs;
use std::path::Path;

use vo_expr::Value;

fn main() -> Result<(), Box<dyn Error>> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let (texts, documents) = (corpus.join("text"), corpus.join("document"));
    fs::create_dir_all(&texts)?;
    fs::create_dir_all(&documents)?;
    for case in vo_conformance::built_in()? {
        let Ok(request) = case.request().parse::<Value>() else {
            continue;
        };
        let (name, input) = (case.name().replace('/', "-"), case.context());
        let text = match request["source"].as_str() {
            Some(source) => source.to_owned(),
            None => {
                let document = &request["document"];
                let Ok(text) = vo_expr::print(document) else {
                    continue;
                };
                fs::write(
                    documents.join(format!("{name}.json")),
                    format!("{input}\n{document}"),
                )?;
                text
            }
        };
        fs::write(documents.join(&name), format!("{input}\n{text}"))?;
        fs::write(texts.join(name), text)?;
    }
    Ok(())
}

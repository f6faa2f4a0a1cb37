//! The awkward and damaged files in `data/cases`.

use bitlayout_tests::files::{convert, data, entries, reader, repair, to_string};
use formats::{Format, tools};

#[test]
fn each_case_has_its_result() {
    let cases: Vec<serde_json::Value> = serde_json::from_slice(&data("cases/cases.json")).unwrap();
    assert!(cases.len() > 20);
    for case in cases {
        let name = case["file"].as_str().unwrap();
        let (bytes, format) = (data(&format!("cases/{name}")), case["format"].as_str().unwrap().parse().unwrap());
        if let Some(expected) = case.get("error") {
            let error = entries(&bytes, format).unwrap_err();
            let [low, high] = [0, 1].map(|end| expected["bytes"][end].as_u64().unwrap());
            assert!(error.to_string().contains(expected["record"].as_str().unwrap()), "{name}: {error}");
            assert!((low..=high).contains(&error.byte().unwrap()), "{name}: {error}");

            let explained = tools::explain(reader(&bytes, format), error.record().unwrap().try_into().unwrap());
            let shown = explained.and_then(|explanation| {
                assert!(explanation.to_string().contains("^^^"), "{name}: {explanation}");
                explanation.verdict()
            });
            assert_eq!(shown.unwrap_err().to_string(), error.to_string());
        } else {
            let target = if case.get("text").is_some() { Format::Text } else { Format::Fen };
            assert_eq!(to_string(&bytes, format, target), case[target.name()], "{name}");
            assert_eq!(convert(&bytes, format, format).unwrap(), bytes, "{name}");
        }
        if let Some(expected) = case.get("repaired") {
            assert_eq!(to_string(repair(&bytes, format).unwrap().0, format, Format::Text), *expected, "{name}");
        }
    }
}

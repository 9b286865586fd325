//! A seeded mix of everything, sent without waiting.

use brewin_base::Language;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::Client;
use crate::{document, merged, position};

/// Every request about a document, but those of the call hierarchy that need an item.
pub(crate) fn requests(uri: &str, at: Value) -> Vec<(&'static str, Value)> {
    let range = json!({ "start": position(0, 0), "end": at });
    let (here, over) = (json!({ "position": at }), json!({ "range": range }));
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    let all = [
        ("textDocument/hover", here.clone()),
        ("textDocument/definition", here.clone()),
        ("textDocument/documentHighlight", here.clone()),
        ("textDocument/completion", here.clone()),
        ("textDocument/signatureHelp", here.clone()),
        ("textDocument/prepareRename", here.clone()),
        ("textDocument/prepareCallHierarchy", here.clone()),
        (
            "textDocument/references",
            merged(here.clone(), json!({ "context": { "includeDeclaration": true } })),
        ),
        ("textDocument/rename", merged(here, json!({ "newName": "fresh" }))),
        ("textDocument/selectionRange", json!({ "positions": [at] })),
        ("textDocument/inlayHint", over.clone()),
        ("textDocument/semanticTokens/range", over.clone()),
        (
            "textDocument/codeAction",
            merged(over.clone(), json!({ "context": { "diagnostics": [] } })),
        ),
        ("textDocument/rangeFormatting", merged(over, options.clone())),
        ("textDocument/formatting", options),
        ("textDocument/semanticTokens/full", json!({})),
        ("textDocument/documentSymbol", json!({})),
        ("textDocument/foldingRange", json!({})),
        ("textDocument/codeLens", json!({})),
        ("textDocument/diagnostic", json!({})),
        ("brewin/syntaxTree", json!({})),
        ("brewin/fileInfo", json!({})),
    ];
    all.into_iter().map(|(method, params)| (method, merged(document(uri), params))).collect()
}

struct File {
    uri: String,
    language: Language,
    /// `None` while it is closed.
    text: Option<String>,
    version: i64,
}

/// Counts as an editor does, without the server's code: in UTF-16, with three line endings.
fn position_of(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let last_line = before.rsplit('\n').next().unwrap();
    position(before.matches('\n').count() as u64, last_line.encode_utf16().count() as u64)
}

fn random_offset(rng: &mut Rng, text: &str) -> usize {
    let offset = text.floor_char_boundary(rng.usize(..=text.len()));
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

fn edit(rng: &mut Rng, client: &mut Client, file: &mut File) {
    let Some(text) = &mut file.text else { return };
    file.version += 1;
    if rng.u8(..4) == 0 {
        let sample = rng.choice(brewin_testkit::samples(file.language)).unwrap();
        *text = if rng.bool() { sample.to_string() } else { brewin_testkit::mutate(rng, sample) };
        return client.edit(&file.uri, file.version, Value::Null, text);
    }
    let start = random_offset(rng, text);
    let end = start
        + random_offset(rng, &text[start..text.ceil_char_boundary(text.len().min(start + 6))]);
    let end = end + usize::from(text[..end].ends_with('\r') && text[end..].starts_with('\n'));
    let new = rng
        .choice(["", "", "x", " ", ";", "(", "}", "\n", "\r\n", "\r", "😀", "é", "1 + "])
        .unwrap();
    let range = json!({ "start": position_of(text, start), "end": position_of(text, end) });
    client.edit(&file.uri, file.version, range, new);
    text.replace_range(start..end, new);
}

/// Returns the ids of the requests.
fn act(rng: &mut Rng, client: &mut Client, files: &mut [File]) -> Vec<i64> {
    let mut asked = Vec::new();
    for _ in 0..500 {
        let file = &mut files[rng.usize(..files.len())];
        match rng.u8(..20) {
            0..=5 if file.text.is_none() => {
                let text = *rng.choice(brewin_testkit::samples(file.language)).unwrap();
                client.open_as(&file.uri, file.language.id(), text);
                // Versions go on rising, so that the last one names one text.
                file.version += 1;
                client.edit(&file.uri, file.version, Value::Null, text);
                file.text = Some(text.to_owned());
            }
            0..=6 => edit(rng, client, file),
            7 if file.text.take().is_some() => client.close(&file.uri),
            8 => asked.push(client.start_command("brewin.run", json!([file.uri]))),
            9 | 10 => client.notify("$/cancelRequest", json!({ "id": asked.last().unwrap_or(&0) })),
            // A round trip lets the workers get somewhere.
            11 => _ = client.request("brewin/fileInfo", document(&file.uri)),
            _ => {
                let text = file.text.as_deref().unwrap_or_default();
                let at = position_of(text, random_offset(rng, text));
                let (method, params) = rng.choice(requests(&file.uri, at)).unwrap();
                asked.push(client.ask(method, params));
            }
        }
    }
    asked
}

fn soak(seed: u64) {
    let settings =
        |shows_live| json!({ "run": { "maxTime": 0.1 }, "liveResults": { "enabled": shows_live } });
    let (mut client, mut fresh) =
        (Client::with_settings(settings(true)), Client::with_settings(settings(false)));
    let file = |&language: &Language| File {
        uri: format!("file:///soak é/{}", language.id()),
        language,
        text: None,
        version: 0,
    };
    let mut files: Vec<File> = Language::ALL.iter().map(file).collect();
    for id in act(&mut Rng::with_seed(seed), &mut client, &mut files) {
        let answer = client.answer(id);
        // Cancelled, overtaken by an edit, or refused with a reason.
        let is_expected = answer
            .get("error")
            .is_none_or(|error| [-32800, -32801, -32803].iter().any(|code| error["code"] == *code));
        assert!(is_expected, "seed {seed}: {answer}");
    }
    let open: Vec<_> = files.iter().filter_map(|file| Some((file, file.text.as_ref()?))).collect();
    assert!(!open.is_empty());
    for (file, text) in open {
        fresh.open_as(&file.uri, file.language.id(), text);
        // The first diagnostics of a version are the analysis's, unless the live run was quicker.
        let (expected, pushed) =
            (fresh.diagnostics(&file.uri, 0), client.diagnostics(&file.uri, file.version));
        assert!(
            pushed.as_array().unwrap().starts_with(expected.as_array().unwrap()),
            "seed {seed}: {text:?}"
        );
        client.configure(settings(false));
        for method in ["textDocument/diagnostic", "brewin/syntaxTree"] {
            let [mut own, mut other] =
                [&mut client, &mut fresh].map(|server| server.request(method, document(&file.uri)));
            (own["resultId"], other["resultId"]) = (Value::Null, Value::Null);
            assert_eq!(own, other, "seed {seed}: {text:?}");
        }
    }
    client.shut_down();
    let second_answer = client.unread.iter().find(|message| message.get("method").is_none());
    assert_eq!(second_answer, None, "seed {seed}");
}

#[test]
fn every_request_gets_one_answer_and_the_end_state_is_a_fresh_servers() {
    (0..4).for_each(soak);
}

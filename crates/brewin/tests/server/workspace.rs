//! Which file a URI means: odd names, links, and editors' own schemes.

use serde_json::{Value, json};

use crate::client::{Client, capable};
use crate::{document, each};

fn symbols(client: &mut Client) -> Value {
    each(&client.request("workspace/symbol", json!({ "query": "" })), "/name")
}

#[test]
fn names_that_are_not_utf8_stay_apart() {
    let mut client = Client::with(capable());
    client.open("file:///x/%E9.br", "func main() { print(9); }");
    client.open("file:///x/%E8.br", "func main() { print(8); }");
    for (uri, output) in [("file:///x/%e9.br", "9\n"), ("file:///x/%E8.br", "8\n")] {
        assert_eq!(client.command("brewin.run", json!([uri]))["result"]["stdout"], output);
    }
}

#[test]
fn an_old_revision_gives_no_symbols() {
    let mut client = Client::with(capable());
    client.open("git:/x/a.br?HEAD", "func old() { return; }");
    client.open_as("untitled:1", "brewin", "func new() { return; }");
    assert_eq!(symbols(&mut client), json!(["new"]));
}

#[cfg(unix)]
#[test]
fn a_file_is_the_same_through_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("v2/tests"), folder.path().join("link"));
    std::fs::create_dir_all(&real).unwrap();
    std::fs::write(real.join("a.br"), "func saved() { return; }").unwrap();
    std::os::unix::fs::symlink(&real, &link).unwrap();
    let uri = |folder: &std::path::Path| format!("file://{}/a.br", folder.display());

    for (root, opened) in [(&link, &real), (&real, &link)] {
        let mut client = Client::initialized(json!({ "capabilities": {}, "rootPath": root }));
        assert_eq!(symbols(&mut client), json!(["saved"]));
        client.open(&uri(opened), "func edited() { return; }");
        assert_eq!(symbols(&mut client), json!(["edited"]));
        assert_eq!(client.request("brewin/fileInfo", document(&uri(opened)))["dialect"], "v2");
    }
}

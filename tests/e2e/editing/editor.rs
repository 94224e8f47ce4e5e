//! An editor on a scratch folder. A place is a file and a piece of its text, with `‸` for the cursor.

use std::collections::BTreeMap;
use std::fs::File;

use serde_json::{Value, json};

use super::connection::{Connection, uri};
use crate::support::{Folder, SKEL};

pub struct Editor {
    pub folder: Folder,
    pub connection: Connection,
    /// The answer to `initialize`.
    pub greeting: Value,
    buffers: BTreeMap<String, String>,
    version: u32,
}

impl Editor {
    /// With the folder for its workspace, and the first file open.
    pub fn with(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::start(Folder::with(files), true, json!({}));
        editor.open(files[0].0);
        editor
    }

    /// On a copy of the folder of a bundled semantics.
    pub fn on_bundled(name: &str) -> Editor {
        let folder = Folder::new();
        let files = skel_semantics::find(name).unwrap().files.iter();
        files.for_each(|file| folder.write(file.path, file.bytes));
        let mut editor = Editor::start(folder, true, json!({}));
        editor.open(&format!("{name}.sk"));
        editor
    }

    pub fn start(folder: Folder, is_workspace: bool, capabilities: Value) -> Editor {
        let errors = File::create(folder.path(".errors")).unwrap();
        let mut command = folder.command(SKEL);
        command.arg("lsp").env("SKEL_CACHE", folder.path(".cache/skel")).stderr(errors);
        let mut connection = Connection::start(&mut command);
        let root = is_workspace.then(|| uri(&folder.path("")));
        let greeting = connection
            .request("initialize", json!({"rootUri": root, "capabilities": capabilities}));
        connection.notify("initialized", json!({}));
        Editor {
            folder,
            connection,
            greeting: greeting["result"].clone(),
            buffers: BTreeMap::new(),
            version: 0,
        }
    }

    pub fn document(&self, name: &str) -> Value {
        json!({"uri": uri(&self.folder.path(name))})
    }

    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).cloned().unwrap_or_else(|| self.folder.read(name))
    }

    pub fn open(&mut self, name: &str) {
        let (text, mut document) = (self.text(name), self.document(name));
        (document["text"], document["version"], document["languageId"]) =
            (json!(text), json!(0), json!("skel"));
        self.connection.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.buffers.insert(name.to_owned(), text);
    }

    pub fn close(&mut self, name: &str) {
        self.connection
            .notify("textDocument/didClose", json!({"textDocument": self.document(name)}));
        self.buffers.remove(name);
    }

    pub fn set(&mut self, name: &str, text: &str) {
        self.change(name, json!({"text": text}), text.to_owned());
    }

    /// Types `new` over the first `old`, and saves nothing.
    #[track_caller]
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text.find(old).unwrap_or_else(|| panic!("{name} has no `{old}`"));
        let range = json!({"start": self.position(&text, start), "end": self.position(&text, start + old.len())});
        self.change(name, json!({"range": range, "text": new}), text.replacen(old, new, 1));
    }

    /// The parameters of a request about a place.
    #[track_caller]
    pub fn at(&self, name: &str, piece: &str) -> Value {
        let text = self.text(name);
        let start =
            text.find(&piece.replace('‸', "")).unwrap_or_else(|| panic!("{name} has no `{piece}`"));
        self.at_offset(name, start + piece.find('‸').unwrap_or(0))
    }

    /// With what any request needs.
    pub fn at_offset(&self, name: &str, offset: usize) -> Value {
        let position = self.position(&self.text(name), offset);
        json!({
            "textDocument": self.document(name),
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
        })
    }

    /// The result of a request that must not fail.
    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.connection.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, name: &str, piece: &str) -> Value {
        self.ask(method, self.at(name, piece))
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str, piece: &str) -> String {
        self.ask_at("hover", name, piece)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// The locations that a request gives, each as `file:line text`.
    #[track_caller]
    pub fn find(&mut self, method: &str, name: &str, piece: &str) -> Vec<String> {
        let found = self.ask_at(method, name, piece);
        items(&found).map(|it| self.show(&it["uri"], &it["range"])).collect()
    }

    /// Makes the edits, or gives the reason for the refusal.
    #[track_caller]
    pub fn rename(&mut self, name: &str, piece: &str, new: &str) -> Result<(), String> {
        let mut params = self.at(name, piece);
        params["newName"] = json!(new);
        let response = self.connection.request("textDocument/rename", params);
        match response.get("error") {
            Some(error) => return Err(error["message"].as_str().unwrap().to_owned()),
            None => self.apply(&response["result"]),
        }
        Ok(())
    }

    /// Changes the buffers, and on the disk the files that are not open.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            self.apply_to(&self.name(&json!(uri)), edits);
        }
    }

    pub fn apply_to(&mut self, name: &str, edits: &Value) {
        let mut text = self.text(name);
        let edits = Vec::from_iter(
            items(edits).map(|edit| (self.bytes(&text, &edit["range"]), &edit["newText"])),
        );
        assert!(edits.is_sorted_by(|one, next| one.0.end <= next.0.start));
        for (bytes, new) in edits.into_iter().rev() {
            text.replace_range(bytes, new.as_str().unwrap());
        }
        if self.buffers.contains_key(name) {
            self.set(name, &text)
        } else {
            self.folder.write(name, text)
        }
    }

    /// All that is shown, each as `file:line text: message`, with the message's first line.
    pub fn diagnostics(&mut self) -> Vec<String> {
        // Diagnostics go out before the answer to any request.
        self.connection.request("nothing", Value::Null);
        let mut latest = BTreeMap::new();
        for notice in &self.connection.notices {
            if notice["method"] == "textDocument/publishDiagnostics" {
                latest.insert(notice["params"]["uri"].to_string(), &notice["params"]);
            }
        }
        let all = latest
            .into_values()
            .flat_map(|file| items(&file["diagnostics"]).map(move |it| (file, it)));
        let lines = all.map(|(file, it)| {
            let message = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{}: {message}", self.show(&file["uri"], &it["range"]))
        });
        lines.collect()
    }

    pub fn show(&self, uri: &Value, range: &Value) -> String {
        let name = self.name(uri);
        let (text, line) = (self.text(&name), range["start"]["line"].as_u64().unwrap() + 1);
        format!("{name}:{line} {}", &text[self.bytes(&text, range)]).trim_end().to_owned()
    }

    fn change(&mut self, name: &str, change: Value, text: String) {
        self.version += 1;
        let mut document = self.document(name);
        document["version"] = json!(self.version);
        let params = json!({"textDocument": document, "contentChanges": [change]});
        self.connection.notify("textDocument/didChange", params);
        self.buffers.insert(name.to_owned(), text);
    }

    fn name(&self, uri_of_file: &Value) -> String {
        let escaped =
            uri_of_file.as_str().unwrap().strip_prefix(&uri(&self.folder.path(""))).unwrap();
        let mut parts = escaped.split('%');
        let mut bytes = parts.next().unwrap().as_bytes().to_vec();
        for part in parts {
            bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
            bytes.extend(&part.as_bytes()[2..]);
        }
        String::from_utf8(bytes).unwrap()
    }

    fn width(&self, text: &str) -> usize {
        match self.greeting["capabilities"]["positionEncoding"].as_str().unwrap() {
            "utf-8" => text.len(),
            "utf-16" => text.encode_utf16().count(),
            _ => text.chars().count(),
        }
    }

    fn position(&self, text: &str, offset: usize) -> Value {
        let line = text[..offset].rsplit('\n').next().unwrap();
        json!({"line": text[..offset].matches('\n').count(), "character": self.width(line)})
    }

    fn bytes(&self, text: &str, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let lines =
                text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
            let start: usize = lines.map(str::len).sum();
            let mut ends = (start..=text.len()).filter(|&end| text.is_char_boundary(end));
            ends.find(|&end| self.width(&text[start..end]) == position["character"]).unwrap()
        };
        offset(&range["start"])..offset(&range["end"])
    }
}

/// Every test ends in a shutdown, and with no word of a panic.
impl Drop for Editor {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.folder.read(".errors"));
            let _ = self.connection.server.kill();
            return;
        }
        self.connection.leave();
        assert!(self.connection.server.wait().unwrap().success());
        assert_eq!(self.folder.read(".errors"), "");
    }
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// The text under `key` of each item.
pub fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    items(list).map(|item| item[key].as_str().unwrap()).collect()
}

//! Cuts the input into messages. The reader of `lsp-server` stops at the first that is malformed.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// Room for the largest file, with every character escaped.
const MOST_BYTES: u64 = 128 << 20;

pub struct Malformed {
    /// Null if it has none.
    id: Value,
    code: ErrorCode,
    reason: String,
}

pub type Incoming = Result<Message, Malformed>;

/// Reads ahead of the server, which so sees a cancellation before the request that it is about.
pub fn listen(input: impl Read + Send + 'static) -> Receiver<Incoming> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(body) = next_body(&mut input)
            && sender.send(parse(&body)).is_ok()
        {}
    });
    receiver
}

impl Malformed {
    /// `lsp-server` has no response without an id.
    pub fn answer(&self, output: &mut dyn Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.reason});
        let text = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        output.flush()
    }
}

/// Skips all that comes before a length, even on its line, as the body of a bad header does.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok().filter(|&length| length <= MOST_BYTES);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

fn parse(body: &[u8]) -> Incoming {
    let value: Value = serde_json::from_str(&String::from_utf8_lossy(body)).map_err(|error| {
        Malformed { id: Value::Null, code: ErrorCode::ParseError, reason: error.to_string() }
    })?;
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        Ok(Message::Notification(_)) if !id.is_null() => {}
        Ok(message) => return Ok(message),
        Err(_) => {}
    }
    let reason = "this is no request, response or notification".to_owned();
    Err(Malformed { id, code: ErrorCode::InvalidRequest, reason })
}

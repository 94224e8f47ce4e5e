//! The session: its stages, and which message goes where.
//!
//! Messages are served in order, on one thread. Diagnostics wait until the edits that have arrived
//! are all in, and go out before the answer to the next request.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc::Receiver;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use crate::client::{self, Client};
use crate::features::diagnostics::Published;
use crate::features::{actions, colours, completion, hints, hover, layout, navigation, rename};
use crate::transport::Incoming;
use crate::workspace::Workspace;
use crate::{Ending, uris};

type Answer = Result<Value, (ErrorCode, String)>;

struct Server<'a> {
    output: &'a mut dyn Write,
    cache: &'a Path,
    /// There is one after `initialize`.
    workspace: Option<Workspace>,
    published: Published,
    is_shut_down: bool,
}

pub fn run(input: &Receiver<Incoming>, output: &mut dyn Write, cache: &Path) -> io::Result<Ending> {
    let mut server = Server {
        output,
        cache,
        workspace: None,
        published: Published::default(),
        is_shut_down: false,
    };
    let mut queue = VecDeque::new();
    loop {
        queue.extend(input.try_iter());
        if queue.is_empty() {
            server.publish()?;
        }
        match queue.pop_front().or_else(|| input.recv().ok()) {
            None => break,
            Some(Ok(Message::Notification(it))) if it.method == "exit" => break,
            Some(Ok(Message::Notification(notification))) => server.notice(notification)?,
            Some(Ok(Message::Request(request))) => {
                let (id, is_cancelled) = (request.id.clone(), is_cancelled(&request.id, &queue));
                let answer = match is_cancelled {
                    true => {
                        Err((ErrorCode::RequestCanceled, "the request was cancelled".to_owned()))
                    }
                    false => server.publish().map(|()| server.answer(request))?,
                };
                server.send(match answer {
                    Ok(result) => Response { id, response_result: Ok(result) },
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                })?;
            }
            Some(Ok(Message::Response(_))) => {}
            Some(Err(malformed)) => malformed.answer(server.output)?,
        }
    }
    Ok(if server.is_shut_down { Ending::Orderly } else { Ending::Abrupt })
}

fn is_cancelled(id: &RequestId, queue: &VecDeque<Incoming>) -> bool {
    let id = json!(id);
    queue.iter().any(|message| {
        matches!(message, Ok(Message::Notification(it)) if it.method == "$/cancelRequest" && it.params["id"] == id)
    })
}

impl Server<'_> {
    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn publish(&mut self) -> io::Result<()> {
        let Some(workspace) = self.workspace.as_mut().filter(|_| !self.is_shut_down) else {
            return Ok(());
        };
        for news in survive(|| self.published.news(workspace)).unwrap_or_default() {
            self.send(Notification::new("textDocument/publishDiagnostics".to_owned(), news))?;
        }
        Ok(())
    }

    fn answer(&mut self, Request { method, mut params, .. }: Request) -> Answer {
        let refuse = |code, why: &str| Err((code, why.to_owned()));
        match (&mut self.workspace, method.as_str()) {
            _ if self.is_shut_down => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (None, "initialize") => {
                let (client, answer) = Client::greet(&params);
                self.workspace = Some(Workspace::new(client, client::roots(&params), self.cache));
                Ok(answer)
            }
            (None, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` comes once"),
            (_, "shutdown") => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            (Some(workspace), method) => {
                uris::escape_document(&mut params);
                survive(|| Call { workspace, params }.route(method))
                    .unwrap_or_else(|| refuse(ErrorCode::InternalError, "this is a bug in skel"))
            }
        }
    }

    fn notice(&mut self, Notification { method, mut params }: Notification) -> io::Result<()> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        if method == "initialized" && workspace.client.watches_files {
            let registration = json!({
                "id": "files",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": {"watchers": [{"globPattern": "**/*.{sk,SK}"}]},
            });
            let (id, method) = ("watch".to_owned().into(), "client/registerCapability".to_owned());
            return self.send(Request::new(id, method, json!({"registrations": [registration]})));
        }
        uris::escape_document(&mut params);
        let Err(error) = follow(workspace, &mut self.published, &method, params) else {
            return Ok(());
        };
        let message = json!({"type": 1, "message": format!("{method} was ignored: {error}")});
        self.send(Notification::new("window/logMessage".to_owned(), message))
    }
}

fn follow(
    workspace: &mut Workspace,
    published: &mut Published,
    method: &str,
    params: Value,
) -> serde_json::Result<()> {
    match method {
        "textDocument/didOpen" => {
            let DidOpenTextDocumentParams { text_document: it } = from_value(params)?;
            published.owe(uris::path(it.uri.as_str()));
            workspace.documents.set(it.uri, it.version, it.text);
            workspace.forget_layout();
        }
        "textDocument/didChange" => {
            let DidChangeTextDocumentParams { text_document: it, content_changes } =
                from_value(params)?;
            let (path, encoding) = (uris::path(it.uri.as_str()), workspace.client.encoding);
            workspace.documents.edit(&path, it.version, content_changes, encoding);
            workspace.note_edit(&path);
            published.owe(path);
        }
        "textDocument/didClose" => {
            let DidCloseTextDocumentParams { text_document: it } = from_value(params)?;
            workspace.documents.open.remove(&uris::path(it.uri.as_str()));
            workspace.forget_layout();
        }
        "textDocument/didSave" => workspace.forget_layout(),
        "workspace/didChangeWatchedFiles" => workspace.forget_disk(),
        "workspace/didChangeWorkspaceFolders" => {
            let DidChangeWorkspaceFoldersParams { event } = from_value(params)?;
            workspace
                .roots
                .retain(|root| event.removed.iter().all(|it| uris::path(it.uri.as_str()) != *root));
            workspace.roots.extend(event.added.iter().map(|it| uris::path(it.uri.as_str())));
            workspace.forget_layout();
        }
        _ => {}
    }
    Ok(())
}

/// A bug costs one answer, and not the user's session. Its message goes to standard error.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

struct Call<'a> {
    workspace: &'a mut Workspace,
    params: Value,
}

impl Call<'_> {
    fn route(self, method: &str) -> Answer {
        match method.strip_prefix("textDocument/").unwrap_or(method) {
            "hover" => self.serve(hover::hover),
            "definition" => self.serve(navigation::definition),
            "declaration" => self.serve(navigation::declaration),
            "implementation" => self.serve(navigation::implementation),
            "typeDefinition" => self.serve(navigation::type_definition),
            "references" => self.serve(navigation::references),
            "documentHighlight" => self.serve(navigation::highlights),
            "prepareRename" => self.try_serve(rename::prepare),
            "rename" => self.try_serve(rename::rename),
            "completion" => self.serve(completion::completions),
            "signatureHelp" => self.serve(hints::signature),
            "inlayHint" => self.serve(hints::types),
            "documentSymbol" => self.serve(layout::document_symbols),
            "workspace/symbol" => self.serve(layout::workspace_symbols),
            "foldingRange" => self.serve(layout::folds),
            "formatting" => self.serve(layout::format),
            "semanticTokens/full" => self.serve(colours::tokens),
            "codeAction" => self.serve(actions::quick_fixes),
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        }
    }

    fn serve<P: DeserializeOwned, R: Serialize>(
        self,
        feature: fn(&mut Workspace, P) -> R,
    ) -> Answer {
        self.try_serve(|workspace, params| Ok(feature(workspace, params)))
    }

    fn try_serve<P: DeserializeOwned, R: Serialize>(
        self,
        feature: impl FnOnce(&mut Workspace, P) -> Result<R, String>,
    ) -> Answer {
        let params =
            from_value(self.params).map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
        let result =
            feature(self.workspace, params).map_err(|why| (ErrorCode::RequestFailed, why))?;
        Ok(json!(result))
    }
}

//! What the client tells of its buffers, files and folders.

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, TextDocumentContentChangeEvent as Change, WorkspaceFolder,
};
use lsp_server::Notification;
use serde::de::Error as _;
use serde_json::{Error, Value, from_value};

use super::protocol::document::{Document, file_path};
use super::protocol::text::Text;
use super::server::Server;
use super::workspace::Workspace;

impl Server {
    pub(super) fn hear(&mut self, Notification { method, params }: Notification) {
        let heard = match method.as_str() {
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => self.close(params),
            "workspace/didChangeWorkspaceFolders" => self.change_folders(params),
            // The disk says what has changed.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.is_outdated = true;
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(cause) = heard {
            self.editor.output.log(&format!("`{method}` was ignored: {cause}"));
        }
    }

    fn open(&mut self, params: Value) -> Result<(), Error> {
        let spelling = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        let DidOpenTextDocumentParams { text_document: item } = from_value(params)?;
        let text = Text::new(item.text, self.editor.abilities.unit);
        let document = Document::new(item.uri.clone(), spelling, item.version, text);
        self.editor.documents.insert(item.uri.clone(), document);
        self.workspace.is_outdated = true;
        self.publisher.edited(&item.uri);
        self.outdate_requests(&item.uri);
        Ok(())
    }

    fn change(&mut self, params: Value) -> Result<(), Error> {
        let written = params["contentChanges"].as_array().into_iter().flatten();
        let ranges = written.filter(|change| !change["range"].is_null()).count();
        let DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
        // A change whose range is unreadable would pass for one of the whole text.
        let is_partial = |it: &&Change| matches!(it, Change::TextDocumentContentChangePartial(_));
        if content_changes.iter().filter(is_partial).count() != ranges {
            return Err(Error::custom("a `range` is not two positions"));
        }
        let uri = text_document.text_document_identifier.uri;
        let document = self.editor.documents.get_mut(&uri);
        let document = document.ok_or_else(|| Error::custom(format!("{uri} is not open")))?;
        for change in content_changes {
            document.apply(change, self.editor.abilities.unit);
        }
        document.version = text_document.version;
        self.workspace.is_outdated |= Workspace::depends_on(document);
        self.publisher.edited(&uri);
        self.outdate_requests(&uri);
        Ok(())
    }

    fn close(&mut self, params: Value) -> Result<(), Error> {
        let DidCloseTextDocumentParams { text_document } = from_value(params)?;
        if let Some(document) = self.editor.documents.remove(&text_document.uri) {
            self.workspace.is_outdated = true;
            self.publisher.closed(&self.editor, &document);
            self.outdate_requests(&document.uri);
        }
        Ok(())
    }

    fn change_folders(&mut self, params: Value) -> Result<(), Error> {
        let DidChangeWorkspaceFoldersParams { event } = from_value(params)?;
        let paths = |folders: Vec<WorkspaceFolder>| {
            Vec::from_iter(folders.iter().filter_map(|folder| file_path(&folder.uri)))
        };
        let removed = paths(event.removed);
        self.editor.folders.retain(|folder| !removed.contains(folder));
        self.editor.folders.extend(paths(event.added));
        self.workspace.is_outdated = true;
        Ok(())
    }
}

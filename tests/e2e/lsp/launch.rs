//! The flags with which clients start a server, and its end with the client's process.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::os::unix::net::UnixListener;
use std::process::{Child, Command, Stdio};

use serde_json::json;

use super::client::{Client, frame};
use crate::support::Sandbox;

/// Stands for an editor. It ends when its input is closed.
fn editor() -> Child {
    Command::new("cat").stdin(Stdio::piped()).spawn().unwrap()
}

#[test]
fn the_server_ends_with_the_process_of_its_client() {
    let sandbox = Sandbox::new();
    for flags in ["--stdio --stdio --clientProcessId=PID", "--clientProcessId PID", ""] {
        let mut editor = editor();
        let command = format!("lsp {}", flags.replace("PID", &editor.id().to_string()));
        let mut client = Client::spawn(&sandbox, sandbox.command(&command));
        client.initialize(json!({ "processId": flags.is_empty().then(|| editor.id()) }));
        client.open("a.json", "[]");
        assert!(client.diagnostics("a.json").is_empty());
        editor.wait().unwrap();
        assert_eq!(client.status(), Some(1), "{flags}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_client_that_nobody_has_waited_for_has_ended_too() {
    let (sandbox, mut editor) = (Sandbox::new(), editor());
    let command = sandbox.command(&format!("lsp --clientProcessId={}", editor.id()));
    let client = Client::spawn(&sandbox, command);
    editor.kill().unwrap();
    assert_eq!(client.status(), Some(1));
    editor.wait().unwrap();
}

/// Starts a server that connects to the test, and has it answer one request.
fn converse<S: Read + Write>(sandbox: &Sandbox, flags: &str, accept: impl FnOnce() -> S) {
    let mut server = sandbox.command(&format!("lsp {flags}")).spawn().unwrap();
    let mut stream = accept();
    stream.write_all(&frame(r#"{"id":1,"method":"initialize","params":{}}"#)).unwrap();
    stream.write_all(&frame(r#"{"method":"exit"}"#)).unwrap();
    let answer = std::io::read_to_string(stream).unwrap();
    assert!(answer.contains("serverInfo"), "{flags}: {answer}");
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn the_server_connects_to_the_socket_of_its_client() {
    let sandbox = Sandbox::new();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    for flag in ["--socket=", "--socket ", "--port=", "--socket --port="] {
        converse(&sandbox, &format!("{flag}{port}"), || listener.accept().unwrap().0);
    }
    let listener = UnixListener::bind(sandbox.path("editor.sock")).unwrap();
    converse(&sandbox, "--pipe=editor.sock", || listener.accept().unwrap().0);

    _ = sandbox.run("lsp --pipe=absent").fails(2, &["cannot start to serve: absent"]);
    _ = sandbox.run("lsp --socket").fails(2, &["needs a port"]);
}

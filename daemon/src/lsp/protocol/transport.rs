//! Cuts the client's bytes into messages.
//!
//! lsp-server's own reader ends at the first fault. This one names the fault, and goes on at the
//! next `Content-Length`.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::Value;

const CONTENT_LENGTH: &[u8] = b"content-length:";
/// Waiting for a longer body would swallow all the messages behind a wrong length.
const MAX_BODY_BYTES: u64 = 256 << 20;
const MAX_LINE_BYTES: u64 = 4096;

/// Why some bytes are no message.
pub(crate) struct Fault {
    /// Of the request that they may have been, or else null.
    pub(crate) id: Value,
    pub(crate) code: ErrorCode,
    pub(crate) message: String,
}

impl Fault {
    fn unreadable(message: impl Into<String>) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, message: message.into() }
    }
}

/// Delivers each request, notification and fault, until the input ends. Responses are dropped.
pub(crate) fn read(
    mut input: impl BufRead,
    mut deliver: impl FnMut(Result<Message, Fault>),
) -> io::Result<()> {
    while let Some(length) = headers(&mut input, |fault| deliver(Err(Fault::unreadable(fault))))? {
        let mut body = Vec::new();
        if (input.by_ref().take(length).read_to_end(&mut body)? as u64) < length {
            break;
        }
        decode(&body).transpose().into_iter().for_each(&mut deliver);
    }
    Ok(())
}

/// The length of the next body. Of all that comes before its headers, only the first fault is told.
fn headers(input: &mut impl BufRead, tell: impl FnOnce(&str)) -> io::Result<Option<u64>> {
    let mut tell = Some(tell);
    let mut fault = |message| tell.take().into_iter().for_each(|tell| tell(message));
    let (mut length, mut has_header, mut line) = (None, false, Vec::new());
    loop {
        if input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        if !line.ends_with(b"\n") {
            fault("a header is too long, or has no end");
            // A header may have begun in the last bytes.
            line.drain(..line.len().saturating_sub(64));
            continue;
        }
        let text = line.trim_ascii();
        let names_length = |part: &[u8]| part.eq_ignore_ascii_case(CONTENT_LENGTH);
        match text.windows(CONTENT_LENGTH.len()).rposition(names_length) {
            Some(at) => {
                if at > 0 {
                    fault("there is text between two messages");
                }
                let value = String::from_utf8_lossy(&text[at + CONTENT_LENGTH.len()..]);
                length = value.trim().parse().ok().filter(|&it| it <= MAX_BODY_BYTES);
                if length.is_none() {
                    fault("`Content-Length` is no number, or is above 256 MiB");
                }
            }
            None if text.is_empty() && length.is_some() => return Ok(length),
            None if text.is_empty() && has_header => fault("a message has no `Content-Length`"),
            None if text.is_empty() => {}
            None if text[0].is_ascii_alphabetic() && text.contains(&b':') => has_header = true,
            None => fault("a header is not of the form `Name: value`"),
        }
        line.clear();
    }
}

/// A notification that is not Unicode is mended, since dropping an edit would leave the server with
/// another text than the client's for good. A request is refused.
fn decode(body: &[u8]) -> Result<Option<Message>, Fault> {
    let cause = match serde_json::from_slice(body) {
        Ok(value) => return classify(value),
        Err(cause) => cause,
    };
    let mut fault = Fault::unreadable(format!("a message is not JSON in UTF-8: {cause}"));
    let mended = without_lone_surrogates(&String::from_utf8_lossy(body));
    match serde_json::from_str(&mended).map(classify) {
        Ok(Ok(Some(Message::Request(request)))) => fault.id = serde_json::json!(request.id),
        Ok(Ok(message)) => return Ok(message),
        _ => {}
    }
    Err(fault)
}

fn classify(mut value: Value) -> Result<Option<Message>, Fault> {
    let mut take = |key| value.get_mut(key).map(Value::take);
    let is_response = take("result").or(take("error")).is_some();
    let (id, params) = (take("id"), take("params").unwrap_or_default());
    let invalid = |message: &str| Fault {
        id: id.clone().filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        message: message.to_owned(),
    };
    match (take("method"), &id) {
        (Some(Value::String(method)), None) => Ok(Some(Notification { method, params }.into())),
        (Some(Value::String(method)), Some(id)) => match serde_json::from_value(id.clone()) {
            Ok(id) => Ok(Some(Request { id, method, params }.into())),
            Err(_) => Err(invalid("an `id` is a string, or an integer of 32 bits")),
        },
        // No request of the server's needs its answer.
        (None, Some(_)) if is_response => Ok(None),
        _ => Err(invalid("a message is an object with a `method`, which is a string")),
    }
}

/// U+FFFD takes one UTF-16 column too, so later positions stay right.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (escape, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (&rest[..12], 12),
            (Some(0xD800..0xE000), _) => ("\u{FFFD}", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended += escape;
        rest = &rest[length..];
    }
    mended + rest
}

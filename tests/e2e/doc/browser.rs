//! A headless Chromium, driven over WebDriver on the loopback interface.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs, io};

use serde_json::{Value, json};

/// Without these, Chromium tries to reach the network by itself.
const FLAGS: [&str; 7] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];

pub(super) struct Browser {
    driver: Child,
    port: u16,
    session: String,
}

impl Browser {
    /// `profile` is a folder that does not exist yet.
    pub(super) fn start(profile: &Path) -> Self {
        fs::create_dir(profile).unwrap();
        let mut flags = FLAGS.map(String::from).to_vec();
        flags.push(format!("--user-data-dir={}", profile.display()));
        // As root, Chromium does not start with its sandbox.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.metadata().unwrap()) == 0 {
            flags.push("--no-sandbox".to_owned());
        }
        let path = env::var_os("PATH").unwrap();
        let binary = env::split_paths(&path).map(|it| it.join("chromium")).find(|it| it.is_file());
        let options = json!({"binary": binary.expect("chromium is on PATH"), "args": flags});

        let driver = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn();
        let driver = driver.expect("chromedriver is on PATH");
        let mut browser = Self { driver, port: 0, session: String::new() };
        let port = BufReader::new(browser.driver.stdout.as_mut().unwrap()).lines().find_map(|it| {
            it.ok()?.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok()
        });
        browser.port = port.expect("chromedriver names its port");
        let wanted = json!({"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}});
        browser.session = format!("/{}", browser.post("", &wanted)["sessionId"].as_str().unwrap());
        browser
    }

    pub(super) fn open(&self, url: &str) {
        self.post("/url", &json!({"url": url}));
    }

    pub(super) fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", &json!({"script": format!("return {expression}"), "args": []}))
    }

    pub(super) fn click(&self, selector: &str) {
        let found = self.post("/element", &json!({"using": "css selector", "value": selector}));
        let element = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{element}/click"), &json!({}));
    }

    fn post(&self, path: &str, body: &Value) -> Value {
        let answer = self.request("POST", path, &body.to_string()).unwrap();
        assert!(answer.get("error").is_none(), "{path}: {answer}");
        answer
    }

    fn request(&self, method: &str, path: &str, body: &str) -> io::Result<Value> {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port))?;
        stream.set_read_timeout(Some(Duration::from_secs(120)))?;
        let (session, length) = (&self.session, body.len());
        let request = format!(
            "{method} /session{session}{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\
             Content-Length: {length}\r\n\r\n{body}"
        );
        stream.write_all(request.as_bytes())?;
        let (mut reader, mut length) = (BufReader::new(stream), 0);
        for line in reader.by_ref().lines() {
            let line = line?.to_ascii_lowercase();
            if let Some(value) = line.strip_prefix("content-length:") {
                length = value.trim().parse().map_err(io::Error::other)?;
            } else if line.is_empty() {
                break;
            }
        }
        Ok(serde_json::from_reader::<_, Value>(reader.take(length))?["value"].take())
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.request("DELETE", "", "");
        _ = self.driver.kill();
        _ = self.driver.wait();
    }
}

//! Times the way from a keystroke to its diagnostics in a long file, beside javac compiling a class
//! of one line, and follows the language server's memory over many edits.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::goals::{Goals, show, show_time};
use crate::measure::{Running, median, seconds};
use crate::scratch::Scratch;
use crate::{IS_TRIAL, jdk};

const LINES: usize = 5000;
const PASSES: usize = if IS_TRIAL { 1 } else { 7 };
const KEYSTROKES_IN_A_PASS: usize = if IS_TRIAL { 5 } else { 30 };
const EDITS: usize = if IS_TRIAL { 40 } else { 10_000 };
/// One edit in so many changes the grammar.
const GRAMMAR_EDITS: usize = if IS_TRIAL { 20 } else { 50 };
/// What two equal things may differ by.
const NOISE: f64 = 1.1;

const PROJECT: &str = r#"[[target]]
use = ["Unless", "ForEach", "NullSafe", "Interpolation", "Defer"]
input = "src"
output = "out"
"#;
const MODULE: &str = include_str!("../../preprocessor/starter/Unless.mf");

const HEAD: &str = "package shop;\n\nimport java.util.*;\n\npublic final class Ledger {\n";
/// `N` becomes a number.
const MEMBERS: &str = r#"    private final Map<String, List<Order>> ordersN = new HashMap<>();

    /**
     * Adds up what a customer owes, in cents.
     *
     * @param customer the name under which the orders were placed
     * @throws IllegalStateException if an order has no items
     */
    public long totalN(String customer, Rates rates) {
        long total = 0;
        foreach (Order order in ordersN.getOrDefault(customer, List.of())) {
            unless (order.isPaid() || order.items().isEmpty()) {
                total += order.items().stream().mapToLong(item -> item.price() * item.count()).sum();
            }
        }
        String currency = rates?.currency() ?? "EUR";
        if (total < 0) {
            throw new IllegalStateException($"{customer} owes {total} {currency}");
        }
        return total;
    }

    // Writes one line for each order, and closes the file whatever happens.
    void exportN(java.nio.file.Path path, List<? extends Order> orders) throws java.io.IOException {
        var writer = java.nio.file.Files.newBufferedWriter(path);
        defer { writer.close(); }
        for (int index = 0; index < orders.size(); index++) {
            String state = switch (orders.get(index).state()) {
                case OPEN, LATE -> "due";
                default -> "done";
            };
            writer.write(String.format("%4d %s%n", index + 1, state));
        }
    }

"#;
/// Keystrokes go at the end of this.
const TYPED_AFTER: &str = "long total = 0";

struct Session {
    server: Running,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: usize,
    program: String,
    module: String,
    /// The line and column of each place at which to type.
    places: Vec<(usize, usize)>,
}

impl Session {
    fn start(scratch: &Scratch) -> Self {
        let folder = scratch.path("edited");
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("metafront.toml"), PROJECT).unwrap();
        fs::write(folder.join("Unless.mf"), MODULE).unwrap();
        let members = |number| {
            MEMBERS.replace("N(", &format!("{number}(")).replace("sN", &format!("s{number}"))
        };
        let count = LINES.div_ceil(MEMBERS.lines().count());
        let text = format!("{HEAD}{}}}\n", String::from_iter((0..count).map(members)));
        let place =
            |(number, line): (_, &str)| Some((number, line.find(TYPED_AFTER)? + TYPED_AFTER.len()));

        let mut command = scratch.metafront("lsp");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let uri = |name| format!("file://{}", folder.join(name).display());
        let mut session = Self {
            input: server.stdin.take().unwrap(),
            output: BufReader::new(server.stdout.take().unwrap()),
            server: Running(server),
            version: 0,
            program: uri("src/Ledger.xjava"),
            module: uri("Unless.mf"),
            places: text.lines().enumerate().filter_map(place).collect(),
        };
        let document = json!({ "publishDiagnostics": { "versionSupport": true } });
        let params = json!({ "capabilities": { "textDocument": document } });
        session.send(json!({ "id": 0, "method": "initialize", "params": params }));
        for (uri, text) in [(session.module.clone(), MODULE), (session.program.clone(), &text)] {
            let item = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
            session.send(
                json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } }),
            );
            assert_eq!(session.errors(&uri), 0);
        }
        session
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.write_all(framed.as_bytes()).unwrap();
    }

    /// Waits for the diagnostics of the latest version, and counts those that are no warnings.
    fn errors(&mut self, uri: &str) -> usize {
        loop {
            let mut header = String::new();
            (0..2).for_each(|_| _ = self.output.read_line(&mut header).unwrap());
            let length = header.split_whitespace().nth(1).expect("the server has ended");
            let mut body = vec![0; length.parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let params = serde_json::from_slice::<Value>(&body).unwrap()["params"].take();
            if params["uri"] == uri && params["version"] == self.version {
                let found = params["diagnostics"].as_array().unwrap();
                return found.iter().filter(|it| it["severity"] != 2).count();
            }
        }
    }

    /// Makes a change, and returns the seconds until its diagnostics have come.
    fn change(&mut self, uri: &str, change: Value, breaks: bool) -> f64 {
        self.version += 1;
        let document = json!({ "uri": uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        let start = Instant::now();
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
        assert_eq!(self.errors(uri) > 0, breaks);
        start.elapsed().as_secs_f64()
    }

    /// Types a key somewhere, and takes it back. Returns the time for the first.
    fn keystroke(&mut self, key: &str, breaks: bool) -> f64 {
        let (line, column) = self.places[self.version * 37 % self.places.len()];
        let at = |column| json!({ "line": line, "character": column });
        let change =
            |end, text| json!({ "range": { "start": at(column), "end": at(end) }, "text": text });
        let uri = self.program.clone();
        let time = self.change(&uri, change(column, key), breaks);
        self.change(&uri, change(column + 1, ""), false);
        time
    }

    /// The median of the memory after each batch of edits, since a check in progress moves it.
    fn edit(&mut self, edits: usize) -> f64 {
        let batch = |_| {
            let production =
                format!("Statement[skip] --> skip{} ! ==> << {{ }} >>\n}}", self.version);
            let text = MODULE.trim_end().strip_suffix('}').unwrap().to_owned() + &production;
            self.change(&self.module.clone(), json!({ "text": text }), false);
            for (key, breaks) in
                [("L", false), ("+", true)].into_iter().cycle().take(GRAMMAR_EDITS / 2)
            {
                self.keystroke(key, breaks);
            }
            self.server.resident_megabytes()
        };
        median((0..edits.div_ceil(GRAMMAR_EDITS)).map(batch).collect())
    }
}

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let mut session = Session::start(scratch);
    let class = scratch.write("One.java", "class One {}\n");

    // All take turns, so that a noisy machine slows them alike.
    let mut times: [Vec<f64>; 3] = Default::default();
    for _ in 0..PASSES {
        for _ in 0..KEYSTROKES_IN_A_PASS {
            times[0].push(session.keystroke("L", false));
            times[1].push(session.keystroke("+", true));
        }
        times[2].push(seconds(jdk::tool("javac").arg("-d").arg(scratch.path("one")).arg(&class)));
    }
    let [correct, broken, javac] = times.map(median);
    show_time("javac, a class of one line", javac);
    show_time(&format!("keystroke to diagnostics, {LINES} correct lines"), correct);
    show_time(&format!("keystroke to diagnostics, {LINES} lines, broken"), broken);
    goals.at_most("a keystroke that keeps it correct, against javac", correct / javac, 0.05);
    goals.at_most("a keystroke that breaks it, against javac", broken / javac, 0.05);

    let [early, _, late] = [EDITS / 10, EDITS * 8 / 10, EDITS / 10].map(|it| session.edit(it));
    show(&format!("the server in the first {} edits", EDITS / 10), early, "MB");
    show(&format!("the server in the last {} of {EDITS} edits", EDITS / 10), late, "MB");
    goals.at_most("the server's memory, late against early", late / early, NOISE);
}

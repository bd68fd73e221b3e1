// A stand-in for the module `vscode`, which exists only inside the editor. It records what the user would see.

import { EventEmitter, once } from "node:events";
import * as path from "node:path";
import { URI } from "vscode-uri";

type Listener = (event?: unknown) => unknown;

/** Takes any call, `new` or property, for all that the client registers and no test looks at. */
const inert: object = new Proxy(function () {}, {
  get: (target, key) => (key === "prototype" ? (target.prototype as object) : key === "then" ? undefined : inert),
  apply: () => inert,
  // The client derives its diagnostics from a class, and those keep what they were made of.
  construct: (_, values: unknown[], derived) => (derived === inert ? inert : { values }),
});

function orInert<T extends object>(known: T): T {
  return new Proxy(known, { get: (_, key): unknown => (key in known ? Reflect.get(known, key) : inert) });
}

export class Editor {
  settings: Record<string, unknown> = {};
  readonly commands = new Map<string, () => Promise<void>>();
  readonly listeners = new Map<string, Listener>();
  readonly errors: string[] = [];
  private readonly seen = new EventEmitter();
  readonly api;

  constructor(folder: string, file: string, languageId: string, text: string) {
    const uri = URI.file(path.join(folder, file));
    const document = { uri, languageId, version: 1, getText: () => text };
    const register = <T>(map: Map<string, T>, name: string, value: T): object => {
      map.set(name, value);
      return { dispose: () => map.delete(name) };
    };
    const known = {
      version: "1.91.0",
      Uri: URI,
      CancellationTokenSource: class {
        token = { isCancellationRequested: false };
        cancel = inert;
        dispose = inert;
      },
      ViewColumn: { Beside: "beside" },
      env: { appName: "stand-in", language: "en" },
      commands: { registerCommand: (name: string, run: () => Promise<void>) => register(this.commands, name, run) },
      workspace: orInert({
        isTrusted: true,
        workspaceFolders: [{ uri: URI.file(folder), name: "project" }],
        textDocuments: [document],
        notebookDocuments: [],
        getConfiguration: (section: string) => ({
          get: (key: string, otherwise: unknown) => this.settings[`${section}.${key}`] ?? otherwise,
        }),
        onDidGrantWorkspaceTrust: (listener: Listener) => register(this.listeners, "trust", listener),
      }),
      languages: orInert({
        match: (selector: { language?: string; pattern?: string }[]) =>
          Number(selector.some((it) => it.language === languageId || path.matchesGlob(uri.path, it.pattern ?? ""))),
        createDiagnosticCollection: () => orInert({ set: (_: URI, all: unknown[]) => this.seen.emit("diagnostics", all) }),
      }),
      window: orInert({
        activeTextEditor: { document },
        visibleTextEditors: [{ document }],
        tabGroups: orInert({ all: [] }),
        showErrorMessage: (message: string) => {
          this.errors.push(message);
          // Whoever waits for something else fails at once.
          return this.seen.listenerCount("error") > 0 && this.seen.emit("error", new Error(message));
        },
        showTextDocument: (shown: URI, options: unknown) => this.seen.emit("document", shown, options),
      }),
    };
    // The bundle copies this object as it loads, and keeps its prototype.
    this.api = Object.setPrototypeOf(known, inert) as typeof known;
  }

  next(event: "diagnostics" | "document"): Promise<unknown[]> {
    return once(this.seen, event);
  }
}

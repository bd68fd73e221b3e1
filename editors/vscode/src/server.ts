// Finds the program that serves the editor. Nothing here needs VS Code.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

export interface Workspace {
  folder: string | undefined;
  isTrusted: boolean;
}

/** The program that the setting names: a name to look up on the `PATH`, or an absolute path. */
export function resolveProgram(setting: string, workspace: Workspace): string {
  const program = setting.trim() || "metafront";
  if (/^~[/\\]/.test(program)) {
    return path.join(homedir(), program.slice(2));
  }
  if (path.isAbsolute(program) || path.basename(program) === program) {
    return program;
  }
  if (workspace.folder === undefined || !workspace.isTrusted) {
    throw new Error(`The server's path "${program}" is relative, which needs a trusted workspace folder.`);
  }
  return path.resolve(workspace.folder, program);
}

/** Fails with advice, where the client would only report a broken connection. */
export async function checkProgram(program: string, cwd: string): Promise<void> {
  try {
    await promisify(execFile)(program, ["lsp", "--help"], { cwd, timeout: 30_000 });
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem = code === "ENOENT" ? `Cannot find "${program}"` : `Cannot run "${program} lsp" (${message.trim()})`;
    throw new Error(`${problem}. Install metafront, or set metafront.server.path.`, { cause });
  }
}

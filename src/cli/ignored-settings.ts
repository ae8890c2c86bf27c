import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SetupError } from '../failures/command.js';
import { loadValidator } from '../fhir/validation/index.js';
import { filesReadBy } from '../files/text.js';
import { createMapper } from '../mapping/mapper.js';
import { misspeltVariables } from '../settings/environment.js';
import { loadRequestLayout } from '../settings/request-layout.js';

// What an operator has set that has no effect. `check` fails on it, and other commands warn.

/** Notepad adds .txt to a name. An example beside a profile is there for people, and a schema for editors. */
const DATA_FILE =
  /(?<!\.example|\.schema)\.(ya?ml|json|xml|[ct]sv|xlsx?|tgz)(\.txt)?$|^re(quest|sponse)s?(\.txt)?$/i;
/** One more than any file that is read, since the folder may be the root of a large tree. */
const LEVELS_SEARCHED = 3;

const WHAT_IS_READ =
  'Only request.yaml, medication-list.yaml, response.yaml and the files directly in codes/, profiles/ and neighbours/ are';

export function ignoredSettings(mappingsDir?: string, settingsFile?: string): string[] {
  return [...ignoredVariables(), ...ignoredFiles(mappingsDir, settingsFile)];
}

export function ignoredVariables(): string[] {
  return misspeltVariables(process.env).map(({ path, message }) => `${path} ${message}.`);
}

/** A file that is broken is told of too. Whether that stops the command is up to what needs it. */
export function ignoredFiles(mappingsDir?: string, settingsFile?: string): string[] {
  try {
    return mappingsDir === undefined ? [] : mappingFiles(mappingsDir, settingsFile).ignored;
  } catch (error) {
    if (error instanceof SetupError) return [error.message];
    throw error;
  }
}

/** Loads all the mappings, and sorts the operator's files by whether the loading read them. */
export function mappingFiles(
  dir: string | undefined,
  settingsFile = '',
): { used: string[]; ignored: string[] } {
  const read = filesReadBy(() => {
    loadRequestLayout(dir);
    createMapper({ mappingsDir: dir });
    loadValidator(['profiles', 'neighbours'], dir);
  });
  if (dir === undefined) return { used: [], ignored: [] };
  const names = filesIn(dir, LEVELS_SEARCHED).sort();
  const isRead = (name: string): boolean => read.has(resolve(dir, name));
  return {
    used: names.filter(isRead),
    ignored: names
      .filter((name) => !isRead(name) && DATA_FILE.test(name))
      .map((name) => resolve(dir, name))
      .filter((path) => path !== resolve(settingsFile))
      .map((path) => `${path} is not read. ${WHAT_IS_READ}.`),
  };
}

/** Follows links, since a Kubernetes volume holds its files as links into a hidden folder. */
function filesIn(folder: string, levels: number): string[] {
  return readdirSync(folder).flatMap((name) => {
    // Hidden, or the lock file that Excel keeps beside an open table.
    if (/^(\.|~\$)/.test(name)) return [];
    const path = join(folder, name);
    try {
      if (!statSync(path).isDirectory()) return [name];
      return levels > 1 ? filesIn(path, levels - 1).map((inner) => join(name, inner)) : [];
    } catch {
      // A broken link, or a folder such as lost+found that is not ours to open.
      return [name];
    }
  });
}

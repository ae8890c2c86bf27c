import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a file that ships in this package, given from the package's root. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** A file under mappings/, or the integrator's file of the same name in `overrideDir`. */
export function mappingFile(name: string, overrideDir?: string): string {
  const override = overrideDir === undefined ? undefined : join(overrideDir, name);
  return override && existsSync(override) ? override : packageFile(`mappings/${name}`);
}

/** The files of a folder under mappings/: ours, then the integrator's, which replace ours by name. */
export function mappingFolder(name: string, overrideDir?: string): string[] {
  const files = new Map<string, string>();
  for (const root of [packageFile('mappings'), overrideDir]) {
    if (root === undefined || !existsSync(join(root, name))) continue;
    for (const entry of readdirSync(join(root, name), { withFileTypes: true })) {
      if (entry.isDirectory() || entry.name.startsWith('.')) continue;
      files.delete(entry.name);
      files.set(entry.name, join(root, name, entry.name));
    }
  }
  return [...files.values()];
}

// Fails if the given lock file has a package with an install script that has not been read.
// Such a script is how a package compiles, downloads or reports at install.
//
// swagger-ui-dist pins @scarf/scarf 1.4.0, whose script reports each install. `overrides` count only
// in the root project, so our `dependencies` give that name to natural-compare 1.4.0: a small package
// with no script, which nothing loads. npm finds the name and the version, and installs no other.
import { readFileSync } from 'node:fs';

/** What each script does. None is needed, so package.json's `allowScripts` turns them off. */
const READ = {
  '@photostructure/sqlite': 'Compiles only if none of its own binaries loads.',
};
const READ_FOR_DEVELOPMENT = {
  '@parcel/watcher': 'Compiles only if npm is told to build from source.',
  '@swc/core': 'Installs @swc/wasm from the registry if its binary does not load.',
  'core-js': 'Prints a banner.',
};

const { packages } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
for (const [path, { hasInstallScript, dev }] of Object.entries(packages)) {
  const name = path.split('node_modules/').at(-1);
  if (!hasInstallScript || name in READ || (dev && name in READ_FOR_DEVELOPMENT)) continue;
  console.error(`${path} has an install script that has not been read.`);
  process.exitCode = 1;
}

// What a program can use of a built checkout: a line for each subject, with its facts.
// `node test/released/surface.js CHECKOUT` prints it. That is how surface.txt was made.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { exportedTypes } from './exported-types.js';
import { routesAndSchemas } from './routes.js';

const dist = resolve(process.argv[2], 'dist');
const load = (file) => import(join(dist, file));

function commands(command, name = command.name()) {
  const facts = [
    command.registeredArguments.map((each) => `argument ${each.name()}${each.required ? '' : '?'}`),
    command.options.map(({ flags, argChoices = [], defaultValue }) => [
      defaultValue === undefined ? flags : `${flags} (${defaultValue})`,
      argChoices.map((choice) => `${flags} = ${choice}`),
    ]),
  ];
  return [
    [`command ${name}`, ['runs', ...facts.flat(3)]],
    ...command.commands.flatMap((each) => commands(each, `${name} ${each.name()}`)),
  ];
}

async function served() {
  const dir = mkdtempSync(join(tmpdir(), 'kanta-surface-'));
  const { createCertificates, writeCertificates } = await load('sandbox/certificates.js');
  const { Log } = await load('telemetry/log.js');
  writeCertificates(await createCertificates(), join(dir, 'sandbox'));
  const { file } = (await load('cli/init.js')).writeFirstSettings(dir);
  const { loadSettings } = await load('settings/load.js');
  const settings = loadSettings(file, { KANTA_ADAPTER__SERVER__PORT: '0' });
  const server = await (await load('api/server.js')).startServer(settings, new Log('silent'));
  const document = await (await fetch(`${server.url}/openapi.json`)).json();
  const { registry } = server.app.get((await load('telemetry/metrics.js')).Metrics);
  await server.close();
  rmSync(dir, { recursive: true });
  const metrics = registry
    .getMetricsAsArray()
    .map(({ name, type, labelNames }) => [`metric ${name}`, [type, ...labelNames]]);
  return [...routesAndSchemas(document), ...metrics];
}

const subjects = [
  ...(await served()),
  ...commands((await load('cli/program.js')).createProgram()),
  ...exportedTypes(join(dist, 'settings/settings.d.ts'), 'settings', 'Settings'),
  ...exportedTypes(join(dist, 'index.d.ts'), 'export'),
  ['exported values', Object.keys(await load('index.js'))],
];
for (const [subject, facts] of subjects) console.log([subject, ...new Set(facts)].join('; '));

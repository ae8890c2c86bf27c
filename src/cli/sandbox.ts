import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { stringify } from 'yaml';
import { SetupError } from '../failures/command.js';
import { identityCodeFault } from '../finland/identity-code.js';
import { keptCertificates } from '../sandbox/kept-certificates.js';
import { generatedIdentityCode, MAX_GENERATED_PATIENTS } from '../sandbox/register/generate.js';
import { TEST_PATIENTS } from '../sandbox/register/patients.js';
import { startSandbox } from '../sandbox/server.js';
import { print, tell } from './output.js';
import { untilStopped } from './signals.js';

export interface SandboxCommandOptions {
  port: number;
  host: string;
  dir: string;
  seed: number;
  latency: number;
  prescriptions?: number;
  load?: string[];
  patients?: number;
}

const MAXIMUMS = [
  ['port', 65_535],
  ['seed', 2 ** 32 - 1],
  ['latency', 3_600_000],
  ['prescriptions', 10_000],
  ['patients', MAX_GENERATED_PATIENTS],
] as const;

/** Runs the simulated Kanta until the process is told to stop. */
export async function runSandbox(options: SandboxCommandOptions): Promise<number> {
  checkNumbers(options);
  const { port, host, dir, seed } = options;
  const certificates = await keptCertificates(dir);
  if (options.patients !== undefined) writePatients(options.patients, dir);
  const sandbox = await startSandbox({
    certificates,
    port,
    host,
    seed,
    latencyMs: options.latency,
    prescriptionsPerPatient: options.prescriptions,
    files: options.load,
  });
  const stopped = untilStopped();
  reportLoaded(sandbox.loadedPatients);
  print(`The simulated Kanta is at ${sandbox.baseUrl}\n`);
  print(`Settings for the adapter:\n\n${settings(sandbox.baseUrl, dir)}`);
  print('Test patients (any other valid identity code gets generated prescriptions):\n');
  for (const [name, { identityCode, description }] of Object.entries(TEST_PATIENTS)) {
    print(`${identityCode}  ${name.padEnd(15)}  ${description}`);
  }
  await stopped;
  await sandbox.close();
  return 0;
}

function checkNumbers(options: SandboxCommandOptions): void {
  for (const [name, max] of MAXIMUMS) {
    const value = options[name] ?? 0;
    if (!Number.isInteger(value) || value < 0 || value > max) {
      throw new SetupError(`--${name} must be a whole number from 0 to ${max}.`);
    }
  }
}

function writePatients(count: number, dir: string): void {
  const path = resolve(dir, 'patients.txt');
  const lines = Array.from({ length: count }, (_, index) => `${generatedIdentityCode(index)}\n`);
  writeFileSync(path, lines.join(''));
  tell(`Identity codes written to ${path}: ${count}.`);
}

function reportLoaded(patients: string[]): void {
  if (patients.length > 0) tell(`Patients loaded: ${patients.length}.`);
  for (const fault of new Set(patients.map(identityCodeFault))) {
    if (fault) tell(`A loaded patient can be found only by document id or set id: ${fault}.`);
  }
}

function settings(baseUrl: string, dir: string): string {
  const file = (name: string): string => resolve(dir, name);
  const kanta = {
    baseUrl,
    tls: { cert: file('client.pem'), key: file('client.key'), ca: file('ca.pem') },
    system: { id: '1.2.246.10.99999999.1', name: 'Example EHR' },
    subscriber: { id: '1.2.246.10.99999999.10.0', name: 'Example Health' },
  };
  return stringify({ kanta }, { lineWidth: 0 });
}

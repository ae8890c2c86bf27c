import { SetupError } from '../../failures/command.js';
import { releaseOf } from './elements.js';
import { readProfileFolder } from './folder.js';
import { RULES } from './rules.js';

/** The defaults are ODA's. */
export interface AuthoringOptions {
  prefix?: string;
  fhirVersion?: string;
  /** Names of rules to leave out. Each item may itself be a list with commas. */
  skip?: string[];
}

export interface Finding {
  file: string;
  severity: 'error' | 'warning';
  rule: string;
  message: string;
}

export function checkProfiles(
  dir: string,
  { prefix = 'ODA', fhirVersion = 'STU3', skip = [] }: AuthoringOptions = {},
): { profiles: number; findings: Finding[] } {
  const release = releaseOf(fhirVersion);
  if (!release) {
    throw new SetupError('--fhir-version must be a number such as 4.0.1, or a name such as R4.');
  }
  const skipped = skip.flatMap((item) => item.split(',')).map((name) => name.trim());
  const names = RULES.map(({ name }) => name);
  const unknown = skipped.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new SetupError(
      `--skip: there is no rule "${unknown}". The rules are ${names.join(', ')}.`,
    );
  }

  const folder = readProfileFolder(dir);
  const findings = folder.unreadable.map(({ file, message }): Finding => ({
    file,
    severity: 'error',
    rule: 'readable',
    message,
  }));
  for (const profile of folder.profiles) {
    for (const { name, severity = 'error', faults } of RULES) {
      if (skipped.includes(name)) continue;
      for (const message of faults(profile, { prefix, release, folder })) {
        findings.push({ file: profile.file, severity, rule: name, message });
      }
    }
  }
  return { profiles: folder.profiles.length, findings };
}

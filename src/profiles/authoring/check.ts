import { SetupError } from '../../failures/command.js';
import { textOf } from '../../fhir/elements.js';
import { releaseOf } from './elements.js';
import { readProfileFolder, type ResourceFile } from './folder.js';
import { olderReleaseOf } from './older-release.js';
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
    const misread = !skipped.includes('fhir-version') && misreadRelease(profile, release);
    if (misread) {
      const message = `The profile is written as ${misread}, so no other rule was checked. It must be for ${release}.x, and say so in fhirVersion.`;
      findings.push({ file: profile.file, severity: 'error', rule: 'fhir-version', message });
      continue;
    }
    for (const { name, severity = 'error', faults } of RULES) {
      if (skipped.includes(name)) continue;
      for (const message of faults(profile, { prefix, release, folder })) {
        findings.push({ file: profile.file, severity, rule: name, message });
      }
    }
  }
  return { profiles: folder.profiles.length, findings };
}

/** A profile's real release, where the other rules would take it for another and find false faults. */
function misreadRelease({ resource }: ResourceFile, wanted: string): string | undefined {
  const older = olderReleaseOf(resource);
  const stated = releaseOf(textOf(resource.fhirVersion) ?? '');
  // Without a fhirVersion a profile is read as R4. The rules know none of DSTU2's names.
  return stated === undefined || (older === 'DSTU2' && stated !== wanted) ? older : undefined;
}

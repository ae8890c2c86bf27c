import { type AuthoringOptions, checkProfiles } from '../profiles/authoring/check.js';
import { print, tell } from './output.js';

export function runProfilesCheck(dir: string, options: AuthoringOptions): number {
  const { profiles, findings } = checkProfiles(dir, options);
  for (const { file, severity, rule, message } of findings) {
    print(`${file}: ${severity} [${rule}] ${message}`);
  }
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  tell(`Profiles: ${profiles}. Errors: ${errors}. Warnings: ${findings.length - errors}.`);
  return errors > 0 ? 1 : 0;
}

import { existsSync } from 'node:fs';
import { SetupError } from '../failures/command.js';
import { readJsonFile } from '../fhir/json-file.js';
import type { Resource } from '../fhir/json.js';
import { isError, operationOutcome } from '../fhir/outcome.js';
import { loadValidator, readDefinitionFile } from '../fhir/validation/index.js';
import { ignoredFiles } from './ignored-settings.js';
import { printJson, tell } from './output.js';

export interface ValidateOptions {
  profile?: string;
  definitions?: string[];
  mappings?: string;
}

export function runValidate(file: string, options: ValidateOptions): number {
  if (options.mappings !== undefined && !existsSync(options.mappings)) {
    throw new SetupError(`--mappings: there is no folder ${options.mappings}.`);
  }
  const given = (options.definitions ?? []).map(readDefinitionFile);
  const validator = loadValidator(['profiles', 'neighbours'], options.mappings, given);
  ignoredFiles(options.mappings).forEach(tell);
  const profile = options.profile ?? onlyProfile(given);
  if (profile !== undefined && !validator.findProfile(profile)) {
    const known = validator.definitions.filter(isResourceProfile).map(nameOf).join(', ');
    throw new SetupError(
      `The profile ${profile} is not known. Use one of ${known}, or add it with --definitions.`,
    );
  }
  const issues = validator.validate(readJsonFile(file), profile);
  printJson(operationOutcome(issues));
  return issues.some(isError) ? 1 : 0;
}

/** Of several profiles none is guessed, lest a pass be taken for a pass against them. */
function onlyProfile(given: readonly Resource[]): string | undefined {
  const profiles = given.filter(isResourceProfile);
  if (profiles.length > 1) {
    throw new SetupError(
      `--definitions holds several profiles. Name one with --profile: ${profiles.map(nameOf).join(', ')}.`,
    );
  }
  return profiles[0]?.url as string | undefined;
}

function isResourceProfile({ resourceType, kind, type }: Resource): boolean {
  return (
    resourceType === 'StructureDefinition' &&
    (kind ?? 'resource') === 'resource' &&
    type !== 'Extension'
  );
}

function nameOf({ id, name, url }: Resource): string {
  return (id ?? name ?? url) as string;
}

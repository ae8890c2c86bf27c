import { existsSync } from 'node:fs';
import { InputError, SetupError } from '../failures/command.js';
import { uuidUrl } from '../fhir/bundle.js';
import { jsonFilesIn, readJsonFile } from '../fhir/json-file.js';
import type { Resource } from '../fhir/json.js';
import { isError, type Issue, operationOutcome } from '../fhir/outcome.js';
import { loadValidator, readDefinitionFile } from '../fhir/validation/index.js';
import { ignoredFiles } from './ignored-settings.js';
import { printJson, tell } from './output.js';

const FILE_EXTENSION = 'http://hl7.org/fhir/StructureDefinition/operationoutcome-file';

export interface ValidateOptions {
  profile?: string;
  definitions?: string[];
  mappings?: string;
}

export function runValidate(paths: string[], options: ValidateOptions): number {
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
  const validate = (file: string): Issue[] => validator.validate(readJsonFile(file), profile);
  const files = jsonFilesIn(paths);
  // The shape follows the arguments, so that a script gets the same from a folder of any size.
  if (files[0] !== paths[0] || files[0] === undefined || paths.length > 1)
    return validateAll(files, validate);
  const issues = validate(files[0]);
  printJson(operationOutcome(issues));
  return issues.some(isError) ? 1 : 0;
}

/** Prints a Bundle with an outcome for each file. One that cannot be read does not stop the others. */
function validateAll(files: readonly string[], validate: (file: string) => Issue[]): number {
  const results = files.map((file): [string, Issue[]] => {
    try {
      return [file, validate(file)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [file, [{ severity: 'fatal', code: 'structure', message: error.message }]];
    }
  });
  const entry = results.map(([file, issues], index) => {
    const { resourceType, issue } = operationOutcome(issues);
    const extension = [{ url: FILE_EXTENSION, valueString: file }];
    return { fullUrl: uuidUrl(`${index} ${file}`), resource: { resourceType, extension, issue } };
  });
  printJson({ resourceType: 'Bundle', type: 'collection', entry });
  const failed = results.filter(([, issues]) => issues.some(isError)).map(([file]) => file);
  if (failed.length > 0)
    tell(`${failed.length} of ${files.length} have errors: ${failed.join(', ')}`);
  return failed.length > 0 ? 1 : 0;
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

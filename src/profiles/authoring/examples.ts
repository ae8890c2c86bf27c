import { textOf } from '../../fhir/elements.js';
import type { Resource } from '../../fhir/json.js';
import { isError } from '../../fhir/outcome.js';
import { createValidator, DefinitionError, type Validator } from '../../fhir/validation/index.js';
import { exampleFileOf, type ProfileFolder, type ResourceFile } from './folder.js';

/** A profile's example of matching name. An extension may instead be shown in others' examples. */
export function examplesOf(
  { file, resource }: ResourceFile,
  folder: ProfileFolder,
): ResourceFile[] {
  const name = exampleFileOf(file).toLowerCase();
  const own = folder.examples.filter((example) => example.file.toLowerCase() === name);
  if (own.length > 0 || resource.type !== 'Extension') return own;
  const use = `"url":${JSON.stringify(resource.url)}`;
  return folder.examples.filter((example) => JSON.stringify(example.resource).includes(use));
}

const folderValidators = new WeakMap<ProfileFolder, Compiled>();

export function exampleFaults(profile: ResourceFile, folder: ProfileFolder): string[] {
  const url = textOf(profile.resource.url) ?? '';
  const all = [...folder.terminology, ...folder.profiles].map(({ resource }) => resource);
  const shared = folderValidators.get(folder) ?? compile(all);
  folderValidators.set(folder, shared);
  // Canonical URLs may be placeholders that several profiles share. The last one given has it.
  const isShadowed = all.some((each) => each !== profile.resource && each.url === url);
  const { validator, unusable } = isShadowed ? compile([...all, profile.resource]) : shared;
  const fault = unusable.get(profile.resource);
  if (fault) return [fault];
  return examplesOf(profile, folder).flatMap(({ file, resource }) =>
    validator
      .validate(resource, url)
      .filter(isError)
      .map(({ path = '', message }) => `${file}, ${path}: ${message}`),
  );
}

interface Compiled {
  validator: Validator;
  unusable: Map<Resource, string>;
}

/** Sets aside the definitions that can't be used, so that each is only its own file's fault. */
function compile(definitions: readonly Resource[]): Compiled {
  const unusable = new Map<Resource, string>();
  for (;;) {
    try {
      const validator = createValidator(definitions.filter((each) => !unusable.has(each)));
      return { validator, unusable };
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      unusable.set(error.definition, error.message);
    }
  }
}

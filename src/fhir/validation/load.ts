import { InputError, SetupError } from '../../failures/command.js';
import { mappingFolder } from '../../files/mappings.js';
import { readText } from '../../files/text.js';
import { isResource, JsonError, parseJson, type Resource } from '../json.js';
import { parseFhirXml, XmlError } from '../xml.js';
import { DefinitionError } from './compile/catalog.js';
import { createValidator, type Validator } from './validator.js';

/** Reads one FHIR resource from a JSON or XML file, whatever the file is called. */
export function readDefinitionFile(path: string): Resource {
  const text = readText(path).trim();
  try {
    const content = text.startsWith('<') ? parseFhirXml(text) : parseJson(text);
    if (isResource(content)) return content;
  } catch (error) {
    if (!(error instanceof JsonError || error instanceof XmlError)) throw error;
    throw new InputError(`${path} is ${error.message}.`);
  }
  throw new InputError(`${path} is not a FHIR resource: it has no resourceType.`);
}

/**
 * A validator for the definitions in folders of mappings/, with the integrator's from `overrideDir`
 * and then `extraDefinitions`. A fault in a folder is a SetupError; in an extra one, an InputError.
 */
export function loadValidator(
  folders: readonly ('profiles' | 'neighbours')[],
  overrideDir?: string,
  extraDefinitions: readonly Resource[] = [],
): Validator {
  const paths = folders
    .flatMap((folder) => mappingFolder(folder, overrideDir))
    .filter((path) => /(?<!\.example)\.(json|xml)$/i.test(path));
  const pathOf = new Map(paths.map((path) => [readSetupFile(path), path]));
  const all = [...pathOf.keys(), ...extraDefinitions];
  try {
    // A definition replaces an earlier one with its URL, under all of that one's names.
    return createValidator(
      all.filter((one, index) => !all.slice(index + 1).some((later) => replaces(later, one))),
    );
  } catch (error) {
    const path = error instanceof DefinitionError && pathOf.get(error.definition);
    throw path ? new SetupError(`${path}: ${error.message}`) : error;
  }
}

function replaces(later: Resource, earlier: Resource): boolean {
  return (
    later.url !== undefined &&
    later.url === earlier.url &&
    later.resourceType === earlier.resourceType &&
    later.type === earlier.type
  );
}

function readSetupFile(path: string): Resource {
  try {
    return readDefinitionFile(path);
  } catch (error) {
    throw error instanceof InputError ? new SetupError(error.message) : error;
  }
}

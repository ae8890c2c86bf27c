import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../failures/command.js';
import type { Resource } from '../../fhir/json.js';
import { readDefinitionFile } from '../../fhir/validation/index.js';

export interface ResourceFile {
  /** The file's name, without the folder. */
  file: string;
  resource: Resource;
}

export interface ProfileFolder {
  profiles: ResourceFile[];
  /** ValueSets and CodeSystems. */
  terminology: ResourceFile[];
  examples: ResourceFile[];
  unreadable: { file: string; message: string }[];
}

const TERMINOLOGY = ['ValueSet', 'CodeSystem'];
const EXAMPLE = /\.example\.json$/i;
const PROFILE = /\.profile\.(json|xml)$/i;

export function readProfileFolder(dir: string): ProfileFolder {
  const folder: ProfileFolder = { profiles: [], terminology: [], examples: [], unreadable: [] };
  for (const file of resourceFilesIn(dir)) {
    try {
      const resource = readDefinitionFile(join(dir, file));
      const type = resource.resourceType;
      if (EXAMPLE.test(file)) folder.examples.push({ file, resource });
      else if (type === 'StructureDefinition') folder.profiles.push({ file, resource });
      else if (PROFILE.test(file)) throw new InputError(`${file} is not a StructureDefinition.`);
      else if (TERMINOLOGY.includes(type)) folder.terminology.push({ file, resource });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      folder.unreadable.push({ file, message: error.message });
    }
  }
  if (folder.profiles.length + folder.unreadable.length === 0) {
    throw new InputError(`${dir} holds no StructureDefinition in an .xml or .json file.`);
  }
  return folder;
}

/** `ODA-Goal.profile.xml` has the example `ODA-Goal.example.json`, in any letter case. */
export function exampleFileOf(profileFile: string): string {
  return profileFile.replace(/(\.profile)?\.(json|xml)$/i, '.example.json');
}

function resourceFilesIn(dir: string): string[] {
  try {
    return readdirSync(dir)
      .filter((name) => /^[^.].*\.(json|xml)$/i.test(name) && !/^package(-lock)?\.json$/.test(name))
      .sort();
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: 'there is no such folder', ENOTDIR: 'it is not a folder' }[code];
    throw new InputError(`${dir} cannot be read: ${cause ?? code}.`);
  }
}

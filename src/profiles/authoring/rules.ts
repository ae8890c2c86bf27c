import { textOf } from '../../fhir/elements.js';
import type { JsonObject } from '../../fhir/json.js';
import { counterpart, elementsIn, idOf, releaseOf } from './elements.js';
import { exampleFaults, examplesOf } from './examples.js';
import { exampleFileOf, type ProfileFolder, type ResourceFile } from './folder.js';
import { widenings } from './narrowing.js';

export interface Conventions {
  prefix: string;
  /** Such as `3.0`. */
  release: string;
  folder: ProfileFolder;
}

interface AuthoringRule {
  name: string;
  severity?: 'warning';
  faults: (profile: ResourceFile, conventions: Conventions) => string[];
}

/** The rules for writing profiles that Espoo's ODA project published. */
export const RULES: readonly AuthoringRule[] = [
  {
    name: 'prefix',
    faults: (profile, { prefix }) =>
      unless(nameOf(profile).startsWith(prefix), `The name must start with ${prefix}.`),
  },
  {
    name: 'type-in-name',
    faults: (profile) => {
      const type = textOf(profile.resource.type) ?? 'the type';
      const isNamed = nameOf(profile).toLowerCase().includes(type.toLowerCase());
      return unless(isNamed || type === 'Extension', `The name must contain ${type}.`);
    },
  },
  {
    name: 'pascal-case',
    faults: (profile) => {
      // A domain between the first word and the last may be in lower case: ODA-self-CarePlan.
      const words = nameOf(profile).split(/[-_]/);
      const isPascal = [words[0], words.at(-1)].every((word = '') => /^\p{Lu}/u.test(word));
      return unless(isPascal, 'The name must be in PascalCase.');
    },
  },
  {
    name: 'file-name',
    faults: (profile) =>
      unless(
        nameOf(profile) !== '' && profile.file.replaceAll(' ', '-').includes(nameOf(profile)),
        "The file's name must contain the profile's name.",
      ),
  },
  {
    name: 'xml',
    faults: ({ file }) => unless(/\.xml$/i.test(file), 'The profile must be an XML file.'),
  },
  {
    name: 'fhir-version',
    faults: ({ resource }, { release }) =>
      unless(
        releaseOf(textOf(resource.fhirVersion) ?? '') === release,
        `fhirVersion must be ${release}.x.`,
      ),
  },
  ...(['snapshot', 'differential'] as const).map((part) => ({
    name: part,
    faults: ({ resource }: ResourceFile) =>
      unless(elementsIn(resource, part).length > 0, `The profile must have a ${part}.`),
  })),
  {
    name: 'definitions',
    faults: (profile) =>
      withoutOwnDefinition(profile)
        .filter((element) => !inheritsDefinition(element, profile))
        .map((element) => `${idOf(element)} is changed, so it must have a definition.`),
  },
  {
    // Tools copy the base's text into the snapshot. That meets the rule, but explains no change.
    name: 'own-definitions',
    severity: 'warning',
    faults: (profile) => {
      const ids = withoutOwnDefinition(profile)
        .filter((element) => element.max !== '0' && inheritsDefinition(element, profile))
        .map(idOf);
      return unless(
        ids.length === 0,
        `Changed, but defined only in the snapshot: ${ids.join(', ')}.`,
      );
    },
  },
  {
    name: 'narrowing',
    faults: ({ resource }, { folder }) =>
      widenings(
        resource,
        folder.profiles.map((each) => each.resource),
      ),
  },
  {
    name: 'example',
    faults: (profile, { folder }) =>
      unless(
        examplesOf(profile, folder).length > 0,
        `The profile must have a readable example, ${exampleFileOf(profile.file)}.`,
      ),
  },
  { name: 'example-conforms', faults: (profile, { folder }) => exampleFaults(profile, folder) },
];

function unless(holds: boolean, fault: string): string[] {
  return holds ? [] : [fault];
}

/** As it is spelt in a file's name: `ODA self-CarePlan profile` is `ODA-self-CarePlan`. */
function nameOf({ resource }: ResourceFile): string {
  return (textOf(resource.name) ?? '').replace(/ profile$/i, '').replaceAll(' ', '-');
}

function withoutOwnDefinition({ resource }: ResourceFile): JsonObject[] {
  // An element that has only an id and a path leads to those under it, and changes nothing.
  const isChanged = (element: JsonObject): boolean =>
    Object.keys(element).some((key) => key !== 'id' && key !== 'path');
  return elementsIn(resource, 'differential').filter((each) => isChanged(each) && !isDefined(each));
}

function inheritsDefinition(element: JsonObject, { resource }: ResourceFile): boolean {
  return isDefined(counterpart(element, elementsIn(resource, 'snapshot')));
}

function isDefined(element: JsonObject | undefined): boolean {
  return Boolean(textOf(element?.definition)?.trim());
}

// Writes definitions/: FHIR R4's types, invariants and value sets without their prose.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expandValueSets } from './expand-value-sets.js';

const require = createRequire(import.meta.url);
const SOURCE = join(dirname(require.resolve('@medplum/definitions')), 'fhir/r4');
const TARGET = fileURLToPath(new URL('../definitions', import.meta.url));
const FHIR_TYPE = 'http://hl7.org/fhir/StructureDefinition/structuredefinition-fhir-type';

// Medplum adds to R4's snapshots and loosens some elements. HL7's model in `fhirpath` says which
// types and paths are R4's, and HL7's data elements give each one's original rules.
const model = require('fhirpath/fhir-context/r4');
const originals = new Map(
  read('dataelements').map(({ snapshot }) => [snapshot.element[0].path, snapshot.element[0]]),
);

function read(name) {
  const bundle = JSON.parse(readFileSync(join(SOURCE, `${name}.json`), 'utf8'));
  return bundle.entry.map(({ resource }) => resource);
}

function isR4Type({ resourceType, id, kind }) {
  if (resourceType !== 'StructureDefinition' || kind === 'primitive-type') return false;
  return id in model.type2Parent || ['Element', 'Resource'].includes(id);
}

function isR4Path(path) {
  const bare = path.replace('[x]', '');
  return (
    bare in model.path2Type || bare in model.choiceTypePaths || bare in model.pathsDefinedElsewhere
  );
}

function elementsOf({ derivation, snapshot, differential }) {
  if (derivation === 'constraint') return snapshot.element;
  const [root, ...rest] = snapshot.element;
  const kept = new Set(rest.map(({ path }) => path));
  const removed = differential.element.slice(1).filter(({ path }) => !kept.has(path));
  const choices = removed
    .filter(({ path }) => path.endsWith('[x]'))
    .map(({ path }) => path.slice(0, -3));
  const published = new Map(differential.element.map((element) => [element.path, element]));
  const elements = [...rest, ...removed]
    .filter(({ path }) => isR4Path(path))
    .filter(
      ({ path }) => path.endsWith('[x]') || !choices.some((choice) => path.startsWith(choice)),
    )
    .map((element) => {
      const { min, max, type, binding } =
        originals.get(element.path) ?? published.get(element.path) ?? element;
      return { ...element, min, max, type, binding };
    });
  return [root, ...elements];
}

function trimType({ code, profile, targetProfile, extension }, path) {
  // R4 types a resource's id as a string, though its text and its schema demand an id.
  if (/^\w+\.id$/.test(path) && isResource(path.slice(0, -3))) return { code: 'id' };
  const fhirType = extension?.find(({ url }) => url === FHIR_TYPE)?.valueUrl;
  return { code: fhirType ?? code, profile, targetProfile };
}

function isResource(type) {
  return type === 'Resource' || (type in model.type2Parent && isResource(model.type2Parent[type]));
}

function trimElement({ path, min, max, type, contentReference, binding, constraint = [] }) {
  // The validator holds ele-1 everywhere, and ext-1 is stated once, on Extension itself.
  const invariants = constraint
    .filter(({ key }) => key !== 'ele-1' && (key !== 'ext-1' || path === 'Extension'))
    .filter(({ expression }) => expression)
    .map(({ key, severity, human, expression }) => ({ key, severity, human, expression }));
  return {
    path,
    min,
    max,
    type: contentReference ? undefined : type?.map((one) => trimType(one, path)),
    contentReference,
    binding:
      binding?.strength === 'required' && binding.valueSet
        ? { strength: 'required', valueSet: binding.valueSet.split('|')[0] }
        : undefined,
    constraint: invariants.length > 0 ? invariants : undefined,
  };
}

/** By rename, so that a running process never reads half a file. */
function write(name, content) {
  const path = join(TARGET, `${name}.json`);
  writeFileSync(`${path}.${process.pid}`, JSON.stringify(content));
  renameSync(`${path}.${process.pid}`, path);
}

mkdirSync(join(TARGET, 'types'), { recursive: true });
const types = [...read('profiles-types'), ...read('profiles-resources')].filter(isR4Type);
const bound = new Set();
for (const definition of types) {
  const elements = elementsOf(definition).map(trimElement);
  for (const { binding } of elements) if (binding) bound.add(binding.valueSet);
  write(`types/${definition.id}`, elements);
}

const resources = types.filter(({ kind, abstract }) => kind === 'resource' && !abstract);
write('index', {
  resources: resources.map(({ id }) => id),
  others: types.filter((type) => !resources.includes(type)).map(({ id }) => id),
});

const valueSets = expandValueSets(['valuesets', 'v3-codesystems'].flatMap(read));
write('required-value-sets', Object.fromEntries(valueSets.filter(([url]) => bound.has(url))));
write('other-value-sets', Object.fromEntries(valueSets.filter(([url]) => !bound.has(url))));

import { InputError } from '../../../failures/command.js';
import { listOf, objectsOf } from '../../elements.js';
import { isObject, isResource, type Json, type Resource } from '../../json.js';
import { elementsOf } from '../../r4.js';
import { contextsOf } from '../checks/extensions.js';
import { PRIMITIVES } from '../checks/primitives.js';
import { R4_PROFILE_BASE, r4TypeAt } from '../checks/references.js';
import { type Catalog, type KnownExtension, type Profile, withoutVersion } from '../checks/walk.js';
import {
  type ElementNode,
  elementTree,
  emptyNode,
  mergeNodes,
  UnusableDefinition,
} from './element-tree.js';
import { compileRules } from './rules.js';
import type { ProfileTree, Source } from './source.js';
import { compileStandalone } from './standalone.js';
import { r4Children, r4Variants } from './variants.js';

export class DefinitionError extends InputError {
  constructor(
    readonly definition: Resource,
    cause: string,
  ) {
    super(`The definition ${nameOf(definition)} cannot be used: ${cause}.`);
  }
}

function nameOf({ name, id, url, resourceType }: Resource): string {
  return [name, id, url].find((one) => typeof one === 'string') ?? resourceType;
}

/** Compiles every StructureDefinition. Of two with one URL, the later takes it. */
export function compileCatalog(definitions: readonly Resource[]): Catalog & { all: Profile[] } {
  const structures = definitions.filter(isStructureDefinition);
  const byUrl = new Map(structures.flatMap((one) => urlsOf(one).map((url) => [url, one] as const)));
  const spellings = (url: string): string[] => {
    const definition = byUrl.get(url);
    return definition ? urlsOf(definition) : [url];
  };
  const treeAt = (url: string): ProfileTree | undefined => {
    const type = r4TypeAt(url);
    if (type) return { type, root: emptyNode(type, type), source };
    const definition = byUrl.get(url);
    if (!definition || !isR4(definition)) return undefined;
    return blaming(definition, () => profileTree(definition, byUrl, source));
  };
  const source: Source = {
    definitions,
    spellings,
    treeAt,
    variantsOf: r4Variants,
    childrenOf: r4Children,
  };
  const profiles = new Map<string, Profile>();
  const extensions = new Map<string, KnownExtension>();
  const all = structures.map((definition) => {
    const profile = blaming(definition, () => compileProfile(definition, byUrl, source));
    for (const url of urlsOf(definition)) {
      profiles.set(url, profile);
      if (profile.type === 'Extension' && !profile.isStandalone) extensions.set(url, profile);
    }
    return profile;
  });
  return { profiles, extensions, all };
}

function blaming<T>(definition: Resource, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    throw error instanceof UnusableDefinition
      ? new DefinitionError(definition, error.message)
      : error;
  }
}

function isR4({ fhirVersion = '4.0' }: Resource): boolean {
  return typeof fhirVersion === 'string' && fhirVersion.startsWith('4.0');
}

function typeOf({ type }: Resource): string {
  if (typeof type !== 'string') throw new UnusableDefinition('it has no type');
  return type;
}

function isStructureDefinition(definition: Resource): boolean {
  if (!['StructureDefinition', 'ValueSet', 'CodeSystem'].includes(definition.resourceType)) {
    throw new DefinitionError(
      definition,
      'it is not a StructureDefinition, a ValueSet or a CodeSystem',
    );
  }
  if (typeof definition.url !== 'string') throw new DefinitionError(definition, 'it has no url');
  return definition.resourceType === 'StructureDefinition';
}

/** The canonical URL, and its other spellings: the definition's identifiers that are URIs. */
function urlsOf({ url, identifier }: Resource): string[] {
  const others = listOf(identifier).map(
    (one) => isObject(one) && one.system === 'urn:ietf:rfc:3986' && one.value,
  );
  return [url, ...others].filter((one) => typeof one === 'string');
}

function compileProfile(
  definition: Resource,
  byUrl: ReadonlyMap<string, Resource>,
  source: Source,
): KnownExtension {
  const type = typeOf(definition);
  const profile = { definition, name: nameOf(definition), type, contexts: contextsOf(definition) };
  if (!isR4(definition)) {
    return {
      ...profile,
      isStandalone: true,
      isModifier: false,
      check: compileStandalone(definition, type, source),
    };
  }
  const tree = profileTree(definition, byUrl, source);
  // An extension is found by its URL, in any spelling, so the fixed one has nothing to add.
  if (type === 'Extension') tree.root.children.delete('url');
  return {
    ...profile,
    isStandalone: false,
    isModifier: tree.root.definition.isModifier === true,
    check: compileRules(tree.root, type, tree.source),
  };
}

function profileTree(
  definition: Resource,
  byUrl: ReadonlyMap<string, Resource>,
  source: Source,
): ProfileTree {
  const type = typeOf(definition);
  if (!elementsOf(type) && !PRIMITIVES.has(type))
    throw new UnusableDefinition(`${type} is not a type of FHIR R4`);
  const lineage = lineageOf(definition, type, byUrl);
  const root = lineage
    .flatMap((one) => treesOf(one, type))
    .reduce((under, over) => mergeNodes(under, over));
  const contained = lineage.flatMap((one) => listOf(one.contained)).filter(isResource);
  return { type, root, source: { ...source, definitions: [...source.definitions, ...contained] } };
}

/** The profiles that a differential rests on, then the definition itself. */
function lineageOf(
  definition: Resource,
  type: string,
  byUrl: ReadonlyMap<string, Resource>,
): Resource[] {
  const lineage = [definition];
  for (let last = definition; !last.snapshot && typeof last.baseDefinition === 'string';) {
    const url = withoutVersion(last.baseDefinition);
    if (url === R4_PROFILE_BASE + type) break;
    const base = byUrl.get(url);
    if (!base)
      throw new UnusableDefinition(`it has no snapshot, and its base ${url} is not loaded`);
    if (lineage.includes(base)) throw new UnusableDefinition('it is its own base');
    lineage.unshift((last = base));
  }
  return lineage;
}

function treesOf({ snapshot, differential }: Resource, type: string): ElementNode[] {
  const elementsIn = (part: Json | undefined): readonly Json[] =>
    listOf(isObject(part) ? part.element : undefined);
  const lists = [elementsIn(snapshot).map(withoutR4Invariants), elementsIn(differential)].filter(
    (list) => list.length > 0,
  );
  if (lists.length === 0)
    throw new UnusableDefinition('it has neither a snapshot nor a differential');
  return lists.map((list) => elementTree(type, list));
}

/** A snapshot repeats R4's invariants, which are checked in any case. */
function withoutR4Invariants(element: Json): Json {
  if (!isObject(element)) return element;
  const constraint = objectsOf(element.constraint).filter(({ key, source }) => {
    if (typeof source === 'string' && elementsOf(source.replace(R4_PROFILE_BASE, ''))) return false;
    return typeof key !== 'string' || !/^(ele-1|ext-1|ref-1|dom-\d)$/.test(key);
  });
  return { ...element, constraint };
}

import { objectsOf, textOf } from '../../fhir/elements.js';
import { isObject, type JsonObject, type Resource } from '../../fhir/json.js';
import { choiceName, elementsOf, type R4Element, shapeOf } from '../../fhir/r4.js';
import { counterpart, elementsIn, idOf } from './elements.js';

/**
 * What an element is derived from, the nearest first: its base profiles in the folder, then R4's own
 * definition. For other FHIR versions only the cardinality that the snapshot records is at hand.
 */
export function baseElements(
  element: JsonObject,
  profile: Resource,
  folder: readonly Resource[],
): JsonObject[] {
  const inherited = ancestorsOf(profile, folder)
    .flatMap((base) => [...elementsIn(base, 'differential'), ...elementsIn(base, 'snapshot')])
    .filter((each) => idOf(each) === idOf(element));
  const core = isR4(profile)
    ? r4Element(textOf(element.path) ?? '', typesByPath(profile))
    : counterpart(element, elementsIn(profile, 'snapshot'))?.base;
  if (!isObject(core)) return inherited;
  // A slice holds only some of the values, so the base's minimum is not its own.
  return [...inherited, element.sliceName === undefined ? core : { ...core, min: 0 }];
}

export function isR4({ fhirVersion }: Resource): boolean {
  return (textOf(fhirVersion) ?? '4.0').startsWith('4.0');
}

function ancestorsOf(profile: Resource, folder: readonly Resource[]): Resource[] {
  const others = folder.filter((each) => each !== profile);
  const url = textOf(profile.baseDefinition)?.split('|')[0];
  const base = others.find((each) => each.url === url);
  return base ? [base, ...ancestorsOf(base, others)] : [];
}

/** The types that a profile gives each path. Under a choice, they tell which children there are. */
function typesByPath(profile: Resource): (path: string) => string[] {
  const elements = [...elementsIn(profile, 'differential'), ...elementsIn(profile, 'snapshot')];
  return (path) =>
    elements
      .filter((each) => each.path === path)
      .flatMap((each) => objectsOf(each.type).flatMap(({ code }) => textOf(code) ?? []));
}

function r4Element(path: string, typesAt: (path: string) => string[]): JsonObject | undefined {
  const [root = '', ...names] = path.split('.');
  let found = elementsOf(root)?.[0];
  let parents = [root];
  let walked = root;
  for (const name of names) {
    const child = parents.map((parent) => childOf(parent, name)).find(Boolean);
    if (!child) return undefined;
    found = child.element;
    walked += `.${name}`;
    const narrowed = child.types.filter((type) => typesAt(walked).includes(type));
    parents = narrowed.length > 0 ? narrowed : child.types;
  }
  // The root's cardinality in R4 is not a limit on a profile's.
  return found && (names.length === 0 ? {} : { ...found });
}

/** The children of a primitive, which R4's trimmed definitions leave out. */
const PRIMITIVE_CHILDREN: R4Element[] = [
  { path: 'id', min: 0, max: '1' },
  { path: 'extension', min: 0, max: '*', type: [{ code: 'Extension' }] },
  { path: 'value', min: 0, max: '1' },
];

function childOf(
  parent: string,
  name: string,
): { element: R4Element; types: string[] } | undefined {
  const [root = ''] = parent.split('.');
  const elements = elementsOf(root) ?? PRIMITIVE_CHILDREN;
  const prefix =
    elements === PRIMITIVE_CHILDREN ? '' : `${parent.replace(root, elements[0]?.path ?? root)}.`;
  for (const element of elements) {
    if (!element.path.startsWith(prefix)) continue;
    const own = element.path.slice(prefix.length);
    const codes = (element.type ?? []).map(({ code }) => code);
    if (own === name) {
      return { element, types: [shapeOf(parent)?.get(name)?.type ?? codes].flat() };
    }
    const chosen = codes.find((code) => choiceName(own, code) === name);
    if (chosen) return { element, types: [chosen] };
  }
  return undefined;
}

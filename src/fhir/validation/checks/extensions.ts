import { objectsOf } from '../../elements.js';
import { type JsonObject } from '../../json.js';
import type { Field } from '../compile/structure.js';
import { type KnownExtension, quotable, type Walk } from './walk.js';

/** Checks one extension of `parent` by its definition. `holder` is the field that `parent` is in. */
export function checkExtension(
  extension: JsonObject,
  field: Field,
  parent: JsonObject,
  holder: Field | undefined,
  walk: Walk,
): void {
  const { url } = extension;
  if (typeof url !== 'string') return;
  const known = walk.catalog.extensions.get(url);
  const isModifier = field.key === 'modifierExtension';
  if (!known) {
    if (isModifier) {
      walk.warn(
        'extension',
        `The modifier extension ${quotable(url)} is unknown, and may change what this element means.`,
      );
    }
    return;
  }
  if (known.isModifier !== isModifier) {
    walk.error(
      'extension',
      `${known.name} belongs in ${known.isModifier ? 'modifierExtension' : 'extension'}.`,
    );
  }
  if (!isInContext(known, parent, holder, walk)) {
    walk.error(
      'extension',
      `${known.name} may extend only: ${[...(known.contexts ?? [])].join(', ')}.`,
    );
  }
  walk.extensionsMet.push(known);
  known.check(extension, walk);
}

const QUANTITIES = new Set(['Age', 'Count', 'Distance', 'Duration']);

function isInContext(
  { contexts }: KnownExtension,
  parent: JsonObject,
  holder: Field | undefined,
  walk: Walk,
): boolean {
  if (!contexts) return true;
  if (!holder) {
    return [parent.resourceType as string, 'DomainResource', 'Resource'].some((type) =>
      contexts.has(type),
    );
  }
  const { path, type, key } = holder;
  if (contexts.has(path) || contexts.has(type)) return true;
  const fullPath = walk.elementPath().replace(/\.\w+$/, '');
  const names = [
    fullPath,
    fullPath.slice(0, -key.length) + path.slice(path.lastIndexOf('.') + 1),
    type.includes('.') && 'BackboneElement',
    QUANTITIES.has(type) && 'Quantity',
    type === 'Extension' && parent.url,
  ];
  return names.some(
    (name) => typeof name === 'string' && [name, `${name}[x]`].some((one) => contexts.has(one)),
  );
}

/** Where a definition lets its extension appear. A FHIRPath context is not evaluated. */
export function contextsOf(definition: JsonObject): Set<string> | undefined {
  const contexts = objectsOf(definition.context);
  const isAnywhere = contexts.some(
    ({ type, expression }) => type === 'fhirpath' || expression === 'Element',
  );
  if (contexts.length === 0 || isAnywhere) return undefined;
  return new Set(
    contexts.map(({ expression }) => expression).filter((one) => typeof one === 'string'),
  );
}

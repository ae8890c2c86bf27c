import { objectsOf } from '../../elements.js';
import { isObject, isResource, type JsonObject } from '../../json.js';
import { elementsOf } from '../../r4.js';
import { type ElementNode, typeDetails, UnusableDefinition } from '../compile/element-tree.js';
import type { Source } from '../compile/source.js';
import { invariantCheck } from '../invariants/invariants.js';
import { bindingCheck, expand } from './bindings.js';
import { limitChecks } from './limits.js';
import {
  aggregationCheck,
  checkAnyProfile,
  loadedProfiles,
  R4_PROFILE_BASE,
  targetCheck,
} from './references.js';
import { valueChecks } from './values.js';
import { type Check, withoutVersion } from './walk.js';

/** What an element's own definition demands of each value of the given type. */
export function ownChecks(node: ElementNode, key: string, type: string, source: Source): Check[] {
  const { binding, constraint } = node.definition;
  const valueSet = isObject(binding) && binding.strength === 'required' && binding.valueSet;
  return [
    ...valueChecks(node, key),
    ...limitChecks(node.definition, key, type),
    typeof valueSet === 'string' &&
      bindingCheck(key, type, valueSet, expand(valueSet, source.definitions)),
    ...typeProfileChecks(node, type, source),
    type === 'Reference' && targetCheck(typeDetails(node, type, 'targetProfile')),
    type === 'Reference' && aggregationCheck(typeDetails(node, type, 'aggregation')),
    ...objectsOf(constraint).map((one) => constraintCheck(one, node, type)),
  ].filter((check) => typeof check === 'function');
}

function typeProfileChecks(node: ElementNode, type: string, source: Source): Check[] {
  const urls = typeDetails(node, type, 'profile').map(withoutVersion);
  const [first] = urls;
  if (first === undefined) return [];
  // A known extension is checked wherever it appears.
  if (
    type === 'Extension' &&
    source.definitions.some(({ url }) => source.spellings(first).some((one) => one === url))
  )
    return [];
  const [r4Root] = elementsOf(first.replace(R4_PROFILE_BASE, '')) ?? [];
  if (r4Root) {
    return type === 'Quantity'
      ? (r4Root.constraint ?? []).map((one) => invariantCheck(one, type))
      : [];
  }
  return [
    (value, walk) => {
      const profiles = loadedProfiles(urls, walk);
      if (!profiles) return;
      const valueType = (isObject(value) && value.resourceType) || type;
      const fitting = profiles.filter(
        (profile) => profile.type === valueType || profile.type === 'Quantity',
      );
      if (fitting.length === 0)
        walk.error(
          'invalid',
          `${node.name} must be of the type ${profiles.map((profile) => profile.type).join(' or ')}.`,
        );
      else if (isResource(value)) walk.enter(value, () => checkAnyProfile(value, fitting, walk));
      else checkAnyProfile(value, fitting, walk);
    },
  ];
}

function constraintCheck(
  { key, severity, human, expression }: JsonObject,
  { id }: ElementNode,
  type: string,
): Check {
  if (
    typeof key !== 'string' ||
    typeof human !== 'string' ||
    (severity !== 'error' && severity !== 'warning')
  ) {
    throw new UnusableDefinition(
      `a constraint of ${id} needs a key, a human text and the severity error or warning`,
    );
  }
  if (typeof expression !== 'string') {
    return (_, walk) =>
      walk.warn(
        'not-supported',
        `The rule ${key} has no FHIRPath expression, so it was not checked.`,
      );
  }
  try {
    return invariantCheck({ key, severity, human, expression }, type);
  } catch (error) {
    const cause = (error as Error).message.split('\n', 1)[0]?.slice(0, 120) ?? '';
    throw new UnusableDefinition(`the constraint ${key} of ${id} is not valid FHIRPath (${cause})`);
  }
}

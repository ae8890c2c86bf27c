import { listOf } from '../../elements.js';
import { isObject, isResource, type Json } from '../../json.js';
import { isError } from '../../outcome.js';
import { statedType, targetOf } from '../checks/resolution.js';
import type { Walk } from '../checks/walk.js';
import type { Variant } from './variants.js';

/** Whether a value belongs to a slice. Undefined where that rests on something that is not at hand. */
export type Match = (value: Json, type: string, walk: Walk) => boolean | undefined;

export const UNDECIDED: Match = () => undefined;

export const allOf = combination(false);
export const anyOf = combination(true);

/** One `decisive` verdict settles the answer. There is no match to make of none. */
function combination(decisive: boolean): (matches: (Match | undefined)[]) => Match | undefined {
  return (given) => {
    const matches = given.filter((match) => match !== undefined);
    if (matches.length < 2) return matches[0];
    return (value, type, walk) => {
      let answer: boolean | undefined = !decisive;
      for (const match of matches) {
        const verdict = match(value, type, walk);
        if (verdict === decisive) return decisive;
        if (verdict === undefined) answer = undefined;
      }
      return answer;
    };
  };
}

/** Whether any value of a child matches. The walk follows, as a profile's verdict is remembered with its place. */
export function inChild(variants: readonly Variant[], match: Match): Match {
  return (parent, _, walk) => {
    let answer: boolean | undefined = false;
    if (!isObject(parent)) return answer;
    for (const { key, type } of variants) {
      const written = parent[key];
      const isList = Array.isArray(written);
      for (const [index, item] of listOf(written).entries()) {
        walk.trail.push(key);
        if (isList) walk.trail.push(index);
        const verdict = matchHere(match, item, type, walk);
        if (isList) walk.trail.pop();
        walk.trail.pop();
        if (verdict) return true;
        if (verdict === undefined) answer = undefined;
      }
    }
    return answer;
  };
}

function matchHere(match: Match, value: Json, type: string, walk: Walk): boolean | undefined {
  return type === 'Resource' && isResource(value)
    ? walk.enter(value, () => match(value, type, walk))
    : match(value, type, walk);
}

/** Whether a Reference points to the type and, if more is asked, to a resource that matches. */
export function inTarget(wanted: string, match?: Match): Match {
  return (reference, _, walk) => {
    const target = targetOf(reference, walk);
    const type = target?.resource.resourceType ?? statedType(reference);
    if (wanted === 'Resource' && !match) return true;
    if (type !== wanted) return type === undefined ? undefined : false;
    if (!match) return true;
    return target && walk.visit(target, () => match(target.resource, 'Resource', walk));
  };
}

export function ofTypes(types: readonly string[]): Match {
  return (value, type) =>
    types.includes(type === 'Resource' && isResource(value) ? value.resourceType : type);
}

/** R4's own rules are left out: a value that breaks them is still of its slice. */
export function conformsTo(url: string): Match {
  return (value, type, walk) => {
    const profile = walk.catalog.profiles.get(url);
    if (!profile) return undefined;
    const isResourceOfType = isResource(value) && value.resourceType === profile.type;
    if (type === 'Resource' && !isResourceOfType) return false;
    return matchHere(() => !walk.breaches(value, profile).some(isError), value, type, walk);
  };
}

/**
 * HL7's value sets as `[url, { system: codes }]`. The codes are null where R4 does not list them,
 * as for MIME types, currencies and SNOMED CT.
 */
export function expandValueSets(resources) {
  const byUrl = (type) =>
    new Map(resources.filter((one) => one.resourceType === type).map((one) => [one.url, one]));
  const codeSystems = byUrl('CodeSystem');
  const valueSets = byUrl('ValueSet');

  function codesOf({ system, concept, filter = [] }) {
    if (concept) return concept.map(({ code }) => code);
    const codeSystem = codeSystems.get(system);
    if (codeSystem?.content !== 'complete') return null;
    const all = flatten(codeSystem.concept);
    if (filter.length === 0) return all.map(({ code }) => code);
    const [{ op, value }] = filter;
    if (filter.length > 1 || op !== 'is-a') return null;
    return withDescendants(value, all);
  }

  /** Undefined when the value set draws on one that R4 does not ship. */
  function expand(url) {
    const compose = valueSets.get(url.split('|')[0])?.compose;
    if (!compose) return undefined;
    const systems = {};
    for (const include of compose.include) {
      const parts = include.system
        ? [{ [include.system]: codesOf(include) }]
        : include.valueSet.map(expand);
      if (parts.includes(undefined)) return undefined;
      for (const [system, codes] of parts.flatMap(Object.entries)) {
        systems[system] =
          codes && systems[system] !== null ? [...(systems[system] ?? []), ...codes] : null;
      }
    }
    for (const exclude of compose.exclude ?? []) {
      const excluded = codesOf(exclude) ?? [];
      systems[exclude.system] &&= systems[exclude.system].filter(
        (code) => !excluded.includes(code),
      );
    }
    return systems;
  }

  return [...valueSets.keys()]
    .filter((url) => /^http:\/\/(terminology\.)?hl7\.org\//.test(url))
    .map((url) => [url, expand(url)])
    .filter(([, systems]) => systems);
}

function flatten(concepts = []) {
  return concepts.flatMap((concept) => [concept, ...flatten(concept.concept)]);
}

function withDescendants(code, all) {
  const { concept = [], property = [] } = all.find((one) => one.code === code) ?? {};
  const children = [
    ...concept.map((child) => child.code),
    ...property.filter((one) => one.code === 'child').map(({ valueCode }) => valueCode),
  ];
  return [...new Set([code, ...children.flatMap((child) => withDescendants(child, all))])];
}

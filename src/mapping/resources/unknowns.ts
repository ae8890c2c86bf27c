import { textOf } from '../../fhir/elements.js';
import type { JsonObject } from '../../fhir/json.js';
import { maskIdentityCodes } from '../../finland/identity-code.js';
import type { Unknown } from '../answer.js';
import type { CodeLists } from '../rules/code-lists.js';
import type { Layout } from '../rules/layout.js';

/** HL7's extensions that split a family name. The whole name stands beside them. */
export const NAME_PARTS = 'http://hl7.org/fhir/StructureDefinition/humanname-';

export const BATCH_EXTENSION =
  'http://hl7.org/fhir/StructureDefinition/medication-manufacturingBatch';

/** ATC's international name. Kanta calls it by a Finnish OID. */
export const WHO_ATC = 'http://www.whocc.no/atc';

const MAX_NAME_LENGTH = 200;

export type UnknownFinder = (type: string, element: JsonObject) => Unknown | undefined;

/**
 * Spots extensions and codes whose meaning is not known. Their names go to metrics, so a code is
 * named only in Kanta's administrative systems. Any other may be a medicine or a diagnosis.
 */
export function unknownFinder(
  layout: Layout,
  lists: CodeLists,
  isDefinedExtension: (url: string) => boolean,
): UnknownFinder {
  const extensions = new Set([
    ...Object.values(layout.extensions).flat(),
    ...layout.serviceEventExtension,
    BATCH_EXTENSION,
  ]);
  const { atc, guardians, ...others } = layout.codeSystems;
  const administrative = new Set([guardians, ...Object.values(others)]);
  const ofList = [`${others.messageType}|${layout.stopMessageType}`, layout.productTypeHeading];
  const openEnded = new Set([atc, WHO_ATC, ...layout.identifierSystems.vnr]);

  return (type, element) => {
    if (type === 'Extension') {
      const url = textOf(element.url);
      // A URL without a scheme names a part of the extension around it.
      if (!url || extensions.has(url) || !url.includes(':')) return undefined;
      if (url.startsWith(NAME_PARTS) || isDefinedExtension(url)) return undefined;
      return unknown('extension', url);
    }
    if (type !== 'Coding' && type !== 'Quantity') return undefined;
    const [system, code] = [textOf(element.system), textOf(element.code)];
    if (!system || !code || openEnded.has(system) || lists.get(system)?.has(code)) return undefined;
    if (system === guardians && layout.hiddenFromGuardians.has(code)) return undefined;
    if (system === others.courseOfTherapy && layout.permanentCourses.has(code)) return undefined;
    if (ofList.includes(`${system}|${code}`)) return undefined;
    if (type === 'Quantity') {
      return lists.has(system) ? unknown('code', `${system}|${code}`) : undefined;
    }
    return unknown('code', `${system}|${administrative.has(system) ? code : '*'}`);
  };
}

function unknown(kind: Unknown['kind'], name: string): Unknown {
  return { kind, name };
}

/** Each once, and fit for an operator's eyes. */
export function listUnknowns(unknowns: readonly Unknown[]): Unknown[] {
  const byName = new Map(unknowns.map((each) => [each.name, each]));
  return [...byName.values()].map(({ kind, name }) =>
    unknown(kind, maskIdentityCodes(name).slice(0, MAX_NAME_LENGTH)),
  );
}

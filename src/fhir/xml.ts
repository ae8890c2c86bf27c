import { createRequire } from 'node:module';
import type * as FastXml from 'fast-xml-parser';
import { exactNumber, type Json, type JsonObject, MAX_DEPTH, type Resource } from './json.js';
import { shapeOf } from './r4.js';

const FHIR_NAMESPACE = 'http://hl7.org/fhir';
const NUMBER_TYPES = new Set(['integer', 'unsignedInt', 'positiveInt', 'decimal']);

/** Its message continues "The file is …", and quotes nothing from the text. */
export class XmlError extends Error {}

/** The parser's ordered form: `{ [tag]: children, ':@': attributes }`. */
type ParsedNode = Record<string, unknown>;

interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  parsed: ParsedNode;
}

let loaded: typeof FastXml | undefined;

/** Loaded on first use: most processes never meet XML. */
function library(): typeof FastXml {
  return (loaded ??= createRequire(import.meta.url)('fast-xml-parser') as typeof FastXml);
}

/** The line on which the text stops being well-formed XML. */
export function xmlFaultLine(text: string): number | undefined {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Its successor is a further package.
  const verdict = library().XMLValidator.validate(text);
  return verdict === true ? undefined : verdict.err.line;
}

const LITERAL_TEXT = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)/gs;
const OTHER_THAN_PREDEFINED = /&(?!(?:amp|lt|gt|quot|apos);)(?:#(\d+|x[\dA-Fa-f]+);)?/g;

/** Whether an `&` starts something that XML without a DTD does not define, such as `&nbsp;`. */
export function hasUnknownEntity(text: string): boolean {
  for (const [, number] of text.replace(LITERAL_TEXT, ' ').matchAll(OTHER_THAN_PREDEFINED))
    if (number === undefined || !isXmlCharacter(Number(`0${number}`))) return true;
  return false;
}

/** https://www.w3.org/TR/xml/#charsets */
function isXmlCharacter(code: number): boolean {
  if (code < 0x20) return [0x9, 0xa, 0xd].includes(code);
  return (
    code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff && code !== 0xfffe && code !== 0xffff)
  );
}

const OPTIONS = { preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: '' };

/**
 * A FHIR resource in XML, as JSON. R4 says which elements are lists, numbers and booleans. One that
 * R4 does not know, as in STU3, is a list if it repeats, and its value is a string.
 */
export function parseFhirXml(text: string): Resource {
  if (/<!DOCTYPE/i.test(text)) throw new XmlError('XML with a DOCTYPE, which FHIR forbids');
  const line = xmlFaultLine(text);
  if (line !== undefined) throw new XmlError(`not well-formed XML (line ${line})`);
  const [root, ...others] = elementsIn(parse(text), 0);
  const isFhir = Object.entries(root?.attributes ?? {}).some(
    ([name, value]) => name.startsWith('xmlns') && value === FHIR_NAMESPACE,
  );
  if (!root || !isFhir || others.length > 0) {
    throw new XmlError(`XML, but not one resource in the namespace ${FHIR_NAMESPACE}`);
  }
  return toResource(root);
}

function parse(text: string): ParsedNode[] {
  const options = { ...OPTIONS, parseTagValue: false, trimValues: false, htmlEntities: true };
  try {
    return new (library().XMLParser)(options).parse(text) as ParsedNode[];
  } catch {
    throw new XmlError('XML that is nested too deeply or uses a reserved name');
  }
}

function elementsIn(nodes: ParsedNode[], depth: number): XmlElement[] {
  if (depth > MAX_DEPTH) throw new XmlError(`nested more than ${MAX_DEPTH} levels deep`);
  return nodes.flatMap((parsed) => {
    const tag = Object.keys(parsed).find((key) => key !== ':@') ?? '#';
    if (/^[#?]/.test(tag)) return [];
    return {
      name: tag.slice(tag.indexOf(':') + 1),
      attributes: (parsed[':@'] ?? {}) as XmlElement['attributes'],
      children: elementsIn(parsed[tag] as ParsedNode[], depth + 1),
      parsed,
    };
  });
}

function toResource(element: XmlElement): Resource {
  return { resourceType: element.name, ...toObject(element, element.name) };
}

function toObject({ attributes: { id, url }, children }: XmlElement, type: string): JsonObject {
  const entries: [string, Json | undefined][] = Object.entries({ id, url });
  for (const name of new Set(children.map((child) => child.name))) {
    const elements = children.filter((child) => child.name === name);
    const shape = shapeOf(type)?.get(name);
    const pairs = elements.map((element) => toValue(element, shape?.type ?? ''));
    const isList = shape?.isList === true || elements.length > 1;
    [name, `_${name}`].forEach((key, side) => {
      const values = pairs.map((pair) => pair[side] ?? null);
      if (values.some((value) => value !== null)) entries.push([key, isList ? values : values[0]]);
    });
  }
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** An element's value and, for a primitive, what JSON puts in its `_name` sibling. */
function toValue(element: XmlElement, type: string): [Json, Json?] {
  const [first] = element.children;
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Its successor is a further package.
  if (type === 'xhtml') return [new (library().XMLBuilder)(OPTIONS).build([element.parsed])];
  if (type === 'Resource' && first) return [toResource(first)];
  const { value, id } = element.attributes;
  if (value === undefined && !/^[a-z]/.test(type)) return [toObject(element, type)];
  const sibling = first || id ? toObject(element, 'Element') : null;
  return [value === undefined ? null : toPrimitive(value, type), sibling];
}

function toPrimitive(value: string, type: string): Json {
  if (type === 'boolean' && (value === 'true' || value === 'false')) return value === 'true';
  const isNumber = NUMBER_TYPES.has(type) && /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(value);
  return isNumber ? exactNumber(value) : value;
}

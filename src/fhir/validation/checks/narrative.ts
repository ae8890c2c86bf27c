import { at, textOf } from '../../elements.js';
import type { Json } from '../../json.js';
import { hasUnknownEntity, xmlFaultLine } from '../../xml.js';
import type { Walk } from './walk.js';

/** The elements that txt-1 allows: https://hl7.org/fhir/R4/narrative.html#xhtml */
const ALLOWED = new Set(
  `a abbr acronym address area b bdo big blockquote br caption cite code col colgroup dd dfn div dl
   dt em h1 h2 h3 h4 h5 h6 hr i img kbd li map ol p pre q samp small span strong sub sup table tbody
   td tfoot th thead tr tt ul var`.split(/\s+/),
);

const TAG = /<([^\s<>/!?]+)([^<]*)/g;
const SCRIPTING = /\son\w+\s*=|\s(?:href|src)\s*=\s*["']\s*(?:java|vb)script:/i;

/** What is wrong with a narrative's `div`, as the end of a sentence. */
export function narrativeFault(div: string): string | undefined {
  if (!/^\s*<div\s(?:[^<>]*\s)?xmlns=(["'])http:\/\/www\.w3\.org\/1999\/xhtml\1/.test(div)) {
    return 'must be a div in the XHTML namespace';
  }
  if (xmlFaultLine(div) !== undefined) return 'must be well-formed XML';
  if (hasUnknownEntity(div))
    return "must use only XML's own entities, and numbers of characters that XML allows";
  for (const [, name = '', rest = ''] of div.matchAll(TAG)) {
    // A quoted value may hold `>`, so the tag ends at the first one outside quotes.
    const end = rest.replace(/"[^"]*"|'[^']*'/g, (value) => ' '.repeat(value.length)).indexOf('>');
    if (!ALLOWED.has(name) || SCRIPTING.test(rest.slice(0, end))) {
      return 'must hold only basic formatting, with no scripts, forms or frames (txt-1)';
    }
  }
  const hasContent = div.includes('<img') || div.replace(/<[^<>]*>/g, '').trim() !== '';
  return hasContent ? undefined : 'must have some content (txt-2)';
}

/** An image or a link can refer to a contained resource, which satisfies dom-3. */
export function noteNarrativeLinks(narrative: Json, walk: Walk): void {
  const div = textOf(at(narrative, 'div')) ?? '';
  for (const [, link = ''] of div.matchAll(/\s(?:href|src)\s*=\s*["'](#[\w.-]+)["']/g))
    walk.scope.referenced.add(link);
}

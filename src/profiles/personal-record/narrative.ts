import type { Narrative } from 'fhir/r4.js';
import { finnishClock, timeSpan } from '../../finland/time.js';
import type { Language } from '../../mapping/language.js';

export type Words = Record<Language, string>;

/** A label and its text. A row without text is left out. */
export type Row = [label: Words, text: string | undefined];

const FINNISH_TIME: Words = { fi: 'Suomen aikaa', sv: 'finsk tid', en: 'Finnish time' };

export function narrative(language: Language, rows: readonly Row[]): Narrative {
  const paragraphs = rows.map(([label, text]) =>
    text === undefined ? '' : `<p><b>${label[language]}:</b> ${escaped(text)}</p>`,
  );
  const attributes = `xmlns="http://www.w3.org/1999/xhtml" lang="${language}" xml:lang="${language}"`;
  return { status: 'generated', div: `<div ${attributes}>${paragraphs.join('')}</div>` };
}

/** A date as it is, or a time as a Finnish clock showed it. */
export function timeInWords(time: string, language: Language): string {
  const span = time.includes('T') && timeSpan(time);
  if (!span) return time;
  return `${finnishClock(span.start).replace(/:00$/, '')} (${FINNISH_TIME[language]})`;
}

export function periodInWords(
  { start, end }: { start?: string; end?: string },
  language: Language,
): string {
  return [start, end].map((time) => (time ? timeInWords(time, language) : '…')).join(' – ');
}

function escaped(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;')
    .replace(/\r\n?|\n/g, '<br/>');
}

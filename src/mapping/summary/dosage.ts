import { at, codingsOf, distinct, extensionsOf, objectsOf } from '../../fhir/elements.js';
import { isObject, type JsonObject } from '../../fhir/json.js';
import type { Element } from './element-reader.js';
import type { Reader } from './reader.js';
import type { Dosage, Dose, Period } from './summary-types.js';

export function dosageOf(read: Reader): Dosage {
  const { extensions } = read.layout;
  const doses = read.items(read.request, 'dosageInstruction');
  const [text = null, ...otherTexts] = distinct(
    doses.flatMap((dose) => read.text(dose, 'text') ?? []),
  );
  // A pause that can't be read is still a pause, of unknown dates.
  const pauses = doses
    .flatMap((dose) => extensionsOf(dose, extensions.pause))
    .map(
      (pause) =>
        read.extensionValue(pause, extensions.pause, (holder, name) =>
          periodOf(at(holder, name), read),
        ) ?? { start: null, end: null },
    );
  return {
    text,
    otherTexts,
    asNeeded: read.extension(read.request, extensions.asNeeded, read.flag),
    textOnly: read.extension(doses, extensions.textOnly, read.flag),
    sic: sicOf(doses, read),
    childWeight: read.extension(doses, extensions.childWeight, read.amount),
    pauses: [...distinct(pauses)],
    doses: doses.map((dose) => doseOf(dose, read)),
  };
}

/** One dose's confirmation marks the whole dosage. */
function sicOf(doses: readonly JsonObject[], read: Reader): boolean | null {
  const flagOf = (dose: JsonObject): boolean | null =>
    read.extension(dose, read.layout.extensions.sic, read.flag);
  const dosesSaying = (flag: boolean): JsonObject[] =>
    doses.filter((dose) => read.log.peek(() => flagOf(dose)) === flag);
  return read.agreed(dosesSaying(true), flagOf) ?? read.agreed(dosesSaying(false), flagOf);
}

function doseOf(dose: JsonObject, read: Reader): Dose {
  const { extensions, codeSystems } = read.layout;
  read.log.enter(dose);
  const repeat = read.element(read.element(dose, 'timing'), 'repeat');
  const period = read.element(repeat, 'boundsPeriod');
  // A dose in the summary has one amount.
  const given = objectsOf(dose.doseAndRate);
  const amounts = distinct(given).length === 1 ? given : [];
  for (const each of amounts) read.log.enter(each);
  const site = codingsOf(dose.site).map((coding) => read.coding(coding));
  return {
    sequence: read.integer(dose, 'sequence'),
    // In FHIR, a reason for taking a dose as needed implies that it is.
    asNeeded: isObject(dose.asNeededCodeableConcept) || read.flag(dose, 'asNeededBoolean'),
    amount: read.agreed(amounts, (each) => read.amount(each, 'doseQuantity')),
    amountRange: read.agreed(amounts, (each) => read.range(each, 'doseRange')),
    frequency: read.number(repeat, 'frequency'),
    frequencyMax: read.number(repeat, 'frequencyMax'),
    period: read.number(repeat, 'period'),
    periodMax: read.number(repeat, 'periodMax'),
    periodUnit: read.text(repeat, 'periodUnit'),
    daysOfWeek: read.texts(repeat, 'dayOfWeek'),
    timesOfDay: read.texts(repeat, 'timeOfDay'),
    when: read.texts(repeat, 'when'),
    start:
      read.text(period, 'start') ??
      read.extension(repeat?.boundsDuration, extensions.durationStart, read.text) ??
      read.extension(repeat?.boundsRange, extensions.rangeStart, read.text),
    end: read.text(period, 'end'),
    duration: read.amount(repeat, 'boundsDuration'),
    durationRange: read.range(repeat, 'boundsRange'),
    route: read.concept(dose, 'route', codeSystems.route),
    site: site.length > 0 ? site : [read.concept(dose, 'site') ?? []].flat(),
    instructions: read
      .items(dose, 'additionalInstruction')
      .flatMap((each) => read.text(each, 'text') ?? read.label(each) ?? []),
  };
}

function periodOf(period: Element, read: Reader): Period | null {
  const ends = { start: read.text(period, 'start'), end: read.text(period, 'end') };
  const isUnreadable = (name: keyof Period): boolean =>
    at(period, name) !== undefined && ends[name] === null;
  return !isObject(period) || isUnreadable('start') || isUnreadable('end') ? null : ends;
}

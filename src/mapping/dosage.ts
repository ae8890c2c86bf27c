import {
  at,
  booleanOf,
  codingsOf,
  distinct,
  extensionsOf,
  numberOf,
  objectsOf,
  sole,
  textOf,
  textsOf,
} from '../fhir/elements.js';
import { isObject, type Json, type JsonObject } from '../fhir/json.js';
import type { Reader } from './reader.js';
import type { Dosage, Dose, Period } from './summary-types.js';

export function dosageOf(read: Reader): Dosage {
  const { extensions } = read.layout;
  const doses = objectsOf(read.request.dosageInstruction);
  const [text = null, ...otherTexts] = distinct(doses.flatMap((dose) => textOf(dose.text) ?? []));
  const sics = doses.map((dose) => read.flag(dose, extensions.sic));
  // A pause that can't be read is still a pause, of unknown dates.
  const pauses = doses
    .flatMap((dose) => extensionsOf(dose, extensions.pause))
    .map((pause) => read.agreed([pause], periodOf) ?? { start: null, end: null });
  return {
    text,
    otherTexts,
    asNeeded: read.flag(read.request, extensions.asNeeded),
    textOnly: read.flag(doses, extensions.textOnly),
    sic: sics.includes(true) || (sics.includes(false) ? false : null),
    childWeight: read.value(doses, extensions.childWeight, read.amount),
    pauses: [...distinct(pauses)],
    doses: doses.map((dose) => doseOf(dose, read)),
  };
}

function doseOf(dose: JsonObject, read: Reader): Dose {
  const { extensions, codeSystems } = read.layout;
  const found = at(dose.timing, 'repeat');
  const repeat = isObject(found) ? found : {};
  const amounts = sole(objectsOf(dose.doseAndRate));
  const site = codingsOf(dose.site).map((coding) => read.coding(coding));
  return {
    // In FHIR, a reason for taking a dose as needed implies that it is.
    asNeeded: isObject(dose.asNeededCodeableConcept) || booleanOf(dose.asNeededBoolean),
    amount: read.amount(amounts?.doseQuantity),
    amountRange: read.range(amounts?.doseRange),
    frequency: numberOf(repeat.frequency),
    frequencyMax: numberOf(repeat.frequencyMax),
    period: numberOf(repeat.period),
    periodMax: numberOf(repeat.periodMax),
    periodUnit: textOf(repeat.periodUnit),
    daysOfWeek: textsOf(repeat.dayOfWeek),
    timesOfDay: textsOf(repeat.timeOfDay),
    when: textsOf(repeat.when),
    start:
      textOf(at(repeat.boundsPeriod, 'start')) ??
      read.text(repeat.boundsDuration, extensions.durationStart) ??
      read.text(repeat.boundsRange, extensions.rangeStart),
    end: textOf(at(repeat.boundsPeriod, 'end')),
    duration: read.amount(repeat.boundsDuration),
    durationRange: read.range(repeat.boundsRange),
    route: read.concept(dose.route, codeSystems.route),
    site: site.length > 0 ? site : [read.concept(dose.site) ?? []].flat(),
    instructions: objectsOf(dose.additionalInstruction).flatMap((each) => {
      const coded = read.concept(each);
      return textOf(each.text) ?? coded?.display ?? coded?.code ?? [];
    }),
  };
}

function periodOf(period: Json | undefined): Period | null {
  const ends = [at(period, 'start'), at(period, 'end')];
  if (!isObject(period) || ends.some((end) => end !== undefined && !textOf(end))) return null;
  return { start: textOf(period.start), end: textOf(period.end) };
}

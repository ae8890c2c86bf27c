import type { Resource } from '../../fhir/json.js';
import type { ListDocument } from '../answer.js';
import { latestFirst } from '../medicines/dates.js';
import { type Circumstances, newestFirst, stateJudge } from '../medicines/medicines.js';
import type { Layout } from '../rules/layout.js';
import type { Reader } from '../summary/reader.js';
import { addTo } from './continua.js';
import {
  type IdOf,
  summarizeDispensation,
  summarizeList,
  summarizeProvenance,
  summarizeStop,
} from './other-documents.js';
import { summarizeListed } from './prescription.js';
import { currentStops, discontinuationOf, doubtOf, momentOf, withStop } from './stops.js';
import type { ListRow } from './summary-types.js';

export interface ListCircumstances extends Circumstances {
  /** Kanta gave these as discontinued, so none can be in use. */
  areDiscontinued?: boolean;
}

export type RowDocument = Omit<ListDocument, 'digest' | 'issues'>;

/** One row for each medicine, the most recently prescribed first. */
export function listRows(
  documents: readonly RowDocument[],
  circumstances: ListCircumstances,
  layout: Layout,
  readerOf: (resource: Resource) => Reader,
): ListRow[] {
  const ids = new Map(documents.map(({ fullUrl, id }) => [fullUrl, id]));
  const idOf: IdOf = (fullUrl) => ids.get(fullUrl ?? '');
  const continua = new Map<string, RowDocument[]>();
  for (const document of documents) addTo(continua, document.continuum, document);

  const medicines = [...continua.values()].map((own) => {
    const all = <Summary>(
      kind: RowDocument['kind'],
      summarize: (document: RowDocument, read: Reader) => Summary,
    ): Summary[] =>
      own
        .filter((each) => each.kind === kind)
        .map((each) => summarize(each, readerOf(each.resource)));
    return {
      identityCode: own[0]?.patient ?? null,
      lists: all('list', (_, read) => summarizeList(read, idOf)),
      prescriptions: newestFirst(all('prescription', summarizeListed)),
      stops: latestFirst(all('stop', summarizeStop), ({ date }) => date),
      dispensations: latestFirst(
        all('dispensation', (each, read) => summarizeDispensation(each, read, idOf)),
        ({ handedOverAt }) => handedOverAt,
      ),
      provenances: all('provenance', (each, read) => summarizeProvenance(each, read, idOf)),
    };
  });

  const judge = stateJudge(
    medicines.flatMap(({ prescriptions }) => prescriptions),
    circumstances,
  );
  const rows = medicines.map(
    ({ identityCode, lists, prescriptions, stops, dispensations, provenances }): ListRow => {
      const unmapped = lists.flatMap((list) => list.unmapped);
      const deciding = currentStops(stops);
      const doubts = deciding.flatMap((stop) => doubtOf(stop, layout, circumstances.now) ?? []);
      const doubt = unmapped.some(({ isModifier }) => isModifier) ? 'unknown-modifier' : doubts[0];
      const listed = {
        stops: deciding.map((stop) => ({ ...stop, date: momentOf(stop, circumstances.now) })),
        doubt,
      };
      const judged = judge(prescriptions, listed);
      const isContradicted =
        circumstances.areDiscontinued && ['in-use', 'paused'].includes(judged.state);
      const { leading, state, reason, facts } = isContradicted
        ? judge(prescriptions, { ...listed, doubt: 'conflicting-facts' })
        : judged;
      const discontinuation = discontinuationOf(stops, layout) ?? facts.discontinuation;
      const named = prescriptions.find((each) => each === leading) ?? stops[0] ?? dispensations[0];
      return {
        patient: { identityCode },
        medicineId: lists[0]?.medicineId ?? named?.medicineId ?? null,
        medicine: named?.medicine ?? null,
        state,
        reason,
        facts: {
          ...facts,
          basedOn: [...facts.basedOn, ...deciding.map(({ id }) => id)],
          discontinuation,
        },
        prescriptions: prescriptions.map((each) => withStop(each, discontinuation)),
        dispensations,
        discontinuation,
        stops,
        provenances,
        unmapped,
      };
    },
  );
  return latestFirst(rows, ({ prescriptions }) => prescriptions[0]?.authoredOn ?? null);
}

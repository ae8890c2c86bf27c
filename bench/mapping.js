import { indexStructureDefinitionBundle, validateResource } from '@medplum/core';
import { readJson } from '@medplum/definitions';
import { loadValidator } from '../dist/index.js';
import { answerOf, processAnswer } from './pipeline.js';
import { sideBySide, timeOf } from './statistics.js';

export async function measure(report) {
  const text = answerOf(30);
  const mapping = await compare(
    () => processAnswer(text),
    () => JSON.stringify(JSON.parse(text)),
  );
  report(
    'Parse, map, validate and serialise, against JSON alone',
    mapping.ratio('ours', 'theirs'),
    { atMost: 4 },
    mapping.detail,
  );

  const resources = processAnswer(text).map(({ json }) => JSON.parse(json));
  const validator = loadValidator(['profiles']);
  // Medplum needs a snapshot for a profile, so it checks base R4 alone, which is less work.
  for (const file of ['types', 'resources'])
    indexStructureDefinitionBundle(readJson(`fhir/r4/profiles-${file}.json`));
  const validation = await compare(
    () =>
      resources.forEach((resource) => validator.validate(resource, 'MetaDataMedicationRequest')),
    () => resources.forEach((resource) => validateResource(resource)),
  );
  report(
    'Profile validation, against @medplum/core',
    validation.ratio('theirs', 'ours'),
    { atLeast: 20 },
    validation.detail,
  );
}

async function compare(ours, theirs) {
  const times = { ours: () => timeOf(ours), theirs: () => timeOf(theirs) };
  await sideBySide(4, times);
  const { ratio, typical } = await sideBySide(11, times);
  return { ratio, detail: `${typical('ours').toFixed(2)} and ${typical('theirs').toFixed(2)} ms` };
}

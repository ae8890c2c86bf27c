import { createMapper, parseJson } from '../dist/index.js';
import { keep } from '../dist/prescriptions/map-pages.js';
import { generatedAnswer, generatedIdentityCode } from '../dist/sandbox/register/generate.js';

const mapper = createMapper();
const patient = generatedIdentityCode(0);

/** Through a Buffer, as from the network: a string built in pieces would be slower to read. */
export const answerOf = (count) => Buffer.from(generatedAnswer(patient, count, 1)).toString();

/** What the service does with an answer from Kanta: parse, map, validate and serialise. */
export const processAnswer = (text) => processPage(parseJson(text));

export function processPage(page) {
  const { prescriptions, isComplete } = mapper.mapAnswer([page], { patients: [patient] });
  if (!isComplete) throw new Error('The answer was not mapped whole.');
  return prescriptions.map((prescription) => keep(prescription, mapper));
}

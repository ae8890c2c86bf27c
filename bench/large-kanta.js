// node large-kanta.js COUNT...: a Kanta whose Nth generated patient has the Nth count of prescriptions.
// Its answers are made beforehand, so that the time is the adapter's own.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { generatedAnswer, generatedIdentityCode } from '../dist/sandbox/register/generate.js';

const answers = process.argv.slice(2).map((count, index) => {
  const patient = generatedIdentityCode(index);
  return [patient, Buffer.from(generatedAnswer(patient, Number(count), 1))];
});
const server = createServer(async (request, response) => {
  const query = await text(request);
  response.end(answers.find(([patient]) => query.includes(patient))[1]);
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));

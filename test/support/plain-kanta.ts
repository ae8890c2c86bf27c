import { startHttpServer } from './servers.js';

export const NO_PRESCRIPTIONS = '{"resourceType":"Bundle","type":"searchset","total":0}';

/**
 * A Kanta without TLS that has no prescriptions. A test may replace `answer`, which gets the
 * response and the call. `settings` point an adapter to it.
 */
export async function startPlainKanta() {
  const kanta = { calls: [], answer: (response) => response.end(NO_PRESCRIPTIONS) };
  const healthy = kanta.answer;
  const baseUrl = await startHttpServer((request, response) => {
    const call = { at: Date.now(), patients: request.body.match(/\d{6}.9\d\d\w/g) ?? [] };
    kanta.calls.push(call);
    kanta.answer(response, call);
  });
  return Object.assign(kanta, {
    settings: { baseUrl, tls: undefined },
    fail: (status, headers) => {
      kanta.answer = (response) => response.writeHead(status, headers).end();
    },
    recover: () => void (kanta.answer = healthy),
  });
}

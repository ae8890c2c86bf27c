import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PATIENTS, prepare, USER } from '../support/adapter.js';
import { temporaryFolder } from '../support/folders.js';
import { serveInProcess } from '../support/processes.js';
import { expectNoSecrets } from '../support/secrets.js';
import { freePort, startHttpServer } from '../support/servers.js';

const traceOf = (digit) => digit.repeat(32);
const PARENT = '00f067aa0ba902b7';
const inTrace = (digit, flags = '01') => ({
  traceparent: `00-${traceOf(digit)}-${PARENT}-${flags}`,
});
const attributesOf = ({ attributes }) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

async function startTraced(env = {}) {
  const posts = [];
  const collector = await startHttpServer((request, response) => {
    posts.push(request);
    response.end();
  });
  const prepared = await prepare();
  const service = await serveInProcess(prepared.config, {
    env: { OTEL_EXPORTER_OTLP_ENDPOINT: collector, ...env },
  });
  return Object.assign(service, prepared, { posts });
}

test("spans join the caller's trace, and hold no patient data", async () => {
  const service = await startTraced({
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_EXPORTER_OTLP_HEADERS: 'x-tenant=ward',
    OTEL_RESOURCE_ATTRIBUTES: 'deployment.environment.name=test',
  });
  const { everyday, failing, unknowns } = PATIENTS;
  const carried = {
    tracestate: `ehr=${everyday}`,
    baggage: `patient=${everyday}`,
    'X-Request-Id': everyday,
    'User-Agent': everyday,
  };
  // At once, since they share connections and commits.
  const [{ body }] = await Promise.all([
    service.summary(everyday, { ...inTrace('1'), ...carried }),
    service.search(`patient.identifier=${unknowns}`, inTrace('2')),
    service.summary(failing, inTrace('3')),
  ]);
  await service.summary(everyday, inTrace('4'));
  await service.summary(everyday, inTrace('5', '00'));
  await service.get('/health/ready', inTrace('6'));
  await service.get(`/fhir/MedicationRequest/${body.prescriptions[0].id}`);
  await service.get(`/${everyday}`, { traceparent: everyday });
  await service.putList(everyday, { patients: [everyday] });
  await service.putList('ward', { patients: [everyday] });
  await service.runList('ward');
  const metrics = await service.get('/metrics');
  expect(await service.stop('SIGINT')).toBe(0);

  const batches = service.posts.flatMap((post) => JSON.parse(post.body).resourceSpans);
  const spans = batches.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans));
  const nameOf = (id) => spans.find(({ spanId }) => spanId === id)?.name ?? id;
  const tree = (trace) =>
    spans
      .filter(({ traceId }) => traceId === trace)
      .map((span) =>
        [nameOf(span.parentSpanId), span.name, attributesOf(span)['error.type']]
          .filter(Boolean)
          .join(' > '),
      );
  const [summary, search] = ['POST /v1/prescriptions/search', 'GET /fhir/MedicationRequest'];
  const uncached = (root) => [
    `${root} > kanta`,
    `${root} > mapping`,
    `${root} > audit commit`,
    `${PARENT} > ${root}`,
  ];
  expect(['1', '2', '3', '4', '5', '6'].map((digit) => tree(traceOf(digit)))).toEqual([
    uncached(summary),
    uncached(search),
    [
      `${summary} > kanta > kanta-failed`,
      `${summary} > audit commit`,
      `${PARENT} > ${summary} > 502`,
    ],
    [`${summary} > audit commit`, `${PARENT} > ${summary}`],
    [],
    [],
  ]);
  expect(tree(spans.find(({ name }) => name === 'sync batch').traceId)).toEqual([
    ...uncached('sync batch').slice(0, 3),
    'sync batch',
  ]);
  expect(attributesOf(batches[0].resource)).toMatchObject({
    'service.name': 'kanta-adapter',
    'deployment.environment.name': 'test',
  });
  expect(service.posts[0]).toMatchObject({ url: '/v1/traces', headers: { 'x-tenant': 'ward' } });

  // A new attribute must be judged here before it can leave.
  expect([...new Set(spans.flatMap((span) => Object.keys(attributesOf(span))))].sort()).toEqual([
    ...['audit.outcome', 'audit.records', 'audit.source', 'error.type', 'http.request.method'],
    ...['http.response.status_code', 'http.route', 'kanta.operation', 'request.id', 'run.id'],
  ]);
  const sent = service.posts.map((post) => post.body).join();
  const more = [
    failing,
    unknowns,
    `"${USER['X-Kanta-User-Id']}"`,
    body.prescriptions[0].id,
    'TESTI',
  ];
  expect(more.filter((text) => sent.includes(text))).toEqual([]);
  expect(spans.flatMap(({ events, status }) => [...events, ...(status.message ?? '')])).toEqual([]);
  await expectNoSecrets({ ...service, get: async () => metrics }, [sent]);
  expect(JSON.stringify(service.sandbox.calls)).not.toContain(traceOf('1'));
});

test('the protocol is protobuf unless another is asked for', async () => {
  const service = await startTraced({ OTEL_SERVICE_NAME: 'ward-adapter' });
  await service.summary(PATIENTS.everyday);
  await service.stop('SIGINT');
  expect(service.posts).toMatchObject([
    {
      headers: { 'content-type': 'application/x-protobuf' },
      body: expect.stringMatching(/ward-adapter.*audit commit/s),
    },
  ]);
});

test('a collector that is down costs a warning, and no answer', async () => {
  const service = await startTraced({
    OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://127.0.0.1:${await freePort()}/v1/traces`,
    OTEL_EXPORTER_OTLP_TIMEOUT: '200',
    OTEL_BSP_SCHEDULE_DELAY: '10',
  });
  await service.summary(PATIENTS.everyday);
  await service.printed('stderr', /Spans were not exported/);
  expect((await service.summary(PATIENTS.minor)).status).toBe(200);
  expect(await service.stop('SIGINT')).toBe(0);
});

const LIST_MODULES = `import { createRequire } from 'node:module';
const { cache } = createRequire(import.meta.url);
process.on('exit', () => console.log(Object.keys(cache).join()));`;

test.each(
  [
    [{ OTEL_EXPORTER_OTLP_ENDPOINT: '' }, false],
    [{ OTEL_SDK_DISABLED: 'true' }, false],
    [{ OTEL_TRACES_EXPORTER: 'none' }, false],
    [{ OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' }, false, 'an exporter that is not supported'],
    [{ OTEL_TRACES_EXPORTER: 'otlp' }, true, 'Spans are exported'],
  ].map(([env, isLoaded, told = 'Listening']) => [env, isLoaded, told]),
)('with %j, whether the SDK loads is %s', async (env, isLoaded, told) => {
  const hook = join(temporaryFolder({ 'list.mjs': LIST_MODULES }), 'list.mjs');
  const service = await startTraced({ ...env, NODE_OPTIONS: `--import=${pathToFileURL(hook)}` });
  await service.summary(PATIENTS.everyday);
  await service.stop('SIGINT');
  expect([/@opentelemetry\/(?!api\/)/.test(service.stdout), service.posts.length > 0]).toEqual([
    isLoaded,
    isLoaded,
  ]);
  expect(service.stderr).toContain(told);
});

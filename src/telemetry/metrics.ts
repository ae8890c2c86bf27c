import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { FAILURES } from '../failures/failure.js';
import { REPAIRS } from '../fhir/repair.js';
import { holdsIdentityCode } from '../finland/identity-code.js';
import { Activity } from './activity.js';

const PREFIX = 'kanta_adapter_';
const SECONDS = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const FAILURE_KINDS = Object.keys(FAILURES);
const isOfKanta = (kind: string): boolean => /^(kanta-|circuit-open|busy)/.test(kind);
const MAX_UNKNOWN_NAMES = 200;
// A system and a short code, or an extension's URL. Free text in their place could name a person.
const CODE_OR_URL =
  /^(?:(?:urn:|https?:)[\w:/.#-]{1,160}|[A-Z][A-Za-z.]{1,60})(?:\|[\w.*-]{1,24})?$/;

/** Prometheus metrics. Labels come from small fixed sets, and never from patient data. */
export class Metrics {
  readonly registry = new Registry();
  readonly activity = new Activity();

  private readonly requests = this.histogram('request_seconds', 'Time to answer.', [
    'route',
    'status',
  ]);
  readonly kantaCalls = this.histogram('kanta_call_seconds', 'Calls to Kanta.', ['outcome']);
  readonly failures = this.counter('failures_total', 'Failed requests.', { kind: FAILURE_KINDS });
  private readonly answers = this.counter('answers_total', 'Answers by their source.', {
    source: ['kanta', 'cache', 'snapshot'],
  });
  readonly repairs = this.counter('repairs_total', 'Errors of shape repaired.', {
    kind: Object.keys(REPAIRS),
  });
  readonly warnings = this.counter('warnings_total', "Warnings on Kanta's answers.", {
    code: ['incomplete'],
  });
  readonly syncPatients = this.counter('sync_patients_total', 'Patients synchronised.', {
    outcome: ['done', 'failed'],
  });
  readonly unrecordedRefusals = this.counter(
    'unrecorded_refusals_total',
    'Refusals in a flood, left out of the audit log.',
    {},
  );
  readonly webhooks = this.counter('webhooks_total', 'Webhook attempts.', {
    outcome: ['delivered', 'failed', 'abandoned'],
  });
  readonly unknowns = this.counter('unknowns_total', 'Unknown codes and extensions.', {
    kind: ['code', 'extension'],
    name: ['other'],
  });

  private readonly unknownNames = new Set<string>();

  constructor() {
    for (const outcome of ['success', ...FAILURE_KINDS.filter(isOfKanta)])
      this.kantaCalls.zero({ outcome });
  }

  /** A gauge that is read when the metrics are. */
  watch(name: string, help: string, read: () => number | Promise<number>): void {
    new Gauge({
      name: PREFIX + name,
      help,
      registers: [this.registry],
      async collect(): Promise<void> {
        this.set(await read());
      },
    });
  }

  countRequest(route: string, status: number, milliseconds: number): void {
    this.requests.observe({ route, status }, milliseconds / 1000);
  }

  /** Only requests for data are plotted: probes and the status page itself would drown them. */
  plotRequest(status: number, milliseconds: number): void {
    const minute = this.activity.current;
    minute.requests += 1;
    minute.totalMilliseconds += milliseconds;
    if (status >= 500) minute.failures += 1;
  }

  countAnswer(source: string): void {
    this.answers.inc({ source });
    this.activity.current[source === 'kanta' ? 'cacheMisses' : 'cacheHits'] += 1;
  }

  countUnknown(kind: string, name: string): void {
    const hasRoom = this.unknownNames.size < MAX_UNKNOWN_NAMES;
    if (hasRoom && CODE_OR_URL.test(name) && !holdsIdentityCode(name)) this.unknownNames.add(name);
    this.unknowns.inc({ kind, name: this.unknownNames.has(name) ? name : 'other' });
  }

  /** These labels' values start at zero, since Prometheus sees no increase in a series that appears at 1. */
  private counter(name: string, help: string, labels: Record<string, string[]>): Counter {
    const [labelNames, registers] = [Object.keys(labels), [this.registry]];
    const counter = new Counter({ name: PREFIX + name, help, labelNames, registers });
    const series = Object.entries(labels).reduce(
      (partial, [label, values]) =>
        partial.flatMap((others) => values.map((value) => ({ ...others, [label]: value }))),
      [{}],
    );
    for (const each of series) counter.inc(each, 0);
    return counter;
  }

  private histogram(name: string, help: string, labelNames: string[]): Histogram {
    const registers = [this.registry];
    return new Histogram({ name: PREFIX + name, help, labelNames, buckets: SECONDS, registers });
  }
}

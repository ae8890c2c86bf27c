import type { SpanExporter } from '@opentelemetry/sdk-trace-node';
import { errorCode } from '../failures/failure.js';
import { VERSION } from '../files/version.js';
import type { Log } from './log.js';
import { traceWith } from './spans.js';

const NAME = 'kanta-adapter';

/** Each reads its address, headers and certificates from the standard variables by itself. */
const EXPORTERS: Partial<Record<string, () => Promise<SpanExporter>>> = {
  'otlp http/protobuf': async () =>
    new (await import('@opentelemetry/exporter-trace-otlp-proto')).OTLPTraceExporter(),
  'otlp http/json': async () =>
    new (await import('@opentelemetry/exporter-trace-otlp-http')).OTLPTraceExporter(),
  console: async () => new (await import('@opentelemetry/sdk-trace-node')).ConsoleSpanExporter(),
};

/**
 * Exports spans if the standard OTEL_ variables ask for it. Otherwise the SDK is not even loaded.
 * Gives the function that sends the last spans.
 */
export async function startTracing(log: Log): Promise<(() => Promise<void>) | undefined> {
  const exporters = askedExporters().flatMap((name) => {
    // The variables are often set for a whole cluster, so they must not stop the service.
    if (!EXPORTERS[name])
      log.warn('The OTEL_ variables ask for an exporter that is not supported', {
        asked: name,
        supported: Object.keys(EXPORTERS).join(', '),
      });
    return EXPORTERS[name] ?? [];
  });
  if (exporters.length === 0) return undefined;

  const { BatchSpanProcessor, NodeTracerProvider } = await import('@opentelemetry/sdk-trace-node');
  const { defaultResource, detectResources, envDetector, resourceFromAttributes } =
    await import('@opentelemetry/resources');
  const provider = new NodeTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ 'service.name': NAME, 'service.version': VERSION }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: await Promise.all(
      exporters.map(async (create) => new BatchSpanProcessor(warningOfFaults(await create(), log))),
    ),
  });
  provider.register();
  traceWith(provider.getTracer(NAME, VERSION));
  log.info('Spans are exported');
  // The exporter has warned of a failure.
  return () => provider.shutdown().catch(() => undefined);
}

/** The SDK keeps quiet of a failed export. */
function warningOfFaults(exporter: SpanExporter, log: Log): SpanExporter {
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        if (result.error) log.warn('Spans were not exported', { cause: errorCode(result.error) });
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}

/** https://opentelemetry.io/docs/specs/otel/configuration/sdk-environment-variables/ */
function askedExporters(): string[] {
  const read = (...names: string[]): string | undefined =>
    names.map((name) => process.env[`OTEL_${name}`]?.trim().toLowerCase()).find(Boolean);
  if (read('SDK_DISABLED') === 'true') return [];
  const hasEndpoint = read('EXPORTER_OTLP_TRACES_ENDPOINT', 'EXPORTER_OTLP_ENDPOINT');
  const protocol = read('EXPORTER_OTLP_TRACES_PROTOCOL', 'EXPORTER_OTLP_PROTOCOL');
  const names = (read('TRACES_EXPORTER') ?? (hasEndpoint ? 'otlp' : 'none')).split(/\s*,\s*/);
  if (names.includes('none')) return [];
  return names.map((name) => (name === 'otlp' ? `otlp ${protocol ?? 'http/protobuf'}` : name));
}

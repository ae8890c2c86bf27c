import 'reflect-metadata';
import { type DynamicModule, Global, Module } from '@nestjs/common';
import { checkContextClaims } from '../access/claimed-context.js';
import { loadCredentials } from '../kanta/credentials.js';
import { loadMappings, MAPPER, mapperOf } from '../mapping/mapper.js';
import { LIST_LAYOUTS, loadRequestLayouts, RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Site } from '../settings/site.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { Workers } from '../workers/workers.js';

/** What every module may use. None of it holds patient data. */
@Global()
@Module({})
export class CoreModule {
  /** All that a file can get wrong fails here, before the database is created or opened. */
  static forRoot(settings: Settings, log: Log): DynamicModule {
    const { dir } = settings.mappings;
    const { search: layout, list } = loadRequestLayouts(dir);
    checkContextClaims(settings.jwt, layout);
    const mappings = loadMappings(dir);
    const mapper = mapperOf(mappings);
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: RequestLayout, useValue: layout },
      { provide: LIST_LAYOUTS, useValue: list },
      { provide: MAPPER, useValue: mapper },
      { provide: Workers, useValue: new Workers(mappings, mapper, settings.limits.workSeconds) },
      { provide: Log, useValue: log },
      Metrics,
      Site,
    ];
    if (settings.kanta.tls) loadCredentials(settings.kanta.tls);
    return { module: CoreModule, providers, exports: providers };
  }
}

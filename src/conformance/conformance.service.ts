import { Injectable } from '@nestjs/common';
import { Failure } from '../failures/failure.js';
import type { Resource } from '../fhir/json.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Site } from '../settings/site.js';
import { capabilityStatement } from './capability-statement.js';
import { OPERATION, operationDefinition } from './operation-definition.js';
import { type SmartConfiguration, smartConfiguration } from './smart-configuration.js';

/** What the service tells FHIR clients of itself. */
@Injectable()
export class ConformanceService {
  private readonly startedAt = new Date();

  constructor(
    private readonly settings: Settings,
    private readonly site: Site,
    private readonly layout: RequestLayout,
  ) {}

  capabilities(): Resource {
    return capabilityStatement(this.site.baseUrl, this.startedAt, this.settings.jwt);
  }

  operation(name: string): Resource {
    if (name !== OPERATION) throw new Failure('not-found', 'There is no operation of that name.');
    return operationDefinition(this.site.baseUrl, this.layout);
  }

  smart(): SmartConfiguration {
    const { jwt } = this.settings;
    if (jwt?.tokenUrl) return smartConfiguration(jwt, jwt.tokenUrl);
    throw new Failure('not-found', 'SMART discovery is off, because jwt.tokenUrl is not set.');
  }
}

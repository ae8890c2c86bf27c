import { Inject, Injectable } from '@nestjs/common';
import { SELECTIONS } from '../dto/summary.dto.js';
import { Failure } from '../failures/failure.js';
import type { Resource } from '../fhir/json.js';
import { LIST_LAYOUTS, type ListLayouts, RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Site } from '../settings/site.js';
import { capabilityStatement } from './capability-statement.js';
import {
  LIST_OPERATIONS,
  operationDefinition,
  type ServedOperation,
} from './operation-definition.js';
import { type SmartConfiguration, smartConfiguration } from './smart-configuration.js';

/** What the service tells FHIR clients of itself. */
@Injectable()
export class ConformanceService {
  private readonly startedAt = new Date();

  constructor(
    private readonly settings: Settings,
    private readonly site: Site,
    private readonly layout: RequestLayout,
    @Inject(LIST_LAYOUTS) private readonly listLayouts: ListLayouts,
  ) {}

  capabilities(): Resource {
    return capabilityStatement(
      this.site.baseUrl,
      this.startedAt,
      this.operations,
      this.settings.jwt,
    );
  }

  operation(name: string): Resource {
    const operation = this.operations.find(({ code }) => code === name);
    if (!operation) throw new Failure('not-found', 'There is no operation of that name.');
    return operationDefinition(this.site.baseUrl, operation);
  }

  smart(): SmartConfiguration {
    const { jwt } = this.settings;
    if (jwt?.tokenUrl) return smartConfiguration(jwt, jwt.tokenUrl);
    throw new Failure('not-found', 'SMART discovery is off, because jwt.tokenUrl is not set.');
  }

  private get operations(): ServedOperation[] {
    const search = {
      code: 'get-prescriptions-metadata',
      description:
        "Kanta's prescription search. It needs a patient or a document id, and is not paged.",
      layout: this.layout,
      required: [],
    };
    if (!this.settings.kanta.medicationList.enabled) return [search];
    const ofList = SELECTIONS.map((selection) => {
      const layout = this.listLayouts[selection];
      const medicine = selection === 'history' ? layout.parameters.at(-1) : undefined;
      const description = `Kanta's medication list: ${selection}.`;
      return {
        code: LIST_OPERATIONS[selection],
        description,
        layout,
        required: [layout.parameterFor('patient'), medicine],
      };
    });
    return [search, ...ofList];
  }
}

import { Inject, Injectable } from '@nestjs/common';
import type { AccessContext } from '../../access/context.js';
import { Failure } from '../../failures/failure.js';
import { bareOid } from '../../fhir/elements.js';
import { stringifyJson } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import { KantaService } from '../../kanta/kanta.service.js';
import type { CallOptions } from '../../kanta/resilience/resilience.js';
import type { MappedAnswer, Prescription } from '../../mapping/answer.js';
import { type Mapper, NotABundleError } from '../../mapping/mapper.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import { Metrics } from '../../telemetry/metrics.js';
import { type Answer, type KeptPrescription, MAPPER } from '../answer.js';
import { patientsOf, type Query } from '../query.js';

export interface Fetched extends Answer {
  /** A prescription's patient can't be told, so the answer must not be used. */
  needsSingleQueries: boolean;
}

const NOT_ASKED_FOR: Issue = {
  severity: 'warning',
  code: 'incomplete',
  message: 'Kanta sent a prescription that was not asked for. It is withheld.',
};

/** Asks Kanta and maps what it says. */
@Injectable()
export class Fetcher {
  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly kanta: KantaService,
    @Inject(MAPPER) private readonly mapper: Mapper,
    private readonly metrics: Metrics,
  ) {}

  /** For a person who waits. If the patients must be asked for singly, one deadline covers it all. */
  async fetch(context: AccessContext, query: Query): Promise<Answer> {
    const options = this.callOptions(false);
    const whole = await this.call(context, query, options);
    if (!whole.needsSingleQueries) return whole;

    const { name } = this.layout.parameterFor('patient');
    const singles = await Promise.all(
      (query[name] ?? []).map((patient) =>
        this.call(context, { ...query, [name]: [patient] }, options),
      ),
    );
    return {
      prescriptions: singles.flatMap(({ prescriptions }) => prescriptions),
      issues: singles.flatMap(({ issues }) => issues),
      isComplete: singles.every(({ isComplete }) => isComplete),
      fetchedAt: whole.fetchedAt,
      kantaRequestIds: [whole, ...singles].flatMap(({ kantaRequestIds }) => kantaRequestIds),
    };
  }

  /** Exactly one call, because sync paces its calls itself. */
  fetchInBackground(context: AccessContext, query: Query): Promise<Fetched> {
    return this.call(context, query, this.callOptions(true));
  }

  private callOptions(isBackground: boolean): CallOptions {
    return { deadline: Date.now() + this.settings.kanta.timeoutMs, isBackground };
  }

  private async call(context: AccessContext, query: Query, options: CallOptions): Promise<Fetched> {
    const fetchedAt = Date.now();
    const { pages, requestIds: kantaRequestIds } = await this.kanta.search(context, query, options);
    const patients = patientsOf(query, this.layout);
    let mapped: MappedAnswer;
    try {
      mapped = this.mapper.mapAnswer(pages, { patients });
    } catch (error) {
      if (!(error instanceof NotABundleError)) throw error;
      throw new Failure('kanta-bad-answer', "Kanta's Bundle is not a search result.", {
        kantaRequestIds,
      });
    }
    this.count(mapped);

    // With no patient to check against, the document ids are the only guard against a stranger's data.
    const asked = patients.length > 0 ? mapped.prescriptions : this.askedDocuments(mapped, query);
    const isAllAsked = asked.length === mapped.prescriptions.length;
    return {
      prescriptions: asked.map((prescription) => keep(prescription, this.mapper)),
      issues: isAllAsked ? mapped.issues : [...mapped.issues, NOT_ASKED_FOR],
      isComplete: mapped.isComplete && isAllAsked,
      needsSingleQueries: mapped.needsSingleQueries,
      fetchedAt,
      kantaRequestIds,
    };
  }

  private askedDocuments({ prescriptions }: MappedAnswer, query: Query): Prescription[] {
    const ids = new Set(
      query[this.layout.parameterFor('document').name]?.map(({ value }) => bareOid(value)),
    );
    return prescriptions.filter(({ id, setId }) => ids.has(id) || ids.has(setId ?? id));
  }

  private count({ repairs, unknowns, issues, prescriptions }: MappedAnswer): void {
    for (const { kind } of repairs) this.metrics.repairs.inc({ kind });
    for (const { kind, name } of unknowns) this.metrics.countUnknown(kind, name);
    for (const { code } of [...issues, ...prescriptions.flatMap((each) => each.issues)]) {
      this.metrics.warnings.inc({ code });
    }
  }
}

export function keep(prescription: Prescription, mapper: Mapper): KeptPrescription {
  const { id, setId, patient, digest, issues, resource } = prescription;
  const json = Buffer.from(stringifyJson(resource));
  return { id, setId, patient, digest, issues, json, facts: mapper.factsOf(prescription) };
}

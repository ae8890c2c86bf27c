import { Injectable } from '@nestjs/common';
import { Failure } from '../../failures/failure.js';
import { AnswerRoom } from '../../kanta/answer-room.js';
import { type KantaPages, KantaService } from '../../kanta/kanta.service.js';
import type { CallOptions } from '../../kanta/resilience/resilience.js';
import { Settings } from '../../settings/settings.js';
import { Metrics } from '../../telemetry/metrics.js';
import { inSpan } from '../../telemetry/spans.js';
import type { Answer, KeptResource } from '../answer.js';
import type { MappedResources, OperationRequest } from '../operation.js';

export interface Fetched<Kept extends KeptResource> extends Answer<Kept> {
  /** A resource's patient can't be told, so the answer must not be used. */
  needsSingleQueries: boolean;
}

export interface RawAnswer extends Answer {
  /** Each page as Kanta sent it. */
  bodies: Buffer[];
  hasStranger: boolean;
}

/** The room holds this many answers of the largest size, and never fewer bytes than by default. */
const LARGEST_AT_ONCE = 3;

/** Asks Kanta and maps what it says. */
@Injectable()
export class Fetcher {
  private readonly room: AnswerRoom;

  constructor(
    private readonly settings: Settings,
    private readonly kanta: KantaService,
    private readonly metrics: Metrics,
  ) {
    this.room = new AnswerRoom(
      Math.max(settings.kanta.maxAnswerMegabytes, 64) * 2 ** 20 * LARGEST_AT_ONCE,
    );
  }

  /** For a person who waits. If the patients must be asked for singly, one deadline covers it all. */
  async fetch(request: OperationRequest): Promise<Answer> {
    const options = this.callOptions(false);
    const whole = await this.call(request, options);
    if (!whole.needsSingleQueries) return whole;

    const { operation, query } = request;
    const { name } = operation.layout.parameterFor('patient');
    const singles = await Promise.all(
      (query[name] ?? []).map((patient) =>
        this.call({ ...request, query: { ...query, [name]: [patient] } }, options),
      ),
    );
    return {
      resources: singles.flatMap(({ resources }) => resources),
      issues: singles.flatMap(({ issues }) => issues),
      isComplete: singles.every(({ isComplete }) => isComplete),
      fetchedAt: whole.fetchedAt,
      kantaRequestIds: [whole, ...singles].flatMap(({ kantaRequestIds }) => kantaRequestIds),
    };
  }

  /** Exactly one call, because sync paces its calls itself. */
  fetchInBackground<Kept extends KeptResource>(
    request: OperationRequest<Kept>,
  ): Promise<Fetched<Kept>> {
    return this.call(request, this.callOptions(true));
  }

  /** One call, with the bytes that it gave. */
  async fetchRaw(request: OperationRequest): Promise<RawAnswer> {
    const { fetched, ...raw } = await this.callAndMap(request, this.callOptions(false));
    return { ...fetched, ...raw };
  }

  private callOptions(isBackground: boolean): CallOptions {
    return { deadline: Date.now() + this.settings.kanta.timeoutMs, isBackground };
  }

  private async call<Kept extends KeptResource>(
    request: OperationRequest<Kept>,
    options: CallOptions,
  ): Promise<Fetched<Kept>> {
    return (await this.callAndMap(request, options)).fetched;
  }

  private callAndMap<Kept extends KeptResource>(
    request: OperationRequest<Kept>,
    options: CallOptions,
  ): Promise<{ fetched: Fetched<Kept>; bodies: Buffer[]; hasStranger: boolean }> {
    const { operation, query } = request;
    const fetchedAt = Date.now();
    const attributes = { 'kanta.operation': operation.name };
    return this.room.holding(async (onBytes) => {
      const call = (): Promise<KantaPages> => this.kanta.call(request, options, onBytes);
      const { pages, requestIds: kantaRequestIds } = await inSpan('kanta', attributes, call);
      const map = async (): Promise<MappedResources<Kept>> => operation.map(pages, query);
      const mapped = await inSpan('mapping', attributes, map).catch((error: unknown) => {
        if (error instanceof Failure) error.details.kantaRequestIds = kantaRequestIds;
        throw error;
      });
      this.count(mapped);
      const { resources, issues, isComplete, needsSingleQueries, hasStranger } = mapped;
      return {
        fetched: { resources, issues, isComplete, needsSingleQueries, fetchedAt, kantaRequestIds },
        bodies: pages.bodies,
        hasStranger,
      };
    });
  }

  private count({ repairs, unknowns, issues, resources }: MappedResources<KeptResource>): void {
    for (const { kind } of repairs) this.metrics.repairs.inc({ kind });
    for (const { kind, name } of unknowns) this.metrics.countUnknown(kind, name);
    for (const { code } of [...issues, ...resources.flatMap((each) => each.issues)]) {
      this.metrics.warnings.inc({ code });
    }
  }
}

import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../../access/context.js';
import { Failure, isFailure, isUnanswered } from '../../failures/failure.js';
import { PrescriptionsService, type Refreshed } from '../../prescriptions/prescriptions.service.js';
import { Settings } from '../../settings/settings.js';
import { Log } from '../../telemetry/log.js';
import { pausesOf } from './outages.js';
import { OutagesRepository } from './outages.repository.js';
import type { Attempt } from './split-batch.js';

const BUSY_WAIT_MS = 50;

/** Every call of every run passes here: after people, within the rate, and not during a pause. */
@Injectable()
export class PacedCalls {
  private nextCallAt = 0;

  constructor(
    private readonly settings: Settings,
    private readonly outages: OutagesRepository,
    private readonly prescriptions: PrescriptionsService,
    private readonly log: Log,
  ) {}

  async ask(
    context: AccessContext,
    patients: readonly string[],
    runId: string,
    stopping: AbortSignal,
  ): Promise<Attempt> {
    await this.waitForTurn(stopping);
    const outages = await this.outages.read(runId);
    if (!(await this.outages.claimCall(pausesOf(runId, outages)))) return 'paused';
    const attempt = await this.call(context, patients, runId);
    if (attempt instanceof Failure && isUnanswered(attempt)) {
      this.log.warn(attempt.message, { run: runId });
      await this.outages.noteFailure(runId, attempt);
    } else await this.outages.end(outages);
    return attempt;
  }

  private async call(
    context: AccessContext,
    patients: readonly string[],
    runId: string,
  ): Promise<Refreshed | Failure> {
    try {
      return await this.prescriptions.refresh(context, patients, { requestId: runId });
    } catch (error) {
      // Without the database nothing can be recorded, so the batch waits for it.
      if (isFailure(error, 'unavailable')) throw error;
      if (error instanceof Failure) return error;
      this.log.error('A sync batch met an unexpected error', error, { run: runId });
      return new Failure(
        'internal',
        "An unexpected error occurred. The service's log has its place.",
      );
    }
  }

  private async waitForTurn(signal: AbortSignal): Promise<void> {
    for (;;) {
      signal.throwIfAborted();
      const wait = this.prescriptions.isBusyWithPeople
        ? BUSY_WAIT_MS
        : this.nextCallAt - performance.now();
      if (wait <= 0) break;
      await setTimeout(wait, undefined, { signal });
    }
    this.nextCallAt = performance.now() + 1000 / this.settings.sync.callsPerSecond;
  }
}

import type { Layout } from '../rules/layout.js';
import type { PrescriptionSummary } from './summary-types.js';

/** What Kanta's codes say of where a prescription stands, for telling one change from another. */
export interface Lifecycle {
  isCorrection: boolean;
  /** 1 not dispensed, 2 partly, 3 fully. Null when no code that we know says. */
  dispensedLevel: number | null;
}

export function stageOf(
  { messageType, dispensing }: PrescriptionSummary,
  layout: Layout,
): Lifecycle {
  const { codeSystems, correctionMessageType, dispensedLevels } = layout;
  const levels = [dispensing.status, dispensing.realStatus]
    .filter((status) => status?.system === codeSystems.dispensing)
    .flatMap((status) => dispensedLevels.get(status?.code ?? '') ?? []);
  return {
    isCorrection:
      messageType?.system === codeSystems.messageType && messageType.code === correctionMessageType,
    dispensedLevel: levels.length > 0 ? Math.max(...levels) : null,
  };
}

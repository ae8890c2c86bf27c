import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { startService } from './processes.js';

const BUDGET_MEGABYTES = 256;
const CALLERS = 8;

export async function measure(report) {
  const service = await startService('--prescriptions 30', {
    CACHE__MAX_MEGABYTES: BUDGET_MEGABYTES,
  });
  let asked = 0;
  async function askUpTo(count) {
    while (asked < count) {
      await service.call(
        'GET',
        `/fhir/MedicationRequest?patient.identifier=${generatedIdentityCode(asked++)}`,
      );
    }
  }
  await askUpTo(50);
  const held = (BUDGET_MEGABYTES * 2 ** 20) / ((await service.metric('cache_bytes')) / asked);
  await Promise.all(Array.from({ length: CALLERS }, () => askUpTo(held * 10)));
  const peak = service.peakMegabytes();
  const detail = `peak ${Math.round(peak)} MB after ${asked} patients`;
  report(
    `Resident memory over a ${BUDGET_MEGABYTES} MB cache`,
    peak - BUDGET_MEGABYTES,
    { atMost: 250, unit: ' MB' },
    detail,
  );
}

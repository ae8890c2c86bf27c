import { finnishClock } from '../../finland/time.js';
import type { KantaHealth } from '../../kanta/kanta.service.js';
import { counted } from './html.js';

export type Tone = 'good' | 'warning' | 'bad' | 'neutral';

/** One thing that an operator must know, in words. The tone only repeats them. */
export interface Check {
  title: string;
  tone: Tone;
  verdict: string;
  detail: string;
}

const KANTA_STATES: Record<KantaHealth['state'], Pick<Check, 'tone' | 'verdict'>> = {
  'not-called': { tone: 'neutral', verdict: 'Not called yet' },
  up: { tone: 'good', verdict: 'Answering' },
  failing: { tone: 'bad', verdict: 'Failing' },
  'circuit-open': { tone: 'bad', verdict: 'Calls paused' },
};

export function kantaCheck({ state, lastCallAt, lastFailure = '' }: KantaHealth): Check {
  const detail =
    lastCallAt === undefined
      ? 'The state comes from real calls. Kanta is never probed.'
      : `Last call ${finnishClock(lastCallAt)}. ${lastFailure}`;
  return { title: 'Kanta', ...KANTA_STATES[state], detail };
}

export function auditLogCheck(isWritable: boolean): Check {
  const title = 'Audit log';
  return isWritable
    ? { title, tone: 'good', verdict: 'Writable', detail: 'Each disclosure is recorded first.' }
    : {
        title,
        tone: 'bad',
        verdict: 'Not writable',
        detail: 'No patient data is served until the database takes writes again.',
      };
}

export function certificateCheck(health: KantaHealth, now: number): Check {
  const title = 'Client certificate';
  const {
    certificateExpiresAt: expiresAt,
    certificateDaysLeft: days,
    isRenewalDue: isDue,
  } = health;
  if (expiresAt === undefined || days === undefined)
    return { title, tone: 'neutral', verdict: 'Expiry unknown', detail: 'See kanta.tls.' };
  const day = finnishClock(expiresAt).slice(0, 10);
  if (expiresAt <= now)
    return { title, tone: 'bad', verdict: 'Expired', detail: `Expired on ${day}. Renew it now.` };
  return {
    title,
    tone: isDue ? 'warning' : 'good',
    verdict: `${counted(days, 'day')} left`,
    detail: `Expires on ${day}.${isDue ? ' Renew it now.' : ''}`,
  };
}

import { Flag, Text, Whole } from '../shapes/fields.js';
import { Optional, Rule } from '../shapes/shape.js';
import { Described, Dto } from './dto.js';

const ShortText = (): PropertyDecorator => Text(/^.{1,2000}$/s, 'text');

/** Null counts as left out, so that a list can be written back as it was read. */
const TextOrNull = (): PropertyDecorator =>
  Rule(
    (value) => (value ?? null) === null || (typeof value === 'string' && value.length <= 2000),
    'must be text',
    { oneOf: [{ type: 'string' }, { type: 'null' }] },
  );

@Dto('ListRequest')
export class ListRequestDto {
  @Described('Identity codes.')
  @Rule(
    (value) => Array.isArray(value) && value.every((code) => typeof code === 'string'),
    'must be a list of identity codes',
    { type: 'array', items: { type: 'string' } },
  )
  patients!: string[];

  @Described('A cron expression.') @TextOrNull() schedule?: string | null;
  @Described('Europe/Helsinki unless given.') @TextOrNull() timeZone?: string;
  @Described('A date or a time. In 30 days unless given.') @TextOrNull() expiresAt?: string;
  @Described("A destination in the operator's settings.") @TextOrNull() webhook?: string | null;
}

/** With a file as the body, the list's other fields are in the URL. */
@Dto()
export class ListOptionsDto {
  @Optional() @ShortText() schedule?: string;
  @Optional() @ShortText() timeZone?: string;
  @Optional() @ShortText() expiresAt?: string;
  @Optional() @ShortText() webhook?: string;
}

@Dto()
export class ChangesQueryDto {
  @Described("The last answer's `next`.") @Optional() @Text() after?: string;
  @Whole(1, 1000) limit: number = 1000;
}

@Dto()
export class ExportQueryDto {
  @Described("Whether a patient's warnings follow their prescriptions.") @Flag() warnings: boolean =
    true;
}

/** @asType integer @minimum 0 */
type Count = number;
/** @format date-time */
type Instant = string;

export interface RunDescription {
  id: string;
  state: 'queued' | 'running' | 'succeeded' | 'partial' | 'failed';
  patients: { total: Count; done: Count; failed: Count };
  /** The latest failure's cause. */
  error: string | null;
  /** Set while the run waits for Kanta to answer again. It goes on by itself. */
  pause: { since: Instant; cause: string } | null;
  scheduledFor: Instant | null;
  createdAt: Instant;
  finishedAt: Instant | null;
}

export interface ListDescription {
  name: string;
  patientCount: Count;
  /** Never fetched yet. */
  pendingCount: Count;
  /** Their latest fetch failed, so the feed may lack their changes. */
  failingCount: Count;
  schedule: string | null;
  timeZone: string;
  nextRunAt: Instant | null;
  expiresAt: Instant;
  webhook: string | null;
  lastRun: RunDescription | null;
}

export interface Members {
  /** For the list's own user. */
  patients: string[];
  /** For the list's own user. */
  failures: { patient: string; cause: string }[];
}

export interface ListDetails extends ListDescription, Partial<Members> {
  /** After a PUT. True when another user took the list over, which empties its feed. */
  isRestarted?: boolean;
  /** After a PUT of a file. The lines that held text but no patient, the header apart. */
  skippedLines?: Count[];
}

export type ChangeType =
  | 'new'
  | 'corrected'
  | 'cancelled'
  | 'expired'
  | 'discontinued'
  | 'dispensed'
  | 'updated'
  | 'no-longer-visible';

export interface FeedPage {
  changes: { type: ChangeType; patient: string; setId: string; id: string; at: Instant }[];
  /** Always given: keep it, and send it as `after` next time. */
  next: string;
  hasMore: boolean;
  /** While either is above 0, an empty feed does not mean that nothing has changed. */
  pendingCount: Count;
  failingCount: Count;
}

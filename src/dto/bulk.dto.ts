import { OneOf, Text, Whole } from '../shapes/fields.js';
import { Optional } from '../shapes/shape.js';
import { Described, Dto } from './dto.js';
import { FormatDto } from './fhir.dto.js';

@Dto()
export class GroupSearchDto extends FormatDto {
  @Described('Ids, with commas between them.') @Optional() @Text() _id?: string;
  @Described("Lists' names, with commas between them.") @Optional() @Text() identifier?: string;
  @Optional() @OneOf(['none', 'estimate', 'accurate']) _total?: string;
  @Whole(0, 1_000_000) _count: number = 200;
  @Described('Only `count` changes anything.')
  @Optional()
  @OneOf(['true', 'data', 'count', 'false'])
  _summary?: string;
  @Described('From a link.') @Optional() @Text(/^\d{1,7}-\d{1,7}$/, 'as in a link') _page?: string;
}

/** What a Bulk Data manifest lists, each with the type of its lines. */
export const EXPORT_FILES = {
  output: 'MedicationRequest',
  deleted: 'Bundle',
  error: 'OperationOutcome',
} as const;

export type ExportFile = keyof typeof EXPORT_FILES;

type Files = { type: string; url: string }[];

/** https://hl7.org/fhir/uv/bulkdata/STU2/export.html#response---complete-status */
export interface ExportManifest {
  /**
   * Send it as `_since` next time. It is not the data's age.
   * @format date-time
   */
  transactionTime: string;
  request: string;
  requiresAccessToken: true;
  output: Files;
  /** With `_since`: what Kanta no longer shows. **It may still be valid.** */
  deleted: Files;
  /** The patients who are missing, and warnings. The export is whole only if this has no error. */
  error: Files;
  extension: {
    /**
     * When Kanta gave the oldest of the data. Null when there is none.
     * @format date-time
     */
    fetchedAt: string | null;
    /** The patients whom `error` names as missing. @asType integer */
    missingPatients: number;
  };
}

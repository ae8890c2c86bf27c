import type { SmartConfiguration } from '../../conformance/smart-configuration.js';
import type { ExportManifest } from '../../dto/bulk.dto.js';
import type {
  MedicationListBody,
  MedicationsBody,
  PrescriptionsBody,
} from '../../dto/summary.dto.js';
import type * as sync from '../../dto/sync.dto.js';
import type { KantaCodes } from '../../failures/failure.js';
import type { Resource } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import type { Readiness } from '../../health/health.service.js';
import type * as list from '../../mapping/medication-list/summary-types.js';
import type { MedicineRow } from '../../mapping/medicines/medicines.js';
import type * as summary from '../../mapping/summary/summary-types.js';
import type { BuildInput } from '../../profiles/build.js';
import type { Problem } from '../http/error-body.js';
import type * as fhir from './fhir-outlines.js';

/**
 * The types that the OpenAPI document shows, by their names in it. The build turns them into JSON
 * Schema, with their comments. A type that is used but not named here is written in place.
 */
export interface Schemas {
  Prescriptions: PrescriptionsBody;
  Medications: MedicationsBody;
  MedicineRow: MedicineRow;
  MedicationList: MedicationListBody;
  ListRow: list.ListRow;
  ListPrescription: list.ListPrescription;
  ListMedicine: list.ListMedicine;
  Dispensation: list.Dispensation;
  Stop: list.Stop;
  Issue: Issue;
  Prescription: summary.PrescriptionSummary;
  Validity: summary.Validity;
  MedicineId: summary.MedicineId;
  Medicine: summary.Medicine;
  Batch: summary.Batch;
  Dosage: summary.Dosage;
  Dose: summary.Dose;
  PrescribedQuantity: summary.PrescribedQuantity;
  Dispensing: summary.Dispensing;
  Discontinuation: summary.Discontinuation;
  Hold: summary.Hold;
  Prescriber: summary.Prescriber;
  Organization: summary.Organization;
  Unmapped: summary.Unmapped;
  Coded: summary.Coded;
  Amount: summary.Amount;
  AmountRange: summary.AmountRange;
  Period: summary.Period;
  List: sync.ListDetails;
  Lists: { lists: sync.ListDetails[] };
  Run: sync.RunDescription;
  Runs: { runs: sync.RunDescription[] };
  Changes: sync.FeedPage;
  ExportManifest: ExportManifest;
  BuildInput: BuildInput;
  SmartConfiguration: SmartConfiguration;
  Liveness: { status: 'live' };
  Readiness: Readiness;
  Problem: Problem;
  KantaCodes: KantaCodes;
  Resource: Resource;
  OperationOutcome: fhir.OperationOutcome;
  Links: fhir.Links;
  MedicationRequest: fhir.MedicationRequest;
  PrescriptionBundle: fhir.PrescriptionBundle;
  AuditBundle: fhir.AuditBundle;
}

import type { INestApplicationContext } from '@nestjs/common';
import type { UserCaller } from '../access/caller.js';
import { AuditService } from '../audit/audit.service.js';
import { type Action, refusalEntries } from '../audit/entry.js';
import type { MedicationListRequestDto, Selection, SummaryRequestDto } from '../dto/summary.dto.js';
import { InputError, SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { parseJson } from '../fhir/json.js';
import { readText } from '../files/text.js';
import { checkedIdentityCode } from '../finland/identity-code.js';
import type { Language } from '../mapping/language.js';
import type { Disclosure } from '../prescriptions/prescriptions.service.js';
import { SearchModule } from '../search/search.module.js';
import { SearchService } from '../search/search.service.js';
import { RequestLayout } from '../settings/request-layout.js';
import { type MedicinesAnswer, printMedicines } from './medicines-table.js';
import { printJson, tell } from './output.js';
import { type ClientOptions, withServices } from './services.js';
import { contextFrom, contextValues, type UserOptions } from './user-options.js';

interface FetchOptions extends ClientOptions, UserOptions {
  format: 'table' | 'summary' | 'fhir';
  raw?: boolean;
  language: Language;
  medicationList?: Selection;
  medicineId?: string;
}

type Request = SummaryRequestDto | MedicationListRequestDto;
type Form = FetchOptions['format'] | 'raw';

/** Asks Kanta as a caller of the API would, and so through the same checks and audit log. */
export function runFetch(codes: string[], options: FetchOptions): Promise<number> {
  const patients = patientsIn(codes);
  const request = requestFor(patients, options);
  const form = options.raw ? 'raw' : options.format;
  return withServices(SearchModule, 'prescriptions', options, async (services, caller) => {
    const context = contextFrom(contextValues(options), caller.client, services.get(RequestLayout));
    const preferences = { cacheControl: 'no-store', acceptLanguage: options.language };
    const user = { ...caller, context, preferences };
    const { rendering, outcome } = await askAudited(services, user, request, form);

    if (form === 'raw') process.stdout.write(rendering.body);
    else {
      const body = parseJson(rendering.body.toString());
      if (form === 'table') printMedicines(body as unknown as MedicinesAnswer, patients);
      else printJson(body);
    }
    for (const { message } of rendering.warnings ?? []) tell(message);
    if (outcome === 'success') return 0;
    tell('The answer is incomplete.');
    return 1;
  });
}

/** `-` reads codes from standard input, which keeps them out of the shell's history. */
function patientsIn(codes: readonly string[]): string[] {
  const given = codes.flatMap((code) =>
    code === '-' ? (readText('-').match(/[^\s,;]+/g) ?? []) : code,
  );
  if (given.length === 0) throw new InputError('Standard input holds no identity code.');
  return [...new Set(given.map((code, index) => checkedIdentityCode(code, `CODE ${index + 1}`)))];
}

function requestFor(patients: string[], { medicationList, medicineId }: FetchOptions): Request {
  if ((medicationList === 'history') !== (medicineId !== undefined))
    throw new SetupError('--medicine-id and "--medication-list history" go together.');
  if (!medicationList) return { patients };
  const [patient, another] = patients;
  if (!patient || another) throw new SetupError('--medication-list takes one patient.');
  return { patient, select: medicationList, medicineId };
}

async function askAudited(
  services: INestApplicationContext,
  user: UserCaller,
  request: Request,
  form: Form,
): Promise<Disclosure> {
  const [action, ask] = routeFor(services.get(SearchService), user, request, form);
  try {
    return await ask();
  } catch (error) {
    const failure = error instanceof Failure ? error : new Failure('internal', '');
    const who = { action, client: user.client.id, context: user.context.values };
    const entries = refusalEntries(who, user.asked, failure);
    await services.get(AuditService).record(entries, user.origin, 'none', failure.kind);
    throw error;
  }
}

/** With the action that a failure is recorded under. */
function routeFor(
  search: SearchService,
  user: UserCaller,
  request: Request,
  form: Form,
): [Action, () => Promise<Disclosure>] {
  if (form === 'raw') return ['raw-answer', () => search.raw(user, request)];
  const isSearch = 'patients' in request;
  if (form === 'fhir')
    return [isSearch ? 'operation' : 'medication-list', () => search.bundle(user, request)];
  if (!isSearch) return ['medication-list', () => search.medicationList(user, request)];
  return form === 'table'
    ? ['medicines', () => search.summary(user, request, 'medicines')]
    : ['summary', () => search.summary(user, request, 'prescriptions')];
}

import type { SummaryBody } from '../dto/summary.dto.js';
import { InputError } from '../failures/command.js';
import { searchsetBytes } from '../fhir/bundle.js';
import { listOf } from '../fhir/elements.js';
import { jsonFilesIn, readJsonFile } from '../fhir/json-file.js';
import { isResource, parseJson, type Resource, stringifyJson } from '../fhir/json.js';
import type { MappedAnswer } from '../mapping/answer.js';
import type { Language } from '../mapping/language.js';
import { createMapper, type Mapper, NotABundleError } from '../mapping/mapper.js';
import { groupMedicines } from '../mapping/medicines/medicines.js';
import { ignoredFiles } from './ignored-settings.js';
import { printMedicines } from './medicines-table.js';
import { printJson, tell } from './output.js';

export interface MapOptions {
  format: 'fhir' | 'summary' | 'table';
  explain?: boolean;
  language?: Language;
  mappings?: string;
}

/** Prints the body that the service would send for a saved answer. */
export function runMap(paths: string[], options: MapOptions): number {
  const mapper = createMapper({ mappingsDir: options.mappings });
  ignoredFiles(options.mappings).forEach(tell);
  const answer = mapFiles(jsonFilesIn(paths), mapper);
  const { prescriptions, medicationList, isComplete } = answer;
  const { format, language = 'fi' } = options;
  const issues = [
    ...answer.issues,
    ...(medicationList ?? prescriptions).flatMap((each) => each.issues),
  ];
  const head = { complete: isComplete, fetchedAt: null, issues };
  const circumstances = { now: Date.now(), isComplete };
  if (format !== 'fhir' && medicationList) {
    const medicines = mapper.summarizeList(medicationList, language, circumstances);
    const body = { ...head, assumed: mapper.assumedListFields, medicines };
    (format === 'table' ? printMedicines : printJson)(body);
  } else if (format !== 'fhir') {
    const summaries = prescriptions.map((each) => mapper.summarize(each, language));
    const common = { ...head, assumed: mapper.assumedFields };
    if (format === 'summary')
      printJson({ ...common, prescriptions: summaries } satisfies SummaryBody);
    else printMedicines({ ...common, medications: groupMedicines(summaries, circumstances) });
  } else {
    const matches = (medicationList ?? prescriptions).map((each) => ({
      ...each,
      json: Buffer.from(stringifyJson(each.resource)),
    }));
    printJson(parseJson(searchsetBytes({ total: matches.length, matches, issues }).toString()));
  }
  if (options.explain) explain(answer);
  if (isComplete) return 0;
  for (const { code, message } of answer.issues) if (code === 'incomplete') tell(message);
  return 1;
}

function mapFiles(files: string[], mapper: Mapper): MappedAnswer {
  const names = files.map((file) => (file === '-' ? 'Standard input' : file)).join(', ');
  try {
    return mapper.mapAnswer(pagesOf(files.flatMap(resourcesIn)));
  } catch (error) {
    if (!(error instanceof NotABundleError)) throw error;
    throw new InputError(`${names} cannot be mapped: ${error.message}.`);
  }
}

function resourcesIn(file: string): Resource[] {
  const resources = listOf(readJsonFile(file));
  if (resources.length > 0 && resources.every(isResource)) return resources;
  throw new InputError(`${file === '-' ? 'Standard input' : file} is not a FHIR resource.`);
}

/** Loose prescriptions make a page of their own, and any page may refer to the other loose resources. */
function pagesOf(resources: Resource[]): Resource[] {
  const ofType = (type: string): Resource[] => resources.filter((r) => r.resourceType === type);
  const [bundles, requests] = [ofType('Bundle'), ofType('MedicationRequest')];
  if (bundles.length + requests.length === 0) {
    throw new NotABundleError('there is no Bundle and no MedicationRequest');
  }
  const entries = (list: Resource[]): { resource: Resource }[] =>
    list.map((resource) => ({ resource }));
  const own = [...requests, ...ofType('OperationOutcome')];
  const shared = entries(
    resources.filter(
      ({ resourceType }) => !/^(Bundle|MedicationRequest|OperationOutcome)$/.test(resourceType),
    ),
  );
  const loose = { resourceType: 'Bundle', type: 'searchset', entry: entries(own) };
  const pages: Resource[] = own.length > 0 ? [loose, ...bundles] : bundles;
  if (shared.length === 0) return pages;
  return pages.map((page) => ({ ...page, entry: [...listOf(page.entry), ...shared] }));
}

function explain({ repairs, unknowns }: MappedAnswer): void {
  for (const { prescription, path, message } of repairs)
    tell(`${prescription} ${path}: ${message}`);
  for (const { kind, name } of unknowns) tell(`Unknown ${kind}, passed through: ${name}`);
  tell(`Repairs: ${repairs.length}. Unknown codes and extensions: ${unknowns.length}.`);
}

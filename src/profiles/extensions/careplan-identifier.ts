import type { Extension } from 'fhir/r4.js';
import { extensionsOf, textOf } from '../../fhir/elements.js';
import { type Fhir, isObject, type Resource } from '../../fhir/json.js';
import { Nested, Optional } from '../../shapes/shape.js';
import { type BuildOptions, checked, compact, validated } from '../building.js';
import { ResourceOf, Text, Uri } from '../fields.js';
import { withExtension } from './extension.js';

const EXTENSION = 'https://hl7.fi/fhir/finnish-scheduling/StructureDefinition/careplan-identifier';

export class CareplanIdentifier {
  @Optional() @Uri() system?: string;
  @Text() value!: string;
}

export class CareplanIdentifierInput {
  @ResourceOf('Appointment') appointment!: Resource;
  @Nested(() => CareplanIdentifier) identifier!: CareplanIdentifier;
}

/** A copy of the Appointment that names this care plan in place of any that it named before. */
export function withCareplanIdentifier(
  appointment: Resource,
  identifier: CareplanIdentifier,
  options: BuildOptions = {},
): Resource {
  const { system, value } = checked(CareplanIdentifierInput, {
    appointment,
    identifier,
  }).identifier;
  const extension = compact<Fhir<Extension>>({
    url: EXTENSION,
    valueIdentifier: { system, value },
  });
  return validated(withExtension(appointment, extension, 'appointment'), EXTENSION, options);
}

/** The care plans that an Appointment names. The extension may repeat, so this is a list. */
export function readCareplanIdentifier(appointment: Resource): Partial<CareplanIdentifier>[] {
  return extensionsOf(appointment, [EXTENSION])
    .map(({ valueIdentifier }) => valueIdentifier)
    .filter(isObject)
    .map(({ system, value }) =>
      compact({ system: textOf(system) ?? undefined, value: textOf(value) ?? undefined }),
    );
}

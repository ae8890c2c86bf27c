import { at, extensionsOf, listOf, sole, textOf } from '../../fhir/elements.js';
import { isObject, type Json, type Resource } from '../../fhir/json.js';
import type { Findings } from '../resources/findings.js';
import type { Layout } from '../rules/layout.js';
import type { Reader } from './reader.js';
import type { Amount, PrescribedQuantity } from './summary-types.js';

/** `holders` have the quantity's type in an extension with one of these URLs. */
export function modeOf(
  holders: Json | undefined,
  urls: readonly string[],
  layout: Layout,
): PrescribedQuantity['mode'] {
  const modes = listOf(holders)
    .flatMap((holder) => extensionsOf(holder, urls))
    .map((extension) => {
      const system = at(extension.valueCoding, 'system') ?? layout.codeSystems.quantityType;
      const code = textOf(at(extension.valueCoding, 'code')) ?? '';
      return (system === layout.codeSystems.quantityType && layout.quantityModes.get(code)) || null;
    });
  return sole(modes) ?? 'unknown';
}

/** With nothing to dispense, a leftover quantity could be taken for something to dispense. */
export function dropVoidQuantity(
  { dispenseRequest }: Resource,
  layout: Layout,
  findings: Findings,
): void {
  const { extensions, parts } = layout;
  const drop = (holder: Json | undefined, type: string[], ...quantities: string[][]): void => {
    if (!isObject(holder) || modeOf(holder, type, layout) !== 'none') return;
    const leftovers = new Set<Json>(extensionsOf(holder, quantities.flat()));
    if (leftovers.size === 0) return;
    holder.extension = listOf(holder.extension).filter((each) => !leftovers.has(each));
    findings.warn(
      'business-rule',
      'MedicationRequest.dispenseRequest.extension',
      'The quantity type is "nothing to dispense", so the prescribed quantity beside it was removed.',
    );
  };
  const { quantityType, totalAmount, treatmentDuration, prescribedText } = extensions;
  drop(
    dispenseRequest,
    quantityType,
    extensions.package,
    totalAmount,
    treatmentDuration,
    prescribedText,
  );
  for (const amount of extensionsOf(dispenseRequest, extensions.prescribedAmount))
    drop(amount, parts.quantityType, parts.packages, parts.totalAmount, parts.treatmentDuration);
}

export function quantityOf(read: Reader): PrescribedQuantity {
  const { dispenseRequest } = read.request;
  const { extensions, parts, codeSystems } = read.layout;
  const mode = modeOf(dispenseRequest, extensions.quantityType, read.layout);
  const type = read.codedExtension(
    dispenseRequest,
    extensions.quantityType,
    codeSystems.quantityType,
  );
  const text = read.extension(dispenseRequest, extensions.prescribedText, read.text);
  // Without a mode, no quantity is the one that counts. They are all left to `unmapped`.
  if (mode === 'unknown') return { mode, type, text };

  const amount = (urls: string[]): Amount | null =>
    read.extension(dispenseRequest, urls, read.amount);
  const readers = {
    packages: () => {
      const packages = read.groups(dispenseRequest, extensions.package);
      return {
        packageCount: read.extension(packages, parts.packageCount, read.number),
        packageFactor: read.extension(packages, parts.packageFactor, read.number),
        packageSize: read.extension(packages, parts.packageSize, read.text),
      };
    },
    total: () => ({ total: amount(extensions.totalAmount) }),
    duration: () => ({ duration: amount(extensions.treatmentDuration) }),
  };
  if (mode === 'none') return { mode };
  const own = readers[mode]();
  // Dropped on purpose, beside the mode's own quantity: the other modes', which Kela's examples send too.
  if (Object.values(own).some((value) => value !== null)) {
    for (const other of Object.values(readers)) other();
  }
  return { mode, ...own, text } as PrescribedQuantity;
}

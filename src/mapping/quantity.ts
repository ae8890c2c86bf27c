import { at, extensionsOf, listOf, sole, textOf } from '../fhir/elements.js';
import { isObject, type Json, type Resource } from '../fhir/json.js';
import type { Findings } from './findings.js';
import type { Layout } from './layout.js';
import type { Reader } from './reader.js';
import type { PrescribedQuantity } from './summary-types.js';

function modeOf(dispenseRequest: Json | undefined, layout: Layout): PrescribedQuantity['mode'] {
  const modes = extensionsOf(dispenseRequest, layout.extensions.quantityType).map((extension) => {
    const system = at(extension.valueCoding, 'system') ?? layout.codeSystems.quantityType;
    const code = textOf(at(extension.valueCoding, 'code')) ?? '';
    return (system === layout.codeSystems.quantityType && layout.quantityModes.get(code)) || null;
  });
  return sole(modes) ?? 'unknown';
}

/** With nothing to dispense, a leftover quantity could be taken for something to dispense. */
export function dropVoidQuantity(request: Resource, layout: Layout, findings: Findings): void {
  const { dispenseRequest } = request;
  if (!isObject(dispenseRequest) || modeOf(dispenseRequest, layout) !== 'none') return;
  const { extensions } = layout;
  const leftovers = new Set<Json>(
    extensionsOf(dispenseRequest, [
      ...extensions.package,
      ...extensions.totalAmount,
      ...extensions.treatmentDuration,
      ...extensions.prescribedText,
    ]),
  );
  if (leftovers.size === 0) return;
  dispenseRequest.extension = listOf(dispenseRequest.extension).filter((e) => !leftovers.has(e));
  findings.warn(
    'business-rule',
    'MedicationRequest.dispenseRequest.extension',
    'The quantity type is "nothing to dispense", so the prescribed quantity beside it was removed.',
  );
}

export function quantityOf(read: Reader): PrescribedQuantity {
  const { dispenseRequest } = read.request;
  const { extensions, parts, codeSystems } = read.layout;
  const mode = modeOf(dispenseRequest, read.layout);
  const type = read.codedExtension(
    dispenseRequest,
    extensions.quantityType,
    codeSystems.quantityType,
  );
  const text = read.extension(dispenseRequest, extensions.prescribedText, read.text);
  // Without a mode, no quantity is the one that counts. They are all left to `unmapped`.
  if (mode === 'unknown') return { mode, type, text };

  // Dropped on purpose: the other modes' quantities, which Kela's examples send too.
  const packages = read.groups(dispenseRequest, extensions.package);
  const packageCount = read.extension(packages, parts.packageCount, read.number);
  const packageFactor = read.extension(packages, parts.packageFactor, read.number);
  const packageSize = read.extension(packages, parts.packageSize, read.text);
  const total = read.extension(dispenseRequest, extensions.totalAmount, read.amount);
  const duration = read.extension(dispenseRequest, extensions.treatmentDuration, read.amount);
  if (mode === 'packages') return { mode, packageCount, packageFactor, packageSize, text };
  if (mode === 'total') return { mode, total, text };
  if (mode === 'duration') return { mode, duration, text };
  return { mode };
}

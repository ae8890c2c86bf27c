import { at, bareOid, extensionsOf } from '../../fhir/elements.js';
import type { Resource } from '../../fhir/json.js';
import type { Read } from '../summary/element-reader.js';
import { organizationOf } from '../summary/people.js';
import { modeOf } from '../summary/quantity.js';
import type { Reader } from '../summary/reader.js';
import type { Hold, PrescribedQuantity } from '../summary/summary-types.js';
import { type Identity, medicineIdOf, prescriptionFields } from '../summary/summary.js';
import { unmappedOf } from '../summary/unmapped.js';
import { withProduct } from './product.js';
import type { ListMedicine, ListPrescription, Money, Notice } from './summary-types.js';

/** The search's summary, with each field that the search's elements left empty read from the list's own. */
export function summarizeListed(identity: Identity, read: Reader): ListPrescription {
  const { request, layout } = read;
  const { extensions, parts, codeSystems } = layout;
  const shared = prescriptionFields(identity, read);
  const { dosage, dispensing } = shared;
  const medicine = withProduct(shared.medicine, read);
  const groups = (urls: string[]): ReturnType<Reader['groups']> => read.groups(request, urls);
  const dosageInfo = groups(extensions.dosageInfo);
  const statuses = groups(extensions.statuses);
  const administration = groups(extensions.administration);
  const invalidation = groups(extensions.invalidation);
  const course = read.concept(request, 'courseOfTherapyType', codeSystems.courseOfTherapy);
  const isPermanent =
    course?.system === codeSystems.courseOfTherapy
      ? layout.permanentCourses.get(course.code ?? '')
      : null;
  const holdOf = (kind: 'reservation' | 'lock'): Hold | null => {
    // Its status is a part of the statuses, or is one level deeper beside its owner.
    const urls = parts[`${kind}Status`];
    const nested = statuses
      .flatMap((each) => extensionsOf(each, urls))
      .some((each) => each.extension);
    const holders = nested ? read.groups(statuses, urls) : statuses;
    const status = read.codedExtension(holders, urls, codeSystems[kind]);
    const owner = read.extension(holders, parts[`${kind}Owner`], read.text);
    return status || owner ? { status, owner: owner && bareOid(owner) } : null;
  };
  return {
    ...shared,
    medicineId: shared.medicineId ?? medicineIdOf(read, extensions.continuum),
    medicine,
    permanent: shared.permanent ?? isPermanent ?? null,
    doseDispensing:
      shared.doseDispensing ?? read.extension(administration, parts.doseDispensing, read.flag),
    dosage: {
      ...dosage,
      textOnly: dosage.textOnly ?? read.extension(dosageInfo, parts.textOnly, read.flag),
      sic: dosage.sic ?? read.extension(dosageInfo, parts.sic, read.flag),
    },
    quantity: prescribedAmountOf(shared.quantity, medicine, read),
    dispensing: {
      ...dispensing,
      status:
        dispensing.status ??
        read.codedExtension(statuses, parts.dispensingStatus, codeSystems.dispensing),
      cancellationType:
        dispensing.cancellationType ??
        read.codedExtension(invalidation, parts.invalidationType, codeSystems.cancellationType),
    },
    reservation: shared.reservation ?? holdOf('reservation'),
    lock: shared.lock ?? holdOf('lock'),
    renewal:
      shared.renewal ?? read.codedExtension(statuses, parts.renewalStatus, codeSystems.renewal),
    renewalForbidden:
      shared.renewalForbidden ??
      read.extension(groups(extensions.renewalBan), parts.renewalForbidden, read.flag),
    effectiveTime: read.extension(request, extensions.effectiveTime, read.text),
    isNewest: read.extension(groups(extensions.continuum), parts.newest, read.flag),
    courseOfTherapy: course,
    indication: read.codedExtension(request, extensions.indication),
    isInitiation: read.extension(request, extensions.initiation, read.flag),
    forContagiousDisease: read.extension(request, extensions.contagious, read.flag),
    originalStart: read.extension(request, extensions.originalStart, read.text),
    regularity: read.codedExtension(request, extensions.regularity),
    sicReason: read.codedExtension(dosageInfo, parts.sicReason),
    sicText: read.extension(dosageInfo, parts.sicText, read.text),
    dosageChangesAllowed: read.extension(dosageInfo, parts.dosageChangesAllowed, read.flag),
    messageToPharmacy: read.extension(request.dispenseRequest, extensions.toPharmacy, read.text),
    treatmentType: read.codedExtension(administration, parts.treatmentType),
    doctorFee: read.extension(administration, parts.doctorFee, moneyReader(read)),
    specialistFee: read.extension(administration, parts.specialistFee, read.flag),
    cancellation:
      invalidation.length === 0
        ? null
        : {
            text: read.extension(invalidation, parts.cancellationText, read.text),
            by: read.codedExtension(invalidation, parts.cancelledBy),
            consent: read.codedExtension(invalidation, parts.cancellationConsent),
          },
    notices: noticesOf(read),
    unmapped: unmappedOf(read),
  };
}

function prescribedAmountOf(
  shared: PrescribedQuantity,
  { package: { size, factor } }: ListMedicine,
  read: Reader,
): PrescribedQuantity {
  if (shared.mode !== 'unknown' || shared.type !== null) return shared;
  const { extensions, parts, codeSystems } = read.layout;
  const amounts = read.groups(read.request.dispenseRequest, extensions.prescribedAmount);
  const mode = modeOf(amounts, parts.quantityType, read.layout);
  const type = read.codedExtension(amounts, parts.quantityType, codeSystems.quantityType);
  const { text } = shared;
  switch (mode) {
    case 'packages':
      return {
        mode,
        packageCount: read.extension(amounts, parts.packages, read.number),
        packageFactor: factor,
        packageSize: size,
        text,
      };
    case 'total':
      return { mode, total: read.extension(amounts, parts.totalAmount, read.amount), text };
    case 'duration':
      return {
        mode,
        duration: read.extension(amounts, parts.treatmentDuration, read.amount),
        text,
      };
    case 'none':
      return text === null ? { mode } : { mode: 'unknown', type, text };
    case 'unknown':
      return { mode, type, text };
  }
}

function noticesOf(read: Reader): Notice[] {
  const { extensions, identifierSystems, codeSystems } = read.layout;
  const urls = [...extensions.renewalNotice, ...extensions.statusNotice];
  const basicOf: Read<Resource> = (holder, name) => read.target(holder, name, 'Basic') ?? null;
  return extensionsOf(read.request, urls)
    .flatMap((link) => read.extensionValue(link, urls, basicOf) ?? [])
    .map((basic) => ({
      id: read.identifier(basic, identifierSystems.document, bareOid),
      setId: read.identifier(basic, identifierSystems.set, bareOid),
      type: read.concept(basic, 'code', codeSystems.messageType),
      effectiveTime: read.extension(basic, extensions.effectiveTime, read.text),
      text: read.extension(
        basic,
        [...extensions.note, ...extensions.infoText, ...extensions.comment],
        read.text,
      ),
      author: organizationOf(basic, 'author', read),
      recipient: organizationOf(basic, 'subject', read),
    }));
}

export function moneyReader(read: Reader): Read<Money> {
  return (holder, name) => {
    const money = at(holder, name);
    const value = read.number(money, 'value');
    return value === null ? null : { value, currency: read.text(money, 'currency') };
  };
}

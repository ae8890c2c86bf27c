# What the adapter takes Kanta's answer to mean. "Assumed" marks what Kela's guide did not confirm.
#
# To correct something, put a response.yaml that holds only your changes in your mappings folder.
# Under identifierSystems, codeSystems, extensions, parts and listProfiles you can replace single names.
# Any other key is replaced whole. Stating an assumed key there, even unchanged, confirms it.

# Assumed. Written to meta.profile of every prescription.
profile: http://resepti.kanta.fi/StructureDefinition/MetaDataMedicationRequest

# Assumed. What the Bundle's total counts: `prescriptions`, or all its `entries`.
totalCounts: prescriptions

# An extension's URL is one of these and a name under `extensions`. Newer Kanta interfaces use the second.
extensionBases:
  - http://resepti.kanta.fi/StructureDefinition/extension/
  - http://resepti.kanta.fi/fhir/StructureDefinition/extension/

# Every spelling that is read, the usual one first.
identifierSystems:
  document: [http://resepti.kanta.fi/fhir/id/id, http://resepti.kanta.fi/fhir/id]
  set: [http://resepti.kanta.fi/fhir/id/setId]
  patient: [urn:oid:1.2.246.21]
  prescriber: [urn:oid:1.2.246.537.25]
  organization: [urn:ietf:rfc:3986]
  vnr: [urn:oid:1.2.246.537.6.55.2004]

codeSystems:
  atc: urn:oid:1.2.246.537.6.32.2007
  cancellationType: urn:oid:1.2.246.537.5.40103.2006
  category: urn:oid:1.2.246.537.6.605.2014
  cnsClass: urn:oid:1.2.246.537.5.40118.2006
  courseOfTherapy: urn:oid:1.2.246.537.5.40003.2003
  dispensing: urn:oid:1.2.246.537.5.40123.2006
  guardians: urn:oid:1.2.246.537.5.40202.201901
  lock: urn:oid:1.2.246.537.5.40124.2006
  messageType: urn:oid:1.2.246.537.5.40105.2006
  productType: urn:oid:1.2.246.537.6.604.2014
  quantityType: urn:oid:1.2.246.537.5.40100.2006
  renewal: urn:oid:1.2.246.537.5.40106.2006
  reservation: urn:oid:1.2.246.537.5.40122.2006
  route: urn:oid:1.2.246.537.6.1403.202001
  savedByPharmacy: urn:oid:1.2.246.537.5.40303.201501
  stopReason: urn:oid:1.2.246.537.6.600.2013

# Kanta's validity states, when a code arrives in place of a FHIR status.
statusOfCode: { 1: active, 2: cancelled, 3: stopped }

# Any other FHIR status is kept, with a warning, and its validity is unknown.
validityOfStatus: { active: valid, cancelled: cancelled, stopped: expired }

# Any other message type gets a warning, and makes its medicine's state unknown.
prescriptionMessageType: 1
cancellationMessageType: 2
correctionMessageType: 3

# Assumed. How far each code says that dispensing has come: 1 not at all, 2 partly, 3 fully.
dispensedLevels: { 1: 1, 2: 2, 3: 3 }

# How the prescribed quantity is given.
quantityModes: { 1: packages, 2: total, 3: duration, 9: none }

# Whether a minor's prescription is hidden from guardians.
hiddenFromGuardians: { 1: false, 2: false, 3: true, 4: true }

# Assumed, and an even bet. Kela defines substitution.allowed as holding a substitution ban, while in
# FHIR true allows. Write `forbidden` if Kela's true is the ban. Only the summary follows this.
substitutionTrueMeans: allowed

# The adapter's name: Kela's name.
extensions:
  asNeeded: dosageIfNeeded
  childWeight: weightPatientUnder12YearsOld
  cnsClass: CNSdrug
  discontinuation: medicineDiscontinuation # Assumed.
  dispensing: dispenseStatus
  doseDispensing: doseDispensing
  durationStart: boundsDurationStartDate
  lastDispensedAt: dispenseEffectiveTime
  lastDispensedText: previousDispense
  lock: lockStatus
  medicineId: medicineId
  medicineName: drug
  narcotic: narcotic
  package: package
  pause: medicinePauseInterval
  permanent: permanentMedication
  prescribedText: drugPrescribedQuantityText
  productType: typeOfMedicinalProduct
  purpose: usage
  quantityType: prescriptionType
  rangeStart: boundsRangeStartDate
  realDispensing: realDispenseStatus
  remainingText: drugRemainingQuantityText
  renewal: renewalStatus
  renewalForbidden: neRep
  reservation: reservedStatus
  savedByPharmacy: prescriptionSavedByPharmacy
  sic: sic
  strength: pharmaceuticalProductStrength
  textOnly: onlyTextDosageInUse
  totalAmount: totalAmount
  treatmentDuration: validityTime
  version: versionNumber
  # The medication list's own. Their meanings are taken from their names and values in one sample.
  administration: administrativeInformation
  comment: comment
  contagious: contagiousDiseaseMedicine
  continuum: continuum
  cost: cost
  dispensedInDoses: dosePackaging
  dispensedPackages: amountOfPackages
  dispensedTotal: totalDispensedAmount
  dosageInfo: dosageInfo
  effectiveTime: effectiveTime
  fullyDispensed: fullyDispensed
  holder: marketingAuthorizationHolder
  indication: structuredIndication
  information: additionalInformation
  infoText: infoText
  initiation: initiationOfMedication
  invalidation: invalidation
  note: note
  originalStart: originalStartdate
  packageFactor: packageFactor
  packageSize: packageAmountText
  prescribedAmount: prescribedAmount
  prescriptionSet: prescriptionSetId
  product: medicationKnowledgeReference
  regularity: useRegularity
  remainingAmount: remainingAmount
  renewalBan: renewalNotAllowed
  renewalNotice: renewalBasicReference
  statuses: statusInformation
  statusNotice: statusBasicReference
  stopDate: stopDate
  stopReason: stopReasonCode
  stopText: stopReasonText
  toPharmacy: dispenserInstruction

# The parts of extensions that have several.
parts:
  cancellationType: invalidationReason
  dispensingStatus: dispenseStatus
  lockOwner: lockOwner
  lockStatus: lockStatus
  medicineId: medicineId
  medicineIdPart: medicineIdPart
  packageCount: packageAmount
  packageFactor: packageFactor
  packageSize: packageSizeText
  reservationOwner: reservedLockOwner
  reservationStatus: reservedStatus
  # Assumed. A discontinuation's parts are read by value type; one with a name below goes first.
  stopDate: stopDate
  stopReason: stopReasonCode
  stopText: stopReasonText
  # The medication list's own.
  amount: amountAndUnit
  cancellationConsent: invalidationConsent
  cancellationText: invalidationInfo
  cancelledBy: invalidator
  doctorFee: doctorFee
  dosageChangesAllowed: dosageChangesAllowed
  doseDispensing: dosePackaging
  formula: amountFormula
  formulaUnit: unit
  formulaValue: value
  invalidationType: invalidationType
  newest: newest
  packages: package
  quantityType: prescriptionType
  renewalForbidden: renewalNotAllowed
  renewalStatus: renewalStatus
  sic: sicLabel
  sicReason: sicReasonCode
  sicText: sicReasonText
  specialistFee: specialDoctorFee
  textOnly: onlyTextDosageInUse
  totalAmount: totalAmount # Assumed.
  treatmentDuration: validityTime # Assumed.
  treatmentType: treatmentType

# The rest is of the medication list alone. Its entries are told apart by these.
listProfiles:
  list: http://resepti.kanta.fi/fhir/StructureDefinition/MedicationListList
  prescription: http://resepti.kanta.fi/fhir/StructureDefinition/MedicationListMedicationRequest
  stop: http://resepti.kanta.fi/fhir/StructureDefinition/MedicationListDiscontinuationMedicationRequest
  dispensation: http://resepti.kanta.fi/fhir/StructureDefinition/MedicationListMedicationDispense
  provenance: http://resepti.kanta.fi/fhir/StructureDefinition/MedicationListProvenance

stopMessageType: 23

# Assumed. What a stop's status says. Any other makes its medicine's state unknown.
stopStatuses: { active: in-force, completed: carried-out }

# Assumed. Whether a code of courseOfTherapyType means a permanent medicine.
permanentCourses: { PYS: true, KER: false }

# The service event in which a document was made, on its Provenance.
serviceEventExtension: https://gen.kanta.fi/fhir/StructureDefinition/extension/serviceEvent

# The heading under which a MedicationKnowledge classifies its product's type.
productTypeHeading: urn:oid:1.2.246.537.6.12.2002.126|164

# What the adapter takes Kanta's answer to mean. "Assumed" marks what Kela's guide did not confirm.
#
# To correct something, put a response.yaml that holds only your changes in your mappings folder.
# Under identifierSystems, codeSystems, extensions and parts you can replace single names.
# Any other key is replaced whole.

# Assumed. Written to meta.profile of every prescription.
profile: http://resepti.kanta.fi/StructureDefinition/MetaDataMedicationRequest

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

cancellationMessageType: 2
correctionMessageType: 3

# Assumed. How far each code says that dispensing has come: 1 not at all, 2 partly, 3 fully.
dispensedLevels: { 1: 1, 2: 2, 3: 3 }

# How the prescribed quantity is given.
quantityModes: { 1: packages, 2: total, 3: duration, 9: none }

# Whether a minor's prescription is hidden from guardians.
hiddenFromGuardians: { 1: false, 2: false, 3: true, 4: true }

# Assumed. The profile titles substitution.allowed "substitution ban", while in FHIR true allows.
# Write `forbidden` if Kela's true is the ban. Only the summary follows this.
substitutionTrueMeans: allowed

# The adapter's name: Kela's name.
extensions:
  asNeeded: dosageIfNeeded
  childWeight: weightPatientUnder12YearsOld
  cnsClass: CNSdrug
  discontinuation: medicineDiscontinuation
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

# How Kanta's medication list is asked. To correct it, copy this file into the folder that `mappings.dir` names.
# Only the operations' names are known. No request has been seen, so all the rest is assumed.

resourceType: MedicationRequest
operations:
  current: get-medicationlist
  discontinued: get-discontinued-medications
  history: get-history-medications

requestIdHeader: X-Request-Id

# As in request.yaml, whose `contextFields` may be used here too. Newer Kanta interfaces send a signed
# token instead, which would need a change in src/kanta/request.ts.
authorization:
  system:
    id: $system.id
    name: $system.name
  user:
    id: $userId
    name: $userName
    authenticationMethod: $authMethod
  serviceSubscriber:
    id: $subscriber.id
    name: $subscriber.name
    unitId: $subscriber.unitId
    unitName: $subscriber.unitName
  serviceRequester:
    id: $organizationId
    name: $organizationName
    unitId: $unitId
    unitName: $unitName
  reason: $reason

# The parameters of all three, written as in request.yaml.
parameters:
  - name: patientIdentifier
    role: patient
    type: Identifier
    systems: ['urn:oid:1.2.246.21']

# What the history also needs.
medicineParameter:
  name: medicineId
  type: Identifier
  systems: ['urn:ietf:rfc:3986']
  isOid: true

# How Kanta is asked. To correct it, copy this file into the folder that `mappings.dir` names.
# "Known" means read in Kela's guide, examples or code. "Assumed" means inferred.

# Known.
resourceType: MedicationRequest
operation: get-prescriptions-metadata

# Assumed: each request carries a fresh id in this header.
requestIdHeader: X-Request-Id

# Assumed: no scheme word precedes the Base64. Set `authorizationScheme: Bearer` if one does.

# The Authorization header's text, which is sent as Base64 of UTF-8.
# Known: the four parts, their ids, and all of system, user and serviceSubscriber.
# Assumed: that the text is JSON, serviceRequester's other fields, and the name `reason`.
# A value that starts with $ is filled in, or left out when there is none. Any other is sent as is.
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

# Further fields of the access context. Each is read from its header, written to the audit log, made
# part of the cache key, and sent where `authorization` names it. For example:
#   - { name: consentType, header: X-Kanta-Consent-Type, required: true }
contextFields: []

# The search parameters. `type` is Identifier, Coding, String, Code, Date or DateTime. The first of
# `systems` is sent when a caller gives none. `default` is sent when a caller leaves the parameter out.
# All are known, except where marked; each `max` above 1, but for the patients', is our own limit.
parameters:
  - name: patientIdentifier
    role: patient
    type: Identifier
    systems: ['urn:oid:1.2.246.21']
    max: 20
  - name: assignedAuthorId
    type: Identifier
    systems: ['urn:oid:1.2.246.537.25']
  - name: representedOrganizationId
    type: Identifier
    systems: ['urn:ietf:rfc:3986']
    isOid: true
  - name: identifier
    role: document
    type: Identifier
    # The document id's system, then the set id's. That Kanta searches by set id is assumed.
    systems: ['http://resepti.kanta.fi/fhir/id/id', 'http://resepti.kanta.fi/fhir/id/setId']
    isOid: true
    max: 100
  - name: statusReason
    type: Coding
    systems: ['urn:oid:1.2.246.537.5.40105.2006']
    max: 100
    codes: ['1', '2', '3']
    default: ['1', '2', '3']

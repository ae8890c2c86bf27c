shorthands:
  - &cacheControl { $ref: '#/components/parameters/Cache-Control' }
  - &ifNoneMatch { $ref: '#/components/parameters/If-None-Match' }
  - &prefer
    name: Prefer
    in: header
    schema: { type: string }
    description: With `handling=lenient`, an unknown parameter gets a warning instead of 400.
  - &freshness
    Cache-Status: { $ref: '#/components/headers/Cache-Status' }
    Age: { $ref: '#/components/headers/Age' }
    ETag: { $ref: '#/components/headers/ETag' }
  - &unchanged { description: The ETag still holds., headers: *freshness }
  - &subsetted
    resourceType: MedicationRequest
    id: &id 1.2.246.10.99999999.93.3621933333.1
    meta:
      tag:
        [{ system: 'http://terminology.hl7.org/CodeSystem/v3-ObservationValue', code: SUBSETTED }]
    status: active
    intent: order
    medicationCodeableConcept: { text: TESTIPRIL }
    subject: { identifier: { system: 'urn:oid:1.2.246.21', value: 010190-900P } }
  - &searchset
    description: The matches, and any warnings as one OperationOutcome entry.
    headers: *freshness
    content:
      application/fhir+json:
        schema: { $ref: '#/components/schemas/PrescriptionBundle' }
        examples:
          One match, shortened:
            value:
              resourceType: Bundle
              type: searchset
              total: 1
              entry: [{ resource: *subsetted, search: { mode: match } }]
          No prescriptions: { value: { resourceType: Bundle, type: searchset, total: 0 } }

paths:
  /fhir/MedicationRequest:
    get:
      operationId: search
      tags: [FHIR]
      summary: Search
      description: >-
        Needs `patient.identifier`, or a document id in `identifier` or `_id`. Commas mean OR, and
        repeating a parameter means AND.
      security: [bearer: [prescriptions]]
      x-search: true
      x-context: required
      x-errors: [400, 401, 403, 410, 422, 429, 502, 503, 504]
      parameters:
        - {
            name: _page,
            in: query,
            schema: { type: string },
            description: From a link. It stands alone.,
          }
        - *prefer
        - *cacheControl
        - *ifNoneMatch
      responses: { 200: *searchset, 304: *unchanged }

  /fhir/MedicationRequest/_search:
    post:
      operationId: searchByForm
      tags: [FHIR]
      summary: Search, with no identity code in the URL
      security: [bearer: [prescriptions]]
      x-context: required
      x-errors: [400, 401, 403, 410, 413, 415, 422, 429, 502, 503, 504]
      parameters: [*prefer, *cacheControl]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: { $ref: '#/components/schemas/SearchForm' }
            example: { patient.identifier: 010190-900P, status: active }
      responses: { 200: *searchset }

  /fhir/MedicationRequest/{id}:
    get:
      operationId: read
      tags: [FHIR]
      summary: Read one prescription
      security: [bearer: [prescriptions]]
      x-context: required
      x-errors: [400, 401, 403, 404, 409, 422, 429, 502, 503, 504]
      parameters:
        - name: id
          in: path
          required: true
          schema: { type: string }
          description: The document's bare OID.
          example: *id
        - {
            name: _summary,
            in: query,
            schema: { type: string, enum: ['true', text, data, 'false'] },
          }
        - { name: _elements, in: query, schema: { type: string }, description: As in a search. }
        - *cacheControl
        - *ifNoneMatch
      responses:
        200:
          description: The prescription.
          headers:
            Cache-Status: { $ref: '#/components/headers/Cache-Status' }
            Age: { $ref: '#/components/headers/Age' }
            ETag: { $ref: '#/components/headers/ETag' }
            Warning:
              schema: { type: string }
              description: The first five warnings. A search by `_id` gives them all.
          content:
            application/fhir+json:
              schema: { $ref: '#/components/schemas/MedicationRequest' }
              examples: { Shortened: { value: *subsetted } }
        304: *unchanged

  /fhir/MedicationRequest/$get-prescriptions-metadata:
    post:
      operationId: getPrescriptionsMetadata
      tags: [FHIR]
      summary: Kanta's own operation
      description: >-
        Takes the parameters of `mappings/request.yaml`, and needs a patient or a document id.
        Without `statusReason`, it asks for 1, 2 and 3. The answer is not paged.
      security: [bearer: [prescriptions]]
      x-context: required
      x-errors: [400, 401, 403, 413, 415, 422, 429, 502, 503, 504]
      parameters: [*cacheControl]
      requestBody:
        required: true
        content:
          application/fhir+json:
            schema: { $ref: '#/components/schemas/Resource' }
            example:
              resourceType: Parameters
              parameter:
                - name: patientIdentifier
                  valueIdentifier: { system: 'urn:oid:1.2.246.21', value: 010190-900P }
      responses: { 200: *searchset }

  /fhir/{type}/$validate:
    post:
      operationId: validate
      tags: [FHIR]
      summary: Validate a resource
      description: The resource comes bare, or as `resource` in a Parameters. Nothing is repaired.
      security: [bearer: []]
      x-errors: [400, 401, 404, 413, 415, 429, 503]
      parameters:
        - {
            name: type,
            in: path,
            required: true,
            schema: { type: string },
            example: MedicationRequest,
          }
        - {
            name: profile,
            in: query,
            schema: { type: string },
            description: A profile's name or URL.,
          }
      requestBody:
        required: true
        content:
          application/fhir+json:
            schema: { $ref: '#/components/schemas/Resource' }
            example: *subsetted
      responses:
        200:
          description: What was found. An invalid resource is a 200 too.
          content:
            application/fhir+json:
              schema: { $ref: '#/components/schemas/OperationOutcome' }
              example:
                resourceType: OperationOutcome
                issue:
                  - severity: information
                    code: informational
                    details: { text: No issues were found. }
                    diagnostics: No issues were found.

  /fhir/metadata:
    get:
      operationId: capabilities
      tags: [FHIR]
      summary: What the server does
      security: []
      responses:
        200:
          description: A CapabilityStatement.
          content:
            application/fhir+json:
              schema: { $ref: '#/components/schemas/Resource' }
              examples:
                Shortened: { value: { resourceType: CapabilityStatement, fhirVersion: 4.0.1 } }

  /fhir/StructureDefinition/{name}:
    get:
      operationId: readProfile
      tags: [FHIR]
      summary: A profile or an extension
      security: []
      x-errors: [404]
      parameters:
        - {
            name: name,
            in: path,
            required: true,
            schema: { type: string },
            example: MetaDataMedicationRequest,
          }
      responses:
        200:
          description: A StructureDefinition.
          content:
            application/fhir+json:
              schema: { $ref: '#/components/schemas/Resource' }
              examples:
                Shortened: { value: { resourceType: StructureDefinition, type: MedicationRequest } }

components:
  schemas:
    MedicationRequest:
      description: >-
        Self-contained, with what it refers to in `contained`. Its profile is at
        `/fhir/StructureDefinition/MetaDataMedicationRequest`.
      additionalProperties: true
      properties:
        resourceType: { const: MedicationRequest }
        id: { type: string }
        status: { type: string, description: '`stopped` means expired, not discontinued.' }
    PrescriptionBundle:
      required: [resourceType, type, total]
      properties:
        resourceType: { const: Bundle }
        type: { const: searchset }
        total: { type: integer, description: The matches on all pages. Warnings are not counted. }
        link: { $ref: '#/components/schemas/Links' }
        entry:
          type: array
          items:
            oneOf:
              - title: match
                required: [resource, search]
                properties:
                  fullUrl: { type: string, format: uri }
                  resource: { $ref: '#/components/schemas/MedicationRequest' }
                  search: { properties: { mode: { const: match } } }
              - title: warnings
                properties:
                  resource: { $ref: '#/components/schemas/OperationOutcome' }
                  search: { properties: { mode: { const: outcome } } }

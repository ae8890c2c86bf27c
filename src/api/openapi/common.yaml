# What no controller or type says. document.ts adds the rest, and exact.ts closes these schemas.
info:
  title: Kanta prescription adapter
  description: |
    A FHIR service between a Finnish EHR and Kanta's prescription search.

    `Authorization: Bearer` names the client, and the `X-Kanta-*` headers name the person who asks.
    Errors are an OperationOutcome under `/fhir`, and RFC 9457 problem details elsewhere. A failure
    is never an empty list.

    The examples use the sandbox's test patients. To try them, run `kanta-adapter demo` and give the
    key that it prints to **Authorize**.
tags:
  - { name: Summary, description: Prescriptions and medicines as plain JSON }
  - { name: FHIR, description: "R4 search and read, Kanta's operation, and validation" }
  - { name: Sync, description: Patient lists that are fetched in the background }
  - { name: Audit, description: Who has seen whose data }
  - { name: Profiles, description: Resources that an EHR writes }
  - { name: Operations, description: Routes that hold no patient data }

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: An API key or a JWT. Each route names the scope that it needs.
    basic:
      type: http
      scheme: basic
      description: Only for /status and /metrics. Any user name, and the API key as the password.

  headers:
    X-Request-Id:
      required: true
      schema: { type: string }
      description: The id in the logs. It is the request's own X-Request-Id, if that is fit for a log.
    Cache-Status:
      required: true
      schema:
        type: string
        enum: [kanta-adapter; fwd=miss, kanta-adapter; hit, kanta-adapter; hit; detail=stale]
      description: Whether Kanta was asked for this answer.
    Age:
      required: true
      schema: { type: integer, minimum: 0 }
      description: Seconds since Kanta gave the oldest of the data.
    ETag:
      required: true
      schema: { type: string, pattern: '^W/".+"$' }
    Retry-After:
      required: true
      schema: { type: integer, minimum: 0 }
      description: Seconds to wait.
    WWW-Authenticate:
      required: true
      schema: { type: string }
    Location: { required: true, schema: { type: string, format: uri } }
    Warning:
      schema: { type: string }
      description: The first five warnings. A search by `_id` gives them all.

  # FHIR's own schemas would be far longer than all the rest, so these show only the outline.
  schemas:
    KantaCodes:
      description: Kanta's own codes for an error or a warning.
      type: array
      items: { required: [], properties: { system: { type: string }, code: { type: string } } }
    OperationOutcome:
      required: [resourceType, issue]
      properties:
        resourceType: { const: OperationOutcome }
        id: { type: string }
        issue:
          type: array
          minItems: 1
          items:
            required: [severity, code, details, diagnostics]
            properties:
              severity: { type: string, enum: [fatal, error, warning, information] }
              code: { type: string }
              details:
                required: [text]
                properties:
                  coding: { $ref: '#/components/schemas/KantaCodes' }
                  text: { type: string }
              diagnostics: { type: string }
              expression: { type: array, items: { type: string } }
    Resource:
      description: A FHIR R4 resource.
      additionalProperties: true
      properties:
        resourceType: { type: string }
    Links:
      description: Follow a link as it is, with the same headers.
      type: array
      items:
        properties:
          relation: { type: string, enum: [self, previous, next] }
          url: { type: string, format: uri }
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
    AuditBundle:
      required: [resourceType, type, link]
      properties:
        resourceType: { const: Bundle }
        type: { const: searchset }
        total: { type: integer, description: Only when one page holds all. }
        link: { $ref: '#/components/schemas/Links' }
        entry:
          type: array
          items:
            properties:
              resource:
                { additionalProperties: true, properties: { resourceType: { const: AuditEvent } } }
              search: { properties: { mode: { const: match } } }

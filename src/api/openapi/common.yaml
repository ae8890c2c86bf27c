# What no controller or type says. document.ts adds the rest.
openapi: 3.1.0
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
  - { name: Medication list, description: "Kanta's medication list, when it is turned on" }
  - { name: Sync, description: Patient lists that are fetched in the background }
  - { name: Bulk Data, description: 'The same lists as FHIR Groups, and their export' }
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
    Content-Location: { required: true, schema: { type: string, format: uri } }
    X-Progress: { required: true, schema: { type: string, maxLength: 99 } }
    Expires:
      required: true
      schema: { type: string }
      description: When the export's files go.
    Warning:
      schema: { type: string }
      description: The first five warnings. A search by `_id` gives them all.

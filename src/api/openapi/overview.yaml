# The other files here hold one topic's paths and components each. document.ts joins them and
# expands their x- shorthands, and exact.ts closes their schemas.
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

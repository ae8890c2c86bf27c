paths:
  /v1/build/{profile}:
    post:
      operationId: build
      tags: [Profiles]
      summary: Build a resource from plain JSON
      description: Nothing is kept, or sent to Kanta. `docs/profiles.md` has each profile's fields.
      security: [bearer: [prescriptions]]
      x-errors: [400, 401, 403, 404, 413, 415, 429, 501, 503]
      parameters:
        - name: profile
          in: path
          required: true
          schema:
            type: string
            enum:
              [
                disclosure-provenance,
                legal-representative,
                self-care-plan,
                insulin-dose,
                careplan-identifier,
                manufacturing-batch,
              ]
          examples:
            legal-representative: { value: legal-representative }
            insulin-dose: { value: insulin-dose }
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object }
            examples:
              legal-representative:
                value:
                  representative:
                    { identityCode: 010190-900P, name: { family: Testinen, given: [Eeva] } }
                  patient: { identityCode: 010122A905A, name: { family: Testinen, given: [Aino] } }
              insulin-dose:
                value:
                  language: fi
                  patientId: 7e570000-1234-4000-8000-000000000001
                  application: { name: Testisovellus, id: testi-1 }
                  medicine: { vnr: '990013', name: TESTIRAPID, type: ins-short-fast }
                  bolus: { time: '2026-01-15T08:00:00+02:00', units: 4.5 }
      responses:
        200:
          description: The resource, validated against its profile.
          content:
            application/fhir+json:
              schema: { $ref: '#/components/schemas/Resource' }
              examples:
                Shortened:
                  {
                    value:
                      { resourceType: RelatedPerson, name: [{ family: Testinen, given: [Eeva] }] },
                  }

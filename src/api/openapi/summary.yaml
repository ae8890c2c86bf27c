paths:
  /v1/prescriptions/search:
    post:
      operationId: searchPrescriptions
      tags: [Summary]
      summary: Patients' prescriptions
      description: Read `complete` and `issues` before showing the list as all that there is.
      security: [bearer: [prescriptions]]
      x-context: required
      x-errors: &errors [400, 401, 403, 413, 415, 422, 429, 502, 503, 504]
      parameters: &parameters
        - name: Accept-Language
          in: header
          schema: { type: string }
          description: The language of code names, `fi` (the default), `sv` or `en`.
        - $ref: '#/components/parameters/Cache-Control'
      requestBody: &request
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/SummaryRequest' }
            examples:
              One patient: { value: { patients: [010190-900P] } }
              Only valid ones:
                { value: { patients: [010190-900P, 010190-902S], validity: [valid] } }
      responses:
        200:
          description: The prescriptions that Kanta shows this user.
          headers: &freshness
            Cache-Status: { $ref: '#/components/headers/Cache-Status' }
            Age: { $ref: '#/components/headers/Age' }
            ETag: { $ref: '#/components/headers/ETag' }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Prescriptions' }
              example:
                complete: true
                fetchedAt: '2026-01-15T08:00:00.000Z'
                issues: []
                assumed: [substitutionAllowed]
                prescriptions:
                  - &prescription
                    id: &id 1.2.246.10.99999999.93.3621933333.1
                    setId: *id
                    version: 1
                    patient:
                      {
                        identityCode: 010190-900P,
                        name: Tyyne Testipotilas,
                        birthDate: '1990-01-01',
                      }
                    validity: valid
                    status: active
                    messageType:
                      {
                        system: 'urn:oid:1.2.246.537.5.40105.2006',
                        code: '1',
                        display: Lääkemääräys,
                      }
                    isCancellationMessage: false
                    category:
                      { system: 'urn:oid:1.2.246.537.6.605.2014', code: '1', display: Resepti }
                    authoredOn: '2025-12-16T09:30:00+02:00'
                    validFrom: null
                    validUntil: '2027-12-16'
                    lastValidDay: '2027-12-16'
                    medicineId: &medicineId { id: 1.2.246.10.99999999.93.3621933333.1.0, part: 1 }
                    medicine: &medicine
                      name: TESTIPRIL
                      strength: 5 mg
                      form: tabletti
                      atc:
                        {
                          system: 'urn:oid:1.2.246.537.6.32.2007',
                          code: C09AA05,
                          display: ramipriili,
                        }
                      vnr: '990001'
                      productType: null
                      cnsClass: null
                      narcotic: false
                      batch: null
                    purpose: Verenpaineeseen.
                    permanent: true
                    doseDispensing: false
                    substitutionAllowed: true
                    dosage:
                      text: 1 tabletti kerran päivässä.
                      otherTexts: []
                      asNeeded: false
                      textOnly: true
                      sic: false
                      childWeight: null
                      pauses: []
                      doses: []
                    quantity:
                      {
                        mode: packages,
                        packageCount: 4,
                        packageFactor: 1,
                        packageSize: 100 fol,
                        text: 400 fol,
                      }
                    dispensing:
                      status:
                        &undispensed {
                          system: 'urn:oid:1.2.246.537.5.40123.2006',
                          code: '1',
                          display: Toimittamaton,
                        }
                      realStatus: *undispensed
                      statusText: null
                      cancellationType: null
                      remainingText: null
                      lastDispensedAt: null
                      lastDispensedText: null
                      repeatsAllowed: null
                      interval: null
                    discontinuation: null
                    reservation: null
                    lock: null
                    renewal: null
                    renewalForbidden: false
                    savedByPharmacy: null
                    prescriber:
                      id: '999001'
                      name: Tuuli Testilääkäri
                      qualifications: []
                      organization: { id: 1.2.246.10.99999999.20.1, name: Testilän terveysasema }
                      parentOrganization: { id: 1.2.246.10.99999999.20.0, name: Testilän terveys }
                    hiddenFromGuardians: null
                    guardianDisclosure: null
                    unmapped: []

  /v1/medications/search:
    post:
      operationId: searchMedications
      tags: [Summary]
      summary: Patients' medicines, each with its state
      description: >-
        One row for each medicine's continuum. This is a reading of prescriptions, not the national
        medication list. Any filter but `validity` makes every state `unknown`, because it could hide
        the deciding prescription.
      security: [bearer: [prescriptions]]
      x-context: required
      x-errors: *errors
      parameters: *parameters
      requestBody: *request
      responses:
        200:
          description: The most recently prescribed first.
          headers: *freshness
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Medications' }
              example:
                complete: true
                fetchedAt: '2026-01-15T08:00:00.000Z'
                issues: []
                assumed: [substitutionAllowed]
                medications:
                  - patient: { identityCode: 010190-900P }
                    medicineId: *medicineId
                    medicine: *medicine
                    state: in-use
                    reason: valid-prescription
                    facts:
                      {
                        basedOn: [*id],
                        lastValidDay: '2027-12-16',
                        pauses: [],
                        discontinuation: null,
                      }
                    prescriptions: [*prescription]

components:
  schemas:
    SummaryRequest:
      required: [patients]
      properties:
        patients:
          { type: array, minItems: 1, items: { type: string }, description: Identity codes. }
        validity: { type: array, minItems: 1, items: { $ref: '#/components/schemas/Validity' } }
        messageTypes: &texts { type: array, minItems: 1, items: { type: string } }
        documentIds: *texts
        setIds: *texts
        prescriberId: { type: string }
        prescribingUnitId: { type: string }
        parameters:
          description: Any other parameter of `mappings/request.yaml`, by Kanta's name for it.
          type: object
          additionalProperties: *texts
    Prescriptions:
      properties:
        complete: &complete { type: boolean, description: False when prescriptions may be missing. }
        fetchedAt:
          &fetchedAt { type: string, format: date-time, description: When Kanta gave the data. }
        issues: &issues { type: array, items: { $ref: '#/components/schemas/Issue' } }
        assumed: &assumed
          type: array
          items: { type: string }
          description: The fields whose meaning rests on an assumption that the operator has not confirmed.
        prescriptions:
          &prescriptions { type: array, items: { $ref: '#/components/schemas/Prescription' } }
    Medications:
      properties:
        complete: *complete
        fetchedAt: *fetchedAt
        issues: *issues
        assumed: *assumed
        medications: { type: array, items: { $ref: '#/components/schemas/MedicineRow' } }
    MedicineRow:
      properties:
        patient: { properties: { identityCode: { type: [string, 'null'] } } }
        medicineId: { oneOf: [$ref: '#/components/schemas/MedicineId', type: 'null'] }
        medicine: { $ref: '#/components/schemas/Medicine' }
        state:
          { type: string, enum: [in-use, paused, discontinued, no-valid-prescription, unknown] }
        reason:
          type: string
          enum:
            - valid-prescription
            - pause-in-force
            - stop-date-reached
            - cancelled-or-expired
            - last-valid-day-passed
            - incomplete-answer
            - replaced-by-newer-version
            - unknown-modifier
            - unknown-validity
            - unknown-message-type
            - unreadable-date
            - prescribed-after-stop
            - outside-dosing-period
            - course-may-be-over
            - conflicting-facts
        facts:
          properties:
            basedOn: { type: array, items: { type: string }, description: Prescription ids. }
            lastValidDay: { type: [string, 'null'] }
            pauses: { type: array, items: { $ref: '#/components/schemas/Period' } }
            discontinuation: { oneOf: [$ref: '#/components/schemas/Discontinuation', type: 'null'] }
        prescriptions: *prescriptions
    Issue:
      required: [severity, code, message]
      properties:
        severity: { type: string, enum: [fatal, error, warning, information] }
        code: { type: string, description: A FHIR issue type. }
        message: { type: string }
        path: { type: string, description: A FHIRPath. }
        prescription: { type: string, description: The id of the prescription that it is about. }
        codings: { $ref: '#/components/schemas/KantaCodes' }

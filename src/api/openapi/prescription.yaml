# The schemas of src/mapping/summary-types.ts.
shorthands:
  - &text { type: [string, 'null'] }
  - &flag { type: [boolean, 'null'] }
  - &number { type: [number, 'null'] }
  - &texts { type: array, items: { type: string } }
  - &coded { oneOf: [$ref: '#/components/schemas/Coded', type: 'null'] }
  - &codeds { type: array, items: { $ref: '#/components/schemas/Coded' } }
  - &amount { oneOf: [$ref: '#/components/schemas/Amount', type: 'null'] }
  - &range { oneOf: [$ref: '#/components/schemas/AmountRange', type: 'null'] }
  - &hold { oneOf: [$ref: '#/components/schemas/Hold', type: 'null'] }
  - &organization { oneOf: [$ref: '#/components/schemas/Organization', type: 'null'] }

components:
  schemas:
    Prescription:
      description: Throughout, null means that Kanta did not say, or said it unreadably.
      properties:
        id: { type: string, description: The document's bare OID. }
        setId: *text
        version: *number
        patient: { properties: { identityCode: *text, name: *text, birthDate: *text } }
        validity: { $ref: '#/components/schemas/Validity' }
        status: { type: string, description: The FHIR status that `validity` comes from. }
        messageType: *coded
        isCancellationMessage: *flag
        category: *coded
        authoredOn: *text
        validFrom: *text
        validUntil: *text
        lastValidDay: { type: [string, 'null'], description: The Finnish day of `validUntil`. }
        medicineId: { oneOf: [$ref: '#/components/schemas/MedicineId', type: 'null'] }
        medicine: { $ref: '#/components/schemas/Medicine' }
        purpose: *text
        permanent: *flag
        doseDispensing: *flag
        substitutionAllowed:
          { type: [boolean, 'null'], description: May mean the opposite while `assumed` names it. }
        dosage: { $ref: '#/components/schemas/Dosage' }
        quantity: { $ref: '#/components/schemas/PrescribedQuantity' }
        dispensing: { $ref: '#/components/schemas/Dispensing' }
        discontinuation: { oneOf: [$ref: '#/components/schemas/Discontinuation', type: 'null'] }
        reservation: *hold
        lock: *hold
        renewal: *coded
        renewalForbidden: *flag
        savedByPharmacy: *coded
        prescriber: { oneOf: [$ref: '#/components/schemas/Prescriber', type: 'null'] }
        hiddenFromGuardians: *flag
        guardianDisclosure: *coded
        unmapped: { type: array, items: { $ref: '#/components/schemas/Unmapped' } }
    Validity:
      description: Kanta's word, which can still be `valid` after the last valid day.
      type: string
      enum: [valid, cancelled, expired, unknown]
    MedicineId:
      description: Together, the two name one medicine's continuum across prescriptions.
      properties: { id: *text, part: *number }
    Medicine:
      properties:
        name: *text
        strength: *text
        form: *text
        atc: *coded
        vnr: *text
        productType: *coded
        cnsClass: *coded
        narcotic: *flag
        batch: { oneOf: [$ref: '#/components/schemas/Batch', type: 'null'] }
    Batch:
      properties:
        lotNumber: *text
        expirationDate: *text
        expirationDateClassification: *coded
        manufacturingDate: *text
        manufacturingDateClassification: *coded
        manufacturer: *text
        utilization: *coded
        quantity: *amount
        additionalInformation: *text
        containers:
          type: array
          items:
            properties:
              lotNumber: *text
              type: *coded
              quantity:
                { type: [object, 'null'], properties: { numerator: *amount, denominator: *amount } }
              closureSystemDescription: *text
              closureType: *coded
    Dosage:
      properties:
        text: { type: [string, 'null'], description: "Kanta's own text, which covers every dose." }
        otherTexts: *texts
        asNeeded: *flag
        textOnly: *flag
        sic: { type: [boolean, 'null'], description: The prescriber confirms an unusual dosage. }
        childWeight: *amount
        pauses: { type: array, items: { $ref: '#/components/schemas/Period' } }
        doses:
          description: Only the text tells whether they are concurrent or follow each other.
          type: array
          items: { $ref: '#/components/schemas/Dose' }
    Dose:
      description: '`frequency` to `frequencyMax` times in each `period` to `periodMax`.'
      properties:
        sequence: { type: [integer, 'null'], description: As Kanta sent it. }
        asNeeded: { type: [boolean, 'null'], description: This dose alone. }
        amount: *amount
        amountRange: *range
        frequency: *number
        frequencyMax: *number
        period: *number
        periodMax: *number
        periodUnit: *text
        daysOfWeek: *texts
        timesOfDay: *texts
        when: *texts
        start: *text
        end: *text
        duration: *amount
        durationRange: *range
        route: *coded
        site: *codeds
        instructions: *texts
    PrescribedQuantity:
      oneOf:
        - title: packages
          properties:
            mode: { const: packages }
            packageCount: *number
            packageFactor: *number
            packageSize: *text
            text: *text
        - { title: total, properties: { mode: { const: total }, total: *amount, text: *text } }
        - {
            title: duration,
            properties: { mode: { const: duration }, duration: *amount, text: *text },
          }
        - { title: none, properties: { mode: { const: none } } }
        - { title: unknown, properties: { mode: { const: unknown }, type: *coded, text: *text } }
    Dispensing:
      properties:
        status: *coded
        realStatus: *coded
        statusText: *text
        cancellationType: *coded
        remainingText: *text
        lastDispensedAt: *text
        lastDispensedText: *text
        repeatsAllowed: *number
        interval: *amount
    Discontinuation:
      description: Its date may still be to come.
      properties: { date: *text, reason: *coded, text: *text }
    Hold:
      description: A reservation or a lock. The owner is an organisation's bare OID.
      properties: { status: *coded, owner: *text }
    Prescriber:
      properties:
        id: *text
        name: *text
        qualifications: *codeds
        organization: *organization
        parentOrganization: *organization
    Organization:
      properties: { id: *text, name: *text }
    Unmapped:
      description: An element or extension that has no place in the summary, as Kanta sent it.
      properties:
        path: { type: string }
        isModifier: { type: boolean, description: True when it may change the meaning of the rest. }
        value: {}
    Coded:
      properties: { system: *text, code: *text, display: *text }
    Amount:
      required: [value, unit, system, code]
      properties:
        value: *number
        comparator:
          { type: string, description: Such as `<`. Present only when the value is a limit. }
        unit: *text
        system: *text
        code: *text
    AmountRange:
      properties: { low: *amount, high: *amount }
    Period:
      properties: { start: *text, end: *text }

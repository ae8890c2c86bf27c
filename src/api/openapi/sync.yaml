shorthands:
  - &name
    name: name
    in: path
    required: true
    schema: { type: string, maxLength: 64 }
    description: The list's name, which is its client's alone.
    example: ward-7
  - &run
    id: 7e570000-1234-4000-8000-000000000003
    state: running
    patients: { total: 120, done: 40, failed: 0 }
    error: null
    pause: null
    scheduledFor: null
    createdAt: '2026-01-15T08:00:00.000Z'
    finishedAt: null
  - &list
    name: ward-7
    patientCount: 2
    pendingCount: 2
    failingCount: 0
    schedule: 0 5 * * *
    timeZone: Europe/Helsinki
    nextRunAt: '2026-01-16T03:00:00.000Z'
    expiresAt: '2026-02-14T08:00:00.000Z'
    webhook: null
    lastRun: null
  - &oneRun
    application/json: { schema: { $ref: '#/components/schemas/Run' }, example: *run }
  - &oneList
    application/json: { schema: { $ref: '#/components/schemas/List' }, example: *list }

paths:
  /v1/sync/lists:
    get:
      operationId: getLists
      tags: [Sync]
      summary: The client's lists
      security: [bearer: [sync]]
      x-errors: [401, 403, 429, 503]
      responses:
        200:
          description: By name, without their patients.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Lists' }
              example: { lists: [*list] }

  /v1/sync/lists/{name}:
    put:
      operationId: putList
      tags: [Sync]
      summary: Create or replace a list
      description: >-
        Kanta is asked in the name of this request's user. With a file as the body, the options go in
        the URL.
      security: [bearer: [sync]]
      x-context: required
      x-errors: [400, 401, 403, 404, 413, 415, 429, 503]
      parameters:
        - *name
        - { name: schedule, in: query, schema: { type: string }, description: Only with a file. }
        - { name: timeZone, in: query, schema: { type: string }, description: Only with a file. }
        - { name: expiresAt, in: query, schema: { type: string }, description: Only with a file. }
        - { name: webhook, in: query, schema: { type: string }, description: Only with a file. }
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/ListRequest' }
            example: { patients: [010190-900P, 010190-902S], schedule: 0 5 * * * }
          text/csv: &file { schema: { type: string }, example: "010190-900P\n010190-902S\n" }
          text/plain: *file
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema: { type: string, format: binary }
      responses:
        200: { description: Replaced., content: *oneList }
        201: { description: Created., content: *oneList }
    get:
      operationId: getList
      tags: [Sync]
      summary: A list
      security: [bearer: [sync]]
      x-context: optional
      x-errors: &errors [400, 401, 403, 404, 429, 503]
      parameters: [*name]
      responses:
        200: { description: Only the list's own user is shown its patients., content: *oneList }
    delete:
      operationId: deleteList
      tags: [Sync]
      summary: Delete a list
      security: [bearer: [sync]]
      x-context: optional
      x-errors: *errors
      parameters: [*name]
      responses:
        204: { description: 'All that was kept for the list is gone, but for the audit log.' }

  /v1/sync/lists/{name}/runs:
    post:
      operationId: startRun
      tags: [Sync]
      summary: Start a run
      security: [bearer: [sync]]
      x-context: optional
      x-errors: *errors
      parameters: [*name]
      responses:
        202:
          description: The new run, or the list's unfinished one.
          headers:
            Location: { required: true, schema: { type: string, format: uri } }
          content: *oneRun
    get:
      operationId: getRuns
      tags: [Sync]
      summary: A list's latest runs
      security: [bearer: [sync]]
      x-errors: *errors
      parameters: [*name]
      responses:
        200:
          description: Newest first.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Runs' }
              example: { runs: [*run] }

  /v1/sync/lists/{name}/runs/{id}:
    get:
      operationId: getRun
      tags: [Sync]
      summary: A run's progress
      security: [bearer: [sync]]
      x-errors: *errors
      parameters:
        - *name
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        200: { description: The run., content: *oneRun }

  /v1/sync/lists/{name}/changes:
    get:
      operationId: getChanges
      tags: [Sync]
      summary: What has changed
      description: Only for the list's own user. A cursor that has expired gets 410.
      security: [bearer: [sync]]
      x-context: required
      x-errors: [400, 401, 403, 404, 410, 429, 503]
      parameters:
        - *name
        - {
            name: after,
            in: query,
            schema: { type: string },
            description: The last answer's `next`.,
          }
        - {
            name: limit,
            in: query,
            schema: { type: integer, minimum: 1, maximum: 1000, default: 1000 },
          }
      responses:
        200:
          description: In the order in which they were found.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Changes' }
              example:
                changes:
                  - type: cancelled
                    patient: 010190-900P
                    setId: 1.2.246.10.99999999.93.3621933333.1
                    id: 1.2.246.10.99999999.93.3621933333.1.2
                    at: '2026-01-15T08:00:02.000Z'
                next: N2U1NzAwMDAtMTIzNC00MDAwLTgwMDAtMDAwMDAwMDAwMDA0IDE
                hasMore: false
                pendingCount: 0
                failingCount: 0

  /v1/sync/lists/{name}/export:
    get:
      operationId: exportList
      tags: [Sync]
      summary: The list's prescriptions as FHIR NDJSON
      description: Only for the list's own user, and from what its runs have fetched.
      security: [bearer: [sync]]
      x-context: required
      x-errors: [400, 401, 403, 404, 409, 429, 503]
      parameters:
        - *name
        - name: warnings
          in: query
          schema: { type: boolean, default: true }
          description: Whether a patient's warnings follow their prescriptions.
      responses:
        200:
          description: >-
            A MedicationRequest or an OperationOutcome on each line. A last OperationOutcome tells of
            missing patients. A failure on the way cuts the connection.
          headers:
            Age: { $ref: '#/components/headers/Age' }
          content:
            application/fhir+ndjson: { schema: { type: string } }

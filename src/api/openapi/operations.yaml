shorthands:
  # The settings say who needs no key.
  - &operator [{}, bearer: [operations], basic: [operations]]
  - &page { text/html: { schema: { type: string } } }

paths:
  /health/live:
    get:
      operationId: live
      tags: [Operations]
      summary: Whether the process answers
      security: []
      responses:
        200:
          description: It does.
          content:
            application/json:
              { schema: { $ref: '#/components/schemas/Liveness' }, example: { status: live } }

  /health/ready:
    get:
      operationId: ready
      tags: [Operations]
      summary: Whether this replica should get requests
      description: Kanta's state is shown, but does not count.
      security: []
      responses:
        200:
          description: It should.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Readiness' }
              example: { status: ready, auditLog: writable, kanta: up }
        503:
          description: It is stopping, or cannot write the audit log.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Readiness' }
              example: { status: not-ready, auditLog: unwritable, kanta: up }

  /metrics:
    get:
      operationId: metrics
      tags: [Operations]
      summary: Prometheus metrics
      description: Those whom `operations.metricsOpenTo` names need no key.
      security: *operator
      x-errors: [401, 403, 429, 503]
      responses:
        200: { description: The metrics., content: { text/plain: { schema: { type: string } } } }

  /status:
    get:
      operationId: statusPage
      tags: [Operations]
      summary: The status page
      description: Those whom `operations.statusOpenTo` names need no key.
      security: *operator
      x-errors: [400, 401, 403, 429, 503]
      parameters:
        - { name: refresh, in: query, schema: { type: boolean, default: true } }
      responses:
        200: { description: 'The page, also while the database is down.', content: *page }

  /openapi.json:
    get:
      operationId: openApi
      tags: [Operations]
      summary: This document
      security: []
      responses:
        200:
          { description: OpenAPI 3.1., content: { application/json: { schema: { type: object } } } }

  /docs:
    get:
      operationId: docsPage
      tags: [Operations]
      summary: This document in Swagger UI
      security: []
      responses:
        200: { description: The page., content: *page }

  /docs/{file}:
    get:
      operationId: docsFile
      tags: [Operations]
      summary: A file of Swagger UI
      security: []
      x-errors: [404]
      parameters:
        - name: file
          in: path
          required: true
          schema: { type: string, enum: [swagger-ui.css, swagger-ui-bundle.js] }
          example: swagger-ui.css
      responses:
        200:
          description: The file.
          content:
            text/css: { schema: { type: string } }
            text/javascript: { schema: { type: string } }

components:
  schemas:
    Liveness:
      properties:
        status: { const: live }
    Readiness:
      properties:
        status: { type: string, enum: [ready, not-ready, draining] }
        auditLog: { type: string, enum: [writable, unwritable] }
        kanta: { type: string, enum: [not-called, up, failing, circuit-open] }

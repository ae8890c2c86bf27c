paths:
  /v1/audit/search:
    post:
      operationId: searchAuditLog
      tags: [Audit]
      summary: Search the audit log
      description: A client sees its own records and those of its organisations. Reading is recorded too.
      security: [bearer: [audit]]
      x-context: optional
      x-errors: &errors [400, 401, 403, 413, 415, 429, 503]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/AuditSearch' }
            example: { patient: 010190-900P, from: '2026-01-01' }
      responses:
        200: &page
          description: AuditEvents, oldest first.
          content:
            application/fhir+json:
              schema: { $ref: '#/components/schemas/AuditBundle' }
              examples:
                Shortened:
                  value:
                    resourceType: Bundle
                    type: searchset
                    total: 1
                    link:
                      [
                        {
                          relation: self,
                          url: 'http://127.0.0.1:3000/v1/audit/search?_page=c2VhbGVk',
                        },
                      ]
                    entry:
                      - resource:
                          {
                            resourceType: AuditEvent,
                            id: '1',
                            recorded: '2026-01-15T08:00:00.000Z',
                            outcome: '0',
                          }
                        search: { mode: match }
    get:
      operationId: getAuditPage
      tags: [Audit]
      summary: A further page of a search
      security: [bearer: [audit]]
      x-context: optional
      x-errors: [400, 401, 403, 429, 503]
      parameters:
        - {
            name: _page,
            in: query,
            required: true,
            schema: { type: string },
            description: From a link.,
          }
      responses: { 200: *page }

  /v1/audit/export:
    post:
      operationId: exportAuditLog
      tags: [Audit]
      summary: Export the audit log
      security: [bearer: [audit]]
      x-context: optional
      x-errors: *errors
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/AuditExport' }
            examples:
              One patient for Excel: { value: { patient: 010190-900P, format: csv } }
              One month: { value: { from: 2026-01, to: 2026-01 } }
      responses:
        200:
          description: An AuditEvent or a row on each line. A failure on the way cuts the connection.
          content:
            application/fhir+ndjson: { schema: { type: string } }
            text/csv: { schema: { type: string } }

components:
  schemas:
    AuditSearch:
      required: []
      properties:
        patient: &patient { type: string, description: An identity code. }
        user: &user { type: string, description: The id that was sent as X-Kanta-User-Id. }
        from:
          &edge {
            type: string,
            description: 'A date or a time, included. Without a zone, Finnish.',
          }
        to: *edge
        count: { type: integer, minimum: 1, maximum: 1000, default: 100 }
    AuditExport:
      required: []
      properties:
        patient: *patient
        user: *user
        from: *edge
        to: *edge
        format: { type: string, enum: [ndjson, csv], default: ndjson }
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

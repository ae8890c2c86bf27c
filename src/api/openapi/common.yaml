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

  parameters:
    Cache-Control:
      name: Cache-Control
      in: header
      schema: { type: string }
      description: >-
        `no-cache` goes to Kanta, and `no-store` also keeps its answer out of the cache. `max-age=N` and
        `stale-if-error=N` accept data up to N seconds old, and `max-stale=N` up to N seconds past its
        freshness, all within the operator's limit.
    If-None-Match:
      name: If-None-Match
      in: header
      schema: { type: string }
      description: An earlier answer's ETag. If the answer is the same, the status is 304.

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

  schemas:
    Problem:
      description: RFC 9457 problem details. They never repeat an identity code.
      required: [type, title, status, detail, requestId]
      properties:
        type: { type: string, pattern: '^urn:kanta-adapter:problem:[a-z-]+$' }
        title: { type: string }
        status: { type: integer }
        detail: { type: string }
        field: { type: string, description: 'The header, parameter or body field at fault.' }
        errors:
          type: array
          items: { properties: { field: { type: string }, detail: { type: string } } }
        kantaCodes: { $ref: '#/components/schemas/KantaCodes' }
        requestId: { type: string }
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

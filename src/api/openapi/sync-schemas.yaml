shorthands:
  - &text { type: [string, 'null'] }
  - &time { type: string, format: date-time }
  - &timeOrNull { type: [string, 'null'], format: date-time }
  - &count { type: integer, minimum: 0 }

components:
  schemas:
    ListRequest:
      required: [patients]
      properties:
        patients: { type: array, items: { type: string }, description: Identity codes. }
        schedule: { type: [string, 'null'], description: A cron expression. }
        timeZone: { type: [string, 'null'], default: Europe/Helsinki }
        expiresAt:
          { type: [string, 'null'], description: A date or a time. In 30 days unless given. }
        webhook: { type: [string, 'null'], description: A destination in the operator's settings. }
    List:
      required:
        [
          name,
          patientCount,
          pendingCount,
          failingCount,
          schedule,
          timeZone,
          nextRunAt,
          expiresAt,
          webhook,
          lastRun,
        ]
      properties:
        name: { type: string }
        patientCount: *count
        pendingCount: &pending { type: integer, description: Patients never fetched yet. }
        failingCount: &failing { type: integer, description: Patients whose latest fetch failed. }
        schedule: *text
        timeZone: { type: string }
        nextRunAt: *timeOrNull
        expiresAt: *time
        webhook: *text
        lastRun: { oneOf: [$ref: '#/components/schemas/Run', type: 'null'] }
        isRestarted:
          type: boolean
          description: After a PUT. True when another user took the list over, which empties its feed.
        skippedLines:
          type: array
          items: { type: integer }
          description: After a PUT of a file. The lines that held text but no patient, the header apart.
        patients: { type: array, items: { type: string }, description: For the list's own user. }
        failures:
          type: array
          items: { properties: { patient: { type: string }, cause: { type: string } } }
          description: For the list's own user.
    Lists:
      properties:
        lists: { type: array, items: { $ref: '#/components/schemas/List' } }
    Run:
      properties:
        id: { type: string }
        state: { type: string, enum: [queued, running, succeeded, partial, failed] }
        patients: { properties: { total: *count, done: *count, failed: *count } }
        error: { type: [string, 'null'], description: The latest failure's cause. }
        pause:
          description: Set while the run waits for Kanta to answer again. It goes on by itself.
          oneOf: [properties: { since: *time, cause: { type: string } }, type: 'null']
        scheduledFor: *timeOrNull
        createdAt: *time
        finishedAt: *timeOrNull
    Runs:
      properties:
        runs: { type: array, items: { $ref: '#/components/schemas/Run' } }
    Changes:
      description: While either count is above 0, an empty feed does not mean that nothing has changed.
      properties:
        changes:
          type: array
          items:
            properties:
              type:
                type: string
                enum:
                  [
                    new,
                    corrected,
                    cancelled,
                    expired,
                    discontinued,
                    dispensed,
                    updated,
                    no-longer-visible,
                  ]
              patient: { type: string }
              setId: { type: string }
              id: { type: string }
              at: *time
        next: { type: string, description: 'Keep it, and send it as `after` next time.' }
        hasMore: { type: boolean }
        pendingCount: *pending
        failingCount: *failing

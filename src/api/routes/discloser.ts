import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AccessContext } from '../../access/context.js';
import type { View } from '../../prescriptions/answer.js';
import { freshnessOf } from '../../prescriptions/freshness.js';
import { Prescriptions } from '../../prescriptions/prescriptions.service.js';
import { patientsOf, type Query, withoutPatients } from '../../prescriptions/query.js';
import { questionOf } from '../../prescriptions/operation.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { sendDisclosure } from '../http/reply.interceptor.js';
import { contextOf, originOf, trailOf } from '../http/request.js';

/** Reads a route's request. */
export type RequestReader = () => { query: Query; viewFor: (context: AccessContext) => View };

/** What every prescription route does: read the request, ask at the door, send the answer. */
@Injectable()
export class Discloser {
  constructor(
    private readonly layout: RequestLayout,
    private readonly prescriptions: Prescriptions,
  ) {}

  async answer(
    request: FastifyRequest,
    reply: FastifyReply,
    type: string,
    read: RequestReader,
  ): Promise<void> {
    const { query, viewFor } = read();
    // Noted first, so that the record of any later refusal names the patients.
    const trail = trailOf(request);
    trail.patients = patientsOf(query, this.layout);
    trail.query = withoutPatients(query, this.layout);
    const context = contextOf(request, this.layout);
    const question = questionOf(context, query, freshnessOf(request.headers['cache-control']));
    sendDisclosure(
      reply,
      await this.prescriptions.disclose(question, viewFor(context), originOf(request)),
      type,
    );
  }
}

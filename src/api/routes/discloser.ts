import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { View } from '../../prescriptions/answer.js';
import { freshnessOf } from '../../prescriptions/freshness.js';
import { Prescriptions } from '../../prescriptions/prescriptions.js';
import { patientsOf, type Query, withoutPatients } from '../../prescriptions/query.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { sendDisclosure } from '../http/reply.js';
import { contextOf, originOf, trailOf } from '../http/request.js';

/** What every prescription route does once it has read its query. */
@Injectable()
export class Discloser {
  constructor(
    private readonly layout: RequestLayout,
    private readonly prescriptions: Prescriptions,
  ) {}

  async answer(
    request: FastifyRequest,
    reply: FastifyReply,
    query: Query,
    view: View,
    type: string,
  ): Promise<void> {
    // Noted first, so that the record of any later refusal names the patients.
    const trail = trailOf(request);
    trail.patients = patientsOf(query, this.layout);
    trail.query = withoutPatients(query, this.layout);
    const context = contextOf(request, this.layout);
    const freshness = freshnessOf(request.headers['cache-control']);
    const disclosure = await this.prescriptions.disclose(
      { context, query, freshness },
      view,
      originOf(request),
    );
    sendDisclosure(reply, disclosure, type);
  }
}

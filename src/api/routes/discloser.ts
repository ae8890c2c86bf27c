import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AccessContext } from '../../access/context.js';
import type { View } from '../../prescriptions/answer.js';
import { freshnessOf } from '../../prescriptions/freshness.js';
import { Prescriptions } from '../../prescriptions/prescriptions.js';
import { patientsOf, type Query, withoutPatients } from '../../prescriptions/query.js';
import { type Question, questionOf } from '../../prescriptions/question.js';
import { CONTEXT_FIELDS, RequestLayout } from '../../settings/request-layout.js';
import type { Trail } from '../http/access.js';
import { sendDisclosure } from '../http/reply.js';
import { bytesOf, clientOf, contextOf, originOf, trailOf } from '../http/request.js';

/** Reads a route's request. It may look at the URL, the body and the headers named below. */
export type RequestReader = () => { query: Query; viewFor: (context: AccessContext) => View };

const HEADERS_READ = ['content-type', 'accept-language', 'prefer', 'cache-control'];
const MAX_REMEMBERED = 2000;
const MAX_REMEMBERED_LENGTH = 2000;

interface Understood {
  question: Question;
  view: View;
  trail: Trail;
}

/** What every prescription route does: read the request, ask at the door, send the answer. */
@Injectable()
export class Discloser {
  private readonly headers: string[];
  /** A cache hit repeats a request, and reading it again would be most of the hit's work. */
  private readonly remembered = new Map<string, Understood>();

  constructor(
    private readonly layout: RequestLayout,
    private readonly prescriptions: Prescriptions,
  ) {
    const context = [...CONTEXT_FIELDS, ...layout.contextFields].map(({ header }) =>
      header.toLowerCase(),
    );
    this.headers = [...context, ...HEADERS_READ];
  }

  async answer(
    request: FastifyRequest,
    reply: FastifyReply,
    type: string,
    read: RequestReader,
  ): Promise<void> {
    const text = this.textOf(request);
    const known = text === undefined ? undefined : this.remembered.get(text);
    const { question, view, trail } = known ?? this.remember(text, this.understand(request, read));
    request.trail = trail;
    sendDisclosure(
      reply,
      await this.prescriptions.disclose(question, view, originOf(request)),
      type,
    );
  }

  private understand(request: FastifyRequest, read: RequestReader): Understood {
    const { query, viewFor } = read();
    // Noted first, so that the record of any later refusal names the patients.
    const trail = trailOf(request);
    trail.patients = patientsOf(query, this.layout);
    trail.query = withoutPatients(query, this.layout);
    const context = contextOf(request, this.layout);
    const question = questionOf(context, query, freshnessOf(request.headers['cache-control']));
    return { question, view: viewFor(context), trail };
  }

  /** All that gives a request its meaning. Only the body, which comes last, can hold a line break. */
  private textOf(request: FastifyRequest): string | undefined {
    const { method, url, headers } = request.raw;
    const body = bytesOf(request);
    if (body.length + (url?.length ?? 0) > MAX_REMEMBERED_LENGTH) return undefined;
    const values = this.headers.map((name) => headers[name]);
    return [clientOf(request).id, method, url, ...values, body.toString('latin1')].join('\n');
  }

  private remember(text: string | undefined, understood: Understood): Understood {
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    if (text !== undefined) this.remembered.set(text, understood);
    return understood;
  }
}

import { Controller, Delete, Get, Param, Put, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isSameRole } from '../../access/context.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import { Storage } from '../../storage/storage.js';
import { describeList } from '../../sync/descriptions.js';
import { parseListRequest } from '../../sync/lists/list-request.js';
import { Lists } from '../../sync/lists/lists.repository.js';
import { allMembers } from '../../sync/lists/members.repository.js';
import { readPatientFile } from '../../sync/lists/patient-file.js';
import { Access } from '../http/access.js';
import { sendJson } from '../http/reply.interceptor.js';
import {
  bytesOf,
  clientOf,
  contextOf,
  JSON_TYPES,
  jsonOf,
  mediaTypeOf,
  optionalContextOf,
  optionsOf,
  originOf,
  unsupportedType,
} from '../http/request.js';

const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
// Windows labels a CSV file as Excel's when Excel is installed.
const FILE_TYPES = [
  'text/csv',
  'text/plain',
  'text/tab-separated-values',
  'application/vnd.ms-excel',
  XLSX,
];

@Controller('v1/sync/lists')
export class SyncListRoutes {
  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
    private readonly lists: Lists,
  ) {}

  @Get()
  @Access({ allow: 'sync' })
  async all(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const lists = [];
    for (const list of await this.lists.all(clientOf(request).id))
      lists.push(await describeList(this.storage.db, list));
    sendJson(reply, 200, { lists });
  }

  @Put(':name')
  @Access({ allow: 'sync', action: 'list-write', takesList: true })
  async put(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const context = contextOf(request, this.layout);
    const { body, skippedLines } = await this.bodyOf(request, name);
    const wanted = parseListRequest(body, context.client, this.settings);
    await this.lists.record(
      'list-write',
      { client: context.client, name },
      originOf(request),
      context,
    );
    const write = await this.lists.put(name, wanted, context);
    const description = await describeList(
      this.storage.db,
      await this.lists.get(context.client, name),
    );
    sendJson(reply, write === 'created' ? 201 : 200, {
      ...description,
      isRestarted: write === 'restarted',
      skippedLines,
    });
  }

  /** The patients are shown only to the list's own user. */
  @Get(':name')
  @Access({ allow: 'sync', action: 'list-read' })
  async get(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const context = optionalContextOf(request, this.layout);
    const list = await this.lists.get(clientOf(request).id, name);
    const isOwn = context !== undefined && isSameRole(list.context, context);
    const members = isOwn ? await allMembers(this.storage, list.id) : {};
    const description = await describeList(this.storage.db, list);
    if (isOwn) await this.lists.record('list-read', list, originOf(request), context);
    sendJson(reply, 200, { ...description, ...members });
  }

  @Delete(':name')
  @Access({ allow: 'sync', action: 'list-delete' })
  async delete(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const context = optionalContextOf(request, this.layout);
    const list = await this.lists.get(clientOf(request).id, name);
    await this.lists.record('list-delete', list, originOf(request), context);
    await this.lists.purge(list);
    void reply.code(204).send();
  }

  private async bodyOf(
    request: FastifyRequest,
    name: string,
  ): Promise<{ body: unknown; skippedLines?: number[] }> {
    const type = mediaTypeOf(request);
    if (JSON_TYPES.includes(type)) {
      optionsOf(request, []);
      return { body: jsonOf(request) };
    }
    if (!FILE_TYPES.includes(type))
      throw unsupportedType(['application/json', 'text/csv', 'text/plain', XLSX]);
    const options = optionsOf(request, ['schedule', 'timeZone', 'expiresAt', 'webhook']);
    const { patients, skippedLines } = await readPatientFile(
      bytesOf(request),
      'The file',
      this.settings.limits,
    );
    const kept = await this.lists.keptOptions(clientOf(request).id, name);
    return { body: { ...kept, ...options, patients }, skippedLines };
  }
}

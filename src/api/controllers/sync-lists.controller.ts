import { Body, Controller, Delete, Get, HttpCode, Param, Put, Query } from '@nestjs/common';
import { ApiBody, ApiNoContentResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Caller, UserCaller } from '../../access/caller.js';
import {
  type ListDescription,
  type ListDetails,
  ListOptionsDto,
  ListRequestDto,
} from '../../dto/sync.dto.js';
import { badField } from '../../failures/failure.js';
import { SyncService } from '../../sync/sync.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent, ApiListName } from '../decorators/requests.js';
import { Answers } from '../decorators/responses.js';
import { XLSX } from '../http/body.js';
import { ListBodyPipe } from '../http/list-body.js';
import { PLAIN_JSON, Reply } from '../http/reply.interceptor.js';

const TEXT_FILE = { schema: { type: 'string' }, example: '010190-900P\n010190-902S\n' };

@ApiTags('Sync')
@Controller('v1/sync/lists')
export class SyncListsController {
  constructor(private readonly sync: SyncService) {}

  @Get()
  @Access({ allow: 'sync' })
  @ApiOperation({ summary: "The client's lists" })
  @Answers('Lists', { description: 'By name, without their patients.' })
  getLists(@Auth() caller: Caller): Promise<{ lists: ListDescription[] }> {
    return this.sync.getLists(caller);
  }

  @Put(':name')
  @Access({ allow: 'sync', action: 'list-write' })
  @ApiOperation({
    summary: 'Create or replace a list',
    description:
      "Kanta is asked in the name of this request's user. The options in the URL are only for a file.",
  })
  @ApiListName()
  @ApiBody({ type: ListRequestDto })
  @ApiContent({
    [PLAIN_JSON]: { example: { patients: ['010190-900P', '010190-902S'], schedule: '0 5 * * *' } },
    'text/csv': TEXT_FILE,
    'text/plain': TEXT_FILE,
    [XLSX]: { schema: { type: 'string', format: 'binary' } },
  })
  @Answers('List', { statuses: [200, 201], description: 'The list, with 201 if it is new.' })
  async putList(
    @Auth('required') caller: UserCaller,
    @Param('name') name: string,
    @Query() options: ListOptionsDto,
    @Body(ListBodyPipe) body: ListRequestDto | Buffer,
  ): Promise<Reply<ListDetails>> {
    const [option] = Object.entries(options).find(([, value]) => value !== undefined) ?? [];
    if (option && !Buffer.isBuffer(body)) throw badField(option, 'belongs in a JSON body');
    const { write, list } = await (Buffer.isBuffer(body)
      ? this.sync.importList(caller, name, { bytes: body, name: 'The file' }, options)
      : this.sync.putList(caller, name, body));
    return new Reply(
      { ...list, isRestarted: write === 'restarted' },
      {},
      write === 'created' ? 201 : 200,
    );
  }

  @Get(':name')
  @Access({ allow: 'sync', action: 'list-read' })
  @ApiOperation({ summary: 'A list' })
  @ApiListName()
  @Answers('List', { description: "Only the list's own user is shown its patients." })
  getList(@Auth('optional') caller: Caller, @Param('name') name: string): Promise<ListDetails> {
    return this.sync.getList(caller, name);
  }

  @Delete(':name')
  @Access({ allow: 'sync', action: 'list-delete' })
  @ApiOperation({ summary: 'Delete a list' })
  @ApiListName()
  @HttpCode(204)
  @ApiNoContentResponse({
    description: 'All that was kept for the list is gone, but for the audit log.',
  })
  deleteList(@Auth('optional') caller: Caller, @Param('name') name: string): Promise<void> {
    return this.sync.deleteList(caller, name);
  }
}

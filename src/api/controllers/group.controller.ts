import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Caller } from '../../access/caller.js';
import { GroupSearchDto } from '../../dto/bulk.dto.js';
import { FormatDto } from '../../dto/fhir.dto.js';
import type { Resource } from '../../fhir/json.js';
import type { Pair } from '../../search/parameters/query-string.js';
import { SyncService } from '../../sync/sync.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent, ApiGroupId } from '../decorators/requests.js';
import { Fails, Produces } from '../decorators/responses.js';
import { FORM, FormPipe } from '../http/body.js';
import { checkedOptions } from '../http/dto.pipe.js';
import { FHIR_JSON } from '../http/reply.interceptor.js';

@ApiTags('Bulk Data')
@Controller('fhir/Group')
export class GroupController {
  constructor(private readonly sync: SyncService) {}

  @Get()
  @Access({ allow: 'sync', smart: 'Group.s' })
  @ApiOperation({ summary: "The client's lists" })
  @Produces(
    { [FHIR_JSON]: 'Resource' },
    { description: 'A Bundle of Groups, without their members.' },
  )
  @Fails(400)
  searchGroups(@Auth() caller: Caller, @Query() search: GroupSearchDto): Promise<Resource> {
    return this.sync.groups.search(caller, search);
  }

  @Post('_search')
  @Access({ allow: 'sync', smart: 'Group.s' })
  @ApiOperation({ summary: 'The same, by a form' })
  @ApiContent(
    { [FORM]: { schema: { type: 'object' }, example: { identifier: 'ward-7' } } },
    { required: false },
  )
  @Produces(
    { [FHIR_JSON]: 'Resource' },
    { description: 'A Bundle of Groups, without their members.' },
  )
  searchGroupsByForm(
    @Auth() caller: Caller,
    @Query() pairs: Pair[],
    @Body(FormPipe) form: Pair[],
  ): Promise<Resource> {
    return this.sync.groups.search(caller, checkedOptions(GroupSearchDto, [...pairs, ...form]));
  }

  @Get(':id')
  @Access({ allow: 'sync', action: 'group-read', smart: 'Group.r' })
  @ApiOperation({ summary: 'A list' })
  @ApiGroupId()
  @Produces(
    { [FHIR_JSON]: 'Resource' },
    { description: "A Group. Only the list's own user is shown its members." },
  )
  readGroup(
    @Query() _format: FormatDto,
    @Auth('optional') caller: Caller,
    @Param('id') id: string,
  ): Promise<Resource> {
    return this.sync.groups.read(caller, id);
  }
}

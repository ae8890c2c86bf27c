import { Body, Controller, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import type { Json, Resource } from '../../fhir/json.js';
import { BUILDABLE } from '../../profiles/build.js';
import { ProfilesService } from '../../profiles/profiles.service.js';
import { Access } from '../decorators/access.js';
import { ApiContent } from '../decorators/requests.js';
import { Fails, Produces } from '../decorators/responses.js';
import { JsonPipe } from '../http/body.js';
import { FHIR_JSON, PLAIN_JSON } from '../http/reply.interceptor.js';
import { schemaRef } from '../openapi/references.js';

const examples = {
  'legal-representative': {
    value: {
      representative: {
        identityCode: '010190-900P',
        name: { family: 'Testinen', given: ['Eeva'] },
      },
      patient: { identityCode: '010122A905A', name: { family: 'Testinen', given: ['Aino'] } },
    },
  },
  'insulin-dose': {
    value: {
      language: 'fi',
      patientId: '7e570000-1234-4000-8000-000000000001',
      application: { name: 'Testisovellus', id: 'testi-1' },
      medicine: { vnr: '990013', name: 'TESTIRAPID', type: 'ins-short-fast' },
      bolus: { time: '2026-01-15T08:00:00+02:00', units: 4.5 },
    },
  },
};

@ApiTags('Profiles')
@Controller('v1/build')
export class BuildController {
  constructor(private readonly profiles: ProfilesService) {}

  @Post(':profile')
  @Access({ allow: 'prescriptions' })
  @ApiOperation({
    summary: 'Build a resource from plain JSON',
    description: "Nothing is kept, or sent to Kanta. `docs/profiles.md` has each profile's fields.",
  })
  @ApiParam({
    name: 'profile',
    enum: [...BUILDABLE],
    examples: Object.fromEntries(Object.keys(examples).map((value) => [value, { value }])),
  })
  @ApiContent({ [PLAIN_JSON]: { schema: schemaRef('BuildInput'), examples } })
  @Produces(
    { [FHIR_JSON]: 'Resource' },
    { description: 'The resource, validated against its profile.' },
  )
  @Fails(404, 501)
  build(@Param('profile') profile: string, @Body(JsonPipe) input: Json): Promise<Resource> {
    return this.profiles.build(profile, input);
  }
}

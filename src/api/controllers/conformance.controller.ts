import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { ConformanceService } from '../../conformance/conformance.service.js';
import type { SmartConfiguration } from '../../conformance/smart-configuration.js';
import { ValidateOptionsDto } from '../../dto/fhir.dto.js';
import type { Resource } from '../../fhir/json.js';
import { IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import { ProfilesService } from '../../profiles/profiles.service.js';
import { Access } from '../decorators/access.js';
import { ApiContent } from '../decorators/requests.js';
import { Answers, Fails, Produces } from '../decorators/responses.js';
import { JsonBytesPipe } from '../http/body.js';
import { FHIR_JSON } from '../http/reply.interceptor.js';
import { schemaRef } from '../openapi/references.js';

const example = {
  resourceType: 'MedicationRequest',
  status: 'active',
  intent: 'order',
  medicationCodeableConcept: { text: 'TESTIPRIL' },
  subject: { identifier: { system: IDENTITY_CODE_SYSTEM, value: '010190-900P' } },
};

@ApiTags('FHIR')
@Controller('fhir')
export class ConformanceController {
  constructor(
    private readonly conformance: ConformanceService,
    private readonly profiles: ProfilesService,
  ) {}

  @Post(':type/$validate')
  @Access({ allow: 'any-client' })
  @ApiOperation({
    summary: 'Validate a resource',
    description: 'The resource comes bare, or as `resource` in a Parameters. Nothing is repaired.',
  })
  @ApiParam({ name: 'type', example: example.resourceType })
  @ApiContent({ [FHIR_JSON]: { schema: schemaRef('Resource'), example } })
  @Produces(
    { [FHIR_JSON]: 'OperationOutcome' },
    { description: 'What was found. An invalid resource is a 200 too.' },
  )
  @Fails(404)
  validate(
    @Param('type') type: string,
    @Query() { profile }: ValidateOptionsDto,
    @Body(JsonBytesPipe) body: Buffer,
  ): Promise<Resource> {
    return this.profiles.validate(type, body, profile);
  }

  @Get('metadata')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'What the server does' })
  @Produces({ [FHIR_JSON]: 'Resource' }, { description: 'A CapabilityStatement.' })
  capabilities(): Resource {
    return this.conformance.capabilities();
  }

  @Get('.well-known/smart-configuration')
  @Access({ allow: 'anyone' })
  @ApiOperation({
    summary: 'Where a backend service gets its token',
    description: 'Only when `jwt.tokenUrl` is set.',
  })
  @Answers('SmartConfiguration', { description: "SMART's discovery document." })
  @Fails(404)
  smartConfiguration(): SmartConfiguration {
    return this.conformance.smart();
  }

  @Get('OperationDefinition/:name')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: "An operation's parameters" })
  @ApiParam({ name: 'name', example: 'get-prescriptions-metadata' })
  @Produces({ [FHIR_JSON]: 'Resource' }, { description: 'An OperationDefinition.' })
  @Fails(404)
  readOperation(@Param('name') name: string): Resource {
    return this.conformance.operation(name);
  }

  @Get('StructureDefinition/:name')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'A profile or an extension' })
  @ApiParam({ name: 'name', example: 'MetaDataMedicationRequest' })
  @Produces({ [FHIR_JSON]: 'Resource' }, { description: 'A StructureDefinition.' })
  @Fails(404)
  readProfile(@Param('name') name: string): Resource {
    return this.profiles.find(name);
  }
}

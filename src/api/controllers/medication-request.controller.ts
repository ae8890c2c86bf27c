import { applyDecorators, Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiParam, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { UserCaller } from '../../access/caller.js';
import { FormatDto, ReadOptionsDto } from '../../dto/fhir.dto.js';
import type { Json } from '../../fhir/json.js';
import { IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import type { Disclosure } from '../../prescriptions/prescriptions.service.js';
import type { Pair } from '../../search/parameters/query-string.js';
import { SearchService } from '../../search/search.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent } from '../decorators/requests.js';
import { Discloses, Fails, FRESHNESS_HEADERS } from '../decorators/responses.js';
import { FORM, FormPipe, JsonPipe } from '../http/body.js';
import { IdentityCodesPipe } from '../http/identity-codes.pipe.js';
import { FHIR_JSON } from '../http/reply.interceptor.js';
import { ApiSearchParameters } from '../openapi/parameters.js';
import { headerRefs, schemaRef } from '../openapi/references.js';

const PATIENT = { system: IDENTITY_CODE_SYSTEM, value: '010190-900P' };

const DisclosesBundle = (): MethodDecorator =>
  Discloses(
    { [FHIR_JSON]: 'PrescriptionBundle' },
    { description: 'The matches, and any warnings as one OperationOutcome entry.' },
  );

const ApiPrefer = (): MethodDecorator =>
  ApiHeader({
    name: 'Prefer',
    description: 'With `handling=lenient`, an unknown parameter gets a warning instead of 400.',
  });

const ApiConditional = (): MethodDecorator =>
  applyDecorators(
    ApiHeader({ name: 'If-None-Match', description: "An earlier answer's ETag." }),
    ApiResponse({
      status: 304,
      description: 'The ETag still holds.',
      headers: headerRefs(FRESHNESS_HEADERS),
    }),
  );

@ApiTags('FHIR')
@Controller('fhir/MedicationRequest')
export class MedicationRequestController {
  constructor(private readonly service: SearchService) {}

  @Get()
  @Access({ allow: 'prescriptions', action: 'search', smart: 'MedicationRequest.s' })
  @ApiOperation({
    summary: 'Search',
    description:
      'Needs `patient.identifier`, or a document id in `identifier` or `_id`. Commas mean OR, and repeating a parameter means AND.',
  })
  @ApiSearchParameters()
  @ApiPrefer()
  @ApiConditional()
  @DisclosesBundle()
  @Fails(410)
  search(
    @Auth('required') caller: UserCaller,
    @Query(IdentityCodesPipe) pairs: Pair[],
  ): Promise<Disclosure> {
    return this.service.search(caller, pairs);
  }

  @Post('_search')
  @Access({ allow: 'prescriptions', action: 'search', smart: 'MedicationRequest.s' })
  @ApiOperation({ summary: 'Search, with no identity code in the URL' })
  @ApiPrefer()
  @ApiContent(
    {
      [FORM]: {
        schema: schemaRef('SearchForm'),
        example: { 'patient.identifier': PATIENT.value, status: 'active' },
      },
    },
    { required: false },
  )
  @DisclosesBundle()
  @Fails(410)
  searchByForm(
    @Auth('required') caller: UserCaller,
    @Query(IdentityCodesPipe) pairs: Pair[],
    @Body(FormPipe) form: Pair[],
  ): Promise<Disclosure> {
    return this.service.search(caller, [...pairs, ...form]);
  }

  @Get(':id')
  @Access({ allow: 'prescriptions', action: 'read', smart: 'MedicationRequest.r' })
  @ApiOperation({ summary: 'Read one prescription' })
  @ApiParam({
    name: 'id',
    description: "The document's bare OID.",
    example: '1.2.246.10.99999999.93.3621933333.1',
  })
  @ApiConditional()
  @Discloses(
    { [FHIR_JSON]: 'MedicationRequest' },
    { description: 'The prescription.', headers: ['Warning'] },
  )
  @Fails(404, 409)
  read(
    @Auth('required') caller: UserCaller,
    @Param('id') id: string,
    @Query() options: ReadOptionsDto,
  ): Promise<Disclosure> {
    return this.service.read(caller, id, options);
  }

  @Post('$get-prescriptions-metadata')
  @Access({ allow: 'prescriptions', action: 'operation', smart: 'MedicationRequest.s' })
  @ApiOperation({
    summary: "Kanta's own operation",
    description:
      'Takes the parameters of `mappings/request.yaml`, and needs a patient or a document id. Without `statusReason`, it asks for 1, 2 and 3. The answer is not paged.',
  })
  @ApiContent({
    [FHIR_JSON]: {
      schema: schemaRef('Resource'),
      example: {
        resourceType: 'Parameters',
        parameter: [{ name: 'patientIdentifier', valueIdentifier: PATIENT }],
      },
    },
  })
  @DisclosesBundle()
  getPrescriptionsMetadata(
    @Auth('required') caller: UserCaller,
    @Query() _format: FormatDto,
    @Body(JsonPipe) parameters: Json,
  ): Promise<Disclosure> {
    return this.service.operation(caller, parameters);
  }
}

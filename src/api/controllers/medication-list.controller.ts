import { applyDecorators, Body, Controller, Post, Query, UseGuards } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { UserCaller } from '../../access/caller.js';
import type { Action } from '../../audit/entry.js';
import { LIST_OPERATIONS } from '../../conformance/operation-definition.js';
import { FormatDto } from '../../dto/fhir.dto.js';
import { MedicationListRequestDto, type Selection } from '../../dto/summary.dto.js';
import type { Json } from '../../fhir/json.js';
import { IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import type { Disclosure } from '../../prescriptions/prescriptions.service.js';
import { SearchService } from '../../search/search.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent, ApiLanguage } from '../decorators/requests.js';
import { Discloses, Fails } from '../decorators/responses.js';
import { JsonPipe } from '../http/body.js';
import { NoQueryGuard } from '../http/dto.pipe.js';
import { FHIR_JSON, PLAIN_JSON } from '../http/reply.interceptor.js';
import { schemaRef } from '../openapi/references.js';

const RULE = { allow: 'prescriptions', smart: 'MedicationRequest.s' } as const;
const PATIENT = '010190-904U';
const description = 'Only when `kanta.medicationList.enabled` is set.';

const FhirOperation = (
  selection: Selection,
  action: Action,
  summary: string,
  ...more: object[]
): MethodDecorator => {
  const patient = {
    name: 'patientIdentifier',
    valueIdentifier: { system: IDENTITY_CODE_SYSTEM, value: PATIENT },
  };
  const example = { resourceType: 'Parameters', parameter: [patient, ...more] };
  return applyDecorators(
    Post(`fhir/MedicationRequest/$${LIST_OPERATIONS[selection]}`),
    Access({ ...RULE, action }),
    ApiOperation({ summary, description }),
    ApiContent({ [FHIR_JSON]: { schema: schemaRef('Resource'), example } }),
    Discloses(
      { [FHIR_JSON]: 'Resource' },
      { description: "Kanta's Bundle, repaired. A stop is a MedicationRequest too." },
    ),
  );
};

@ApiTags('Medication list')
@Fails(501)
@Controller()
export class MedicationListController {
  constructor(private readonly search: SearchService) {}

  @Post('v1/medication-list/search')
  @Access({ ...RULE, action: 'medication-list' })
  @UseGuards(NoQueryGuard)
  @ApiOperation({ summary: "A patient's medication list", description })
  @ApiLanguage()
  @ApiContent({ [PLAIN_JSON]: { example: { patient: PATIENT } } })
  @Discloses(
    { [PLAIN_JSON]: 'MedicationList' },
    { description: 'One row for each medicine, the most recently prescribed first.' },
  )
  searchMedicationList(
    @Auth('required') caller: UserCaller,
    @Body() body: MedicationListRequestDto,
  ): Promise<Disclosure> {
    return this.search.medicationList(caller, body);
  }

  @FhirOperation('current', 'medication-list', 'The medicines in use')
  getMedicationList(
    @Auth('required') caller: UserCaller,
    @Query() _format: FormatDto,
    @Body(JsonPipe) parameters: Json,
  ): Promise<Disclosure> {
    return this.search.listOperation(caller, 'current', parameters);
  }

  @FhirOperation('discontinued', 'discontinued-medications', 'The discontinued medicines')
  getDiscontinuedMedications(
    @Auth('required') caller: UserCaller,
    @Query() _format: FormatDto,
    @Body(JsonPipe) parameters: Json,
  ): Promise<Disclosure> {
    return this.search.listOperation(caller, 'discontinued', parameters);
  }

  @FhirOperation('history', 'medication-history', "One medicine's history", {
    name: 'medicineId',
    valueIdentifier: { value: 'urn:oid:1.2.246.10.99999999.93.4213639433.3.0' },
  })
  getHistoryMedications(
    @Auth('required') caller: UserCaller,
    @Query() _format: FormatDto,
    @Body(JsonPipe) parameters: Json,
  ): Promise<Disclosure> {
    return this.search.listOperation(caller, 'history', parameters);
  }
}

import { Body, Controller, Post, UseGuards } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { UserCaller } from '../../access/caller.js';
import { SummaryRequestDto } from '../../dto/summary.dto.js';
import type { Disclosure } from '../../prescriptions/prescriptions.service.js';
import { SearchService } from '../../search/search.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent, ApiLanguage } from '../decorators/requests.js';
import { Discloses } from '../decorators/responses.js';
import { NoQueryGuard } from '../http/dto.pipe.js';
import { PLAIN_JSON } from '../http/reply.interceptor.js';

const examples = {
  'One patient': { value: { patients: ['010190-900P'] } },
  'Only valid ones': { value: { patients: ['010190-900P', '010190-902S'], validity: ['valid'] } },
};

@ApiTags('Summary')
@ApiLanguage()
@UseGuards(NoQueryGuard)
@Controller('v1')
export class SummaryController {
  constructor(private readonly search: SearchService) {}

  @Post('prescriptions/search')
  @Access({ allow: 'prescriptions', action: 'summary', smart: 'MedicationRequest.s' })
  @ApiOperation({
    summary: "Patients' prescriptions",
    description: 'Read `complete` and `issues` before showing the list as all that there is.',
  })
  @ApiContent({ [PLAIN_JSON]: { examples } })
  @Discloses(
    { [PLAIN_JSON]: 'Prescriptions' },
    { description: 'Those that Kanta shows this user.' },
  )
  searchPrescriptions(
    @Auth('required') caller: UserCaller,
    @Body() body: SummaryRequestDto,
  ): Promise<Disclosure> {
    return this.search.summary(caller, body, 'prescriptions');
  }

  @Post('medications/search')
  @Access({ allow: 'prescriptions', action: 'medicines', smart: 'MedicationRequest.s' })
  @ApiOperation({
    summary: "Patients' medicines, each with its state",
    description:
      "One row for each medicine's continuum. This is a reading of prescriptions, not the national " +
      'medication list. Any filter but `validity` makes every state `unknown`, because it could ' +
      'hide the deciding prescription.',
  })
  @ApiContent({ [PLAIN_JSON]: { examples } })
  @Discloses(
    { [PLAIN_JSON]: 'Medications' },
    { description: 'The most recently prescribed first.' },
  )
  searchMedications(
    @Auth('required') caller: UserCaller,
    @Body() body: SummaryRequestDto,
  ): Promise<Disclosure> {
    return this.search.summary(caller, body, 'medicines');
  }
}

import { Flag } from '../shapes/fields.js';
import { Described, Dto } from './dto.js';

@Dto()
export class StatusQueryDto {
  @Described('Whether the page reloads itself.') @Flag() refresh: boolean = true;
}

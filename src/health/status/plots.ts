import type { Minute } from '../../telemetry/activity.js';
import { counted, figure, type Html, markup } from './html.js';

interface Plot {
  title: string;
  headline: string;
  note: string;
  unit: string;
  /** One for each minute. Undefined where there is nothing to measure, which is not 0. */
  values: (number | undefined)[];
  /** The part of each value that is drawn as failed. */
  failed?: number[];
  top?: number;
}

const BAR_STEP = 5;
const HEIGHT = 64;
const NOTHING = '–';

export function activityPlots(minutes: readonly Minute[]): Html[] {
  const sum = (key: keyof Minute): number => minutes.reduce((all, each) => all + each[key], 0);
  const latency = ratio(sum('totalMilliseconds'), sum('requests'));
  const answers = sum('cacheHits') + sum('cacheMisses');
  const hitRate = ratio(100 * sum('cacheHits'), answers);
  const plots: Plot[] = [
    {
      title: 'Traffic',
      headline: counted(sum('requests'), 'request'),
      note: `${figure(sum('failures'))} failed with 5xx`,
      unit: 'a minute',
      values: minutes.map(({ requests }) => requests),
      failed: minutes.map(({ failures }) => failures),
    },
    {
      title: 'Latency',
      headline: latency === undefined ? NOTHING : `${figure(latency)} ms`,
      note: 'on average',
      unit: 'ms',
      values: minutes.map((each) => ratio(each.totalMilliseconds, each.requests)),
    },
    {
      title: 'Cache hits',
      headline: hitRate === undefined ? NOTHING : `${figure(hitRate)} %`,
      note: `of ${counted(answers, 'answer')}`,
      unit: '%',
      values: minutes.map((each) => ratio(100 * each.cacheHits, each.cacheHits + each.cacheMisses)),
      top: 100,
    },
  ];
  return plots.map(draw);
}

function ratio(part: number, whole: number): number | undefined {
  return whole === 0 ? undefined : part / whole;
}

function draw({ title, headline, note, unit, values, failed = [], top: fixedTop }: Plot): Html {
  const peak = Math.max(...values.map((value) => value ?? 0));
  const top = fixedTop ?? roundedUp(peak);
  const width = values.length * BAR_STEP;
  const label = `${title} by the minute. The peak is ${figure(peak)} ${unit}.`;
  return markup`<section class="card">
    <h3>${title}</h3>
    <p><strong>${headline}</strong> <small class="quiet">${note}</small></p>
    <p class="axis" aria-hidden="true">${figure(top)} ${unit}</p>
    <svg role="img" aria-label="${label}" viewBox="0 0 ${width} ${HEIGHT}" preserveAspectRatio="none">
      <path class="bars" d="${bars(values, top)}"/>
      <path class="bars failed" d="${bars(failed, top)}"/>
    </svg>
    <p class="axis" aria-hidden="true"><span>an hour ago</span><span>now</span></p>
  </section>`;
}

function bars(values: readonly (number | undefined)[], top: number): string {
  const bar = (value: number | undefined, index: number): string => {
    if (!value) return '';
    // One failure among thousands must still be seen.
    const height = Math.max(2, (value / top) * HEIGHT).toFixed(1);
    return `M${(index + 0.5) * BAR_STEP} ${HEIGHT}v-${height}`;
  };
  return values.map(bar).join('');
}

/** To one significant digit, so that the scale is easy to read and seldom moves. */
function roundedUp(peak: number): number {
  if (peak <= 1) return 1;
  const step = 10 ** Math.floor(Math.log10(peak));
  return Math.ceil(peak / step) * step;
}

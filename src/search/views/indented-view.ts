import { indented } from '../../fhir/indent.js';
import type { KeptResource, View } from '../../prescriptions/answer.js';
import type { Task } from '../../workers/task.js';
import type { Workers } from '../../workers/workers.js';

export const INDENT: Task<string | Buffer, Buffer> = {
  kind: 'answer',
  file: 'fhir/indent.js',
  run: indented,
};

/** `_pretty` as a part of rendering, so that its wait for a thread cannot outlast the answer unnoticed. */
export function indentedView<Kept extends KeptResource>(
  view: View<Kept>,
  workers: Workers,
): View<Kept> {
  return {
    action: view.action,
    key: view.key === undefined ? undefined : `indented ${view.key}`,
    render: async (answer) => {
      const rendering = await view.render(answer);
      const { body } = rendering;
      return { ...rendering, body: await workers.run(INDENT, body, body.length) };
    },
  };
}

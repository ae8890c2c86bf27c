import { describe } from '@jest/globals';
import { join } from 'node:path';

/** The publishers' example files are not part of this project: tests find them by EXAMPLES_DIR. */
export const describeWithExamples = process.env.EXAMPLES_DIR ? describe : describe.skip;

export const examplePath = (...parts) => join(process.env.EXAMPLES_DIR ?? '', ...parts);

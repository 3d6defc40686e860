// Builds the API reference in out/api from the doc comments.
import { join } from 'node:path';
import { Application } from 'typedoc';
import { declarationProgram, ENTRIES, ROOT } from './package.js';

const application = await Application.bootstrap({
  name: 'ndshare',
  readme: 'none',
  disableSources: true,
  validation: { notExported: false },
});
const program = declarationProgram(ENTRIES.map(([, file]) => file));
const project = application.converter.convert(
  ENTRIES.flatMap(([displayName, file]) => {
    const sourceFile = program.getSourceFile(file);
    return sourceFile ? [{ displayName, program, sourceFile }] : [];
  }),
);
application.validate(project);
await application.generateDocs(project, join(ROOT, 'out/api'));
if (application.logger.hasErrors()) process.exitCode = 1;
